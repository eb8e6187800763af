//! The work whose time and memory are both measured.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use nom_c3d::{C3d, Processor, Storage};

pub const SAVES: [&str; 5] = ["set", "crop", "convert to MIPS", "convert to DEC", "convert to int"];

pub fn run(work: &str, file: &Path) {
    let mut c3d = C3d::open(file).unwrap();
    match work {
        "read" => return drop(black_box(c3d.read().unwrap())),
        "read on one thread" => return drop(black_box(c3d.select().threads(1).read().unwrap())),
        "check" => return drop(black_box(c3d.check().unwrap())),
        "stream" => {
            let mut stream = c3d.stream().unwrap();
            while let Some(frame) = stream.next_frame().unwrap() {
                black_box((frame.positions(), frame.analog()));
            }
            return;
        }
        "set" => c3d.edit().set("ADDED:NOTES", vec!["moves the data"; 100]).unwrap(),
        "crop" => drop(c3d.crop(2..).unwrap()),
        "convert to MIPS" => drop(c3d.convert(Processor::Mips, Storage::Float).unwrap()),
        "convert to DEC" => drop(c3d.convert(Processor::Dec, Storage::Float).unwrap()),
        "convert to int" => drop(c3d.convert(Processor::Intel, Storage::Integer).unwrap()),
        other => panic!("no work is called {other}"),
    }
    c3d.save(file.with_extension("saved.c3d")).unwrap();
}

/// The size of the arrays that reading `file` fills. Each position has 2 more bytes, for its residual
/// and cameras.
pub fn array_bytes(file: &Path) -> usize {
    let samples = C3d::open(file).unwrap().read().unwrap();
    let positions = samples.points().positions();
    size_of_val(positions)
        + 2 * positions.len()
        + size_of_val(samples.analog().values())
        + size_of_val(samples.rotations().matrices())
        + size_of_val(samples.rotations().reliabilities())
}

/// The flag that makes the benchmark run one piece of work, and print its time and its memory.
pub const CHILD: &str = "--peak-memory";

/// The peak resident size in MB of a process that does nothing but `work`. Linux only.
pub fn peak_memory(work: &str, file: &Path) -> Option<f64> {
    let output = Command::new(std::env::current_exe().unwrap())
        .args([CHILD, work])
        .arg(file)
        .output()
        .unwrap();
    let status = String::from_utf8(output.stdout).unwrap();
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

pub fn run_as_child(work: &str, file: &Path) {
    println!("{}", crate::timed(&|| run(work, file)).as_secs_f64());
    print!("{}", std::fs::read_to_string("/proc/self/status").unwrap_or_default());
}
