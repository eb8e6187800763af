//! `File`, an open C3D file that threads may share. Its Python methods read it through `query` or
//! `query_samples`, and edit it through `change`. All three release the GIL.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use nom_c3d::data::Pick;
use nom_c3d::parameters::{Parameters, Settings};
use nom_c3d::{C3d, Code, Diagnostic, Error, Processor, Result, Severity};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::commands;
use crate::report::{self, exception, invalid};

/// A file up to this size is held in memory from its first edit or read of samples.
const LARGEST_HELD_FILE: u64 = 64 << 20;

#[pyclass(frozen, module = "nom_c3d._native")]
pub struct File {
    /// `None` once it is closed.
    c3d: Mutex<Option<C3d<'static>>>,
    /// Counts the edits. Python caches the arrays, and reads them again when this has changed.
    revision: AtomicU64,
    path: Option<PathBuf>,
    /// See [`File::draft`].
    is_draft: bool,
}

/// A label or an index.
#[derive(FromPyObject)]
pub enum Choice {
    Label(String),
    Index(usize),
}

impl From<Choice> for Pick {
    fn from(choice: Choice) -> Self {
        match choice {
            Choice::Label(label) => label.into(),
            Choice::Index(index) => index.into(),
        }
    }
}

/// The first and the last frame number, where given.
pub type Frames = (Option<u32>, Option<u32>);

pub fn bounds((first, last): Frames) -> (std::ops::Bound<u32>, std::ops::Bound<u32>) {
    use std::ops::Bound::{Included, Unbounded};
    (first.map_or(Unbounded, Included), last.map_or(Unbounded, Included))
}

impl File {
    /// Runs `make` without the GIL, and gives Python the warnings that it left in the file.
    pub fn new(
        py: Python<'_>,
        path: Option<PathBuf>,
        make: impl FnOnce() -> Result<C3d<'static>> + Send,
    ) -> PyResult<Self> {
        let mut c3d = py.detach(make).map_err(|error| exception(py, error, path.as_deref()))?;
        report::warn(py, &c3d.take_warnings(), path.as_deref())?;
        Ok(Self { c3d: Mutex::new(Some(c3d)), revision: AtomicU64::new(1), path, is_draft: false })
    }

    pub fn path(&self) -> Option<&PathBuf> {
        self.path.as_ref()
    }

    fn lock(&self) -> MutexGuard<'_, Option<C3d<'static>>> {
        self.c3d.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A cheap copy: it shares the parameters and the samples with this file.
    pub fn snapshot(&self) -> Result<C3d<'static>> {
        self.lock().clone().ok_or_else(closed)
    }

    /// Runs `work` on a snapshot, so that other threads need not wait for it.
    pub fn query<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&C3d<'static>) -> Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| work(&self.snapshot()?))
            .map_err(|error| exception(py, error, self.path.as_deref()))
    }

    /// As `query`, but first loads a small file into memory, so that a later change to the file on
    /// disk cannot affect it.
    pub fn query_samples<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&C3d<'static>) -> Result<T> + Send,
    ) -> PyResult<T> {
        self.query(py, |c3d| {
            c3d.hold_in_memory(LARGEST_HELD_FILE)?;
            work(c3d)
        })
    }

    /// An export over its own input would destroy the recording.
    pub fn refuse_to_overwrite(&self, output: &Path) -> Result<()> {
        match &self.path {
            Some(input) => commands::arguments::refuse_to_overwrite(input, output),
            None => Ok(()),
        }
    }

    /// Runs the edit `work` on a copy, and keeps the copy only if the edit succeeds. The edit's side
    /// effects become Python warnings.
    pub fn change<T: Send>(
        &self,
        py: Python<'_>,
        force: bool,
        work: impl FnOnce(&mut C3d<'static>) -> Result<T> + Send,
    ) -> PyResult<T> {
        let done = py.detach(|| {
            let mut held = self.lock();
            let mut c3d = held.clone().ok_or_else(closed)?;
            let outcome = if force { c3d.with_force(work) } else { work(&mut c3d) }?;
            c3d.hold_in_memory(LARGEST_HELD_FILE)?;
            let mut warnings = c3d.take_warnings();
            if self.is_draft {
                // Warnings about a force plate are kept. They are the only `meaning-changed`
                // warnings that have a place.
                warnings.retain(|found| {
                    found.code() != Code::MeaningChanged || found.place().is_some()
                });
            }
            *held = Some(c3d);
            self.revision.fetch_add(1, Ordering::SeqCst);
            Ok((outcome, warnings))
        });
        let (outcome, warnings) =
            done.map_err(|error| exception(py, error, self.path.as_deref()))?;
        self.warn(py, &warnings)?;
        Ok(outcome)
    }

    pub fn warn(&self, py: Python<'_>, found: &[Diagnostic]) -> PyResult<()> {
        report::warn(py, found, self.path.as_deref())
    }
}

