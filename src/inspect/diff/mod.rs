//! [`C3d::diff`], which compares the contents of two files and ignores how they are encoded.
//!
//! Read this file first. It compares the layouts and the header's events, and then calls
//! `parameters.rs` and `samples.rs`. `difference.rs` has the type of the results.

mod difference;
pub(super) mod parameters;
mod samples;

pub use difference::{Difference, DifferenceKind};

use self::parameters::Compare;
use crate::data::Layout;
use crate::{C3d, Result, trial};

/// # Compare
impl C3d<'_> {
    /// Lists how `other` differs from this file. Samples that differ by no more than `tolerance`
    /// count as equal.
    ///
    /// These are ignored: the processor, the order and IDs of records, the letter case of names,
    /// padding, numeric types, and the block at which the data starts.
    ///
    /// Frames are matched by number, and columns by label. If the files have equally many columns,
    /// a column whose label is in only one file is matched by its index.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let mut other = c3d.clone();
    /// other.edit().set("SUBJECT:MASS", 71.5)?;
    /// assert_eq!(c3d.diff(&other, 0.0)?[0].place(), "SUBJECT:MASS");
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// One of the files cannot be read.
    pub fn diff(&self, other: &C3d<'_>, tolerance: f32) -> Result<Vec<Difference>> {
        let mut found = layout_differences(&self.layout(), &other.layout());
        found.extend(parameters::differences(
            self.parameters(),
            other.parameters(),
            Compare::Values,
        ));
        let old = header_event_summaries(self);
        let new = header_event_summaries(other);
        if old != new {
            let message = format!("changed from [{}] to [{}]", old.join(", "), new.join(", "));
            found.push(Difference::new(DifferenceKind::Changed, "header events", message));
        }
        found.extend(samples::differences(self, other, tolerance)?);
        Ok(found)
    }
}

fn layout_differences(old: &Layout, new: &Layout) -> Vec<Difference> {
    let mut found = Vec::new();
    let mut compare = |what: &str, field: fn(&Layout) -> String| {
        if field(old) != field(new) {
            let message = format!("changed from {} to {}", field(old), field(new));
            found.push(Difference::new(DifferenceKind::Layout, what, message));
        }
    };
    compare("storage", |layout| layout.storage.to_string());
    compare("frame rate", |layout| layout.rate.to_string());
    compare("first frame", |layout| layout.first_frame.to_string());
    compare("frames", |layout| layout.frames.to_string());
    compare("points", |layout| layout.points.to_string());
    compare("analog channels", |layout| layout.channels.to_string());
    compare("analog samples a frame", |layout| layout.analog_per_frame.to_string());
    compare("rotations", |layout| layout.rotations.to_string());
    compare("rotation samples a frame", |layout| layout.rotations_per_frame.to_string());
    found
}

/// The events in the header as text. They are sorted, because their stored order does not count.
fn header_event_summaries(c3d: &C3d<'_>) -> Vec<String> {
    let mut summaries = Vec::new();
    for event in trial::header_events(c3d.stored_header(), &c3d.layout()) {
        summaries.push(format!("{} at {} s", event.label(), event.time() as f32));
    }
    summaries.sort();
    summaries
}
