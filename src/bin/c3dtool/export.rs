use std::io::Write;
use std::path::{Path, PathBuf};

use nom_c3d::export::{Content, Format};
use nom_c3d::trial::LengthUnit;
use nom_c3d::{Error, ErrorKind, Remedy, Result};

use super::advice::advise;
use super::arguments::{self, ALL_FRAMES, Frames, Input, frames, not_negative};
use super::interrupt;
use super::lab::{AxisOptions, Subject};
use super::terminal::{self, Progress};

/// Export samples, events or ground reactions as CSV, NPY, TRC or MOT, or the whole trial as a
/// MAT-file
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool export walk.c3d points --labels LHEE,RHEE -o \
                        heels.csv\n  c3dtool export walk.c3d points --y-up -o walk.trc\n  \
                        c3dtool export walk.c3d forces --y-up -o walk.mot\n  \
                        c3dtool export walk.c3d trial -o walk.mat")]
pub struct Export {
    #[command(flatten)]
    input: Input,
    /// What to export
    what: What,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// The format [default: that of the extension, or csv for events]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// For CSV: start with a byte-order mark, so that Excel reads the file as UTF-8
    #[arg(long)]
    bom: bool,
    /// Read markers at exactly 0, 0, 0 as gaps
    #[arg(long)]
    zeros_as_gaps: bool,
    /// Export only these points, channels, segments or events, by label or #INDEX; for forces, give
    /// plate numbers
    #[arg(long, value_name = "A,B")]
    labels: Vec<String>,
    /// Export only these frame numbers, both ends included
    #[arg(long, value_name = "FIRST..LAST", value_parser = frames)]
    frames: Option<Frames>,
    /// Convert lengths to this unit: mm, cm, m, in, ft and so on [default: the file's unit, but m
    /// for forces in MOT]
    #[arg(long, value_name = "UNIT")]
    units: Option<LengthUnit>,
    #[command(flatten)]
    axis_options: AxisOptions,
    #[command(flatten)]
    subject: Subject,
    /// For forces: the load below which a plate has no centre of pressure [default: 10, but 0 in a
    /// MAT-file]
    #[arg(long, value_name = "NEWTONS", value_parser = not_negative)]
    threshold: Option<f64>,
    /// For forces: subtract each channel's mean over the unloaded frames that FORCE_PLATFORM:ZERO
    /// names
    #[arg(long)]
    remove_baseline: bool,
    /// For forces: reverse them, if the file holds the force on the plate and not the ground
    /// reaction
    #[arg(long)]
    reverse_forces: bool,
    /// Take FILE as the name of an environment variable that holds the path, so that no shell can
    /// alter the path
    #[arg(long)]
    file_in_variable: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum What {
    Points,
    Analog,
    Rotations,
    Events,
    Forces,
    Trial,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    Csv,
    Npy,
    Trc,
    Mot,
    Mat,
}

impl Export {
    pub fn run(mut self, out: &mut impl Write) -> Result<()> {
        let is_to_stdout = self.output.as_os_str() == "-";
        if is_to_stdout && self.format.is_none() {
            if !matches!(self.what, What::Events) {
                let cause = "standard output has no extension to tell the format; give --format\n";
                clap::Error::raw(clap::error::ErrorKind::MissingRequiredArgument, cause).exit();
            }
            self.format = Some(FormatName::Csv);
        }
        if self.file_in_variable {
            self.input.file = path_in_variable(&self.input.file)?;
        }
        let mut c3d = self.input.open()?;
        self.subject.narrow(&mut c3d)?;
        let axes = self.axis_options.axes(&c3d)?;
        axes.report(&self.input.file);
        if !is_to_stdout {
            arguments::refuse_to_overwrite(&self.input.file, &self.output)?;
        }
        let (content, labels) = match self.what {
            What::Points => (Content::Points, arguments::point_labels(&c3d)),
            What::Analog => (Content::Analog, arguments::channel_labels(&c3d)),
            What::Rotations => (Content::Rotations, c3d.rotation_labels()),
            What::Events => {
                (Content::Events, c3d.events().iter().map(|event| event.label().into()).collect())
            }
            What::Forces => (Content::Forces, Vec::new()),
            What::Trial => (Content::Trial, Vec::new()),
        };
        let progress = Progress::new("frames");
        let mut export = nom_c3d::export::Export::new(&c3d, content)
            .frames(self.frames.unwrap_or(ALL_FRAMES))
            .on_progress(move |done, total| progress.show(done, total));
        if !self.labels.is_empty() {
            export = export.labels(arguments::picks(&self.subject.stripped(&self.labels), &labels));
        }
        if let Some(unit) = self.units {
            export = export.length_unit(unit);
        }
        if let Some(vertical) = axes.y_up {
            export = export.y_up(vertical);
        }
        if let Some((vertical, forward)) = axes.forward {
            export = export.forward(vertical, forward);
        }
        if let Some(newtons) = self.threshold {
            export = export.force_threshold(newtons);
        }
        if self.remove_baseline {
            export = export.remove_baseline();
        }
        if self.reverse_forces {
            export = export.reverse_forces();
        }
        if self.bom {
            export = export.byte_order_mark();
        }
        if self.zeros_as_gaps {
            export = export.zeros_as_gaps();
        }
        let format = self.format.map(|name| match name {
            FormatName::Csv => Format::Csv,
            FormatName::Npy => Format::Npy,
            FormatName::Trc => Format::Trc,
            FormatName::Mot => Format::Mot,
            FormatName::Mat => Format::Mat,
        });
        if !is_to_stdout {
            interrupt::defer();
        }
        let written = match format {
            Some(format) if is_to_stdout => export.write_to(format, out),
            Some(format) => export.save_as(format, &self.output),
            None => export.save(&self.output),
        };
        let warnings = written.map_err(|error| match error.remedy() {
            Some(Remedy::Frames) => advise(error, ErrorKind::Limit, "--frames"),
            _ => error,
        })?;
        // Dropping the export takes its progress bar off the screen.
        drop(export);
        terminal::warn(&self.input.file, &warnings);
        Ok(())
    }
}

fn path_in_variable(name: &Path) -> Result<PathBuf> {
    std::env::var_os(name).map(PathBuf::from).ok_or_else(|| {
        let cause = format!("there is no environment variable {}", name.display());
        Error::new(ErrorKind::NotFound, cause)
    })
}
