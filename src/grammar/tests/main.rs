//! The grammar's tests. They use only its public API.

mod damage;
mod edit_sequences;
mod editing;
mod errors;
mod finding;
mod headers;
mod known_answers;
mod labels;
mod round_trips;
mod strategies;
mod values;

use nom_c3d_grammar::{ErrorKind, Result, Section, Writer, section};
use proptest::prelude::ProptestConfig;
use proptest::test_runner::FileFailurePersistence;

/// Failures are kept with those of the other crate, at the top of the repository.
fn config() -> ProptestConfig {
    let regressions = FileFailurePersistence::Direct("../../proptest-regressions/grammar.txt");
    ProptestConfig { failure_persistence: Some(Box::new(regressions)), ..ProptestConfig::default() }
}

fn written(write: impl FnOnce(&mut Writer)) -> Vec<u8> {
    let mut out = Writer::new();
    write(&mut out);
    out.into_bytes()
}

fn bytes_of(section: &Section<'_>) -> Vec<u8> {
    written(|out| section.write(out))
}

/// An Intel section of one block, with unusual reserved bytes.
const SECTION_HEADER: &[u8] = b"\x07\x09\x01\x54";

/// The section that has these bytes after [`SECTION_HEADER`].
fn section_of(parts: &[&[u8]]) -> Section<'static> {
    let bytes = [SECTION_HEADER, &parts.concat()].concat();
    section(&bytes).unwrap().1.into_owned()
}

/// The result is an error of this kind, whose text has these words.
#[track_caller]
fn assert_refused<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let Err(error) = result else { panic!("was not refused") };
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}
