//! Renaming and dropping points and channels.

use nom_c3d::Result;

use super::arguments::{Force, Input, Output, channel_labels, pick, picks, point_labels};

#[derive(clap::Args)]
pub struct Relabel {
    #[command(flatten)]
    input: Input,
    /// The current label, or #INDEX counted from 0
    old: String,
    /// The new label
    new: String,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    output: Output,
}

impl Relabel {
    pub fn point(self) -> Result<()> {
        self.output.rewrite(&self.input, |c3d| {
            self.force
                .run(c3d, |c3d| c3d.rename_point(pick(&self.old, &point_labels(c3d)), &self.new))
        })
    }

    pub fn channel(self) -> Result<()> {
        self.output.rewrite(&self.input, |c3d| {
            self.force.run(c3d, |c3d| {
                c3d.rename_channel(pick(&self.old, &channel_labels(c3d)), &self.new)
            })
        })
    }
}

#[derive(clap::Args)]
pub struct Drop {
    #[command(flatten)]
    input: Input,
    /// The labels to remove, or #INDEX counted from 0
    #[arg(required = true)]
    labels: Vec<String>,
    #[command(flatten)]
    output: Output,
}

impl Drop {
    pub fn points(self) -> Result<()> {
        self.output
            .rewrite(&self.input, |c3d| c3d.remove_points(picks(&self.labels, &point_labels(c3d))))
    }

    pub fn channels(self) -> Result<()> {
        self.output.rewrite(&self.input, |c3d| {
            c3d.remove_channels(picks(&self.labels, &channel_labels(c3d)))
        })
    }
}
