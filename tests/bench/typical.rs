//! The typical trial, taken as the median of the corpus's real ones.

use std::hint::black_box;
use std::path::Path;
use std::{fs, panic};

use nom_c3d::C3d;

use crate::{c3dio_load, corpus, median_milliseconds, timed, work};

/// A row for the public trials of 0.3 to 3 MB; `None` without the corpus.
pub fn row() -> Option<String> {
    let names = corpus::expected().ok()?;
    let mut ratios: Vec<_> = (names.keys().filter(|name| !name.starts_with("cases/")))
        .map(|name| corpus::path(name))
        .filter(|file| (300_000..=3_000_000).contains(&fs::metadata(file).unwrap().len()))
        .filter(|file| c3dio_reads_all_of(file))
        .filter_map(|file| times_faster(&file))
        .collect();
    ratios.sort_by(f64::total_cmp);
    let (least, most, count) = (ratios.first()?, ratios.last()?, ratios.len());
    Some(format!(
        "| trial: median of {count} real ones | | {:.1} x faster than c3dio, from {least:.1} to \
         {most:.1} |",
        ratios[count / 2]
    ))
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

fn times_faster(file: &Path) -> Option<f64> {
    let median = |work: &dyn Fn()| median_milliseconds((0..51).map(|_| timed(work)).collect());
    Some(median(&|| drop(black_box(c3dio_load(file))))? / median(&|| work::run("read", file))?)
}
