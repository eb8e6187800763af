//! Times this crate, `std::fs` and the c3dio crate in the same run. The run ends with two tables:
//! the median times with their ratios, and the peak memory.

#[path = "../support/corpus.rs"]
mod corpus;
mod files;
mod typical;
mod work;

use std::fs::{self, File};
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};
use files::LARGE_FRAMES;
use nom_c3d::grammar::{Description, GroupId, Name, ParameterRecord, Record, Section, Writer};
use nom_c3d::{Arrays, C3d, Processor, Storage};

struct Bench {
    criterion: Criterion,
    rows: Vec<String>,
    memory: Vec<String>,
}

/// The name and the code of an alternative that this crate is compared with, such as `fs::read`.
type Rival<'a> = (&'a str, &'a dyn Fn());

fn timed(work: &dyn Fn()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn median_milliseconds(mut times: Vec<Duration>) -> Option<f64> {
    times.sort();
    times.get(times.len() / 2).map(|median| median.as_secs_f64() * 1e3)
}

impl Bench {
    /// Has Criterion time `work`. The rivals are timed just before each of Criterion's samples, so
    /// that a drift in the machine's speed affects both sides of a ratio alike.
    fn compare(&mut self, name: &str, rivals: &[Rival<'_>], work: impl Fn()) {
        let (mut ours, mut theirs) = (Vec::new(), vec![Vec::new(); rivals.len()]);
        self.criterion.benchmark_group("c3d").sampling_mode(SamplingMode::Flat).bench_function(
            name,
            |bencher| {
                bencher.iter_custom(|runs| {
                    rivals.iter().zip(&mut theirs).for_each(|((_, rival), times)| {
                        times.extend((0..runs).map(|_| timed(rival)))
                    });
                    let sample: Vec<_> = (0..runs).map(|_| timed(&work)).collect();
                    ours.extend(&sample);
                    sample.iter().sum()
                });
            },
        );
        let Some(time) = median_milliseconds(ours) else { return };
        let ratios = rivals.iter().zip(theirs.into_iter().filter_map(median_milliseconds)).map(
            |((rival, _), theirs)| match *rival {
                "c3dio" => format!("{:.1} x faster than c3dio ({theirs:.3} ms)", theirs / time),
                _ => format!("{:.2} x {rival} ({theirs:.3} ms)", time / theirs),
            },
        );
        self.rows
            .push(format!("| {name} | {time:.3} ms | {} |", ratios.collect::<Vec<_>>().join(", ")));
    }

    fn memory(&mut self, work: &str, file: &Path, remark: &str) {
        self.memory.extend(
            work::peak_memory(work, file).map(|peak| format!("| {work}{remark} | {peak:.1} MB |")),
        );
    }
}

fn c3dio_load(file: &Path) -> c3dio::C3d {
    c3dio::C3d::load_path(file.into()).unwrap()
}

fn reading(bench: &mut Bench, folder: &Path, large: &Path) {
    let c3dio: Rival<'_> = ("c3dio", &|| drop(black_box(c3dio_load(large))));
    let plain: Rival<'_> = ("fs::read", &|| drop(black_box(fs::read(large).unwrap())));
    let intel: Rival<'_> = ("Intel float", &|| work::run("read on one thread", large));
    bench.compare("read: one thread", &[plain], intel.1);
    bench.compare("read: two threads", &[c3dio, plain], || work::run("read", large));
    bench.compare("read: stream", &[plain], || work::run("stream", large));
    for (processor, storage) in Processor::ALL
        .into_iter()
        .flat_map(|processor| [(processor, Storage::Float), (processor, Storage::Integer)])
        .skip(1)
    {
        let file = files::make(folder, LARGE_FRAMES, processor, storage);
        bench.compare(&format!("read: {processor} {storage}, one thread"), &[intel], || {
            work::run("read on one thread", &file)
        });
        fs::remove_file(file).unwrap();
    }
    let arrays = work::array_bytes(large);
    bench.memory("read", large, &format!(", into {:.1} MB of arrays", arrays as f64 / 1e6));
    bench.memory("stream", large, "");
}

fn small_files(bench: &mut Bench, folder: &Path) {
    let mut trials = Vec::from([100, 300, 900].map(|frames| {
        ("made".to_owned(), files::make(folder, frames, Processor::Intel, Storage::Float))
    }));
    for name in ["recent/jogging.c3d", "c3d.org/sample_33/bigparlove.c3d"]
        .into_iter()
        .filter(|name| corpus::path(name).exists())
    {
        let file = corpus::path(name);
        let c3dio = || drop(black_box(c3dio::C3d::load_parameters(file.clone()).unwrap()));
        bench.compare(&format!("parameters: {name}"), &[("c3dio", &c3dio)], || {
            drop(black_box(C3d::open(&file).unwrap()))
        });
        trials.push((name.into(), file));
    }
    for (name, file) in trials {
        let name =
            format!("trial: {name}, {:.1} MB", fs::metadata(&file).unwrap().len() as f64 / 1e6);
        bench.compare(&name, &[("c3dio", &|| drop(black_box(c3dio_load(&file))))], || {
            work::run("read", &file)
        });
    }
    bench.rows.extend(typical::rows());
}

fn saving(bench: &mut Bench, folder: &Path, large: &Path) {
    let copy = folder.join("copy.c3d");
    let synced_copy =
        || fs::copy(large, &copy).and_then(|_| File::open(&copy)?.sync_all()).unwrap();
    for name in work::SAVES {
        bench.compare(&format!("save: {name}"), &[("a synced copy", &synced_copy)], || {
            work::run(name, large)
        });
        bench.memory(name, large, "");
    }

    // c3dio always syncs, so both write to memory-backed files, where a sync costs nothing.
    let Ok(memory) = tempfile::tempdir_in("/dev/shm") else { return };
    let (target, loaded, (positions, analog)) =
        (memory.path().join("written.c3d"), c3dio_load(large), files::samples(0..LARGE_FRAMES));
    let c3dio = || assert!(loaded.write_path(target.clone()).is_ok());
    bench.compare("write: from arrays", &[("c3dio", &c3dio)], || {
        files::builder()
            .build(Arrays::new().points(&positions).analog(&analog))
            .unwrap()
            .save(&target)
            .unwrap();
    });
}

/// Measures how time or memory grows with ten times as many records, edits or frames.
fn growth(bench: &mut Bench, folder: &Path) {
    let rate = C3d::open(files::make(folder, 1, Processor::Intel, Storage::Float))
        .unwrap()
        .parameters()
        .parameter("POINT:RATE")
        .unwrap()
        .record()
        .clone();
    let [usual, tenfold] = [500, 5000].map(|count| {
        let record = |index| {
            ParameterRecord::new(
                GroupId::new(1)?,
                Name::new(&format!("P{index}_"))?,
                rate.value().clone(),
                Description::default(),
            )
        };
        let mut out = Writer::new();
        Section::new(
            Processor::Intel,
            (0..count).map(|index| Record::Parameter(record(index).unwrap())),
        )
        .unwrap()
        .write(&mut out);
        let file = folder.join(format!("{count}-records.c3d"));
        fs::write(&file, out.bytes()).unwrap();
        bench.memory("check", &file, &format!(", {count} records"));
        file
    });
    bench.compare(
        "growth: open and check 5000 records",
        &[("500 records", &|| work::run("check", &usual))],
        || work::run("check", &tenfold),
    );
    let small = C3d::open(files::make(folder, 1, Processor::Intel, Storage::Float)).unwrap();
    let edit = |count: usize| {
        let mut c3d = small.clone();
        for number in 0..count {
            c3d.edit().set("SUBJECT:MASS", number).unwrap();
        }
    };
    bench.compare("growth: 5000 edits", &[("500 edits", &|| edit(500))], || edit(5000));
    bench.memory(
        "stream",
        &files::make(folder, 10 * LARGE_FRAMES, Processor::Intel, Storage::Float),
        ", ten times the frames",
    );
}

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    if let [_, flag, work, file] = &arguments[..]
        && flag == work::CHILD
    {
        return work::run_as_child(work, file.as_ref());
    }
    if let [_, flag, folder] = &arguments[..]
        && flag == "--make-large"
    {
        let file = files::make(folder.as_ref(), LARGE_FRAMES, Processor::Intel, Storage::Float);
        return println!("{}", file.display());
    }
    let criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2));
    let mut bench =
        Bench { criterion: criterion.configure_from_args(), rows: Vec::new(), memory: Vec::new() };
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let large = files::make(folder.path(), LARGE_FRAMES, Processor::Intel, Storage::Float);
    reading(&mut bench, folder.path(), &large);
    small_files(&mut bench, folder.path());
    saving(&mut bench, folder.path(), &large);
    growth(&mut bench, folder.path());
    println!("\n| Work | Median | Compared |\n|---|---|---|\n{}", bench.rows.join("\n"));
    println!("\n| Work | Peak memory |\n|---|---|\n{}", bench.memory.join("\n"));
}
