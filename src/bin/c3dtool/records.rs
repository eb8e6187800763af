//! The commands `remove`, `rename`, `describe`, `lock` and `unlock`.

use nom_c3d::Result;

use super::arguments::{Force, Input, Output};

/// Remove a parameter, or a group with its parameters
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool remove walk.c3d SUBJECT:MASS -o unweighed.c3d")]
pub struct Remove {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    force: Force,
}

impl Remove {
    pub fn run(self) -> Result<()> {
        self.target.edit(|c3d, key| self.force.run(c3d, |c3d| c3d.edit().remove(key)))
    }
}

/// Rename a group, or a parameter within its group
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool rename walk.c3d SUBJECT:MASS BODY_MASS -o renamed.c3d")]
pub struct Rename {
    #[command(flatten)]
    target: Target,
    /// The new name, without a group
    name: String,
    #[command(flatten)]
    force: Force,
}

impl Rename {
    pub fn run(self) -> Result<()> {
        self.target.edit(|c3d, key| self.force.run(c3d, |c3d| c3d.edit().rename(key, &self.name)))
    }
}

/// Set the description of a group or parameter
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool describe walk.c3d SUBJECT:MASS \"In kilograms, \
                        without shoes\" -o described.c3d")]
pub struct Describe {
    #[command(flatten)]
    target: Target,
    /// The new description, of up to 255 bytes
    text: String,
    #[command(flatten)]
    force: Force,
}

impl Describe {
    pub fn run(self) -> Result<()> {
        self.target.edit(|c3d, key| self.force.run(c3d, |c3d| c3d.edit().describe(key, &self.text)))
    }
}

#[derive(clap::Args)]
pub struct Target {
    #[command(flatten)]
    input: Input,
    /// The parameter, such as SUBJECT:MASS, or the group, such as SUBJECT
    #[arg(value_name = "GROUP[:NAME]")]
    key: String,
    #[command(flatten)]
    output: Output,
}

impl Target {
    pub fn lock(self) -> Result<()> {
        self.edit(|c3d, key| c3d.edit().lock(key))
    }

    pub fn unlock(self) -> Result<()> {
        self.edit(|c3d, key| c3d.edit().unlock(key))
    }

    fn edit(&self, edit: impl FnOnce(&mut nom_c3d::C3d<'_>, &str) -> Result<()>) -> Result<()> {
        self.output.rewrite(&self.input, |c3d| edit(c3d, &self.key))
    }
}
