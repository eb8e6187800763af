//! The steps of [`C3d::append`], which puts the other file's frames after ours.

use super::common_format::{
    Recalibration, different_rates, give_common_format, is_same_rate, name_of, recalibrate_channels,
};
use super::{metadata, not_taken};
use crate::data::{Layout, stated};
use crate::geometry::LengthUnit;
use crate::parameters::{Arrangement, Items, keys, match_labels};
use crate::report::{error, finding};
use crate::trial::StoredPlate;
use crate::{C3d, Result, text};

pub(super) fn append<'a>(c3d: &mut C3d<'a>, mut other: C3d<'a>) -> Result<()> {
    let ours = c3d.layout();
    let theirs = other.layout();
    let points = matching_columns(c3d, &other, Items::Points)?;
    let channels = matching_columns(c3d, &other, Items::Channels)?;
    let segments = matching_columns(c3d, &other, Items::Rotations)?;
    require_same_rates(&ours, &theirs)?;
    if !segments.is_sorted() {
        return Err(error!(Unsupported, "the files have their segments in different orders"));
    }
    reorder(&mut other, &points, &channels)?;
    give_common_format(c3d, &mut other, are_calibrated_alike)?;
    compare_columns(c3d, &other)?;
    compare_subjects(c3d, &other);
    require_same_plates(c3d, &other)?;
    take_our_calibration(c3d, &mut other)?;

    let new = Layout { frames: ours.frames + theirs.frames, ..c3d.layout() };
    new.require_frame_numbers()?;
    let trial_offset = stated::trial_offset(c3d.parameters(), &ours);
    c3d.change_events().shift(0.0, &new)?;
    metadata::add_events(
        c3d,
        &other,
        &theirs,
        ours.frame_time(ours.frames) - theirs.frame_time(0),
    )?;
    not_taken::warn_of_lost_parameters(c3d, &other, &[]);
    let frames = c3d.body().frames.followed_by(&other.body().frames);
    let rotations = c3d.body().rotations.followed_by(&other.body().rotations);
    c3d.replace_data(new, frames, rotations)?;
    c3d.number_trial(trial_offset.unwrap_or(0))
}

/// For each of our columns, the index of the other file's column with the same label. Fails unless
/// both files have the same labels.
fn matching_columns(c3d: &C3d<'_>, other: &C3d<'_>, items: Items) -> Result<Vec<usize>> {
    let ours = c3d.labels(items);
    let theirs = other.labels(items);
    let mut unmatched = Vec::new();
    for (wanted, offered) in [(&ours, &theirs), (&theirs, &ours)] {
        for (label, index) in wanted.iter().zip(match_labels(wanted, offered)) {
            if index.is_none_or(|index| offered[index] != *label) {
                unmatched.push(format!("{label:?}"));
            }
        }
    }
    if !unmatched.is_empty() {
        let unmatched = text::listed(unmatched);
        return Err(error!(
            Mismatch,
            "files to append need the same labels, but only one has {unmatched}"
        ));
    }
    Ok(match_labels(&ours, &theirs).into_iter().flatten().collect())
}

fn require_same_rates(ours: &Layout, theirs: &Layout) -> Result<()> {
    let require = |kind: &str, a: f32, b: f32| {
        if a != b && !is_same_rate(a.into(), b.into()) {
            return Err(different_rates(kind, a, b));
        }
        Ok(())
    };
    require("frame", ours.rate, theirs.rate)?;
    require("analog", ours.analog_rate(), theirs.analog_rate())?;
    require("rotation", ours.rotation_rate(), theirs.rotation_rate())
}

/// Puts the other file's columns in our order.
fn reorder(other: &mut C3d<'_>, points: &[usize], channels: &[usize]) -> Result<()> {
    other.attempt(|other| {
        for (items, order) in [(Items::Points, points), (Items::Channels, channels)] {
            if !order.is_sorted() {
                other.arrange(&Arrangement::new(
                    items,
                    order.len(),
                    order.iter().copied().map(Some),
                ))?;
            }
        }
        other.change_columns(|columns| {
            columns.points = points.iter().map(|&index| columns.points[index].clone()).collect();
            columns.channels =
                channels.iter().map(|&index| columns.channels[index].clone()).collect();
        })
    })
}

fn are_calibrated_alike(c3d: &C3d<'_>, other: &C3d<'_>) -> bool {
    let ours = c3d.calibration();
    let theirs = other.calibration();
    ours.offsets == theirs.offsets
        && ours.scales == theirs.scales
        && ours.general_scale == theirs.general_scale
        && ours.unsigned == theirs.unsigned
}

