//! Giving two files one unit, processor, storage and step of residuals, with their values kept.

use crate::data::{Layout, Storage, codec};
use crate::geometry::Turn;
use crate::parameters::Items;
use crate::report::finding;
use crate::{C3d, Result, trial};

/// What to call the second file in a message.
pub(super) fn name_of(other: &C3d<'_>) -> String {
    other.path().map_or("the other file".into(), |path| path.display().to_string())
}

/// Rates that differ by no more than writers round away.
pub(super) fn is_same_rate(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-5
}

/// `channels_fit` tells whether the channels of both can stay integers, once they have one unit.
pub(super) fn make_alike(
    c3d: &mut C3d<'_>,
    other: &mut C3d<'_>,
    channels_fit: fn(&C3d<'_>, &C3d<'_>) -> bool,
) -> Result<()> {
    let has_lengths = |file: &C3d<'_>| {
        file.layout().points + file.layout().rotations + file.count_of(Items::Plates) > 0
    };
    other.take_warnings();
    if has_lengths(other) {
        let (unit, assumption) = trial::length_unit(if has_lengths(c3d) {
            c3d.parameters()
        } else {
            other.parameters()
        });
        other.with_force(|other| other.change_space(Some(unit), Turn::NONE))?;
        if !has_lengths(c3d) {
            c3d.change_space(Some(unit), Turn::NONE)?;
        }
        assumption.into_iter().for_each(|assumption| c3d.warn(assumption));
    }
    let (ours, theirs) = (c3d.layout(), other.layout());
    let points_fit = ours.points == 0 || theirs.points == 0 || ours.scale == theirs.scale;
    let stays_integer = [ours.storage, theirs.storage] == [Storage::Integer; 2]
        && points_fit
        && channels_fit(c3d, other);
    let storage = if stays_integer { Storage::Integer } else { Storage::Float };
    if storage != ours.storage {
        c3d.warn(finding!(
            NowFloat,
            "{} is stored otherwise, so the samples are now floats",
            name_of(other)
        ));
    }
    c3d.change_format(ours.processor, storage)?;
    other.change_format(ours.processor, storage)?;
    if ours.points == 0 && theirs.points > 0 {
        c3d.write_scale(other.layout().signed_scale())?;
    } else if !points_fit {
        share_a_residual_step(c3d, other)?;
    }
    other.take_warnings().into_iter().for_each(|warning| c3d.warn(warning));
    Ok(())
}

/// Takes the finer of the two steps, as far as the largest residual then fits its byte.
fn share_a_residual_step(c3d: &mut C3d<'_>, other: &mut C3d<'_>) -> Result<()> {
    let sizes = [
        (c3d.layout().scale, largest_residual(c3d)?),
        (other.layout().scale, largest_residual(other)?),
    ];
    let used = || sizes.iter().filter(|(_, largest)| *largest > 0.0);
    let finest = used().map(|(step, _)| *step).reduce(f32::min).unwrap_or(sizes[0].0);
    let step = used().map(|(_, largest)| largest / 255.0).fold(finest, f32::max);
    if used().any(|(own, _)| (own / step - (own / step).round()).abs() > 1e-4 || *own < step / 2.0)
    {
        c3d.warn(finding!(
            MeaningChanged,
            "the files store residuals in different steps; they are rounded to steps of {step}"
        ));
    }
    set_residual_step(c3d, step)?;
    set_residual_step(other, step)
}

fn largest_residual(c3d: &C3d<'_>) -> Result<f32> {
    let (mut stream, mut largest) =
        (c3d.select().without_analog().without_rotations().stream()?, 0.0);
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
    c3d.write_scale(-step)
}

/// Makes each stored float of channel n into (old - shift) x factor + offset, by `changes[n]`.
pub(super) fn restate_channels(c3d: &mut C3d<'_>, changes: Vec<[f64; 3]>) {
    let layout = c3d.layout();
    let is_kept = |&[shift, factor, offset]: &[f64; 3]| shift == offset && factor == 1.0;
    if changes.iter().all(is_kept) {
        return;
    }
    let restate = move |old: &[u8], new: &mut [u8]| {
        new.copy_from_slice(old);
        for (value, change @ &[shift, factor, offset]) in
            new[layout.point_bytes()..].as_chunks_mut().0.iter_mut().zip(changes.iter().cycle())
        {
            if !is_kept(change) {
                *value = (((f64::from(f32::from_le_bytes(*value)) - shift) * factor + offset)
                    as f32)
                    .to_le_bytes();
            }
        }
    };
    c3d.replace_frames(c3d.transcoded(layout, Some(restate)));
}
