//! Where the real files are, for the corpus tests and the benchmark.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

pub fn path(name: &str) -> PathBuf {
    let mut above = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let project = above.find(|folder| folder.join("grammar-notes").exists()).unwrap();
    let beside_the_project = || project.join("../shared/corpus");
    std::env::var_os("C3D_CORPUS").map_or_else(beside_the_project, PathBuf::from).join(name)
}

/// The name of each corpus file, with the values that reading it must give.
pub fn expected() -> std::io::Result<Map<String, Value>> {
    Ok(serde_json::from_slice(&std::fs::read(path("expected.json"))?).unwrap())
}
