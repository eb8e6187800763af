//! `nom_c3d._native`, the compiled part of the Python package. It exposes the library's public API
//! with plain Python types: tuples, dictionaries and flat NumPy arrays. Users do not call it. The
//! Python code in `nom_c3d/` checks their arguments, shapes the arrays and makes the classes.
//!
//! Read `file.rs` first: it defines `File`, to which the other files add methods.
//! `nom_c3d/_native.pyi` lists every signature.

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
        parameters::{is_per_column, required_type},
        run_command,
        study::Study,
    };
}
