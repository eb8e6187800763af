//! Arguments that several commands take.

use std::ops::Bound;
use std::path::{Path, PathBuf};

use nom_c3d::data::Pick;
use nom_c3d::export::Format;
use nom_c3d::{C3d, Error, ErrorKind, Result};

use super::advice::advise;
use super::search::resolved;
use super::{interrupt, terminal};

#[derive(clap::Args)]
pub struct Input {
    /// A C3D file or parameter template
    pub file: PathBuf,
}

impl Input {
    /// Opens the file, and prints a warning for each fault that the reader had to work around.
    pub fn open(&self) -> Result<C3d<'static>> {
        let c3d = C3d::open(&self.file)?;
        terminal::warn(&self.file, &c3d.diagnostics());
        Ok(c3d)
    }
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Output {
    /// Save the result to PATH
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Replace FILE with the result
    #[arg(long)]
    in_place: bool,
}

impl Output {
    pub fn path<'a>(&'a self, input: &'a Input) -> &'a Path {
        self.output.as_deref().unwrap_or(&input.file)
    }

    /// Opens the file, changes it and saves it.
    pub fn rewrite<T>(
        &self,
        input: &Input,
        change: impl FnOnce(&mut C3d<'static>) -> Result<T>,
    ) -> Result<T> {
        require_c3d_name(self.path(input), &input.file)?;
        let mut c3d = input.open()?;
        let outcome = change(&mut c3d)?;
        interrupt::defer();
        c3d.save(self.path(input))?;
        terminal::warn(self.path(input), &c3d.take_warnings());
        Ok(outcome)
    }
}

#[derive(clap::Args)]
pub struct Force {
    /// Allow changes to locked parameters; they stay locked
    #[arg(long)]
    pub force: bool,
}

impl Force {
    /// Runs `change`, and lets it alter locked parameters if `--force` was given.
    pub fn run<'a, T>(
        &self,
        c3d: &mut C3d<'a>,
        change: impl FnOnce(&mut C3d<'a>) -> Result<T>,
    ) -> Result<T> {
        self.run_advising("--force", c3d, change)
    }

    /// Like `run`, but if a lock refuses the change, the error suggests these `flags`.
    pub fn run_advising<'a, T>(
        &self,
        flags: &str,
        c3d: &mut C3d<'a>,
        change: impl FnOnce(&mut C3d<'a>) -> Result<T>,
    ) -> Result<T> {
        let outcome = if self.force { c3d.with_force(change) } else { change(c3d) };
        outcome.map_err(|error| advise(error, ErrorKind::Locked, flags))
    }
}

pub type Frames = (Bound<u32>, Bound<u32>);

pub const ALL_FRAMES: Frames = (Bound::Unbounded, Bound::Unbounded);

/// Parses a range of frame numbers: `71..130`, `71..` or `..130`. Both ends are included.
pub fn frames(text: &str) -> Result<Frames, String> {
    let number = |text: &str| match text.trim() {
        "" => Ok(Bound::Unbounded),
        digits => digits
            .parse()
            .map(Bound::Included)
            .map_err(|_| format!("{digits:?} is not a frame number")),
    };
    let (first, last) =
        text.split_once("..").ok_or("give frame numbers as FIRST..LAST, such as 10..200")?;
    Ok((number(first)?, number(last.trim_start_matches('='))?))
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&number| number >= 0.0).ok_or("give a number that is 0 or more")
}

/// Reads an argument that names a point or channel. `#3` means the index 3, unless one of `labels`
/// is literally `#3`.
pub fn pick(argument: &str, labels: &[String]) -> Pick {
    let index = argument.strip_prefix('#').and_then(|digits| digits.parse::<usize>().ok());
    index
        .filter(|_| !labels.iter().any(|label| label == argument))
        .map_or_else(|| argument.into(), Pick::from)
}

/// Splits arguments such as `LHEE,RHEE` at their commas. An argument that is itself one of `labels`
/// is kept whole, since a label may contain a comma.
pub fn split_labels<'a>(
    arguments: &'a [String],
    labels: &'a [String],
) -> impl Iterator<Item = &'a str> {
    arguments.iter().flat_map(|argument| {
        argument.split(|letter| letter == ',' && !labels.contains(argument)).map(str::trim)
    })
}

pub fn picks(arguments: &[String], labels: &[String]) -> Vec<Pick> {
    split_labels(arguments, labels).map(|argument| pick(argument, labels)).collect()
}

pub fn point_labels(c3d: &C3d<'_>) -> Vec<String> {
    c3d.points().iter().map(|point| point.label().into()).collect()
}

pub fn channel_labels(c3d: &C3d<'_>) -> Vec<String> {
    c3d.channels().iter().map(|channel| channel.label().into()).collect()
}

/// Refuses to save a C3D file under a name such as `walk.trc`. The user expects a conversion, and
/// would find the mistake only when another program fails to read the file.
pub fn require_c3d_name(output: &Path, input: &Path) -> Result<()> {
    let instead = match output.extension() {
        _ if output == input => return Ok(()),
        _ if output.as_os_str() == "-" => {
            "a C3D file cannot go to standard output, but `c3dtool export` writes tables there"
        }
        _ if Format::of_path(output).is_some() => {
            "this command writes C3D; use `c3dtool export` for that format"
        }
        Some(extension) if extension.eq_ignore_ascii_case("sto") => {
            "this command writes C3D; use `c3dtool export` for a MOT file"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Invalid, instead).in_file(output))
}

/// Refuses an output that is the input file, since an export would then destroy the recording.
pub fn refuse_to_overwrite(input: &Path, output: &Path) -> Result<()> {
    if resolved(input) == resolved(output) {
        let cause = "is the file being read; choose another name";
        return Err(Error::new(ErrorKind::Invalid, cause).in_file(output));
    }
    Ok(())
}
