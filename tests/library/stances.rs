//! Variations of the sample's step. Its right foot stands from 0.7 to 1.3 s, with the heel marker
//! at x = 0 and the toe marker at x = 200, on a plate from x = -200 to 400.

use nom_c3d::export::{Axis, OpenSim};
use nom_c3d::trial::Contact;
use nom_c3d::{Arrays, C3d, Transform};

use crate::support::sample;

const CHANNELS: usize = 7;
const ANALOG_RATE: f32 = 500.0;

/// The first contact, and the text of the diagnostics.
pub fn step(export: OpenSim<'_>) -> (Contact, String) {
    let files = export.save(tempfile::tempdir().unwrap(), "walk").unwrap();
    let said = files
        .diagnostics()
        .iter()
        .map(|found| format!("{found} [{}] {:?}\n", found.code(), found.remedy()));
    assert_eq!(export.contacts().unwrap(), files.contacts());
    (files.contacts()[0].clone(), said.collect())
}

pub fn step_of(c3d: &C3d<'_>) -> (Contact, String) {
    step(OpenSim::new(c3d, Axis::Z))
}

pub fn moved(c3d: &mut C3d<'_>, label: &str, place: impl Fn(usize, [f32; 3]) -> [f32; 3]) {
    let samples = c3d.read().unwrap();
    let old = samples.points().trajectory(label).unwrap().enumerate();
    let new: Vec<_> = old.map(|(frame, position)| place(frame, position)).collect();
    c3d.overwrite_point(label, &new).unwrap();
}

/// Multiplies the plate's six channels by a `share`, which depends on the time.
pub fn scale_load(c3d: &mut C3d<'_>, share: impl Fn(f32) -> f32) {
    let mut values = c3d.read().unwrap().analog().values().to_vec();
    for (index, sample) in values.chunks_exact_mut(CHANNELS).enumerate() {
        sample[..6].iter_mut().for_each(|value| *value *= share(index as f32 / ANALOG_RATE));
    }
    c3d.overwrite(Arrays::new().analog(&values)).unwrap();
}

/// Moves the corners alone, so that the centre of pressure moves with them.
pub fn move_corners(c3d: &mut C3d<'_>, by: [f32; 3]) {
    let corners: Vec<f32> = c3d.get("FORCE_PLATFORM:CORNERS").unwrap();
    let corners: Vec<_> = corners.iter().zip(by.iter().cycle()).map(|(at, by)| at + by).collect();
    c3d.edit().set("FORCE_PLATFORM:CORNERS", &corners[..]).unwrap();
}

/// The sample with its plate laid elsewhere, and moments that keep the load under the foot.
pub fn with_plate_moved(x: f32, y: f32) -> C3d<'static> {
    let mut c3d = sample();
    move_corners(&mut c3d, [x, y, 0.0]);
    let mut values = c3d.read().unwrap().analog().values().to_vec();
    for [fx, fy, fz, mx, my, mz, _] in values.as_chunks_mut::<CHANNELS>().0 {
        // The plate's own y points against the lab's.
        *mx += y * *fz;
        *my += x * *fz;
        *mz -= x * *fy + y * *fx;
    }
    c3d.overwrite(Arrays::new().analog(&values)).unwrap();
    c3d
}

pub fn with_second_plate(mut first: C3d<'static>, mut second: C3d<'static>) -> C3d<'static> {
    second.remove_points(0..7).unwrap();
    second.transform(&Transform::new().add_prefix("second_")).unwrap();
    first.merge(&second).unwrap();
    first
}

/// The step across two plates that meet at x = 100. They share the load from 0.9 to 1.1 s.
pub fn on_two_plates() -> C3d<'static> {
    let front_share = |time: f32| ((time - 0.9) / 0.2).clamp(0.0, 1.0);
    let mut rear = with_plate_moved(-300.0, 0.0);
    let mut front = with_plate_moved(300.0, 0.0);
    scale_load(&mut rear, |time| 1.0 - front_share(time));
    scale_load(&mut front, front_share);
    with_second_plate(rear, front)
}
