//! [`C3d::transform`], which changes a trial's unit of length, axes, frame numbers or labels,
//! together with everything that depends on them.
//!
//! Read `transform` in this file first: it applies the changes in a fixed order. `subject.rs` keeps
//! one subject, `labels.rs` renames columns, and `space.rs` converts the unit and the axes.

mod labels;
mod space;
mod subject;

use crate::data::stated;
use crate::geometry::{Axis, LengthUnit, Turn};
use crate::parameters::{Data, keys};
use crate::report::error;
use crate::{C3d, Result, trial};

/// The changes for [`C3d::transform`] to make. A new `Transform` changes nothing, and each method
/// adds one change.
///
/// ```
/// use nom_c3d::{C3d, Transform, trial::LengthUnit};
///
/// let mut c3d = C3d::open("tests/sample/walk.c3d")?;
/// let up = c3d.vertical()?.axis();
/// c3d.transform(&Transform::new().length_unit(LengthUnit::Metres).y_up(up))?;
/// assert_eq!(c3d.force_plates().remove(0)?.normal(), [0.0, 1.0, 0.0]);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Transform {
    length_unit: Option<LengthUnit>,
    y_up: Option<Axis>,
    forward: Option<(Axis, Axis)>,
    first_frame: Option<u32>,
    event_shift: f64,
    subject: Option<String>,
    renamed: Vec<(String, String)>,
    strips_prefixes: bool,
    prefix: String,
}

impl Transform {
    /// A transform that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Converts markers, residuals, segments and plates to this unit.
    pub fn length_unit(self, unit: LengthUnit) -> Self {
        Self { length_unit: Some(unit), ..self }
    }

    /// Turns the lab so that its `vertical` axis becomes +Y; see [`C3d::vertical`].
    pub fn y_up(self, vertical: Axis) -> Self {
        Self { y_up: Some(vertical), ..self }
    }

    /// Turns the lab about its `vertical`, so that `forward` becomes +X; see [`C3d::forward`].
    pub fn forward(self, vertical: Axis, forward: Axis) -> Self {
        Self { forward: Some((vertical, forward)), ..self }
    }

    /// Renumbers the frames so that the first has this `number`. The events and the plates'
    /// baseline stay on their frames.
    pub fn first_frame(self, number: u32) -> Self {
        Self { first_frame: Some(number), ..self }
    }

    /// Adds `seconds` to the time of every event. The frames keep their times.
    pub fn shift_events(self, seconds: f64) -> Self {
        Self { event_shift: seconds, ..self }
    }

    /// Keeps only the points, segments and events of this subject, given by name or by prefix.
    pub fn subject(self, name: impl Into<String>) -> Self {
        Self { subject: Some(name.into()), ..self }
    }

    /// Gives points, channels and segments new labels, all at once. Each pair is an old label and
    /// its new one.
    pub fn rename(
        mut self,
        pairs: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        self.renamed.extend(pairs.into_iter().map(|(old, new)| (old.into(), new.into())));
        self
    }

    /// Removes the subjects' prefixes from the labels: `A22:RKNE` becomes `RKNE`.
    pub fn strip_prefixes(self) -> Self {
        Self { strips_prefixes: true, ..self }
    }

    /// Puts `prefix` before every label. Use it before a [merge](C3d::merge) of two files that have
    /// the same labels.
    pub fn add_prefix(self, prefix: impl Into<String>) -> Self {
        Self { prefix: prefix.into(), ..self }
    }
}

/// # Transform
impl C3d<'_> {
    /// Makes all the changes of `transform`, or none. Locked parameters need
    /// [`with_force`](Self::with_force).
    ///
    /// Angles and other model outputs are not converted or turned.
    /// [`take_warnings`](Self::take_warnings) reports that, and anything else that was left as it
    /// was or removed.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// use nom_c3d::{LengthUnit, Transform};
    ///
    /// c3d.transform(&Transform::new().length_unit(LengthUnit::Metres))?;
    /// assert_eq!(c3d.points()[0].unit(), "m");
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no such subject, labels would clash, a plate cannot be converted, or a parameter
    /// that must change is locked.
    pub fn transform(&mut self, transform: &Transform) -> Result<()> {
        self.attempt(|c3d| {
            if c3d.is_template() {
                return Err(error!(
                    Invalid,
                    "is a parameter template, so it has no trial to change"
                ));
            }
            if let Some(name) = &transform.subject {
                c3d.keep_subject(name)?;
            }
            c3d.rename_all(&transform.renamed)?;
            if transform.strips_prefixes {
                c3d.strip_prefixes()?;
            }
            c3d.add_prefix(&transform.prefix)?;
            if transform.length_unit.is_some()
                || transform.y_up.is_some()
                || transform.forward.is_some()
            {
                c3d.warn_all(trial::implausible_size(c3d.parameters(), c3d.select())?);
            }
            c3d.change_space(transform.length_unit, Turn::new(transform.y_up, transform.forward)?)?;
            if !transform.event_shift.is_finite() {
                return Err(error!(Invalid, "events cannot move by {} s", transform.event_shift));
            }
            let layout = c3d.layout();
            c3d.change_events().shift(transform.event_shift, &layout)?;
            c3d.tell_guard(|guard| guard.expect_events_later(transform.event_shift));
            if let Some(first) = transform.first_frame {
                c3d.renumber(first)?;
            }
            Ok(())
        })
    }

    /// Makes `first` the number of the first frame, and moves the events and the plates' baseline
    /// along.
    fn renumber(&mut self, first: u32) -> Result<()> {
        let old = self.layout();
        let mut new = old;
        if first == old.first_frame {
            return Ok(());
        }
        new.start_at(first);
        new.require_frame_numbers()?;
        self.change_events().shift(new.frame_time(0) - old.frame_time(0), &new)?;
        if let Some(stored) = trial::baseline_frames(self.parameters()) {
            let frames = trial::baseline_within(&stored, &old);
            let moved = |frame: &u32| frame.saturating_sub(old.first_frame).saturating_add(first);
            let ends = if frames.is_empty() {
                [0, 0]
            } else {
                [moved(frames.start()), moved(frames.end())]
            };
            self.edit_as_asked().write_value(keys::PLATE_ZERO, Data::numbers(ends))?;
        }
        // If the `TRIAL` group numbers the frames differently from the header, its numbers are
        // those of the original recording, and are kept. Otherwise it gets the new numbers.
        let offset = match stated::trial_offset(self.parameters(), &old) {
            None | Some(0) => 0,
            Some(offset) => offset + i64::from(old.first_frame) - i64::from(first),
        };
        self.reshape(|c3d| {
            c3d.replace_data(new, c3d.body().frames.clone(), c3d.body().rotations.clone())?;
            c3d.number_trial(offset)
        })
    }
}
