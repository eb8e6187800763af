//! A short synthetic walk along +X, with Z up: markers, one force plate, a muscle and events.

use std::f64::consts::{PI, TAU};
use std::path::Path;

use nom_c3d::data::{ChannelInfo, PointInfo};
use nom_c3d::parameters::Array;
use nom_c3d::trial::Event;
use nom_c3d::{Arrays, Builder, Result};

const FRAMES: usize = 200;
const SAMPLES_PER_FRAME: usize = 5;
const RATE: f64 = 100.0;
const MASS: f64 = 70.0;
/// One stride takes a second, and a foot is down for this long.
const STANCE: f64 = 0.6;
const STRIDE: f64 = 1200.0;
const FOOT: f64 = 200.0;
/// The right heel lands on the plate, at x = 0, at this time.
const STRIKE: f64 = 0.7;
const PLATE_CENTRE: [f64; 2] = [100.0, -100.0];
const SENSOR_DEPTH: f64 = 40.0;

const MARKERS: [(&str, &str); 7] = [
    ("SACR", "Sacrum"),
    ("LKNE", "Left knee"),
    ("LHEE", "Left heel"),
    ("LTOE", "Left toe"),
    ("RKNE", "Right knee"),
    ("RHEE", "Right heel"),
    ("RTOE", "Right toe"),
];

/// Knee, heel and toe, `strides` after a heel strike at x = `start`.
fn leg(strides: f64, start: f64, y: f64, hip: f64) -> [[f64; 3]; 3] {
    let swing = ((strides - strides.floor() - STANCE) / (1.0 - STANCE)).max(0.0);
    let x = start + STRIDE * (strides.floor() + (1.0 - (PI * swing).cos()) / 2.0);
    let lift = (PI * swing).sin().powi(2);
    [
        [(x + hip) / 2.0 + 60.0, y, 480.0 + 50.0 * lift],
        [x, y, 40.0 + 180.0 * lift],
        [x + FOOT, y, 30.0 + 70.0 * lift],
    ]
}

fn markers(frame: usize) -> Vec<[f32; 3]> {
    let strides = frame as f64 / RATE - STRIKE;
    let hip = STRIDE * (strides - STANCE / 2.0);
    let sacrum = [hip, -20.0 * (TAU * strides).sin(), 960.0 - 20.0 * (2.0 * TAU * strides).cos()];
    let mut all = [
        &[sacrum][..],
        &leg(strides + 0.5, -STRIDE / 2.0, 100.0, hip),
        &leg(strides, 0.0, -100.0, hip),
    ]
    .concat();
    // A hand hides the left knee for a moment, and the right toe flickers once.
    for (marker, hidden) in [(1, 84..97), (6, 150..151)] {
        if hidden.contains(&frame) {
            all[marker] = [f64::NAN; 3];
        }
    }
    all.into_iter().map(|position| position.map(|coordinate| coordinate as f32)).collect()
}

/// The plate's six channels, in its own axes (x along the lab's, y and z against), and the muscle.
fn channels(sample: usize) -> [f32; 7] {
    let time = sample as f64 / (RATE * SAMPLES_PER_FRAME as f64);
    let stance = (time - STRIKE) / STANCE;
    if !(0.0..1.0).contains(&stance) {
        return [0.0; 7];
    }
    let weight = 9.81 * MASS;
    let up = weight * (1.15 * (PI * stance).sin() + 0.35 * (3.0 * PI * stance).sin());
    let [fx, fy, fz] = [-0.2 * weight * (TAU * stance).sin(), -0.04 * up, -up];
    // From the sensors to the centre of pressure, which rolls from heel to toe.
    let [x, y, z] = [FOOT * stance - PLATE_CENTRE[0], 0.0, -SENSOR_DEPTH];
    let muscle = 0.8
        * (PI * stance.powi(2)).sin().powi(2)
        * (TAU * 83.0 * time).sin()
        * (TAU * 11.0 * time).cos();
    [fx, fy, fz, y * fz - z * fy, z * fx - x * fz, x * fy - y * fx, muscle]
        .map(|value| value as f32)
}

pub fn save(path: impl AsRef<Path>) -> Result<()> {
    let positions: Vec<_> = (0..FRAMES).flat_map(markers).collect();
    let analog: Vec<_> = (0..FRAMES * SAMPLES_PER_FRAME).flat_map(channels).collect();
    let plate = ["Fx", "Fy", "Fz", "Mx", "My", "Mz"].map(|label| {
        ChannelInfo::new(label)
            .with_unit(if label.starts_with('F') { "N" } else { "Nmm" })
            .with_description("Force plate 1")
    });
    let muscle = ChannelInfo::new("EMG").with_unit("mV").with_description("Right soleus");
    let events =
        [(0.2, "Left"), (0.7, "Right"), (1.2, "Left")].into_iter().flat_map(|(strike, side)| {
            [Event::new(strike, "Foot Strike"), Event::new(strike + STANCE, "Foot Off")]
                .map(|event| event.with_context(side))
        });

    let mut c3d = Builder::new(RATE as f32)
        .points(
            MARKERS.map(|(label, description)| PointInfo::new(label).with_description(description)),
        )
        .channels(RATE as f32 * SAMPLES_PER_FRAME as f32, plate.into_iter().chain([muscle]))
        .events(events)
        .build(Arrays::new().points(&positions).analog(&analog))?;

    let corners = [[1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]]
        .map(|[x, y]| [PLATE_CENTRE[0] + 300.0 * x, PLATE_CENTRE[1] + 200.0 * y, 0.0]);
    let mut editor = c3d.edit();
    editor.set("FORCE_PLATFORM:USED", 1)?;
    editor.set("FORCE_PLATFORM:TYPE", [2])?;
    editor.set("FORCE_PLATFORM:CORNERS", corners.as_flattened())?;
    editor.set("FORCE_PLATFORM:ORIGIN", [0.0, 0.0, -SENSOR_DEPTH])?;
    editor.set("FORCE_PLATFORM:CHANNEL", Array::new(&[6, 1], (1..=6).collect())?)?;
    editor.set("FORCE_PLATFORM:ZERO", [1, 10])?;
    editor.set("POINT:X_SCREEN", "+X")?;
    editor.set("POINT:Y_SCREEN", "+Z")?;
    editor.add_group("SUBJECT", "The imaginary walker")?;
    editor.add("SUBJECT:MASS", MASS, "Body mass in kilograms")?;
    c3d.save(path)
}
