//! Which way is up.

use nom_c3d::export::Axis;
use nom_c3d::{Arrays, Builder, C3d};

use crate::support::{reopened, sample};

/// The sample's walker, moved by `turn`, in a viewer's set-up that says -Z is up.
fn walker(turn: fn([f32; 3]) -> [f32; 3], plates: u8) -> C3d<'static> {
    let samples = sample().read().unwrap();
    let positions: Vec<_> = samples.points().positions().iter().copied().map(turn).collect();
    let arrays = Arrays::new().points(&positions).analog(samples.analog().values());
    let mut c3d = reopened(&Builder::from_parameters(sample().parameters()).build(arrays).unwrap());
    c3d.edit().set("FORCE_PLATFORM:USED", plates).unwrap();
    c3d.edit().set("POINT:Y_SCREEN", "-Z").unwrap();
    c3d
}

#[test]
fn a_plate_of_any_type_shows_it() {
    let mut c3d = walker(|position| position, 1);
    c3d.edit().set("FORCE_PLATFORM:TYPE", [21]).unwrap();
    let vertical = c3d.vertical().unwrap();
    assert_eq!(
        (vertical.to_string().as_str(), vertical.doubt()),
        ("+Z is up, from the force plates and the markers", None)
    );
}

#[test]
fn markers_outrank_the_screen() {
    assert_eq!(walker(|position| position, 0).vertical().unwrap().axis(), Axis::Z);
    assert_eq!(walker(|[x, y, z]| [x, -z, y], 0).vertical().unwrap().axis(), Axis::NegativeY);
}

#[test]
fn a_conflict_is_a_warning() {
    let vertical = walker(|[x, y, z]| [x, z, -y - 500.0], 1).vertical().unwrap();
    assert!(vertical.axis() == Axis::Y && vertical.doubt().unwrap().message().contains("vertical"));
}

#[test]
fn a_body_that_may_be_lying_is_a_guess() {
    let mut c3d = walker(|[x, y, z]| [z, y, x.abs() / 10.0], 0);
    for screen in ["+Z", ""] {
        c3d.edit().set("POINT:Y_SCREEN", screen).unwrap();
        let vertical = c3d.vertical().unwrap();
        assert!(vertical.axis() == Axis::Z || vertical.doubt().is_some(), "{screen}");
    }
    assert!(walker(|position| position, 0).vertical().unwrap().doubt().is_some());
}

#[test]
fn markers_in_other_axes_and_units_than_the_plates_are_a_doubt() {
    let in_metres = walker(|[x, y, z]| [x / 1000.0, z / 1000.0, -y / 1000.0], 1);
    let in_millimetres = walker(|[x, y, z]| [x / 10.0, z, -y], 1);
    for c3d in [in_metres, in_millimetres] {
        assert!(c3d.vertical().unwrap().doubt().is_some());
    }
}
