//! The open file, which threads may share, and the two ways in which work is done on it.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use nom_c3d::data::Pick;
use nom_c3d::parameters::{Parameters, Settings};
use nom_c3d::{C3d, Code, Diagnostic, Error, Processor, Result};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::commands;
use crate::report::{self, exception, invalid};

/// A file up to this size is held in memory from its first edit or read of samples.
const MOST_HELD_BYTES: u64 = 64 << 20;

#[pyclass(frozen, module = "nom_c3d._native")]
pub struct File {
    /// `None` once it is closed.
    c3d: Mutex<Option<C3d<'static>>>,
    /// Counts the changes, so that arrays read before one are not taken for current.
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
    /// Makes a file without the GIL.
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

    /// A copy, which shares the parameters and the data.
    pub fn snapshot(&self) -> Result<C3d<'static>> {
        self.lock().clone().ok_or_else(closed)
    }

    /// Reads from the file without the GIL, and without holding up other readers.
    pub fn look<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&C3d<'static>) -> Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| work(&self.snapshot()?))
            .map_err(|error| exception(py, error, self.path.as_deref()))
    }

    /// As `look`, for work that reads samples.
    pub fn look_at_samples<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&C3d<'static>) -> Result<T> + Send,
    ) -> PyResult<T> {
        self.look(py, |c3d| {
            c3d.hold_in_memory(MOST_HELD_BYTES)?;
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

    /// Changes the file in full or not at all, and warns of whatever else that changed.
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
            c3d.hold_in_memory(MOST_HELD_BYTES)?;
            let mut warnings = c3d.take_warnings();
            if self.is_draft {
                // Of the guard's warnings, only those of the plates have a place.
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

    /// A copy for a caller who will state both the parameters and the physical values. What the
    /// columns mean between those steps is of no interest.
    fn draft(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(Self { is_draft: true, ..self.copy(py)? })
    }

    /// The parameters alone, where no edit has to agree with any data.
    fn to_template(&self, py: Python<'_>) -> PyResult<Self> {
        Self::new(py, self.path.clone(), || {
            let c3d = self.snapshot()?;
            Settings::from_parameters(c3d.parameters()).to_template(c3d.layout().processor())
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.look(py, |c3d| c3d.save(path))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.look_at_samples(py, C3d::to_bytes)?))
    }

    fn warn_of_damage(&self, py: Python<'_>) -> PyResult<()> {
        self.warn(py, &self.look(py, |c3d| Ok(c3d.diagnostics()))?)
    }

    fn check(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.look_at_samples(py, C3d::check)?
            .iter()
            .map(|found| report::diagnostic(py, found))
            .collect()
    }

    fn diff(&self, py: Python<'_>, other: &Self, tolerance: f32) -> PyResult<Vec<[String; 3]>> {
        let found = self.look_at_samples(py, |c3d| c3d.diff(&other.snapshot()?, tolerance))?;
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
pub fn open_path(py: Python<'_>, path: PathBuf, whole: bool) -> PyResult<File> {
    File::new(py, Some(path.clone()), || {
        // Opening refuses what is no C3D file, such as a pipe or a video, before it is read whole.
        let c3d = C3d::open(&path)?;
        if whole {
            c3d.hold_in_memory(u64::MAX)?;
        }
        Ok(c3d)
    })
}

#[pyfunction]
pub fn open_bytes(py: Python<'_>, content: &[u8]) -> PyResult<File> {
    File::new(py, None, || in_memory(content.to_vec()))
}

#[pyfunction]
pub fn template(py: Python<'_>) -> PyResult<File> {
    File::new(py, None, || {
        Settings::from_parameters(&Parameters::new(Processor::Intel)).to_template(Processor::Intel)
    })
}
