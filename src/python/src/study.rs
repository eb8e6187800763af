//! Anonymising the files of a study with one cast.

use std::path::PathBuf;

use nom_c3d::{Anonymiser, Kept};
use pyo3::prelude::*;

use crate::file::File;
use crate::report::{exception, warn};

#[pyclass(module = "nom_c3d._native")]
pub struct Study {
    anonymiser: Anonymiser,
    kept: Kept,
}

/// The changes, and what was kept.
type Lines = (Vec<String>, Vec<String>);

#[pymethods]
impl Study {
    #[new]
    fn new(
        py: Python<'_>,
        name: Option<String>,
        also: Vec<String>,
        key: Option<PathBuf>,
    ) -> PyResult<Self> {
        let mut anonymiser = Anonymiser::new();
        if let Some(name) = name {
            anonymiser = anonymiser.name(name);
        }
        for word in also {
            anonymiser = anonymiser.also(word);
        }
        if let Some(key) = key {
            anonymiser.read_key(key).map_err(|error| exception(py, error, None))?;
        }
        Ok(Self { anonymiser, kept: Kept::default() })
    }

    fn meet(&mut self, py: Python<'_>, file: &File) -> PyResult<()> {
        file.look(py, |c3d| {
            self.anonymiser.meet(c3d);
            Ok(())
        })
    }

    fn warn_of_merged_names(&self, py: Python<'_>) -> PyResult<()> {
        warn(py, &self.anonymiser.warnings(), None)
    }

    fn save_key(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.anonymiser.save_key(path).map_err(|error| exception(py, error, None))
    }

    fn rename_path(&self, path: PathBuf) -> PathBuf {
        self.anonymiser.rename_path(path)
    }

    fn anonymise(&mut self, py: Python<'_>, file: &File) -> PyResult<Lines> {
        let done = file.change(py, false, |c3d| c3d.anonymise(&self.anonymiser))?;
        self.kept.add(&done);
        Ok((done.changes().into(), done.kept().into()))
    }

    fn kept(&self) -> Vec<String> {
        self.kept.lines()
    }
}
