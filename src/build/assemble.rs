//! Putting a new file together: first its parameters, then its frames, then its number format.
//!
//! Every file is first built as an Intel float file, and then converted like any other.

use super::timing::Timing;
use super::{Arrays, Builder};
use crate::data::Span;
use crate::{C3d, Result};

impl Builder {
    /// Builds the file, which can then be edited and saved. It borrows the arrays instead of
    /// copying them.
    ///
    /// # Errors
    /// The arrays, labels and rates do not fit together, or a plate lacks its channels.
    pub fn build<'a>(&self, arrays: impl Into<Arrays<'a>>) -> Result<C3d<'a>> {
        let arrays = arrays.into();
        let mut c3d = self.file_without_frames()?;
        let mut timing = self.timing(c3d.layout(), arrays.source);
        timing.layout.frames = arrays.frames(&timing.layout)?;
        c3d.warn_of_partial_gaps(arrays.positions);
        let layout = timing.layout;
        self.finish(c3d, timing, arrays.frame_span(layout), arrays.rotation_span(layout))
    }

    /// As `build`, for samples that are already Intel float frames, such as those in a temporary
    /// file.
    #[cfg(feature = "import")]
    pub(crate) fn build_from(&self, frames: Span<'static>) -> Result<C3d<'static>> {
        let c3d = self.file_without_frames()?;
        let mut timing = self.timing(c3d.layout(), None);
        let frame_bytes = timing.layout.frame_bytes();
        timing.layout.frames = frames.len() as usize / frame_bytes;
        let whole_frames = frames.frames(&(0..timing.layout.frames), frame_bytes);
        self.finish(c3d, timing, whole_frames, Span::zeros(0))
    }

    /// Adds Intel float frames to the result of `file_without_frames`, and converts the file to the
    /// format that was asked for.
    pub(super) fn finish<'a>(
        &self,
        mut c3d: C3d<'a>,
        timing: Timing,
        frames: Span<'a>,
        rotations: Span<'a>,
    ) -> Result<C3d<'a>> {
        self.add_frames(&mut c3d, timing, frames, rotations)?;
        c3d.change_format(self.processor, self.storage)?;
        Ok(c3d)
    }
}
