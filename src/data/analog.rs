//! The analog samples of some frames.

use super::lazy_list::LazyList;
use super::{ChannelInfo, Pick};
use crate::Result;

/// The values of the analog channels, such as forces and EMG, in their physical units. After
/// [`Selection::stored_analog`](super::Selection::stored_analog) they are the stored numbers
/// instead.
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let samples = c3d.read()?;
/// let peak = samples.analog().channel("EMG")?.fold(0.0, f32::max);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Analog {
    pub(super) info: LazyList<ChannelInfo>,
    pub(super) values: Vec<f32>,
}

impl Analog {
    /// The label, description and unit of each channel.
    pub fn info(&self) -> &[ChannelInfo] {
        &self.info
    }

    /// The index of a channel, or an error if there is no such channel.
    pub fn index_of(&self, channel: impl Into<Pick>) -> Result<usize> {
        channel.into().among("channel", self.info.iter().map(ChannelInfo::label))
    }

    /// Every value: all channels of the first sample, then of the second, and so on.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The samples, each with a value for every channel.
    pub fn samples(&self) -> impl ExactSizeIterator<Item = &[f32]> {
        self.values.chunks_exact(self.info.len().max(1))
    }

    /// One channel's value in each sample, or an error if there is no such channel.
    pub fn channel<P: Into<Pick>>(
        &self,
        channel: P,
    ) -> Result<impl ExactSizeIterator<Item = f32> + use<'_, P>> {
        let index = self.index_of(channel)?;
        Ok(self.samples().map(move |sample| sample[index]))
    }

    /// The value at a sample index and a channel index; `None` out of range.
    pub fn value(&self, sample: usize, channel: usize) -> Option<f32> {
        self.samples().nth(sample)?.get(channel).copied()
    }
}
