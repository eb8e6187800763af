//! The library, through its public API, on files that the tests make themselves.

mod anonymising;
#[cfg(feature = "toml")]
mod applying;
mod building;
mod checking;
mod converting;
#[cfg(feature = "serde")]
mod derived;
mod diffing;
mod editing;
mod events;
mod exporting;
mod extending;
mod fuzz_findings;
#[cfg(feature = "toml")]
mod guard_messages;
mod guarding;
mod hostile;
#[cfg(feature = "import")]
mod importing;
#[cfg(feature = "import")]
mod inferring;
mod layout;
#[cfg(feature = "mat")]
mod mat;
mod merging;
mod misreadings;
mod opensim;
mod overwriting;
mod plates;
mod properties;
mod rebuilding;
mod reshaping;
mod sample;
mod saving;
mod side_effects;
mod stances;
mod steps;
#[path = "../support/mod.rs"]
mod support;
mod transforming;
mod typed;
#[cfg(feature = "import")]
mod vendors;
mod verdicts;
mod vertical;

use nom_c3d::{C3d, Code, Diagnostic, ErrorKind, Result};

/// Among the file's new warnings is one of this code, whose text has these words.
#[track_caller]
fn assert_warned(c3d: &mut C3d<'_>, code: Code, words: &str) {
    let warnings = c3d.take_warnings();
    let is_it =
        |warning: &Diagnostic| warning.code() == code && warning.to_string().contains(words);
    assert!(warnings.iter().any(is_it), "{warnings:#?}");
}

/// The result is an error of this kind, whose text has these words.
#[track_caller]
fn assert_refused<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let Err(error) = result else { panic!("was not refused") };
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}
