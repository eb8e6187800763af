//! The native module of the Python package: the crate's public API, with Python's types. The
//! Python code beside it gives it Python's habits, and `_native.pyi` lists its signatures.

#[path = "../../bin/c3dtool/mod.rs"]
mod commands;
mod create;
mod edit;
mod export;
mod file;
mod parameters;
mod read;
mod report;
mod study;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| commands::run(arguments.into_iter()))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use super::{
        create::{build, import_tables},
        file::{File, open_bytes, open_path, template},
        parameters::known,
        run_command,
        study::Study,
    };
}
