use std::io::Write;
use std::path::PathBuf;

use nom_c3d::Result;
use nom_c3d::trial::LengthUnit;

use super::Verdict;
use super::arguments::Force;
use super::lab::{AxisOptions, Subject};
use super::many::{Many, Plan};

/// Change a trial's unit of length, axes, frame numbers or labels, and everything that depends on
/// them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool transform walk.c3d --units m --y-up --forward auto \
                        -o turned.c3d")]
#[command(group = clap::ArgGroup::new("what")
    .args(["units", "y_up", "forward", "first_frame", "subject"])
    .args(["strip_prefix", "rename", "shift_events"])
    .required(true).multiple(true))]
pub struct Transform {
    #[command(flatten)]
    many: Many,
    /// Convert lengths to this unit: mm, cm, m, in, ft and so on
    #[arg(long, value_name = "UNIT")]
    units: Option<LengthUnit>,
    #[command(flatten)]
    axis_options: AxisOptions,
    /// Number the frames from N; events stay on their frames
    #[arg(long, value_name = "N")]
    first_frame: Option<u32>,
    #[command(flatten)]
    subject: Subject,
    /// Change labels as this table says, with the old labels in its first column and the new in its
    /// second
    #[arg(long, value_name = "TABLE.csv")]
    rename: Option<PathBuf>,
    /// Move every event later by this many seconds, or earlier if negative
    #[arg(
        long,
        value_name = "SECONDS",
        allow_hyphen_values = true,
        default_value_t = 0.0,
        hide_default_value = true
    )]
    shift_events: f64,
    #[command(flatten)]
    force: Force,
}

impl Transform {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        let mut asked =
            self.subject.added_to(nom_c3d::Transform::new().shift_events(self.shift_events));
        if let Some(unit) = self.units {
            asked = asked.length_unit(unit);
        }
        if let Some(number) = self.first_frame {
            asked = asked.first_frame(number);
        }
        if let Some(table) = &self.rename {
            asked = asked.rename_from(table)?;
        }
        let plan = Plan { source: self.rename.as_deref(), ..Plan::default() };
        self.many.run(plan, out, |c3d, job| {
            // The axes are inferred from a copy with only the chosen subject, since the others may
            // walk in another direction.
            let mut one_subject = c3d.clone();
            Subject { subject: self.subject.subject.clone(), strip_prefix: false }
                .narrow(&mut one_subject)?;
            let axes = self.axis_options.axes(&one_subject)?;
            let transform = axes.added_to(asked.clone());
            job.notes = axes.notes;
            job.warnings.extend(axes.warnings);
            let outcome = self.force.run(c3d, |c3d| c3d.transform(&transform));
            outcome.map_err(|error| self.subject.advise(error))
        })
    }
}
