//! Anonymising the files of a study, so that each person has one pseudonym.

use std::collections::HashSet;
use std::path::PathBuf;

use nom_c3d::{Anonymiser, Code, Kept};
use pyo3::prelude::*;

use crate::file::File;
use crate::report::{exception, warn};

#[pyclass(module = "nom_c3d._native")]
pub struct Study {
    anonymiser: Anonymiser,
    kept: Kept,
    /// The old paths of the trials that `rename_path` has renamed. Such a path will not be
    /// published, so `anonymise` does not warn that it holds a name.
    renamed_trials: HashSet<PathBuf>,
}

type ChangedAndKept = (Vec<String>, Vec<String>);

#[pymethods]
impl Study {
    #[new]
    fn new(name: Option<String>, also: Vec<String>) -> Self {
        let mut anonymiser = Anonymiser::new();
        if let Some(name) = name {
            anonymiser = anonymiser.name(name);
        }
        for word in also {
            anonymiser = anonymiser.also(word);
        }
        Self { anonymiser, kept: Kept::default(), renamed_trials: HashSet::new() }
    }

    fn meet(&mut self, py: Python<'_>, file: &File) -> PyResult<()> {
        file.query(py, |c3d| {
            self.anonymiser.meet(c3d);
            Ok(())
        })
    }

    fn warn_of_mixups(&self, py: Python<'_>) -> PyResult<()> {
        warn(py, &self.anonymiser.warnings(), None)
    }

    /// Releases the GIL, because another thread may hold the lock on the key.
    fn update_key(&mut self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.anonymiser.update_key(path)).map_err(|error| exception(py, error, None))
    }

    fn rename_path(
        &mut self,
        py: Python<'_>,
        path: PathBuf,
        file: Option<&File>,
    ) -> PyResult<PathBuf> {
        let new_path = match file {
            Some(file) => {
                let renamed =
                    file.query(py, |c3d| Ok(self.anonymiser.rename_path_for(c3d, path)))?;
                warn(py, renamed.warnings(), file.path().map(PathBuf::as_path))?;
                self.renamed_trials.extend(file.path().cloned());
                renamed.path().into()
            }
            None => self.anonymiser.rename_path(path),
        };
        self.kept.add_path(&new_path, &self.anonymiser);
        Ok(new_path)
    }

    fn anonymise(&mut self, py: Python<'_>, file: &File) -> PyResult<ChangedAndKept> {
        let (done, mut warnings) = file.change(py, false, |c3d| {
            let done = c3d.anonymise(&self.anonymiser)?;
            Ok((done, c3d.take_warnings()))
        })?;
        if file.path().is_some_and(|path| self.renamed_trials.contains(path)) {
            warnings.retain(|warning| warning.code() != Code::NameInPath);
        }
        file.warn(py, &warnings)?;
        self.kept.add(&done);
        Ok((done.changes().into(), done.kept().into()))
    }

    fn kept(&self) -> Vec<String> {
        self.kept.lines()
    }
}
