//! `c3d.header`: the counts, rates and frame numbers, and the header's table of events.

use super::level5::{Array, LARGEST_SIZE};
use crate::data::Layout;
use crate::parameters::keys;
use crate::{C3d, text};

const EVENT_SLOTS: usize = 18;

/// In a trial without channels or without segments, our layout has 0 of their samples in a frame.
/// ezc3d goes by the parameters even then, so that `data.analogs` can be 1000 x 0. It does so for
/// the rate of a template too, which has no header to give one.
pub(super) fn layout_as_in_ezc3d(c3d: &C3d<'_>) -> Layout {
    let mut layout = c3d.layout();
    let stated = |key| c3d.parameters().number(key).unwrap_or(0.0);
    if c3d.is_template() {
        layout.rate = stated(keys::POINT_RATE) as f32;
    }
    let most = LARGEST_SIZE as usize / layout.frames.max(1);
    let per_frame = |ratio: f64| Some(ratio as usize).filter(|&count| count <= most).unwrap_or(0);
    if layout.channels == 0 {
        layout.analog_per_frame = per_frame(stated(keys::ANALOG_RATE) / f64::from(layout.rate));
    }
    if layout.rotations == 0 {
        layout.rotations_per_frame = per_frame(stated(keys::ROTATION_RATIO));
    }
    layout
}

pub(super) fn structure(c3d: &C3d<'_>, layout: &Layout) -> Array<'static> {
    Array::structure([
        ("points", extent(layout, layout.points, 1)),
        ("analogs", extent(layout, layout.channels, layout.analog_per_frame)),
        ("rotations", extent(layout, layout.rotations, layout.rotations_per_frame)),
        ("events", events(c3d)),
    ])
}

/// The "frames" here are the samples of one kind of column, numbered from 1 at time 0.
fn extent(layout: &Layout, columns: usize, samples_per_frame: usize) -> Array<'static> {
    let per_frame = samples_per_frame as f64;
    let frames_before = f64::from(layout.first_frame - layout.frame_at_zero);
    // ezc3d's last frame is never before its first, even in a trial without frames.
    let frames = layout.frames.max(1) as f64;
    Array::structure([
        ("size", Array::number(columns as f64)),
        ("frameRate", Array::number(f64::from(layout.rate) * per_frame)),
        ("firstFrame", Array::number(frames_before * per_frame + 1.0)),
        ("lastFrame", Array::number((frames_before + frames) * per_frame)),
    ])
}

/// An event's label or a description as ezc3d shows it: with its blanks, and up to its first NUL.
pub(super) fn stored_text(bytes: &[u8]) -> String {
    text::decode(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

/// Every slot of the table, whether or not it is in use.
fn events(c3d: &C3d<'_>) -> Array<'static> {
    let mut times = Vec::new();
    let mut labels = Vec::new();
    for (time, label) in c3d.header().into_iter().flat_map(|header| header.event_slots()) {
        times.push(time);
        labels.push(stored_text(&label));
    }
    // A template has no header.
    times.resize(EVENT_SLOTS, 0.0);
    labels.resize(EVENT_SLOTS, String::new());
    Array::structure([
        ("size", Array::number(EVENT_SLOTS as f64)),
        ("eventsTime", Array::doubles(&[EVENT_SLOTS], times)),
        ("eventsLabel", Array::texts(&[EVENT_SLOTS], &labels)),
    ])
}
