//! Properties. CI fixes the seed with `PROPTEST_RNG_SEED`; `PROPTEST_CASES` runs more of them.

mod edits;
mod grammar;
mod meaning;
mod pairs;
mod reshaping;
#[cfg(feature = "serde")]
mod serde;
mod trials;

use nom_c3d::Processor;
use proptest::prelude::*;
use proptest::test_runner::FileFailurePersistence;

pub fn config(regressions: &'static str) -> ProptestConfig {
    ProptestConfig {
        cases: 64,
        failure_persistence: Some(Box::new(FileFailurePersistence::Direct(regressions))),
        ..ProptestConfig::default()
    }
}

pub fn processors() -> impl Strategy<Value = Processor> {
    prop::sample::select(Processor::ALL.to_vec())
}
