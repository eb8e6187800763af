use std::path::PathBuf;

use nom_c3d::export::{Axis, Content};
use nom_c3d::trial::{ForcePlate, LengthUnit};
use nom_c3d::{C3d, Error, ErrorKind, Result};

use crate::arguments::{self, ALL_FRAMES, Frames, Input, frames, not_negative};
use crate::terminal::{self, Progress};

/// Write points, channels, rotations, events or ground reactions to CSV, NPY, TRC or MOT
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool export walk.c3d points --labels LHEE,RHEE -o \
                        heels.csv\n  c3dtool export walk.c3d points --y-up -o walk.trc\n  \
                        c3dtool export walk.c3d forces --y-up -o walk.mot")]
pub struct Export {
    #[command(flatten)]
    input: Input,
    /// What to export
    what: What,
    /// The file to write; its extension gives the format
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// Only these, by label or #INDEX; force plates by number
    #[arg(long, value_name = "A,B")]
    labels: Vec<String>,
    /// Only these frame numbers, both ends included
    #[arg(long, value_name = "FIRST..LAST", value_parser = frames)]
    frames: Option<Frames>,
    /// The unit of length: mm, cm, m or in [default: the file's; m for forces in MOT]
    #[arg(long, value_name = "UNIT")]
    units: Option<LengthUnit>,
    /// Turn the lab so that its vertical axis is +Y, as OpenSim has it
    #[arg(long)]
    y_up: bool,
    /// The lab's upward axis for --y-up, such as z or -y [default: from the plates, or POINT:Y_SCREEN]
    #[arg(long, value_name = "AXIS", requires = "y_up", allow_hyphen_values = true)]
    vertical: Option<Axis>,
    /// Forces: the load below which there is no centre of pressure
    #[arg(long, value_name = "NEWTONS", value_parser = not_negative, default_value_t = ForcePlate::DEFAULT_THRESHOLD)]
    threshold: f64,
    /// Forces: take off each channel's mean over the frames of FORCE_PLATFORM:ZERO
    #[arg(long)]
    remove_baseline: bool,
    /// Forces: reverse them, for a file that holds the force on the plate
    #[arg(long)]
    reverse_forces: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum What {
    Points,
    Analog,
    Rotations,
    Events,
    Forces,
}

impl Export {
    pub fn run(self) -> Result<()> {
        let c3d = self.input.open()?;
        arguments::refuse_to_overwrite(&self.input, &self.output)?;
        let (content, labels) = match self.what {
            What::Points => (Content::Points, arguments::point_labels(&c3d)),
            What::Analog => (Content::Analog, arguments::channel_labels(&c3d)),
            What::Rotations => (Content::Rotations, c3d.rotation_labels()),
            What::Events => {
                (Content::Events, c3d.events().iter().map(|event| event.label().into()).collect())
            }
            What::Forces => (Content::Forces, Vec::new()),
        };
        let progress = Progress::new("frames");
        let mut export = nom_c3d::export::Export::new(&c3d, content)
            .frames(self.frames.unwrap_or(ALL_FRAMES))
            .force_threshold(self.threshold)
            .on_progress(move |done, total| progress.show(done, total));
        if !self.labels.is_empty() {
            export = export.labels(arguments::picks(&self.labels, &labels));
        }
        if let Some(unit) = self.units {
            export = export.length_unit(unit);
        }
        if self.y_up {
            export = export.y_up(self.vertical_axis(&c3d)?);
        }
        if self.remove_baseline {
            export = export.remove_baseline();
        }
        if self.reverse_forces {
            export = export.reverse_forces();
        }
        let warnings = export.save(&self.output)?;
        // Dropping the export takes its progress bar off the screen.
        drop(export);
        terminal::warn(&self.input.file, &warnings);
        Ok(())
    }

    fn vertical_axis(&self, c3d: &C3d<'_>) -> Result<Axis> {
        let unknown = || {
            Error::new(
                ErrorKind::NotFound,
                "neither a force plate nor POINT:Y_SCREEN shows which way is up; give --vertical",
            )
        };
        self.vertical
            .or_else(|| Axis::vertical_in(c3d))
            .ok_or_else(|| unknown().in_file(&self.input.file))
    }
}
