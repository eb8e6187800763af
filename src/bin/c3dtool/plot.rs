use std::path::PathBuf;

use nom_c3d::{Axis, Result, Transform};

use super::arguments::{self, ALL_FRAMES, Frames, Input, frames};
use super::lab::{AxisOptions, Subject};
use super::opensim::Contacts;
use super::terminal;

/// Draw a trial as SVG: its events, vertical forces, marker gaps, and the steps seen from above
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool plot walk.c3d --labels RHEE,EMG -o walk.svg")]
pub struct Plot {
    #[command(flatten)]
    input: Input,
    /// The SVG file to write
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// Also draw these points and channels
    #[arg(long, value_name = "A,B")]
    labels: Vec<String>,
    /// Draw only these frame numbers, both ends included
    #[arg(long, value_name = "FIRST..LAST", value_parser = frames)]
    frames: Option<Frames>,
    /// Read markers at exactly 0, 0, 0 as gaps
    #[arg(long)]
    zeros_as_gaps: bool,
    #[command(flatten)]
    axis_options: AxisOptions,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    contacts: Contacts,
}

impl Plot {
    pub fn run(self) -> Result<()> {
        let mut c3d = self.input.open()?;
        self.subject.narrow(&mut c3d)?;
        let axes = self.axis_options.axes(&c3d)?;
        axes.report(&self.input.file);
        if !axes.notes.is_empty() {
            c3d.with_force(|c3d| c3d.transform(&axes.added_to(Transform::new())))?;
        }
        let asked = self.subject.stripped(&self.labels);
        arguments::refuse_to_overwrite(&self.input.file, &self.output)?;
        let labels = [arguments::point_labels(&c3d), arguments::channel_labels(&c3d)].concat();
        // Contacts are judged along each plate's own normal, so any vertical will do.
        let plot = nom_c3d::export::Plot::new(&c3d)
            .labels(arguments::split_labels(&asked, &labels))
            .contacts_as(&self.contacts.export(&c3d, Axis::Z));
        let plot = if self.zeros_as_gaps { plot.zeros_as_gaps() } else { plot };
        terminal::warn(
            &self.input.file,
            &plot.frames(self.frames.unwrap_or(ALL_FRAMES)).save(&self.output)?,
        );
        Ok(())
    }
}
