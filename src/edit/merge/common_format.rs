//! Converts two files to a common format, so that their stored samples can be joined: one unit of
//! length, processor, storage and `POINT:SCALE`. Physical values are kept.

use crate::data::{Layout, Storage, codec};
use crate::geometry::Turn;
use crate::parameters::Items;
use crate::report::{error, finding};
use crate::trial::Intent;
use crate::{C3d, Error, Result, trial};

/// What to call the second file in a message.
pub(super) fn name_of(other: &C3d<'_>) -> String {
    other.path().map_or("the other file".into(), |path| path.display().to_string())
}

/// Whether two rates are equal apart from the way writers round them, as with 59.94 and 59.94006.
pub(super) fn is_same_rate(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-5
}

/// The error for two files whose frame, analog or rotation rates differ.
pub(super) fn different_rates(kind: &str, a: f32, b: f32) -> Error {
    error!(Mismatch, "the {kind} rates of the files are {a} and {b} Hz, and nothing is resampled")
}

/// Converts `other` to our format, and our file to floats if integers cannot hold both.
/// `channels_fit` tells whether the channels of both can stay integers; it is called after the unit
/// was converted.
pub(super) fn give_common_format(
    c3d: &mut C3d<'_>,
    other: &mut C3d<'_>,
    channels_fit: fn(&C3d<'_>, &C3d<'_>) -> bool,
) -> Result<()> {
    other.take_warnings();
    other.attempt(|other| {
        share_schema(c3d, other);
        share_unit(c3d, other)?;
        share_storage(c3d, other, channels_fit(c3d, other))
    })?;
    c3d.warn_all(other.take_warnings());
    Ok(())
}

fn share_schema(c3d: &mut C3d<'_>, other: &mut C3d<'_>) {
    c3d.change_records(|parameters| parameters.adopt_schema(other.parameters()));
    other.change_records(|parameters| parameters.adopt_schema(c3d.parameters()));
}

/// Converts `other` to our unit of length. If our file has no lengths, as with EMG alone, it takes
/// the other's unit instead.
fn share_unit(c3d: &mut C3d<'_>, other: &mut C3d<'_>) -> Result<()> {
    let has_lengths = |file: &C3d<'_>| {
        file.layout().points + file.layout().rotations + file.count_of(Items::Plates) > 0
    };
    if !has_lengths(other) {
        return Ok(());
    }
    let leading = if has_lengths(c3d) { c3d.parameters() } else { other.parameters() };
    let (unit, assumption) = trial::length_unit(leading);
    other.with_force(|other| other.change_space(Some(unit), Turn::NONE))?;
    if !has_lengths(c3d) {
        c3d.change_space(Some(unit), Turn::NONE)?;
    }
    c3d.warn_all(assumption);
    Ok(())
}

fn share_storage(c3d: &mut C3d<'_>, other: &mut C3d<'_>, channels_fit: bool) -> Result<()> {
    let ours = c3d.layout();
    let theirs = other.layout();
    let points_fit = ours.points == 0 || theirs.points == 0 || ours.scale == theirs.scale;
    let are_integers = ours.storage == Storage::Integer && theirs.storage == Storage::Integer;
    let storage =
        if are_integers && points_fit && channels_fit { Storage::Integer } else { Storage::Float };
    if storage != ours.storage {
        c3d.warn(finding!(
            NowFloat,
            "the samples of {} do not fit this file's integers, so the samples are now floats",
            name_of(other)
        ));
    }
    c3d.change_format(ours.processor, storage)?;
    other.change_format(ours.processor, storage)?;
    if ours.points == 0 && theirs.points > 0 {
        c3d.intend(Intent::Calibration);
        c3d.write_scale(other.layout().signed_scale())?;
    } else if !points_fit {
        share_residual_step(c3d, other)?;
    }
    Ok(())
}

/// Gives two float files the same `POINT:SCALE`. There the scale is only the step in which
/// residuals are stored, in one byte each. The finer step is taken, unless the largest residual
/// would then exceed 255 steps.
fn share_residual_step(c3d: &mut C3d<'_>, other: &mut C3d<'_>) -> Result<()> {
    let mut steps_in_use = Vec::new();
    let mut largest = 0f32;
    for file in [&*c3d, &*other] {
        let own_largest = largest_residual(file)?;
        if own_largest > 0.0 {
            steps_in_use.push(file.layout().scale);
            largest = largest.max(own_largest);
        }
    }
    let finest = steps_in_use.iter().copied().reduce(f32::min).unwrap_or(c3d.layout().scale);
    let step = finest.max(largest / 255.0);
    let is_rounded =
        |&own: &f32| (own / step - (own / step).round()).abs() > 1e-4 || own < step / 2.0;
    if steps_in_use.iter().any(is_rounded) {
        c3d.warn(finding!(
            ResidualRounded,
            "the files store residuals in different steps; they are rounded to steps of {step}"
        ));
    }
    set_residual_step(c3d, step)?;
    set_residual_step(other, step)
}

fn largest_residual(c3d: &C3d<'_>) -> Result<f32> {
    let mut stream = c3d.select().without_analog().without_rotations().stream()?;
    let mut largest = 0.0;
    while let Some(block) = stream.next_block()? {
        largest = block.points().residuals().fold(largest, f32::max);
    }
    Ok(largest)
}

fn set_residual_step(c3d: &mut C3d<'_>, step: f32) -> Result<()> {
    let layout @ Layout { scale, .. } = c3d.layout();
    if scale == step {
        return Ok(());
    }
    let rescale = move |old: &[u8], new: &mut [u8]| {
        new.copy_from_slice(old);
        for point in new[..layout.point_bytes()].as_chunks_mut().0 {
            let stored @ [x, y, z, _] = codec::floats(point);
            if let word @ 1.. = codec::fourth_word(stored) {
                let [cameras, steps] = word.to_be_bytes();
                let word = codec::pack_word(
                    cameras,
                    f64::from(steps) * f64::from(scale) / f64::from(step),
                );
                codec::store_floats([x, y, z, word.into()], point);
            }
        }
    };
    c3d.replace_frames(c3d.transcoded(layout, Some(rescale)));
    c3d.intend(Intent::Calibration);
    c3d.write_scale(-step)
}

/// Converts a channel's stored floats from one offset and scale to another, so that the physical
/// values stay the same. `factor` is the old scale divided by the new one.
#[derive(Clone, Copy)]
pub(super) struct Recalibration {
    pub(super) old_offset: f64,
    pub(super) factor: f64,
    pub(super) new_offset: f64,
}

impl Recalibration {
    fn changes_nothing(&self) -> bool {
        self.old_offset == self.new_offset && self.factor == 1.0
    }

    fn apply(&self, stored: f32) -> f32 {
        ((f64::from(stored) - self.old_offset) * self.factor + self.new_offset) as f32
    }
}

/// Applies `changes`, one for each channel, to the stored samples of a float file.
pub(super) fn recalibrate_channels(c3d: &mut C3d<'_>, changes: Vec<Recalibration>) {
    if changes.iter().all(Recalibration::changes_nothing) {
        return;
    }
    let layout = c3d.layout();
    let recalibrate = move |old: &[u8], new: &mut [u8]| {
        new.copy_from_slice(old);
        let values = new[layout.point_bytes()..].as_chunks_mut().0;
        for (value, change) in values.iter_mut().zip(changes.iter().cycle()) {
            if !change.changes_nothing() {
                *value = change.apply(f32::from_le_bytes(*value)).to_le_bytes();
            }
        }
    };
    c3d.replace_frames(c3d.transcoded(layout, Some(recalibrate)));
}
