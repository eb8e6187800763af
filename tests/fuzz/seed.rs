//! Writes the fuzz targets' first inputs, all made by this project.

use std::fs;
use std::path::Path;

use nom_c3d::Processor;
use nom_c3d::export::{Content, Export, Format};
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
    let (c3d, mut tables) = (
        support::sample(),
        vec![b"[SUBJECT]\nMASS = { value = [[1.5, 2]], locked = true }\n".to_vec()],
    );
    for (content, format) in [
        (Content::Points, Format::Trc),
        (Content::Points, Format::Csv),
        (Content::Analog, Format::Mot),
        (Content::Analog, Format::Csv),
    ] {
        let mut table = Vec::new();
        Export::new(&c3d, content)
            .labels([0, 1])
            .frames(83..=85)
            .write_to(format, &mut table)
            .unwrap();
        tables.push(table);
    }
    tables.extend(support::tables::ALL.map(|table| table.as_bytes().to_vec()));
    for target in ["decode", "rewrite", "edit", "repair", "import"] {
        let seeds = if target == "import" { &tables } else { &seeds };
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
        fs::create_dir_all(&folder)?;
        seeds
            .iter()
            .enumerate()
            .try_for_each(|(index, seed)| fs::write(folder.join(format!("seed-{index}")), seed))?;
    }
    Ok(())
}
