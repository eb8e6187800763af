//! One file from two: side by side in time, or one after the other.

mod alike;
mod append;
mod beside;
mod described;
mod frames;
mod left;
mod plates;

use alike::name_of;

use crate::report::error;
use crate::{C3d, Error, Result};

impl<'a> C3d<'a> {
    /// Adds the points, channels, segments, plates, events and subjects of `other`, and keeps the
    /// time span that both files have. The samples stream from both files when this one is saved.
    ///
    /// Physical values are kept, in this file's unit and processor. Nothing is resampled: points
    /// need the same frame rate, and channels the same analog rate. Labels that both files have are
    /// an error; see [`Transform::add_prefix`](crate::Transform::add_prefix).
    /// [`take_warnings`](Self::take_warnings) says what was cut or left out.
    pub fn merge(&mut self, other: &C3d<'a>) -> Result<()> {
        self.join(other, beside::merge)
    }

    /// Adds the frames and events of `other` after this file's. Both must have the same rates and
    /// the same labels, in any order. Otherwise as [`merge`](Self::merge).
    pub fn append(&mut self, other: &C3d<'a>) -> Result<()> {
        self.join(other, append::append)
    }

    fn join(&mut self, other: &C3d<'a>, how: fn(&mut Self, Self) -> Result<()>) -> Result<()> {
        let joined = self.reshape(|c3d| {
            if other.layout().frames == 0 || c3d.layout().frames == 0 {
                return Err(error!(Invalid, "both files must have frames"));
            }
            c3d.share_sources(other);
            c3d.with_force(|c3d| how(c3d, other.clone()))
        });
        let is_named = |error: &Error| other.path().is_none() || error.path() == other.path();
        joined.map_err(|error| {
            if is_named(&error) {
                error
            } else {
                error.followed_by(format_args!(" (with {})", name_of(other)))
            }
        })
    }
}
