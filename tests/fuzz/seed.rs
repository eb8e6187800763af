//! Writes the fuzz targets' first inputs, all made by this project.

use std::fs;
use std::path::Path;

use nom_c3d::Processor;
use support::raw::{self, POINT, Raw};

fn main() -> std::io::Result<()> {
    let mut seeds: Vec<_> = support::six_forms()
        .map(|(processor, storage)| support::small_file(processor, storage))
        .collect();
    let long = Raw::new(3, 1, 2, 0.5)
        .and(raw::group(3, "TRIAL"))
        .and(raw::ints(3, "ACTUAL_START_FIELD", &[1, 0]))
        .and(raw::ints(3, "ACTUAL_END_FIELD", &[3, 0]));
    seeds.push(long.and(raw::floats(POINT, "LONG_FRAMES", &[3.0])).bytes());
    seeds.push(Raw::new(4, 2, 2, -1.0).and(raw::text(raw::ANALOG, "FORMAT", "UNSIGNED")).bytes());
    seeds.push(support::small_file(Processor::Dec, Default::default())[512..1536].into());
    for target in ["decode", "rewrite", "edit", "repair"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
        fs::create_dir_all(&folder)?;
        seeds
            .iter()
            .enumerate()
            .try_for_each(|(index, seed)| fs::write(folder.join(format!("seed-{index}")), seed))?;
    }
    Ok(())
}
