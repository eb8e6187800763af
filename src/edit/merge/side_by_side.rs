//! The steps of [`C3d::merge`], which puts the other file's columns beside ours, for the time span
//! that both cover.

use std::collections::HashSet;

use super::common_format::{
    Recalibration, different_rates, give_common_format, is_same_rate, name_of, recalibrate_channels,
};
use super::frames::{self, Alignment};
use super::{metadata, not_taken, plates};
use crate::data::{Calibration, Layout, Storage};
use crate::parameters::{Items, keys};
use crate::report::{error, finding};
use crate::trial::Intent;
use crate::{C3d, Result, text};

pub(super) fn merge<'a>(c3d: &mut C3d<'a>, mut other: C3d<'a>) -> Result<()> {
    require_distinct_labels(c3d, &other)?;
    let per_frame = samples_per_frame(&c3d.layout(), &other.layout())?;
    give_common_format(c3d, &mut other, channels_fit_integers)?;
    let alignment = keep_shared_time(c3d, &other, per_frame)?;

    let ours = c3d.layout();
    let theirs = other.layout();
    let new = Layout {
        points: ours.points + theirs.points,
        channels: ours.channels + theirs.channels,
        analog_per_frame: if theirs.channels > 0 { per_frame } else { ours.analog_per_frame },
        rotations: ours.rotations + theirs.rotations,
        rotations_per_frame: ours.rotations_per_frame.max(theirs.rotations_per_frame),
        ..ours
    };
    let calibration = joined_calibration(c3d, &mut other);
    metadata::add_events(
        c3d,
        &other,
        &alignment.kept,
        ours.frame_time(0) - alignment.kept.frame_time(0),
    )?;
    let mut taken = metadata::add_columns(c3d, &other)?;
    taken.extend(plates::add(c3d, &other)?);
    taken.extend(metadata::add_subjects(c3d, &other)?);
    c3d.tell_guard(|guard| guard.expect_joined(other.meaning()));
    not_taken::warn_of_lost_parameters(c3d, &other, &taken);
    write_counts_and_calibration(c3d, &other, &new, &calibration)?;

    let joined = frames::joined(c3d, &other, new, &alignment);
    let rotations = frames::joined_rotations(c3d, &other, new, &alignment);
    c3d.replace_data(new, joined, rotations)?;
    c3d.write_rates(new.rate)
}

fn require_distinct_labels(c3d: &C3d<'_>, other: &C3d<'_>) -> Result<()> {
    for items in Items::COLUMNS {
        let ours: HashSet<_> =
            c3d.labels(items).into_iter().filter(|label| !label.is_empty()).collect();
        let both = text::listed(other.labels(items).iter().filter(|label| ours.contains(*label)));
        if !both.is_empty() {
            return Err(error!(
                Ambiguous,
                "both files have the labels {both}; add a prefix to the labels of one file"
            ));
        }
    }
    Ok(())
}

/// Whether the channels of both files can be stored together as integers. They must be all signed
/// or all unsigned, and their offsets must fit 16-bit integers.
fn channels_fit_integers(c3d: &C3d<'_>, other: &C3d<'_>) -> bool {
    let added = other.calibration();
    let have_one_sign = c3d.layout().channels == 0
        || other.layout().channels == 0
        || c3d.calibration().unsigned == added.unsigned;
    have_one_sign && added.offsets_fit_words()
}

/// Checks that the rates fit together. Returns the number of the other file's analog samples in one
/// of our frames, which is 1 if it has no channels.
fn samples_per_frame(ours: &Layout, theirs: &Layout) -> Result<usize> {
    let analog_rate =
        |layout: &Layout| f64::from(layout.rate) * layout.analog_per_frame.max(1) as f64;
    let both_have = |items| ours.count(items) > 0 && theirs.count(items) > 0;
    if !is_same_rate(ours.rate.into(), theirs.rate.into()) && theirs.points + theirs.rotations > 0 {
        return Err(different_rates("frame", ours.rate, theirs.rate));
    }
    if both_have(Items::Rotations) && ours.rotations_per_frame != theirs.rotations_per_frame {
        return Err(different_rates("rotation", ours.rotation_rate(), theirs.rotation_rate()));
    }
    if both_have(Items::Channels) && !is_same_rate(analog_rate(ours), analog_rate(theirs)) {
        return Err(different_rates("analog", ours.analog_rate(), theirs.analog_rate()));
    }
    let ratio = analog_rate(theirs) / f64::from(ours.rate);
    if !is_same_rate(ratio, ratio.round()) {
        return Err(error!(
            Mismatch,
            "the analog rate of {} Hz is no whole multiple of the frame rate of {} Hz, and \
             nothing is resampled",
            theirs.analog_rate(),
            ours.rate
        ));
    }
    Ok(ratio.round() as usize)
}

