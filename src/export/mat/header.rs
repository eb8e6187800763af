//! `c3d.header`: the counts, rates and frame numbers, and the header's table of events.

use super::level5::{Array, LARGEST_SIZE};
use crate::data::Layout;
use crate::parameters::keys;
use crate::{C3d, text};

const EVENT_SLOTS: usize = 18;

/// The trial's layout, with the sample counts that ezc3d would show.
///
/// If a trial has no channels, our layout has 0 analog samples in a frame. ezc3d still counts them
/// by `ANALOG:RATE`, so that `data.analogs` can be 1000 x 0, and likewise for rotations. A template,
/// which is a file with parameters but no header, takes its frame rate from `POINT:RATE`.
pub(super) fn layout_as_in_ezc3d(c3d: &C3d<'_>) -> Layout {
    let mut layout = c3d.layout();
    let stated = |key| c3d.parameters().number(key).unwrap_or(0.0);
    if c3d.is_template() {
        layout.rate = stated(keys::POINT_RATE) as f32;
    }
    // A damaged rate could give more samples than a MAT-file's dimension holds.
    let most = LARGEST_SIZE as usize / layout.frames.max(1);
    let per_frame = |ratio: f64| if ratio as usize <= most { ratio as usize } else { 0 };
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
        ("points", counts_and_rate(layout, layout.points, 1)),
        ("analogs", counts_and_rate(layout, layout.channels, layout.analog_per_frame)),
        ("rotations", counts_and_rate(layout, layout.rotations, layout.rotations_per_frame)),
        ("events", events(c3d)),
    ])
}

/// `header.points`, `.analogs` or `.rotations`. ezc3d calls each sample a frame, so the `firstFrame`
/// and `lastFrame` of `analogs` count analog samples, from 1 at time 0.
fn counts_and_rate(layout: &Layout, columns: usize, samples_per_frame: usize) -> Array<'static> {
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

/// An event's label or a description as ezc3d shows it: cut at the first NUL, and with its trailing
/// spaces kept.
pub(super) fn stored_text(bytes: &[u8]) -> String {
    text::decode(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

/// All 18 slots of the header's table of events, whether or not they are in use.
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
