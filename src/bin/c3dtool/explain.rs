use std::io::Write;

use nom_c3d::{Explanation, Result};

use super::arguments::Input;

/// Dump the header and the parameter section in hex, with every byte labelled
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool explain walk.c3d POINT:RATE")]
pub struct Explain {
    #[command(flatten)]
    input: Input,
    /// Show only this group or parameter
    #[arg(value_name = "GROUP[:NAME]")]
    key: Option<String>,
}

impl Explain {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let mut explanation = Explanation::of(&self.input.file)?;
        if let Some(key) = &self.key {
            explanation = explanation.only(key)?;
        }
        write!(out, "{explanation}")?;
        explanation.into_failure().map_or(Ok(()), Err)
    }
}
