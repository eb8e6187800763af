//! Making sure that no result of a run lands on an input, or on another result.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use nom_c3d::{Error, ErrorKind, Result};

use super::search::{Search, resolved};

/// The files that a run reads and writes. Only a hash of each path is kept.
pub struct Places {
    hasher: RandomState,
    pub trials: usize,
    inputs: HashSet<u64>,
    outputs: HashSet<u64>,
}

impl Places {
    pub fn of(search: Search<'_>, source: Option<&Path>) -> Self {
        let mut places = Self {
            hasher: RandomState::new(),
            trials: 0,
            inputs: HashSet::new(),
            outputs: HashSet::new(),
        };
        places.inputs = search.trials().map(|found| places.identity(&found.path)).collect();
        places.trials = places.inputs.len();
        if let Some(source) = source {
            places.inputs.insert(places.identity(source));
        }
        places
    }

    fn identity(&self, path: &Path) -> u64 {
        self.hasher.hash_one(resolved(path))
    }

    /// Records that the run writes `output`. False if that was recorded before.
    pub fn add_output(&mut self, output: &Path) -> bool {
        self.outputs.insert(self.identity(output))
    }

    /// Reserves `output` for the result of `input`, unless it belongs to another file.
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