/// Crops our file to the frames that the other file covers too, and warns of what either loses.
fn keep_shared_time(c3d: &mut C3d<'_>, other: &C3d<'_>, per_frame: usize) -> Result<Alignment> {
    let ours = c3d.layout();
    let theirs = other.layout();
    // Positions are counted from time 0: ours in frames, and theirs in analog samples.
    let start = |layout: &Layout| (layout.first_frame - layout.frame_at_zero) as usize;
    let their_per_frame = theirs.analog_per_frame.max(1);
    let their_first = start(&theirs) * their_per_frame;
    let their_count = theirs.frames * their_per_frame;
    let first = start(&ours).max(their_first.div_ceil(per_frame));
    let end = (start(&ours) + ours.frames).min((their_first + their_count) / per_frame);
    if first >= end {
        return Err(error!(
            Invalid,
            "the files have no time in common: one spans {}, and the other {}",
            time_span(&ours),
            time_span(&theirs)
        ));
    }
    let kept = ours.window(first - start(&ours), end - first);
    if kept.frames < ours.frames {
        c3d.warn(finding!(
            FramesCut,
            "of the first file's {}, {} is kept",
            time_span(&ours),
            time_span(&kept)
        ));
        c3d.crop(kept.frame_numbers())?;
    }
    if kept.frames * per_frame < their_count {
        let name = name_of(other);
        c3d.warn(finding!(
            FramesCut,
            "of the {} of {name}, {} is kept",
            time_span(&theirs),
            time_span(&kept)
        ));
    }
    Ok(Alignment { kept, skipped: first * per_frame - their_first, per_frame })
}

fn time_span(layout: &Layout) -> String {
    format!("{:.3} to {:.3} s", layout.frame_time(0), layout.frame_time(layout.frames))
}

/// The calibration of our channels followed by the other file's. A file has only one
/// `ANALOG:GEN_SCALE`, so the added channels' scales are adjusted to ours.
fn joined_calibration(c3d: &C3d<'_>, other: &mut C3d<'_>) -> Calibration {
    let mut joined = c3d.calibration();
    let mut added = other.calibration();
    if c3d.layout().channels == 0 {
        joined.unsigned = added.unsigned;
        joined.general_scale = added.general_scale;
    }
    // A small whole offset reads the same whether `ANALOG:OFFSET` is taken as signed or unsigned.
    // If any added offset is not of that kind, all are subtracted from the samples instead.
    let is_portable = |offset: &f64| offset.fract() == 0.0 && (0.0..16384.0).contains(offset);
    if c3d.layout().storage == Storage::Float && !added.offsets.iter().all(is_portable) {
        let to_zero =
            |&old_offset: &f64| Recalibration { old_offset, factor: 1.0, new_offset: 0.0 };
        recalibrate_channels(other, added.offsets.iter().map(to_zero).collect());
        added.offsets.fill(0.0);
    }
    for channel in 0..added.offsets.len() {
        joined.offsets.push(added.offsets[channel]);
        joined.scales.push(added.gain(channel) / joined.general_scale);
    }
    joined
}

/// Writes the new counts of points, channels and segments, and the joined calibration. Parameters
/// of a kind of column that the other file lacks are left alone.
fn write_counts_and_calibration(
    c3d: &mut C3d<'_>,
    other: &C3d<'_>,
    new: &Layout,
    calibration: &Calibration,
) -> Result<()> {
    if other.layout().channels > 0 {
        c3d.intend(Intent::Calibration);
        c3d.prepare_for_first_channel()?;
        c3d.edit_unchecked().write_number(keys::ANALOG_GEN_SCALE, calibration.general_scale)?;
        c3d.write_calibration(calibration)?;
        if other.parameters().number(keys::ANALOG_BITS)
            != c3d.parameters().number(keys::ANALOG_BITS)
        {
            c3d.write_full_resolution()?;
        }
    }
    for items in Items::COLUMNS.into_iter().filter(|&items| other.count_of(items) > 0) {
        c3d.edit_unchecked().write_number(items.count_key(), new.count(items) as f64)?;
    }
    if other.layout().rotations > 0 {
        c3d.edit_unchecked().write_number(keys::ROTATION_RATIO, new.rotations_per_frame as f64)?;
    }
    Ok(())
}
