//! The options that choose a subject and turn the lab, which several commands share.

use nom_c3d::export::Axis;
use nom_c3d::{C3d, Code, Diagnostic, Error, ErrorKind, Result, Transform};

use super::arguments::advise;
use super::terminal;

#[derive(clap::Args)]
pub struct Subject {
    /// Only this subject's points, segments and events, by name or prefix
    #[arg(long, value_name = "NAME")]
    pub subject: Option<String>,
    /// Take the subjects' prefixes off the labels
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

    /// Narrows a file that is only read, so its locks do not count, and neither do the warnings
    /// about what was left out.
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

    /// Without their prefixes, the labels of several subjects clash.
    pub fn advise(&self, error: Error) -> Error {
        let may_clash = self.strip_prefix && self.subject.is_none();
        if may_clash { advise(error, ErrorKind::Ambiguous, "--subject") } else { error }
    }

    /// A label as the user may have typed it, from before the prefixes went.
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
pub struct Turning {
    /// Turn the lab so that its vertical axis is +Y, as OpenSim has it
    #[arg(long)]
    y_up: bool,
    /// Turn the lab about its vertical, so that this axis is +X; auto is the way the subject goes
    #[arg(long, value_name = "AXIS|auto", value_parser = forward, allow_hyphen_values = true)]
    forward: Option<Forward>,
    /// The lab's upward axis, such as z or -y [default: from the plates and markers]
    #[arg(long, value_name = "AXIS", requires = "turn", allow_hyphen_values = true)]
    vertical: Option<Axis>,
}

/// The axes that were taken, and from what.
#[derive(Default)]
pub struct Axes {
    pub y_up: Option<Axis>,
    /// The vertical, and the axis that becomes +X.
    pub forward: Option<(Axis, Axis)>,
    pub notes: Vec<String>,
    pub doubts: Vec<Diagnostic>,
}

impl Turning {
    pub fn axes(&self, c3d: &C3d<'_>) -> Result<Axes> {
        let mut axes = Axes::default();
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

impl Axes {
    pub fn find_vertical(&mut self, c3d: &C3d<'_>, given: Option<Axis>) -> Result<Axis> {
        if let Some(axis) = given {
            self.notes.push(format!("{axis} is up, as given"));
            return Ok(axis);
        }
        let vertical = c3d
            .vertical()
            .map_err(|error| advise(error, ErrorKind::NotFound, "give --vertical"))?;
        self.notes.push(vertical.to_string());
        self.doubts.extend(vertical.doubt().cloned());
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

    pub fn say(&self, file: &std::path::Path) {
        for note in self.notes.iter() {
            terminal::note("note", format_args!("{}: {note}", file.display()));
        }
        terminal::warn(file, &self.doubts);
    }
}
