//! Two files side by side, on the time span that they share.

use std::collections::HashSet;

use super::alike::{is_same_rate, make_alike, name_of, restate_channels};
use super::described;
use crate::data::{Layout, ROTATION_FLOATS, Span, Storage};
use crate::report::{error, finding};
use crate::{C3d, Result, text};

pub(super) fn merge<'a>(c3d: &mut C3d<'a>, mut other: C3d<'a>) -> Result<()> {
    require_distinct_labels(c3d, &other)?;
    let per_frame = samples_per_frame(&c3d.layout(), &other.layout())?;
    let same_sign = |a: &C3d<'_>, b: &C3d<'_>| {
        a.layout().channels == 0
            || b.layout().channels == 0
            || a.calibration().unsigned == b.calibration().unsigned
    };
    make_alike(c3d, &mut other, same_sign)?;

    // Both files are counted in the other's samples, from time 0.
    let (old, theirs) = (c3d.layout(), other.layout());
    let start = |layout: &Layout| (layout.first_frame - layout.frame_at_zero) as usize;
    let own_per_frame = theirs.analog_per_frame.max(1);
    let their_samples =
        start(&theirs) * own_per_frame..(start(&theirs) + theirs.frames) * own_per_frame;
    let shared = start(&old).max(their_samples.start.div_ceil(per_frame))
        ..(start(&old) + old.frames).min(their_samples.end / per_frame);
    let span = |layout: &Layout| {
        format!("{:.3} to {:.3} s", layout.frame_time(0), layout.frame_time(layout.frames))
    };
    if shared.is_empty() {
        return Err(error!(
            Invalid,
            "the files have no time in common: one spans {}, and the other {}",
            span(&old),
            span(&theirs)
        ));
    }
    let kept = old.window(shared.start - start(&old), shared.len());
    if shared.len() < old.frames {
        c3d.warn(finding!(
            FramesCut,
            "of the first file's {}, {} is kept",
            span(&old),
            span(&kept)
        ));
        c3d.crop(kept.frame_numbers())?;
    }
    if shared.len() * per_frame < their_samples.len() {
        c3d.warn(finding!(
            FramesCut,
            "of the {} of {}, {} is kept",
            span(&theirs),
            name_of(&other),
            span(&kept)
        ));
    }

    let (ours, skipped) = (c3d.layout(), shared.start * per_frame - their_samples.start);
    let mut new = Layout {
        points: ours.points + theirs.points,
        channels: ours.channels + theirs.channels,
        rotations: ours.rotations + theirs.rotations,
        ..ours
    };
    new.analog_per_frame = if theirs.channels > 0 { per_frame } else { ours.analog_per_frame };
    new.rotations_per_frame = ours.rotations_per_frame.max(theirs.rotations_per_frame);
    described::add_events(c3d, &other, &kept, ours.frame_time(0) - kept.frame_time(0))?;
    described::add_plates(c3d, &other)?;
    described::add_columns(c3d, &other)?;
    described::add_subjects(c3d, &other)?;
    described::note_the_rest(c3d, &other);

    let (mut calibration, added) = (c3d.calibration(), other.calibration());
    let mut offsets = added.offsets.clone();
    if ours.channels == 0 {
        (calibration.unsigned, calibration.general_scale) = (added.unsigned, added.general_scale);
    } else if new.storage == Storage::Float
        && offsets.iter().any(|offset| !(0.0..16384.0).contains(offset))
    {
        // Whether such an offset is signed holds for a whole file, so it goes into the samples.
        restate_channels(&mut other, offsets.iter().map(|&offset| [offset, 1.0, 0.0]).collect());
        offsets.fill(0.0);
    }
    calibration.offsets.extend(offsets);
    calibration.scales.extend(
        (0..theirs.channels).map(|channel| added.gain(channel) / calibration.general_scale),
    );
    if theirs.channels > 0 {
        c3d.edit_unchecked().put_number("ANALOG:GEN_SCALE", calibration.general_scale)?;
        c3d.edit_unchecked().put_number("ANALOG:USED", new.channels as f64)?;
        c3d.write_calibration(&calibration)?;
        if other.parameters().number("ANALOG:BITS") != c3d.parameters().number("ANALOG:BITS") {
            c3d.write_full_resolution()?;
        }
    }
    if theirs.points > 0 {
        c3d.edit_unchecked().put_number("POINT:USED", new.points as f64)?;
    }
    if theirs.rotations > 0 {
        c3d.edit_unchecked().put_number("ROTATION:USED", new.rotations as f64)?;
        c3d.edit_unchecked().put_number("ROTATION:RATIO", new.rotations_per_frame as f64)?;
    }
    let frames = joined_frames(c3d, &other, new, skipped, per_frame);
    let rotations = joined_rotations(c3d, &other, new, skipped / own_per_frame);
    c3d.replace_data(new, frames, rotations)?;
    c3d.write_rates(new.rate)
}

