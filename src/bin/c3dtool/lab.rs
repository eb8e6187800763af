//! Options that several commands share: choosing one subject, and rotating the lab's axes.

use nom_c3d::export::Axis;
use nom_c3d::{C3d, Code, Diagnostic, Error, ErrorKind, Result, Transform};

use super::advice::advise;
use super::terminal;

#[derive(clap::Args)]
pub struct Subject {
    /// Keep only this subject's points, segments and events; give the name or the label prefix
    #[arg(long, value_name = "NAME")]
    pub subject: Option<String>,
    /// Remove the subjects' prefixes from the labels, so that Anna:LHEE becomes LHEE
    #[arg(long)]
    pub strip_prefix: bool,
}

impl Subject {
    pub fn added_to(&self, mut transform: Transform) -> Transform {
        if let Some(name) = &self.subject {
            transform = transform.subject(name);
        }
        if self.strip_prefix { transform.strip_prefixes() } else { transform }
    }

    /// Applies these options to a file that will not be saved. Its locks are therefore ignored, and
    /// there is no warning that the other subjects were removed.
    pub fn narrow(&self, c3d: &mut C3d<'_>) -> Result<()> {
        if self.subject.is_none() && !self.strip_prefix {
            return Ok(());
        }
        let narrowed = c3d.with_force(|c3d| c3d.transform(&self.added_to(Transform::new())));
        let mut warnings = c3d.take_warnings();
        warnings.retain(|warning| warning.code() == Code::PrefixUnknown);
        if let Some(path) = c3d.path() {
            terminal::warn(path, &warnings);
        }
        narrowed.map_err(|error| self.advise(error))
    }

    /// Suggests `--subject` if removing the prefixes made the labels of two subjects equal.
    pub fn advise(&self, error: Error) -> Error {
        let may_clash = self.strip_prefix && self.subject.is_none();
        if may_clash { advise(error, ErrorKind::Ambiguous, "--subject") } else { error }
    }

    /// With `--strip-prefix`, removes the prefixes from labels that the user typed, so that
    /// `Anna:LHEE` still finds the point that is now `LHEE`.
    pub fn stripped(&self, labels: &[String]) -> Vec<String> {
        let strip = |label| {
            if self.strip_prefix {
                str::split_once(label, ':').map_or(label, |(_, name)| name)
            } else {
                label
            }
        };
        labels.iter().map(|list| list.split(',').map(strip).collect::<Vec<_>>().join(",")).collect()
    }
}

#[derive(Clone, Copy)]
pub enum Forward {
    Auto,
    Along(Axis),
}

pub fn forward(text: &str) -> Result<Forward> {
    if text.eq_ignore_ascii_case("auto") {
        Ok(Forward::Auto)
    } else {
        text.parse().map(Forward::Along)
    }
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("turn").args(["y_up", "forward"]).multiple(true))]
pub struct AxisOptions {
    /// Rotate the data so that +Y points up, as OpenSim expects
    #[arg(long)]
    y_up: bool,
    /// Rotate the data about the vertical so that this axis becomes +X; auto takes the direction in
    /// which the subject moves
    #[arg(long, value_name = "AXIS|auto", value_parser = forward, allow_hyphen_values = true)]
    forward: Option<Forward>,
    /// The axis that points up in the file, such as z or -y [default: inferred from the force
    /// plates and markers]
    #[arg(long, value_name = "AXIS", requires = "turn", allow_hyphen_values = true)]
    vertical: Option<Axis>,
}

/// The axes that the user gave or that were inferred, with notes that say which.
#[derive(Default)]
pub struct ChosenAxes {
    /// The axis that becomes +Y.
    pub y_up: Option<Axis>,
    /// The vertical axis, and the axis that becomes +X.
    pub forward: Option<(Axis, Axis)>,
    pub notes: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl AxisOptions {
    pub fn axes(&self, c3d: &C3d<'_>) -> Result<ChosenAxes> {
        let mut axes = ChosenAxes::default();
        if self.y_up || self.forward.is_some() {
            let vertical = axes.find_vertical(c3d, self.vertical)?;
            axes.y_up = self.y_up.then_some(vertical);
            if let Some(forward) = self.forward {
                axes.find_forward(c3d, vertical, forward)?;
            }
        }
        Ok(axes)
    }
}

impl ChosenAxes {
    pub fn find_vertical(&mut self, c3d: &C3d<'_>, given: Option<Axis>) -> Result<Axis> {
        if let Some(axis) = given {
            self.notes.push(format!("{axis} is up, as given"));
            return Ok(axis);
        }
        let vertical = c3d
            .vertical()
            .map_err(|error| advise(error, ErrorKind::NotFound, "give --vertical"))?;
        self.notes.push(vertical.to_string());
        self.warnings.extend(vertical.doubt().cloned());
        Ok(vertical.axis())
    }

    pub fn find_forward(&mut self, c3d: &C3d<'_>, vertical: Axis, given: Forward) -> Result<()> {
        let (axis, source) = match given {
            Forward::Along(axis) => (axis, "as given"),
            Forward::Auto => (
                c3d.forward(vertical)
                    .map_err(|error| advise(error, ErrorKind::NotFound, "give --forward AXIS"))?,
                "from the markers",
            ),
        };
        self.notes.push(format!("{axis} is forward, {source}"));
        self.forward = Some((vertical, axis));
        Ok(())
    }

    pub fn added_to(&self, mut transform: Transform) -> Transform {
        if let Some(vertical) = self.y_up {
            transform = transform.y_up(vertical);
        }
        if let Some((vertical, forward)) = self.forward {
            transform = transform.forward(vertical, forward);
        }
        transform
    }

    pub fn report(&self, file: &std::path::Path) {
        for note in self.notes.iter() {
            terminal::note("note", format_args!("{}: {note}", file.display()));
        }
        terminal::warn(file, &self.warnings);
    }
}
