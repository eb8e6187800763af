//! Adding and removing events.

use std::io::Write;

use nom_c3d::trial::Event;
use nom_c3d::{Code, Error, ErrorKind, Result};

use super::arguments::{Force, Input, Output, not_negative};
use super::terminal::{note, say};

/// Add an event to the EVENT group
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool add-event walk.c3d \"Foot Strike\" --time 1.25 \
                        --context Left -o marked.c3d")]
pub struct AddEvent {
    #[command(flatten)]
    input: Input,
    /// What happened, such as "Foot Strike"
    label: String,
    /// The time, as info shows it: counted from frame 1, even if the file starts at a later frame
    #[arg(long, value_name = "SECONDS", value_parser = not_negative)]
    time: f64,
    /// Usually Left, Right or General
    #[arg(long, default_value = "General")]
    context: String,
    /// The name of the subject that the event belongs to
    #[arg(long)]
    subject: Option<String>,
    /// What the label means
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    output: Output,
}

impl AddEvent {
    pub fn run(self) -> Result<()> {
        let event = Event::new(self.time, self.label)
            .with_context(self.context)
            .with_subject(self.subject.unwrap_or_default())
            .with_description(self.description.unwrap_or_default());
        let layout = self.output.rewrite(&self.input, |c3d| {
            self.force.run(c3d, |c3d| c3d.add_event(&event)).map(|()| c3d.layout())
        })?;
        if !layout.frame_at(self.time).is_some_and(|frame| layout.frame_numbers().contains(&frame))
        {
            let path = self.output.path(&self.input).display();
            let start = layout.frame_time(0);
            let end = layout.frame_time(layout.frames().saturating_sub(1));
            let warning = format!(
                "{path}: the new event, at {} s, is outside the frames, {start:.3} to {end:.3} s \
                 [{}]",
                self.time,
                Code::EventOutside
            );
            note("warning", warning);
        }
        Ok(())
    }
}

/// Remove the events that match all the options given
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c3dtool remove-events walk.c3d --label \"Foot Off\" -o strikes.c3d"
)]
#[command(group = clap::ArgGroup::new("which")
    .args(["label", "context", "frame", "all"])
    .required(true).multiple(true))]
pub struct RemoveEvents {
    #[command(flatten)]
    input: Input,
    /// Remove the events with this label, such as "Foot Off"
    #[arg(long)]
    label: Option<String>,
    /// Remove the events with this context, such as Left
    #[arg(long)]
    context: Option<String>,
    /// Remove the events that fall on this frame number
    #[arg(long)]
    frame: Option<u32>,
    /// Remove every event
    #[arg(long, conflicts_with_all = ["label", "context", "frame"])]
    all: bool,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    output: Output,
}

impl RemoveEvents {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let fits = |wanted: &Option<String>, text: &str| {
            wanted.as_ref().is_none_or(|wanted| wanted.eq_ignore_ascii_case(text))
        };
        let matches = |event: &Event| {
            fits(&self.label, event.label())
                && fits(&self.context, event.context())
                && self.frame.is_none_or(|frame| event.frame() == Some(frame))
        };
        let removed =
            self.output.rewrite(&self.input, |c3d| {
                match self.force.run(c3d, |c3d| c3d.remove_events(matches))? {
                    0 if !self.all => Err(Error::new(ErrorKind::NotFound, "no event matches")
                        .in_file(&self.input.file)),
                    removed => Ok(removed),
                }
            })?;
        Ok(say!(out, "events removed: {removed}")?)
    }
}
