//! Makes sure that no result of a run overwrites an input or another result.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use nom_c3d::{Error, ErrorKind, Result};

use super::search::{Search, resolved};

/// The files that a run reads and writes. Only a hash of each path is kept, to save memory in a
/// large study.
pub struct ClaimedPaths {
    hasher: RandomState,
    /// The number of distinct trials that the search found.
    pub trials: usize,
    inputs: HashSet<u64>,
    outputs: HashSet<u64>,
}

impl ClaimedPaths {
    /// Records the trials of `search` as inputs, and also `source`, such as the TOML file of
    /// `apply`.
    pub fn of(search: Search<'_>, source: Option<&Path>) -> Self {
        let mut claims = Self {
            hasher: RandomState::new(),
            trials: 0,
            inputs: HashSet::new(),
            outputs: HashSet::new(),
        };
        claims.inputs = search.trials().map(|found| claims.identity(&found.path)).collect();
        claims.trials = claims.inputs.len();
        if let Some(source) = source {
            claims.inputs.insert(claims.identity(source));
        }
        claims
    }

    fn identity(&self, path: &Path) -> u64 {
        self.hasher.hash_one(resolved(path))
    }

    /// Records that the run writes `output`. Returns false if that was already recorded.
    pub fn add_output(&mut self, output: &Path) -> bool {
        self.outputs.insert(self.identity(output))
    }

    /// Reserves `output` for the result of `input`. It is an error if the run reads that path, or
    /// has reserved it already.
    pub fn claim(&mut self, input: &Path, output: &Path) -> Result<()> {
        let target = self.identity(output);
        let what = if self.outputs.insert(target) && !self.inputs.contains(&target) {
            return Ok(());
        } else if target == self.identity(input) {
            "which is the file itself; give --in-place to replace it, or another --out-dir"
        } else {
            "which belongs to another file of this run"
        };
        Err(Error::new(ErrorKind::Invalid, format!("would land on {}, {what}", output.display())))
    }
}
