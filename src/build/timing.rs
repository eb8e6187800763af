//! The frame numbers of a new file, chosen so that samples keep their times.
//!
//! A frame number means a time only together with a rate. A trial that starts at frame 101 at 100
//! Hz starts at 1 s, so a copy that is resampled to 200 Hz must start at frame 201. Otherwise its
//! samples would no longer line up with its events.

use super::Builder;
use crate::data::{Layout, Span, stated};
use crate::parameters::{Data, keys};
use crate::report::finding;
use crate::trial::{baseline_frames, baseline_within, group_event_times};
use crate::{C3d, Result};

/// The layout of a new file, and where in time its samples came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    pub(super) layout: Layout,
    /// The layout that the samples were read with, if they came as `Samples`.
    pub(super) source: Option<Layout>,
}

impl Builder {
    /// Chooses the number of the first frame of `layout`. A number given to `first_frame` wins.
    /// Otherwise the new file starts at the same time as `source`, or failing that, as the trial
    /// given to `like`. With none of these, it starts at frame 1.
    pub(super) fn timing(&self, mut layout: Layout, source: Option<&Layout>) -> Timing {
        match (self.first_frame, source.or(self.model.as_ref())) {
            (Some(number), _) => layout.start_at(number),
            (None, None) => layout.start_at(1),
            (None, Some(old)) if old.first_frame > 0 && has_other_rate(old, &layout) => {
                layout.start_at(frame_at_same_time(old, old.first_frame, &layout).round() as u32);
            }
            (None, Some(old)) => {
                layout.first_frame = old.first_frame;
                layout.frame_at_zero = old.frame_at_zero;
            }
        }
        Timing { layout, source: source.copied() }
    }

    /// Adds Intel float frames to a file that has all its parameters, and updates the parameters
    /// that hold frame numbers.
    pub(super) fn add_frames<'a>(
        &self,
        c3d: &mut C3d<'a>,
        timing: Timing,
        frames: Span<'a>,
        rotations: Span<'a>,
    ) -> Result<()> {
        let mut layout = timing.layout;
        layout.require_frame_numbers()?;
        layout.start_at(layout.first_frame);
        let trial_at_other_rate = self.original_trial().filter(|old| has_other_rate(old, &layout));
        let keeps_numbers = self.first_frame.is_none() && trial_at_other_rate.is_none();
        let trial_offset = match &self.parameters {
            Some(parameters) if keeps_numbers => stated::trial_offset(parameters, &layout),
            _ => None,
        };
        c3d.reshape(|c3d| {
            self.expect_old_times(c3d, &timing);
            // The samples are from a file that starts at frame 0, where frame n is at n / rate.
            // This file starts at a later frame, so its frame n is at (n - 1) / rate, and the
            // events must be adjusted to match.
            if layout.frame_at_zero != timing.layout.frame_at_zero {
                let warning = c3d.change_events().drop_frame_zero(&layout)?;
                c3d.warn(warning);
            }
            if let Some(old) = &trial_at_other_rate {
                keep_time_of_baseline(c3d, old, &layout)?;
            }
            c3d.replace_data(layout, frames, rotations)?;
            c3d.number_trial(trial_offset.unwrap_or(0))
        })
    }

    /// Tells the `Guard`, which warns of unintended changes to a trial, what rate and start time
    /// the samples used to have. It can then warn if they no longer line up with the events.
    fn expect_old_times(&self, c3d: &mut C3d<'_>, timing: &Timing) {
        let new = &timing.layout;
        if new.frames == 0 {
            return;
        }
        let mut start_time = new.frame_time(0);
        if let Some(old) = timing.source.or_else(|| self.original_trial()) {
            // With the same number of frames, the samples were not resampled. A different rate then
            // makes the motion faster or slower, which deserves a warning.
            if new.frames == old.frames && new.frames > 1 {
                c3d.tell_guard(|guard| guard.expect_rate(old.rate));
            }
            let frame_length = 1.0 / f64::from(old.rate.min(new.rate));
            let shift = new.frame_time(0) - old.frame_time(0);
            // Plain arrays of another duration, with a first frame that the caller chose, are taken
            // as an excerpt. An excerpt may start anywhere in the trial.
            let starts_where_old_did = timing.source.is_some()
                || self.first_frame.is_none()
                || (new.duration() - old.duration()).abs() < 0.999 * frame_length;
            if has_other_rate(&old, new) && shift.abs() < frame_length {
                if self.first_frame.is_none() && shift.abs() > 0.001 * frame_length {
                    c3d.warn(finding!(
                        StartRounded,
                        "at {} Hz no frame lies at the start time, {:.4} s, so the samples start \
                         at {start_time:.4} s; events keep their times",
                        new.rate,
                        old.frame_time(0)
                    ));
                }
            } else if starts_where_old_did && self.inherits_events() {
                start_time = old.frame_time(0);
            }
        }
        c3d.tell_guard(|guard| guard.expect_events_later(-start_time));
    }

    /// The frame numbers and the rate of the trial that the starting parameters came from; `None`
    /// for a template.
    fn original_trial(&self) -> Option<Layout> {
        if self.model.is_some() {
            return self.model;
        }
        let parameters = self.parameters.as_ref()?;
        let mut layout = Layout {
            frames: parameters.count(keys::POINT_FRAMES).unwrap_or(0) as usize,
            rate: stated::rate_parameter(parameters, keys::POINT_RATE).unwrap_or(self.rate),
            ..Layout::default()
        };
        layout.start_at(parameters.trial()?.first_frame);
        layout.require_frame_numbers().ok()?;
        Some(layout)
    }

    /// Whether any event was taken over from another trial. Only such events can be out of step
    /// with the samples: events that the caller adds already have times for the new file.
    fn inherits_events(&self) -> bool {
        let Some(parameters) = &self.parameters else { return false };
        let has_header_events = parameters.trial().is_some_and(|trial| trial.header_events > 0);
        !group_event_times(parameters).is_empty() || self.model.is_some() && has_header_events
    }
}

fn has_other_rate(old: &Layout, new: &Layout) -> bool {
    (old.rate / new.rate - 1.0).abs() > 1e-5
}

/// The frame number in `new` that has the same time as frame `number` in `old`. It may have a
/// fraction.
fn frame_at_same_time(old: &Layout, number: u32, new: &Layout) -> f64 {
    let old_frames_before = f64::from(number) - f64::from(old.frame_at_zero);
    old_frames_before * f64::from(new.rate) / f64::from(old.rate) + f64::from(new.frame_at_zero)
}

/// Renumbers FORCE_PLATFORM:ZERO, the frames in which the plates are unloaded, so that it covers
/// the same time at the new rate. At a lower rate the old numbers could reach into the first
/// footstep.
fn keep_time_of_baseline(c3d: &mut C3d<'_>, old: &Layout, new: &Layout) -> Result<()> {
    let Some(stored) = baseline_frames(c3d.parameters()) else { return Ok(()) };
    let frames = baseline_within(&stored, old);
    let first = frame_at_same_time(old, *frames.start(), new).round();
    let last = frame_at_same_time(old, *frames.end(), new).floor().max(first);
    let ends = if frames.is_empty() { [0.0, 0.0] } else { [first, last] };
    c3d.edit_unchecked().write_value(keys::PLATE_ZERO, Data::numbers(ends))
}
