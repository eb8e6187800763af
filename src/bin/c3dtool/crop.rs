use nom_c3d::Result;

use super::arguments::{Frames, Input, Output, frames};

/// Cut a trial to a range of frames, which keep their numbers, times and events
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool crop walk.c3d --frames 1..120 -o step.c3d")]
pub struct Crop {
    #[command(flatten)]
    input: Input,
    /// The frame numbers to keep, as info shows them, both ends included; 71.. and ..130 also work
    #[arg(long, value_name = "FIRST..LAST", value_parser = frames)]
    frames: Frames,
    #[command(flatten)]
    output: Output,
}

impl Crop {
    pub fn run(self) -> Result<()> {
        self.output.rewrite(&self.input, |c3d| c3d.crop(self.frames)).map(drop)
    }
}
