//! Measures the speed on a typical trial, as the median over the real trials of the corpus.

use std::cell::RefCell;
use std::fs::{self, File};
use std::hint::black_box;
use std::io::Read;
use std::panic;
use std::path::{Path, PathBuf};

use nom_c3d::C3d;

use crate::{c3dio_load, corpus, median_milliseconds, timed, work};

const ROUNDS: usize = 51;
const BLOCK: usize = 128 << 10;
const PAGE: usize = 4096;

type Work<'a> = &'a dyn Fn(&Path);

/// The rows of the result table for the public trials of 0.3 to 4 MB. Empty if the corpus is
/// missing.
pub fn rows() -> Vec<String> {
    let Ok(names) = corpus::expected() else { return Vec::new() };
    let mut trials: Vec<_> = (names.keys().filter(|name| !name.starts_with("cases/")))
        .map(|name| corpus::path(name))
        .filter(|file| (300_000..=4_000_000).contains(&fs::metadata(file).unwrap().len()))
        .collect();
    let read: Work<'_> = &|file| work::run("read", file);
    let plain: Work<'_> = &|file| drop(black_box(fs::read(file).unwrap()));
    // Some AMD processors copy ten times more slowly to an address that is 16 bytes further into
    // its page than the source, and that is where a large `Vec` starts. So the block starts mid-page.
    let mut buffer = vec![0; BLOCK + 2 * PAGE];
    let start = buffer.as_ptr().align_offset(PAGE) + PAGE / 2;
    let block = RefCell::new(&mut buffer[start..][..BLOCK]);
    let mut over_floor = Vec::new();
    let mut floor_over_plain = Vec::new();
    for trial in trials.chunks(1) {
        let size = work::array_bytes(&trial[0]);
        let least: Work<'_> = &|file| floor(file, &mut block.borrow_mut(), size);
        over_floor.extend(ratios(trial, read, least));
        floor_over_plain.extend(ratios(trial, least, plain));
    }
    let mut rows = vec![
        row("whole, one after another", "fs::read", ratios(&trials, read, plain)),
        row("whole, each over and over", "fs::read", repeated_ratios(&trials, read, plain)),
        row("whole, each over and over", "the floor", over_floor),
        row("the floor", "fs::read", floor_over_plain),
    ];

    trials.retain(|file| c3dio_reads_all_of(file));
    let theirs: Work<'_> = &|file| drop(black_box(c3dio_load(file)));
    rows.push(row("whole", "faster than c3dio", repeated_ratios(&trials, theirs, read)));
    let open: Work<'_> = &|file| drop(black_box(C3d::open(file).unwrap()));
    let theirs: Work<'_> =
        &|file| drop(black_box(c3dio::C3d::load_parameters(file.into()).unwrap()));
    rows.push(row("parameters", "faster than c3dio", repeated_ratios(&trials, theirs, open)));
    rows
}

/// The least that any reader must do: read the file one `block` at a time, and fill a new array of
/// `size` bytes from the blocks. The arrays of an integer file are larger than the file, so a block
/// may be copied more than once.
fn floor(path: &Path, block: &mut [u8], size: usize) {
    let mut file = File::open(path).unwrap();
    let mut unread = file.metadata().unwrap().len() as usize;
    let mut array = Vec::with_capacity(size);
    while unread > 0 {
        let count = file.read(block).unwrap();
        let end = array.len() + (size - array.len()) * count / unread;
        while array.len() < end {
            array.extend_from_slice(&block[..count.min(end - array.len())]);
        }
        unread -= count;
    }
    black_box(array);
}

fn row(name: &str, rival: &str, mut ratios: Vec<f64>) -> String {
    ratios.sort_by(f64::total_cmp);
    let count = ratios.len();
    format!(
        "| {name}: median of {count} real trials | | {:.2} x {rival}, from {:.1} to {:.1} |",
        ratios[count / 2],
        ratios[0],
        ratios[count - 1]
    )
}

/// For each trial, the time of `above` divided by the time of `below`. One function reads all the
/// trials before the other starts, as a script that processes a study would. So no trial stays in
/// the processor's cache.
fn ratios(trials: &[PathBuf], above: Work<'_>, below: Work<'_>) -> Vec<f64> {
    let mut above_times = vec![Vec::new(); trials.len()];
    let mut below_times = above_times.clone();
    for _ in 0..ROUNDS {
        for (work, times) in [(above, &mut above_times), (below, &mut below_times)] {
            for (file, own) in trials.iter().zip(times) {
                own.push(timed(&|| work(file)));
            }
        }
    }
    let median = |times| median_milliseconds(times).unwrap();
    above_times
        .into_iter()
        .zip(below_times)
        .map(|(above, below)| median(above) / median(below))
        .collect()
}

/// Like `ratios`, but reads one trial over and over, so that it stays in the processor's cache.
fn repeated_ratios(trials: &[PathBuf], above: Work<'_>, below: Work<'_>) -> Vec<f64> {
    trials.chunks(1).flat_map(|one| ratios(one, above, below)).collect()
}

/// c3dio panics on some files and skips the samples of others, which would be an unfair comparison.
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
