//! Spans that convert frames while they are read: to another number format, or to other values.

use crate::data::{ChannelInfo, Layout, PointInfo, ROTATION_FLOATS, Span, Storage, codec};
use crate::{C3d, Processor, Result};

impl<'a> C3d<'a> {
    /// The file's frames in the number format and storage of `to`.
    ///
    /// `change` is called for each frame. It gets the frame in the old storage and fills one in the
    /// new storage, both in Intel's number format. If it is `None`, the storage must stay the same.
    pub(crate) fn transcoded<F>(&self, to: Layout, change: Option<F>) -> Span<'a>
    where
        F: Fn(&[u8], &mut [u8]) + Send + Sync + 'a,
    {
        let from = self.placement.layout;
        let stored = self.body.frames.clone();
        let names = ColumnNames { points: self.points(), channels: self.channels() };
        Span::computed(to.frames, to.frame_bytes(), move |first, out| {
            let read = |block: &mut [u8]| {
                stored
                    .read_frames(first, from.frame_bytes(), block)
                    .map(|()| codec::to_intel(from.processor, from.storage, block))
            };
            if let Some(change) = &change {
                let mut old = vec![0; out.len() / to.frame_bytes() * from.frame_bytes()];
                read(&mut old)?;
                let frames = old
                    .chunks_exact(from.frame_bytes())
                    .zip(out.chunks_exact_mut(to.frame_bytes()));
                for (old, new) in frames {
                    change(old, new);
                }
            } else {
                read(out)?;
            }
            if (to.processor, to.storage) == (Processor::Dec, Storage::Float)
                && !codec::dec_holds(out)
            {
                for (index, frame) in out.chunks_exact_mut(to.frame_bytes()).enumerate() {
                    fit_frame_to_dec(frame, &to, &names, to.first_frame as usize + first + index)?;
                }
            }
            codec::from_intel(to.processor, to.storage, out);
            Ok(())
        })
    }

    /// The file's rotations for another processor.
    pub(super) fn transcoded_rotations(&self, to: Processor) -> Span<'a> {
        if self.placement.layout.processor == to {
            self.body.rotations.clone()
        } else {
            self.changed_rotations(to, |_| {})
        }
    }

    /// The file's rotations for the processor `to`, after `change` has edited each. `change` gets
    /// the matrix column by column, followed by the reliability.
    pub(crate) fn changed_rotations(
        &self,
        to: Processor,
        change: impl Fn(&mut [f32; ROTATION_FLOATS]) + Send + Sync + 'a,
    ) -> Span<'a> {
        let from = self.placement.layout;
        let stored = self.body.rotations.clone();
        let labels = self.rotation_labels();

        Span::computed(from.frames, from.rotation_bytes(), move |first, out| {
            stored.read_frames(first, from.rotation_bytes(), out)?;
            codec::to_intel(from.processor, Storage::Float, out);
            for record in out.as_chunks_mut().0.as_chunks_mut().0 {
                let mut floats = record.map(f32::from_le_bytes);
                change(&mut floats);
                *record = floats.map(f32::to_le_bytes);
            }
            if to == Processor::Dec && !codec::dec_holds(out) {
                for (index, record) in out.as_chunks_mut().0.iter_mut().enumerate() {
                    let frame = from.first_frame as usize + first + index / from.matrices();
                    let segment = index % from.rotations;
                    let place = || format!("frame {frame}, segment #{segment} {}", labels[segment]);
                    fit_rotation_to_dec(record).map_err(|error| error.at(place()))?;
                }
            }
            codec::from_intel(to, Storage::Float, out);
            Ok(())
        })
    }
}

/// The labels with which an error names a point or a channel.
struct ColumnNames {
    points: Vec<PointInfo>,
    channels: Vec<ChannelInfo>,
}

/// Replaces each float that is too small for DEC by 0.
fn flush_to_zero(floats: &mut [u8]) {
    for float in floats.as_chunks_mut().0 {
        *float = Processor::Dec.flush_to_zero(f32::from_le_bytes(*float)).to_le_bytes();
    }
}

fn require_dec_holds(floats: &[u8]) -> Result<()> {
    floats
        .as_chunks()
        .0
        .iter()
        .try_for_each(|&float| Processor::Dec.encode_float(f32::from_le_bytes(float)).map(drop))
}

/// Prepares an Intel frame for conversion to DEC. DEC has no NaN, so a gap that is marked with NaN
/// becomes a standard gap. Any other value that DEC cannot hold is an error, which names the frame
/// `number`.
fn fit_frame_to_dec(
    frame: &mut [u8],
    layout: &Layout,
    names: &ColumnNames,
    number: usize,
) -> Result<()> {
    flush_to_zero(frame);
    let (points, analog) = frame.split_at_mut(layout.point_bytes());
    for (index, point) in points.as_chunks_mut().0.iter_mut().enumerate() {
        if codec::fourth_word(codec::floats(point)) == codec::GAP && !codec::dec_holds(point) {
            codec::store_floats(codec::float_point([0.0; 3], codec::GAP), point);
        }
        require_dec_holds(point).map_err(|error| {
            error.at(format_args!("frame {number}, point #{index} {}", names.points[index].label()))
        })?;
    }
    for (index, value) in analog.chunks_exact(4).enumerate() {
        let channel = index % layout.channels;
        let label = names.channels[channel].label();
        require_dec_holds(value).map_err(|error| {
            error.at(format_args!("frame {number}, channel #{channel} {label}"))
        })?;
    }
    Ok(())
}

/// As `fit_frame_to_dec`, for one rotation. In a gap, NaN becomes 0 and the reliability -1.
fn fit_rotation_to_dec(record: &mut [u8; 4 * ROTATION_FLOATS]) -> Result<()> {
    flush_to_zero(record);
    let floats = record.as_chunks_mut::<4>().0;
    let is_gap = f32::from_le_bytes(floats[16]) < 0.0
        || floats[..16].iter().any(|&float| f32::from_le_bytes(float).is_nan());
    if is_gap && !codec::dec_holds(floats.as_flattened()) {
        for float in floats.iter_mut().filter(|float| !codec::dec_holds(&float[..])) {
            *float = [0; 4];
        }
        floats[16] = (-1f32).to_le_bytes();
    }
    require_dec_holds(record)
}
