//! Gives existing points, channels and rotations new values. A sample whose value does not change
//! keeps its stored bytes.

use super::encode::{NewChannel, NewPoint, NewSample, is_same};
use crate::build::Precision;
use crate::data::{Pick, ROTATION_FLOATS, Samples, Span, Storage, codec};
use crate::parameters::Items;
use crate::report::error;
use crate::trial::Intent;
use crate::{Arrays, C3d, Result, Rounding};

type Matrix = [[f32; 4]; 4];

/// # Edit the samples
impl C3d<'_> {
    /// Replaces the values of all points, all channels or all rotations, whichever of these
    /// `arrays` has. Each array must have the file's own shape. The result says how much the values
    /// were [rounded](Rounding).
    ///
    /// Only the samples that differ change in the file. A position that differs loses its residual
    /// and cameras, unless `arrays` gives them.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let samples = c3d.read()?;
    /// let raised: Vec<_> =
    ///     samples.points().positions().iter().map(|&[x, y, z]| [x, y, z + 10.0]).collect();
    /// c3d.overwrite(nom_c3d::Arrays::new().points(&raised))?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// An array's length does not match the file, or a residual is too large for the byte that
    /// stores it.
    pub fn overwrite<'b>(&mut self, arrays: impl Into<Arrays<'b>>) -> Result<Rounding> {
        let arrays = arrays.into();
        self.attempt(|c3d| {
            let layout = c3d.layout();
            for array in arrays.lengths(&layout) {
                if array.given != 0 && array.given != layout.frames * array.per_frame {
                    return Err(error!(
                        Invalid,
                        "{} {} were given for {} frames of {}",
                        array.given,
                        array.what,
                        layout.frames,
                        array.per_frame
                    ));
                }
            }
            arrays.check_fourth_words(&layout)?;
            let old = c3d.read()?;
            let points = differing_columns(arrays.positions.len(), layout.points, |index| {
                new_sample(&arrays, &old, index).word.is_some()
            });
            let channels = differing_columns(arrays.analog.len(), layout.channels, |index| {
                !is_same(old.analog().values()[index], arrays.analog[index])
            });
            let point_samples = |point: usize| {
                let indexes = (point..arrays.positions.len()).step_by(layout.points);
                indexes.map(|index| new_sample(&arrays, &old, index)).collect()
            };
            let channel_values = |channel: usize| {
                let column = |all: &[f32]| {
                    all.iter().copied().skip(channel).step_by(layout.channels).collect()
                };
                ChannelValues { new: column(arrays.analog), old: column(old.analog().values()) }
            };
            let change = NewColumns {
                points: &points,
                point_samples: &point_samples,
                channels: &channels,
                channel_values: &channel_values,
            };
            let rounding = c3d.overwrite_columns(&change, arrays.precision)?;
            c3d.overwrite_rotations(old.rotations().matrices(), arrays.rotations)?;
            c3d.warn_of_partial_gaps(arrays.positions);
            Ok(rounding)
        })
    }

    /// Replaces a point's positions; see [`add_point`](Self::add_point). Frames whose position
    /// does not change keep their residual and cameras.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.overwrite_point("SACR", &[[0.0, 0.0, 950.0]; 200])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no such point, or there is not one position for each frame.
    pub fn overwrite_point(
        &mut self,
        point: impl Into<Pick>,
        positions: &[[f32; 3]],
    ) -> Result<Rounding> {
        self.attempt(|c3d| {
            let index = c3d.index_of(Items::Points, point)?;
            let old = c3d.select().points([index]).without_analog().without_rotations().read()?;
            let sample = |(frame, &position): (usize, &[f32; 3])| {
                let old = old.points().positions().get(frame);
                if old.is_some_and(|&old| is_same_position(old, position)) {
                    NewSample { position, word: None }
                } else {
                    NewSample::computed(position)
                }
            };
            let point_samples = |_| positions.iter().enumerate().map(sample).collect();
            c3d.warn_of_partial_gaps(positions);
            let change = NewColumns {
                points: &[index],
                point_samples: &point_samples,
                ..NewColumns::NOTHING
            };
            c3d.overwrite_columns(&change, Precision::Close)
        })
    }

    /// Replaces a channel's physical values. The result says how much they were
    /// [rounded](Rounding).
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.overwrite_channel("EMG", &[0.0; 1000])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no such channel, or there is not one value for each analog sample.
    pub fn overwrite_channel(
        &mut self,
        channel: impl Into<Pick>,
        values: &[f32],
    ) -> Result<Rounding> {
        self.attempt(|c3d| {
            let index = c3d.index_of(Items::Channels, channel)?;
            let old = c3d.select().channels([index]).without_points().without_rotations().read()?;
            let channel_values =
                |_| ChannelValues { new: values.into(), old: old.analog().values().into() };
            let change = NewColumns {
                channels: &[index],
                channel_values: &channel_values,
                ..NewColumns::NOTHING
            };
            c3d.overwrite_columns(&change, Precision::Close)
        })
    }

    /// Stores the new values. An integer file is first converted to floats if any of them needs
    /// that.
    fn overwrite_columns(
        &mut self,
        change: &NewColumns<'_>,
        precision: Precision,
    ) -> Result<Rounding> {
        let points = self.points();
        let channel_labels = self.labels(Items::Channels);
        if self.layout().storage == Storage::Integer {
            let layout = self.layout();
            let calibration = self.calibration();
            let check_point = |&index: &usize| {
                let samples = (change.point_samples)(index);
                NewPoint { point: &points[index], samples: &samples }
                    .why_not_integers(&layout, precision)
            };
            let check_channel = |&index: &usize| {
                let values = (change.channel_values)(index);
                values
                    .as_channel(index, &channel_labels[index], precision)
                    .why_not_integers(&layout, &calibration)
            };
            let reason = change.points.iter().find_map(check_point);
            self.make_float_if_needed(
                reason.or_else(|| change.channels.iter().find_map(check_channel)),
            )?;
        }

        let layout = self.layout();
        let stored = self.stored_columns(change.points, change.channels)?;
        let mut rounding = Rounding::default();
        for (&index, stored) in change.points.iter().zip(stored.points) {
            let samples = (change.point_samples)(index);
            let new = NewPoint { point: &points[index], samples: &samples };
            let column = new.encode(&layout, &stored, &mut rounding)?;
            self.change_columns(|columns| columns.points[index] = column)?;
        }
        for (&index, stored) in change.channels.iter().zip(stored.channels) {
            let values = (change.channel_values)(index);
            self.store_channel(
                &values.as_channel(index, &channel_labels[index], precision),
                &stored,
                &mut rounding,
            )?;
        }
        Ok(rounding)
    }

    /// Stores one channel, and writes its scale and offset if encoding had to change them.
    fn store_channel(
        &mut self,
        channel: &NewChannel<'_>,
        stored: &[u8],
        rounding: &mut Rounding,
    ) -> Result<()> {
        let layout = self.layout();
        let old = self.calibration();
        let mut new = old.clone();
        let index = channel.index;
        let column = channel.encode(&layout, stored, &mut new, rounding)?;
        if old.scales[index] != new.scales[index] || old.offsets[index] != new.offsets[index] {
            self.intend(Intent::Calibration);
            self.write_calibration(&new)?;
            if layout.storage == Storage::Integer {
                self.write_full_resolution()?;
            }
        }
        self.change_columns(|columns| columns.channels[index] = column)
    }

    fn overwrite_rotations(&mut self, old: &[Matrix], new: &[Matrix]) -> Result<()> {
        let differs = |&index: &usize| {
            let mut cells = old[index].as_flattened().iter().zip(new[index].as_flattened());
            cells.any(|(&old, &new)| !is_same(old, new))
        };
        let mut changed = (0..new.len()).filter(differs).peekable();
        if changed.peek().is_none() {
            return Ok(());
        }
        let processor = self.layout().processor;
        let mut bytes = self.body().rotations.to_vec()?;
        // A stored rotation is a 4 x 4 matrix, column by column, and then a reliability. A negative
        // reliability marks a gap.
        let records = bytes.as_chunks_mut::<4>().0.as_chunks_mut::<ROTATION_FLOATS>().0;
        for index in changed {
            let matrix = &new[index];
            let [cells @ .., reliability] = &mut records[index];
            if matrix.as_flattened().iter().any(|cell| cell.is_nan()) {
                *reliability = codec::encode_sample(processor, -1.0)?;
                continue;
            }
            for (cell, stored) in cells.iter_mut().enumerate() {
                *stored = codec::encode_sample(processor, matrix[cell % 4][cell / 4])?;
            }
            // A gap that gets a matrix is no longer a gap. Any other reliability is kept.
            if processor.decode_float(*reliability) < 0.0 {
                *reliability = codec::encode_sample(processor, 0.0)?;
            }
        }
        self.replace_samples(self.body().frames.clone(), Span::in_memory(bytes))
    }
}