/// Our kinds and units will apply to the appended frames too. So a point that differs in either is
/// an error, and a channel with another unit gets a warning.
fn compare_columns(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<()> {
    let differ = |a: &str, b: &str| {
        let is_same_length_unit =
            a.parse::<LengthUnit>().is_ok_and(|unit| b.parse().ok() == Some(unit));
        a != b && !a.is_empty() && !b.is_empty() && !is_same_length_unit
    };
    for (own, theirs) in c3d.points().iter().zip(other.points()) {
        if own.kind() != theirs.kind() || differ(own.unit(), theirs.unit()) {
            return Err(error!(Mismatch, "{} has another kind or unit in each file", own.label()));
        }
    }
    for (own, theirs) in c3d.channels().iter().zip(other.channels()) {
        if differ(own.unit(), theirs.unit()) {
            c3d.warn(finding!(
                MeaningChanged,
                "{} is in {}, but in {} in {}; its values are not converted",
                own.label(),
                own.unit(),
                theirs.unit(),
                name_of(other)
            ));
        }
    }
    Ok(())
}

/// The result names only our subjects, so this warns if the appended frames are of someone else.
fn compare_subjects(c3d: &mut C3d<'_>, other: &C3d<'_>) {
    let ours = subject_names(c3d);
    let mut strangers = subject_names(other);
    strangers.retain(|name| !ours.iter().any(|own| own.to_lowercase() == name.to_lowercase()));
    if strangers.is_empty() {
        return;
    }
    let named =
        if ours.is_empty() { "nobody".into() } else { format!("only {}", text::listed(ours)) };
    c3d.warn(finding!(
        MeaningChanged,
        "the frames of {} are of {}, but the result names {named}",
        name_of(other),
        text::listed(strangers)
    ));
}

fn subject_names(c3d: &C3d<'_>) -> Vec<String> {
    let mut names = c3d.parameters().strings(keys::SUBJECTS_NAMES);
    names.extend(c3d.parameters().strings(keys::SUBJECT_NAME));
    names.retain(|name| !name.is_empty());
    names.dedup();
    names
}

/// Our plates' parameters will apply to the appended frames too, so the other file's must be the
/// same.
fn require_same_plates(c3d: &C3d<'_>, other: &C3d<'_>) -> Result<()> {
    if c3d.force_plates().is_empty() && other.force_plates().is_empty() {
        return Ok(());
    }
    let refusal = |key| {
        Err(error!(Mismatch, "differs between the files, so their forces would not both be right")
            .at(key))
    };
    for key in [keys::PLATE_TYPE, keys::PLATE_CORNERS, keys::PLATE_ORIGIN, keys::PLATE_CAL_MATRIX] {
        let ours = c3d.parameters().numbers(key);
        let theirs = other.parameters().numbers(key);
        let size = ours.iter().fold(0f64, |size, number| size.max(number.abs()));
        if ours.len() != theirs.len()
            || ours.iter().zip(&theirs).any(|(a, b)| (a - b).abs() > 1e-5 * size)
        {
            return refusal(key);
        }
    }
    let channels = |file: &C3d<'_>| {
        StoredPlate::all(file.parameters()).into_iter().map(|plate| plate.channels)
    };
    if channels(c3d).ne(channels(other)) {
        return refusal(keys::PLATE_CHANNEL);
    }
    Ok(())
}

/// Rewrites the other file's stored analog values, so that our scales and offsets give the same
/// physical values as its own did.
fn take_our_calibration(c3d: &C3d<'_>, other: &mut C3d<'_>) -> Result<()> {
    let ours = c3d.calibration();
    let theirs = other.calibration();
    let mut changes = Vec::new();
    for channel in 0..c3d.layout().channels {
        let is_alike = theirs.gain(channel) == ours.gain(channel);
        let factor = if is_alike { 1.0 } else { theirs.gain(channel) / ours.gain(channel) };
        if !factor.is_finite() {
            let cause =
                error!(Mismatch, "channel #{channel} has a scale of 0 in the first file only");
            return Err(cause.at(keys::ANALOG_SCALE));
        }
        changes.push(Recalibration {
            old_offset: theirs.offsets[channel],
            factor,
            new_offset: ours.offsets[channel],
        });
    }
    recalibrate_channels(other, changes);
    Ok(())
}
