//! Turns the library's errors and diagnostics into Python's exceptions and warnings. Their classes
//! are in `_report.py`.

use std::path::Path;

use nom_c3d::{Code, Diagnostic, Error, ErrorKind, Remedy};
use pyo3::prelude::*;

const MODULE: &str = "nom_c3d._report";

pub fn exception(py: Python<'_>, error: Error, file: Option<&Path>) -> PyErr {
    let error = match file {
        Some(path) if error.path().is_none() => error.in_file(path),
        _ => error,
    };
    let kind = match error.io_error() {
        Some(cause) => format!("Io{:?}", cause.kind()),
        None => format!("{:?}", error.kind()),
    };
    let errno = error.io_error().and_then(std::io::Error::raw_os_error);
    let path = error.path().map(Path::as_os_str);
    let advice = match error.kind() {
        ErrorKind::Locked => " (force=True)",
        _ => arguments_for(error.remedy()),
    };
    let fields = (kind, format!("{error}{advice}"), path, error.place(), error.offset(), errno);
    let made = py.import(MODULE).and_then(|module| module.call_method1("exception", fields));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn invalid(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Invalid, cause)
}

/// The library says what would help, but does not know what Python calls that argument.
fn arguments_for(remedy: Option<Remedy>) -> &'static str {
    match remedy {
        Some(Remedy::Rate) => " (rate=)",
        Some(Remedy::LengthUnit) => " (units=; or markers=[], if it is no position)",
        Some(Remedy::Frames) => " (frames=)",
        Some(Remedy::FootMarkers) => " (left= and right=)",
        Some(Remedy::Plates) => " (plates=)",
        Some(Remedy::RemoveBaseline) => " (remove_baseline=True)",
        Some(Remedy::ForceThreshold) => " (threshold=)",
        _ => "",
    }
}

pub fn diagnostic(py: Python<'_>, found: &Diagnostic) -> PyResult<Py<PyAny>> {
    let severity = found.severity().to_string();
    let message = format!("{}{}", found.message(), arguments_for(found.remedy()));
    let fields = (found.code().name(), severity, found.place(), found.offset(), message);
    Ok(py.import(MODULE)?.call_method1("Diagnostic", fields)?.unbind())
}

pub fn warn(py: Python<'_>, found: &[Diagnostic], file: Option<&Path>) -> PyResult<()> {
    // Most labs store ORIGIN with the wrong sign. Its note asks for no action, and `check` has it.
    for found in found.iter().filter(|found| found.code() != Code::PlateOrigin) {
        py.import(MODULE)?
            .call_method1("warn", (diagnostic(py, found)?, file.map(Path::as_os_str)))?;
    }
    Ok(())
}

/// Warns with the cause of `error`, under the code that `check` gives such a plate.
pub fn warn_of_unusable_plate(py: Python<'_>, error: &Error) -> PyResult<()> {
    let is_unsupported = error.kind() == ErrorKind::Unsupported;
    let code = if is_unsupported { Code::PlateType } else { Code::PlateUnusable };
    let module = py.import(MODULE)?;
    let fields = (code.name(), "warning", error.place(), error.offset(), error.message());
    let found = module.call_method1("Diagnostic", fields)?;
    module.call_method1("warn", (found, error.path().map(Path::as_os_str)))?;
    Ok(())
}

/// The variant among `all` whose name is `name`, in any letter case.
pub fn parse_variant<T: Copy + std::fmt::Debug>(all: &[T], name: &str) -> nom_c3d::Result<T> {
    let name_of = |item: &T| format!("{item:?}").to_lowercase();
    all.iter().copied().find(|item| name_of(item).eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(name_of).collect();
        invalid(format!("{name:?} is none of {}", names.join(", ")))
    })
}
