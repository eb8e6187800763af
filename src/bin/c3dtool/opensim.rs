use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use nom_c3d::export::{Axis, OpenSim};
use nom_c3d::trial::Contact;
use nom_c3d::{C3d, ErrorKind, Result};

use super::Verdict;
use super::arguments::{not_negative, picks, point_labels};
use super::lab::{ChosenAxes, Forward, Subject, forward};
use super::many::{Job, export_each};

/// Export trials for OpenSim: the markers, each foot's ground reaction, and the ExternalLoads file
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool opensim walk.c3d -o opensim\n  \
                        c3dtool opensim walk.c3d --plates 1 -o opensim")]
pub struct Opensim {
    /// Files, and folders to search for .c3d files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder for NAME.trc, NAME_grf.mot and NAME_loads.xml, under the same subfolders as the
    /// trials
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Export only this subject; give the name or the label prefix
    #[arg(long, value_name = "NAME")]
    subject: Option<String>,
    /// The axis that points up in the file, such as z or -y [default: inferred from the force
    /// plates and markers]
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    vertical: Option<Axis>,
    /// The axis that becomes +X; auto takes the direction in which the subject moves
    #[arg(long, value_name = "AXIS|auto", value_parser = forward)]
    #[arg(default_value = "auto", allow_hyphen_values = true)]
    forward: Forward,
    #[command(flatten)]
    contacts: Contacts,
    /// The model's body that the left foot's load acts on
    #[arg(long, value_name = "BODY", default_value = "calcn_l")]
    left_body: String,
    /// The model's body that the right foot's load acts on
    #[arg(long, value_name = "BODY", default_value = "calcn_r")]
    right_body: String,
    /// Read markers at exactly 0, 0, 0 as gaps
    #[arg(long)]
    zeros_as_gaps: bool,
}

/// How contacts are found and judged. `plot` takes these options too, to show the same verdicts.
#[derive(clap::Args)]
pub struct Contacts {
    /// Use only these force plates, numbered from 1
    #[arg(long, value_name = "1,2", value_delimiter = ',')]
    plates: Vec<usize>,
    /// The markers of the left foot [default: those of the common marker sets]
    #[arg(long, value_name = "A,B")]
    left: Vec<String>,
    /// The markers of the right foot
    #[arg(long, value_name = "A,B")]
    right: Vec<String>,
    /// The force below which a plate counts as unloaded
    #[arg(long, value_name = "NEWTONS", value_parser = not_negative)]
    #[arg(default_value_t = OpenSim::DEFAULT_THRESHOLD)]
    threshold: f64,
    /// Subtract each plate channel's mean over the unloaded frames that FORCE_PLATFORM:ZERO names
    #[arg(long)]
    remove_baseline: bool,
    /// Reverse the forces, for a file that holds the force on the plate and not the ground reaction
    #[arg(long)]
    reverse_forces: bool,
}

impl Contacts {
    pub fn export<'a>(&self, c3d: &'a C3d<'a>, vertical: Axis) -> OpenSim<'a> {
        let labels = point_labels(c3d);
        let mut export = OpenSim::new(c3d, vertical)
            .feet(picks(&self.left, &labels), picks(&self.right, &labels))
            .force_threshold(self.threshold);
        if !self.plates.is_empty() {
            export = export.plates(self.plates.iter().copied());
        }
        if self.remove_baseline {
            export = export.remove_baseline();
        }
        if self.reverse_forces { export.reverse_forces() } else { export }
    }
}

impl Opensim {
    pub fn run(self, out: &mut impl Write) -> Result<Verdict> {
        export_each(&self.paths, &self.output, "trc", out, |job| self.export(job))
    }

    fn export(&self, job: &mut Job) -> Result<()> {
        let mut c3d = C3d::open(&job.input)?;
        job.warnings = c3d.diagnostics();
        Subject { subject: self.subject.clone(), strip_prefix: false }.narrow(&mut c3d)?;
        let mut axes = ChosenAxes::default();
        let vertical = axes.find_vertical(&c3d, self.vertical)?;
        match axes.find_forward(&c3d, vertical, self.forward) {
            // A standing trial has no forward direction, but OpenSim needs it to scale a model.
            Err(error) if error.kind() == ErrorKind::NotFound => axes
                .notes
                .push(format!("{}; the lab is not turned about its vertical", error.message())),
            found => found?,
        }
        job.notes = axes.notes;
        job.warnings.extend(axes.warnings);

        let mut export =
            self.contacts.export(&c3d, vertical).bodies(&self.left_body, &self.right_body);
        if let Some((_, forward)) = axes.forward {
            export = export.forward(forward);
        }
        if self.zeros_as_gaps {
            export = export.zeros_as_gaps();
        }
        let folder = job.output.parent().unwrap_or(Path::new(""));
        let name = job.output.file_stem().unwrap_or_default().to_string_lossy();
        let stripped = Subject { subject: self.subject.clone(), strip_prefix: true };
        let files = export.save(folder, &name).map_err(|error| stripped.advise(error))?;
        job.warnings.extend_from_slice(files.diagnostics());
        job.notes.extend(reasons_not_checked(files.contacts()));
        job.lines.extend(files.contacts().iter().map(ToString::to_string));
        job.lines.extend(files.paths().iter().map(|path| format!("wrote {}", path.display())));
        Ok(())
    }
}

/// One note for each reason, since a treadmill's trial has hundreds of contacts with the same one.
fn reasons_not_checked(contacts: &[Contact]) -> Vec<String> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for reason in contacts.iter().filter_map(Contact::why_not_checked) {
        *counts.entry(reason).or_default() += 1;
    }
    let note = |(reason, count)| match count {
        1 => format!("1 contact cannot be judged: {reason}"),
        _ => format!("{count} contacts cannot be judged: {reason}"),
    };
    counts.into_iter().map(note).collect()
}
