//! Joins two files into one. [`C3d::merge`] puts their columns side by side, as for markers and EMG
//! that two systems recorded at once. [`C3d::append`] puts one file's frames after the other's.
//!
//! Read `side_by_side.rs` or `append.rs` first: each starts with the list of its steps. Both begin
//! by giving the files one format, in `common_format.rs`. Throughout this folder, `c3d` and "ours"
//! mean the file that is changed, and `other` and "theirs" the file that is added to it.

mod append;
mod common_format;
mod frames;
mod metadata;
mod not_taken;
mod plates;
mod side_by_side;

use common_format::name_of;

use crate::report::error;
use crate::{C3d, Result};

/// # Merge
impl<'a> C3d<'a> {
    /// Adds the points, channels, segments, plates, events and subjects of `other`, and keeps the
    /// time span that both files cover. The samples are read from both files when this one is
    /// saved.
    ///
    /// Physical values are kept, in this file's unit and processor. Nothing is resampled: points
    /// need the same frame rate, and channels the same analog rate. Labels that both files have are
    /// an error; see [`Transform::add_prefix`](crate::Transform::add_prefix).
    /// [`take_warnings`](Self::take_warnings) says what was cut or left out.
    ///
    /// Locks do not stop a merge, since the labels and counts must match the new columns. This
    /// file's locked parameters stay locked.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let mut other = c3d.clone();
    /// other.transform(&nom_c3d::Transform::new().add_prefix("B_"))?;
    /// c3d.merge(&other)?;
    /// assert_eq!(c3d.layout().points(), 14);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The files do not overlap in time, their rates do not fit together, or both have the same
    /// label.
    pub fn merge(&mut self, other: &C3d<'a>) -> Result<()> {
        self.join(other, side_by_side::merge)
    }

    /// Adds the frames and events of `other` after this file's. Both must have the same rates and
    /// the same labels, in any order. The result keeps this file's subjects, with a warning if
    /// `other` names anyone else. Units, storage and locks are treated as in
    /// [`merge`](Self::merge).
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.append(&c3d.clone())?;
    /// assert_eq!(c3d.layout().frames(), 400);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The files differ in their rates, labels or plates.
    pub fn append(&mut self, other: &C3d<'a>) -> Result<()> {
        self.join(other, append::append)
    }

    /// Runs `operation` on a copy of `other`, with locks ignored, and makes any error name both
    /// files.
    fn join(
        &mut self,
        other: &C3d<'a>,
        operation: fn(&mut Self, Self) -> Result<()>,
    ) -> Result<()> {
        let joined = self.reshape(|c3d| {
            if other.layout().frames == 0 || c3d.layout().frames == 0 {
                return Err(error!(Invalid, "both files must have frames"));
            }
            c3d.share_sources(other);
            c3d.with_force(|c3d| operation(c3d, other.clone()))
        });
        joined.map_err(|error| {
            if other.path().is_none() || error.path() == other.path() {
                return error;
            }
            error.followed_by(format_args!(" (with {})", name_of(other)))
        })
    }
}
