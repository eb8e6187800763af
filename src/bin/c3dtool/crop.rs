use nom_c3d::Result;

use super::arguments::{Frames, Input, Output, frames};

/// Keep a range of frames, with their numbers, times and events
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool crop walk.c3d --frames 1..120 -o step.c3d")]
pub struct Crop {
    #[command(flatten)]
    input: Input,
    /// Frame numbers, both ends included; either may be left out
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
