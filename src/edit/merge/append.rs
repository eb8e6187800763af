//! One file's frames after another's.

use super::alike::{is_same_rate, make_alike, name_of, restate_channels};
use super::described;
use crate::data::{Calibration, Layout, stated};
use crate::geometry::LengthUnit;
use crate::report::{error, finding};
use crate::{C3d, Result, text};

pub(super) fn append<'a>(c3d: &mut C3d<'a>, mut other: C3d<'a>) -> Result<()> {
    let (ours, theirs) = (c3d.layout(), other.layout());
    let [points, channels, segments] = matching_columns(c3d, &other)?;
    let rates = |layout: &Layout| {
        [1, layout.analog_per_frame, layout.rotations_per_frame]
            .map(|samples| layout.rate * samples as f32)
    };
    for ((what, a), b) in
        ["frame", "analog", "rotation"].into_iter().zip(rates(&ours)).zip(rates(&theirs))
    {
        if a != b && !is_same_rate(a.into(), b.into()) {
            return Err(error!(
                Mismatch,
                "the {what} rates of the files are {a} and {b} Hz, and nothing is resampled"
            ));
        }
    }
    if !segments.is_sorted() {
        return Err(error!(Unsupported, "the files have their segments in different orders"));
    }
    let calibrated_alike = |a: &C3d<'_>, b: &C3d<'_>| {
        let parts = |file: &C3d<'_>| {
            let Calibration { offsets, scales, general_scale, unsigned, .. } = file.calibration();
            (file.channel_labels(), offsets, scales, general_scale, unsigned)
        };
        parts(a) == parts(b)
    };
    make_alike(c3d, &mut other, calibrated_alike)?;
    require_same_meaning(c3d, &other, &points, &channels)?;

    let (own, added, mut changes) =
        (c3d.calibration(), other.calibration(), vec![[0.0, 1.0, 0.0]; channels.len()]);
    for (channel, &source) in channels.iter().enumerate() {
        let factor = if added.gain(source) == own.gain(channel) {
            1.0
        } else {
            added.gain(source) / own.gain(channel)
        };
        if !factor.is_finite() {
            return Err(error!(
                Mismatch,
                "channel #{channel} has a scale of 0 in the first file only"
            )
            .at("ANALOG:SCALE"));
        }
        changes[source] = [added.offsets[source], factor, own.offsets[channel]];
    }
    restate_channels(&mut other, changes);
    other.change_columns(|columns| {
        columns.points = points.iter().map(|&index| columns.points[index].clone()).collect();
        columns.channels = channels.iter().map(|&index| columns.channels[index].clone()).collect();
    })?;

    let new = Layout { frames: ours.frames + theirs.frames, ..c3d.layout() };
    new.require_frame_numbers()?;
    let trial_offset = stated::trial_offset(c3d.parameters(), &ours);
    c3d.change_events().shift(0.0, &new)?;
    described::add_events(
        c3d,
        &other,
        &theirs,
        ours.frame_time(ours.frames) - theirs.frame_time(0),
    )?;
    described::note_the_rest(c3d, &other);
    let (frames, rotations) = (
        c3d.body().frames.followed_by(&other.body().frames),
        c3d.body().rotations.followed_by(&other.body().rotations),
    );
    c3d.replace_data(new, frames, rotations)?;
    c3d.number_trial(trial_offset.unwrap_or(0))
}

/// For each of our points, channels and segments, the index of the other's with its label.
fn matching_columns(c3d: &C3d<'_>, other: &C3d<'_>) -> Result<[Vec<usize>; 3]> {
    let mut matches: [Vec<usize>; 3] = Default::default();
    for ((ours, theirs), matched) in
        c3d.all_labels().into_iter().zip(other.all_labels()).zip(&mut matches)
    {
        let (mut left, mut lone): (Vec<_>, _) =
            (theirs.into_iter().enumerate().rev().collect(), Vec::new());
        for label in ours {
            match left.iter().rposition(|(_, own)| *own == label) {
                Some(place) => matched.push(left.remove(place).0),
                None => lone.push(label),
            }
        }
        lone.extend(left.into_iter().map(|(_, label)| label));
        if !lone.is_empty() {
            return Err(error!(
                Mismatch,
                "files to append need the same labels, but only one has {}",
                text::listed(lone.iter().map(|label| format!("{label:?}")))
            ));
        }
    }
    Ok(matches)
}

fn require_same_meaning(
    c3d: &mut C3d<'_>,
    other: &C3d<'_>,
    points: &[usize],
    channels: &[usize],
) -> Result<()> {
    let (their_points, their_channels) = (other.points(), other.channels());
    let differ = |a: &str, b: &str| {
        a != b
            && !a.is_empty()
            && !b.is_empty()
            && !a.parse::<LengthUnit>().is_ok_and(|unit| b.parse().ok() == Some(unit))
    };
    for (own, theirs) in c3d.points().iter().zip(points.iter().map(|&index| &their_points[index])) {
        if own.kind() != theirs.kind() || differ(own.unit(), theirs.unit()) {
            return Err(error!(Mismatch, "{} has another kind or unit in each file", own.label()));
        }
    }
    for (own, theirs) in
        c3d.channels().iter().zip(channels.iter().map(|&index| &their_channels[index]))
    {
        if differ(own.unit(), theirs.unit()) {
            c3d.warn(finding!(
                MeaningChanged,
                "{} is in {}, but in {} in {}; its numbers stay",
                own.label(),
                own.unit(),
                theirs.unit(),
                name_of(other)
            ));
        }
    }
    // The plates of the first file go for all frames.
    for key in [
        "FORCE_PLATFORM:TYPE",
        "FORCE_PLATFORM:CORNERS",
        "FORCE_PLATFORM:ORIGIN",
        "FORCE_PLATFORM:CAL_MATRIX",
    ] {
        let [ours, theirs] = [&*c3d, other].map(|file| file.parameters().numbers(key));
        let size = ours.iter().fold(0f64, |size, number| size.max(number.abs()));
        let is_same = ours.len() == theirs.len()
            && !ours.iter().zip(&theirs).any(|(a, b)| (a - b).abs() > 1e-5 * size);
        let has_plates = !(c3d.force_plates().is_empty() && other.force_plates().is_empty());
        if has_plates && !is_same {
            return Err(error!(
                Mismatch,
                "differs between the files, so their forces would not both be right"
            )
            .at(key));
        }
    }
    Ok(())
}
