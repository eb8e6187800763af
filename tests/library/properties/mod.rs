//! Properties. CI fixes the seed with `PROPTEST_RNG_SEED`; `PROPTEST_CASES` runs more of them.

#[cfg(feature = "serde")]
mod conversions;
mod edits;
#[expect(dead_code, reason = "the grammar's own properties use the rest")]
#[path = "../../../src/grammar/tests/strategies.rs"]
mod grammar;
mod meaning;
mod pairs;
mod reshaping;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "import")]
mod studies;
mod trials;

pub use grammar::processors;
use proptest::prelude::*;
use proptest::test_runner::FileFailurePersistence;

pub fn config(regressions: &'static str) -> ProptestConfig {
    ProptestConfig {
        cases: 64,
        failure_persistence: Some(Box::new(FileFailurePersistence::Direct(regressions))),
        ..ProptestConfig::default()
    }
}
