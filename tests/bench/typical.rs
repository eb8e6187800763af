//! The typical trial, taken as the median of the corpus's real ones.

use std::hint::black_box;
use std::path::Path;
use std::{fs, panic};

use nom_c3d::C3d;

use crate::{c3dio_load, corpus, median_milliseconds, timed, work};

/// Rows for the public trials of 0.3 to 4 MB; none without the corpus.
pub fn rows() -> Vec<String> {
    let Ok(names) = corpus::expected() else { return Vec::new() };
    let times: Vec<_> = (names.keys().filter(|name| !name.starts_with("cases/")))
        .map(|name| corpus::path(name))
        .filter(|file| (300_000..=4_000_000).contains(&fs::metadata(file).unwrap().len()))
        .filter(|file| c3dio_reads_all_of(file))
        .map(|file| times_of(&file))
        .collect();
    let row = |(name, ratio, [above, below]): (&str, &str, [usize; 2])| {
        let mut ratios: Vec<_> = times.iter().map(|times| times[above] / times[below]).collect();
        ratios.sort_by(f64::total_cmp);
        let (least, most, count) = (ratios.first()?, ratios.last()?, ratios.len());
        let median = ratios[count / 2];
        Some(format!(
            "| {name}: median of {count} real trials | | {median:.1} x {ratio}, from {least:.1} \
             to {most:.1} |"
        ))
    };
    [
        ("whole", "faster than c3dio", [1, 0]),
        ("whole", "fs::read", [0, 2]),
        ("parameters", "faster than c3dio", [4, 3]),
    ]
    .into_iter()
    .filter_map(row)
    .collect()
}

/// c3dio panics on some files and skips the samples of others, which would be no race.
fn c3dio_reads_all_of(file: &Path) -> bool {
    let report_panics = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let theirs = panic::catch_unwind(|| c3dio_load(file));
    panic::set_hook(report_panics);
    let ours = C3d::open(file).unwrap().read().unwrap();
    theirs.is_ok_and(|theirs| {
        theirs.points.iter().count() >= ours.points().positions().len()
            && theirs.analog.iter().count() >= ours.analog().values().len()
            && ours.layout().rotations() == 0
    })
}

fn times_of(file: &Path) -> [f64; 5] {
    let works: [&dyn Fn(); 5] = [
        &|| work::run("read", file),
        &|| drop(black_box(c3dio_load(file))),
        &|| drop(black_box(fs::read(file).unwrap())),
        &|| drop(black_box(C3d::open(file).unwrap())),
        &|| drop(black_box(c3dio::C3d::load_parameters(file.into()).unwrap())),
    ];
    works.map(|work| median_milliseconds((0..51).map(|_| timed(work)).collect()).unwrap())
}