fn closed() -> Error {
    invalid("the file is closed")
}

#[pymethods]
impl File {
    fn close(&self, py: Python<'_>) {
        py.detach(|| *self.lock() = None);
    }

    fn revision(&self) -> u64 {
        self.revision.load(Ordering::SeqCst)
    }

    fn copy(&self, py: Python<'_>) -> PyResult<Self> {
        Self::new(py, self.path.clone(), || self.snapshot())
    }

    /// A copy whose edits do not warn that a column's meaning changed. ezc3d's `write` sets the
    /// parameters first and the samples afterwards, so a new `ANALOG:SCALE`, for example, changes
    /// the channel's values only until they are overwritten.
    fn draft(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self { is_draft: true, ..self.copy(py)? })
    }

    /// A copy with the parameters but no samples, in which counts and lists can be edited freely.
    fn to_template(&self, py: Python<'_>) -> PyResult<Self> {
        Self::new(py, self.path.clone(), || {
            let c3d = self.snapshot()?;
            Settings::from_parameters(c3d.parameters()).to_template(c3d.layout().processor())
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.query(py, |c3d| c3d.save(path))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.query_samples(py, C3d::to_bytes)?))
    }

    /// Notes, such as of unused bytes between records, ask for no action. `check` lists them.
    fn warn_of_damage(&self, py: Python<'_>) -> PyResult<()> {
        let mut found = self.query(py, |c3d| Ok(c3d.diagnostics()))?;
        found.retain(|diagnostic| diagnostic.severity() != Severity::Note);
        self.warn(py, &found)
    }

    fn check(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.query_samples(py, C3d::check)?
            .iter()
            .map(|found| report::diagnostic(py, found))
            .collect()
    }

    fn diff(&self, py: Python<'_>, other: &Self, tolerance: f32) -> PyResult<Vec<[String; 3]>> {
        let found = self.query_samples(py, |c3d| c3d.diff(&other.snapshot()?, tolerance))?;
        let fields = |found: nom_c3d::Difference| {
            [
                format!("{:?}", found.kind()).to_lowercase(),
                found.place().into(),
                found.message().into(),
            ]
        };
        Ok(found.into_iter().map(fields).collect())
    }
}

pub fn in_memory(bytes: Vec<u8>) -> Result<C3d<'static>> {
    C3d::from_reader(Cursor::new(bytes))
}

#[pyfunction]
pub fn open_path(py: Python<'_>, path: PathBuf, load_all: bool) -> PyResult<File> {
    File::new(py, Some(path.clone()), || {
        // Opened first, so that a pipe or a video is refused before it is loaded into memory.
        let c3d = C3d::open(&path)?;
        if load_all {
            c3d.hold_in_memory(u64::MAX)?;
        }
        Ok(c3d)
    })
}

#[pyfunction]
pub fn open_bytes(py: Python<'_>, content: &[u8]) -> PyResult<File> {
    File::new(py, None, || in_memory(content.to_vec()))
}

/// A template without any parameters, for ezc3d's `c3d()` without a path.
#[pyfunction]
pub fn template(py: Python<'_>) -> PyResult<File> {
    File::new(py, None, || {
        Settings::from_parameters(&Parameters::new(Processor::Intel)).to_template(Processor::Intel)
    })
}
