use std::io::Write;
use std::path::PathBuf;

use nom_c3d::export::{Axis, OpenSim};
use nom_c3d::{ErrorKind, Result};

use super::arguments::{Input, not_negative, picks, point_labels};
use super::interrupt;
use super::lab::{Axes, Forward, Subject, forward};
use super::terminal::{self, say};

/// Write the markers, each foot's ground reaction and the ExternalLoads for OpenSim
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool opensim walk.c3d -o opensim")]
pub struct Opensim {
    #[command(flatten)]
    input: Input,
    /// The folder for NAME.trc, NAME_grf.mot and NAME_loads.xml
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Only this subject, by name or prefix
    #[arg(long, value_name = "NAME")]
    subject: Option<String>,
    /// The lab's upward axis, such as z or -y [default: from the plates and markers]
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    vertical: Option<Axis>,
    /// The lab's axis that becomes +X; auto is the way the subject goes
    #[arg(long, value_name = "AXIS|auto", value_parser = forward)]
    #[arg(default_value = "auto", allow_hyphen_values = true)]
    forward: Forward,
    /// The markers of the left foot [default: those of the common marker sets]
    #[arg(long, value_name = "A,B")]
    left: Vec<String>,
    /// The markers of the right foot
    #[arg(long, value_name = "A,B")]
    right: Vec<String>,
    /// The model's body that the left foot's load acts on
    #[arg(long, value_name = "BODY", default_value = "calcn_l")]
    left_body: String,
    /// The same for the right foot
    #[arg(long, value_name = "BODY", default_value = "calcn_r")]
    right_body: String,
    /// The force below which a plate is unloaded
    #[arg(long, value_name = "NEWTONS", value_parser = not_negative)]
    #[arg(default_value_t = OpenSim::DEFAULT_THRESHOLD)]
    threshold: f64,
    /// Take off each channel's mean over the frames of FORCE_PLATFORM:ZERO
    #[arg(long)]
    remove_baseline: bool,
    /// Reverse the forces, for a file that holds the force on the plate
    #[arg(long)]
    reverse_forces: bool,
    /// Read markers at exactly 0, 0, 0 as gaps
    #[arg(long)]
    zeros_as_gaps: bool,
}

impl Opensim {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let mut c3d = self.input.open()?;
        let mut axes = Axes::default();
        Subject { subject: self.subject.clone(), strip_prefix: false }.narrow(&mut c3d)?;
        let vertical = axes.find_vertical(&c3d, self.vertical)?;
        match axes.find_forward(&c3d, vertical, self.forward) {
            // A standing trial has no way, and is of use all the same.
            Err(error) if error.kind() == ErrorKind::NotFound => terminal::note(
                "warning",
                format_args!("{error}; the lab is not turned about its vertical"),
            ),
            found => found?,
        }
        axes.say(&self.input.file);

        let labels = point_labels(&c3d);
        let mut export = OpenSim::new(&c3d, vertical)
            .feet(picks(&self.left, &labels), picks(&self.right, &labels))
            .bodies(self.left_body, self.right_body)
            .force_threshold(self.threshold);
        if let Some((_, forward)) = axes.forward {
            export = export.forward(forward);
        }
        if self.remove_baseline {
            export = export.remove_baseline();
        }
        if self.reverse_forces {
            export = export.reverse_forces();
        }
        if self.zeros_as_gaps {
            export = export.zeros_as_gaps();
        }
        let name = self.input.file.file_stem().unwrap_or_default().to_string_lossy();
        let stripped = Subject { subject: self.subject, strip_prefix: true };
        interrupt::defer();
        let files = export.save(&self.output, &name).map_err(|error| stripped.advise(error))?;
        terminal::warn(&self.input.file, files.diagnostics());
        for contact in files.contacts() {
            say!(out, "{contact}")?;
        }
        for path in files.paths() {
            say!(out, "wrote {}", path.display())?;
        }
        Ok(())
    }
}
