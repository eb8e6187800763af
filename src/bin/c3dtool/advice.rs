//! Adds this command's flags to the library's messages. The library names no flags, because Rust
//! and Python programs show its messages too.

use nom_c3d::{Code, Diagnostic, Error, ErrorKind, Remedy};

/// The library's advice, followed by the flags that carry it out.
pub fn for_code(code: Code) -> String {
    let flags = match code {
        Code::EventOutside => "--shift-events",
        Code::FootUnknown => "--left and --right",
        Code::PlateBaseline => "--remove-baseline or --threshold",
        Code::PlateConvention => "--reverse-forces",
        Code::PlatesOverlap => "--plates",
        Code::TrialNumbers => "--first-frame",
        Code::UnusualType => "--type or --dims",
        Code::VerticalDoubtful => "--vertical",
        Code::ZeroPosition => "--zeros-as-gaps, in `export`, `plot`, `opensim` or `info`",
        // Other codes need no flag, or come from commands that print no advice.
        _ => return code.advice().into(),
    };
    format!("{} ({flags}).", code.advice().trim_end_matches('.'))
}

/// The text to print after a diagnostic whose message advises an option, such as ` (--rate)`.
pub fn flags_for(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.remedy() {
        Some(Remedy::FootMarkers) => " (--left and --right)",
        Some(Remedy::Plates) => " (--plates)",
        Some(Remedy::Rate) => " (--rate)",
        Some(Remedy::RemoveBaseline) => " (--remove-baseline)",
        Some(Remedy::ForceThreshold) => " (--threshold)",
        _ => "",
    }
}

/// If `error` is of this `kind`, appends the `flags` that would avoid it. For example, "is locked"
/// gets "(--force)".
pub fn advise(error: Error, kind: ErrorKind, flags: &str) -> Error {
    if error.kind() != kind {
        return error;
    }
    // Converting to a `Diagnostic` gives the text of the error without the name of the file.
    let advised = Error::new(kind, format!("{} ({flags})", Diagnostic::from(&error)));
    match error.path() {
        Some(path) => advised.in_file(path),
        None => advised,
    }
}