/// The indexes of the columns that get new values, and functions that give those values. They are
/// produced one column at a time, so that no second copy of all the samples is needed.
struct NewColumns<'a> {
    points: &'a [usize],
    point_samples: &'a dyn Fn(usize) -> Vec<NewSample>,
    channels: &'a [usize],
    channel_values: &'a dyn Fn(usize) -> ChannelValues,
}

impl NewColumns<'_> {
    const NOTHING: Self = Self {
        points: &[],
        point_samples: &|_| Vec::new(),
        channels: &[],
        channel_values: &|_| ChannelValues::default(),
    };
}

#[derive(Default)]
struct ChannelValues {
    new: Vec<f32>,
    old: Vec<f32>,
}

impl ChannelValues {
    fn as_channel<'a>(
        &'a self,
        index: usize,
        label: &'a str,
        precision: Precision,
    ) -> NewChannel<'a> {
        NewChannel { index, label, values: &self.new, old_values: &self.old, precision }
    }
}

/// The columns in which any item `differs`, in a flat array of `length` items that has `columns` to
/// a row.
fn differing_columns(length: usize, columns: usize, differs: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut found = vec![false; columns];
    for (index, column) in (0..length).zip((0..columns).cycle()) {
        found[column] = found[column] || differs(index);
    }
    (0..columns).filter(|&column| found[column]).collect()
}

/// The point sample at `index` of `arrays`, marked as unchanged if it equals the one in `old`.
fn new_sample(arrays: &Arrays<'_>, old: &Samples, index: usize) -> NewSample {
    let position = arrays.positions[index];
    let old_word = old.points().words[index];
    let word = arrays.has_fourth_words().then(|| arrays.fourth_word(index, old.layout().scale));
    let is_unchanged = is_same_position(old.points().positions()[index], position)
        && (old_word < 0 || word.is_none_or(|word| word == old_word));
    NewSample { position, word: (!is_unchanged).then_some(word.unwrap_or(0)) }
}

/// Whether two positions are equal, or are both gaps.
fn is_same_position(old: [f32; 3], new: [f32; 3]) -> bool {
    old == new || !codec::is_seen(old) && !codec::is_seen(new)
}