fn require_distinct_labels(c3d: &C3d<'_>, other: &C3d<'_>) -> Result<()> {
    for (ours, theirs) in c3d.all_labels().iter().zip(other.all_labels()) {
        let ours: HashSet<_> = ours.iter().filter(|label| !label.is_empty()).collect();
        let both = text::listed(theirs.iter().filter(|label| ours.contains(label)));
        if !both.is_empty() {
            return Err(error!(
                Ambiguous,
                "both files have the labels {both}; give those of one a prefix"
            ));
        }
    }
    Ok(())
}

/// How many of the other file's analog samples make one of our frames; 1 if it has none.
fn samples_per_frame(ours: &Layout, theirs: &Layout) -> Result<usize> {
    let refuse = |what: &str, ours: f32, theirs: f32| {
        Err(error!(
            Mismatch,
            "the {what} of the files are {ours} and {theirs} Hz, and nothing is resampled"
        ))
    };
    let analog_rate =
        |layout: &Layout| f64::from(layout.rate) * layout.analog_per_frame.max(1) as f64;
    let ratio = analog_rate(theirs) / f64::from(ours.rate);
    if !is_same_rate(ours.rate.into(), theirs.rate.into()) && theirs.points + theirs.rotations > 0 {
        refuse("frame rates", ours.rate, theirs.rate)
    } else if ours.rotations > 0
        && theirs.rotations > 0
        && ours.rotations_per_frame != theirs.rotations_per_frame
    {
        refuse(
            "rotation rates",
            ours.rate * ours.rotations_per_frame as f32,
            ours.rate * theirs.rotations_per_frame as f32,
        )
    } else if ours.channels > 0
        && theirs.channels > 0
        && !is_same_rate(analog_rate(ours), analog_rate(theirs))
    {
        refuse("analog rates", ours.analog_rate(), theirs.analog_rate())
    } else if is_same_rate(ratio, ratio.round()) {
        Ok(ratio.round() as usize)
    } else {
        Err(error!(
            Mismatch,
            "the analog rate of {} Hz is no whole multiple of the frame rate of {} Hz, and \
             nothing is resampled",
            theirs.analog_rate(),
            ours.rate
        ))
    }
}

/// `skipped` of the other's samples come before our first frame, and `per_frame` make one frame.
fn joined_frames<'a>(
    c3d: &C3d<'a>,
    other: &C3d<'a>,
    new: Layout,
    skipped: usize,
    per_frame: usize,
) -> Span<'a> {
    let (ours, theirs) = (c3d.layout(), other.layout());
    let (our_frames, their_frames) = (c3d.body().frames.clone(), other.body().frames.clone());
    let (size, own_per_frame) = (new.storage.size(), theirs.analog_per_frame.max(1));
    Span::computed(new.frames, new.frame_bytes(), move |first, out| {
        let count = out.len() / new.frame_bytes();
        let samples = skipped + first * per_frame..skipped + (first + count) * per_frame;
        let their_first = samples.start / own_per_frame;
        let a = our_frames.frames(&(first..first + count), ours.frame_bytes()).to_vec()?;
        let b = their_frames
            .frames(&(their_first..samples.end.div_ceil(own_per_frame)), theirs.frame_bytes())
            .to_vec()?;
        let mut out = out;
        let mut put = |bytes: &[u8], length: usize| {
            out.split_off_mut(..length)
                .into_iter()
                .for_each(|room| room.copy_from_slice(&bytes[..length]))
        };
        for frame in 0..count {
            let of_sample =
                |sample: usize| &b[(sample / own_per_frame - their_first) * theirs.frame_bytes()..];
            let (own, first_sample) =
                (&a[frame * ours.frame_bytes()..], samples.start + frame * per_frame);
            put(own, ours.point_bytes());
            put(of_sample(first_sample), theirs.point_bytes());
            for within in 0..new.analog_per_frame {
                put(
                    &own[ours.point_bytes() + within * ours.channels * size..],
                    ours.channels * size,
                );
                if theirs.channels > 0 {
                    let sample = first_sample + within;
                    put(
                        &of_sample(sample)[theirs.point_bytes()
                            + sample % own_per_frame * theirs.channels * size..],
                        theirs.channels * size,
                    );
                }
            }
        }
        Ok(())
    })
}

/// `skipped` of the other's frames come before our first.
fn joined_rotations<'a>(c3d: &C3d<'a>, other: &C3d<'a>, new: Layout, skipped: usize) -> Span<'a> {
    let sides = [(c3d, 0), (other, skipped)]
        .map(|(file, skipped)| (file.body().rotations.clone(), file.layout(), skipped));
    Span::computed(new.frames, new.rotation_bytes(), move |first, out| {
        let (count, mut column) = (out.len() / new.rotation_bytes(), 0);
        for (span, layout, skipped) in sides.iter().filter(|(_, layout, _)| layout.rotations > 0) {
            let stored = span
                .frames(&(skipped + first..skipped + first + count), layout.rotation_bytes())
                .to_vec()?;
            let width = layout.rotations * 4 * ROTATION_FLOATS;
            for (row, own) in out
                .chunks_exact_mut(new.rotations * 4 * ROTATION_FLOATS)
                .zip(stored.chunks_exact(width))
            {
                row[column..][..width].copy_from_slice(own);
            }
            column += width;
        }
        Ok(())
    })
}
