//! Tests on real files. They need the corpus, so they are ignored unless asked for:
//! `C3D_CORPUS=path cargo test --test corpus -- --ignored`.

#[path = "../support/corpus.rs"]
mod corpus;
mod editing;
mod exchange;
mod meaning;
mod mending;
mod plates;
mod reading;
mod reshaping;
mod studies;
#[path = "../support/mod.rs"]
mod support;

use std::panic::{AssertUnwindSafe, catch_unwind};

use corpus::path;
use nom_c3d::C3d;
use serde_json::Value;

fn open(name: &str) -> C3d<'static> {
    C3d::open(path(name)).unwrap()
}

/// Runs `test` on the bytes and the expected values of every file, and names all that fail.
fn for_each_file(mut test: impl FnMut(&[u8], &Value)) {
    let files = corpus::expected().expect("the corpus is absent; set C3D_CORPUS");
    assert!(!files.is_empty());
    let mut fails = |name: &str, expected| {
        catch_unwind(AssertUnwindSafe(|| test(&std::fs::read(path(name)).unwrap(), expected)))
            .is_err()
    };
    let failed: Vec<_> = files
        .iter()
        .filter(|(name, expected)| fails(name, expected))
        .map(|(name, _)| name)
        .collect();
    assert!(failed.is_empty(), "{} of {} files failed: {failed:#?}", failed.len(), files.len());
}
