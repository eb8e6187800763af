//! Which foot each contact goes to, and the load that each foot gets.

use nom_c3d::export::{Axis, OpenSim};
use nom_c3d::trial::Foot;
use nom_c3d::{C3d, Code, Transform};

use crate::stances::{on_two_plates, with_second_plate};
use crate::support::{assert_close, sample};

/// The feet of the contacts, the codes of the diagnostics, and the MOT's rows.
fn exported(export: OpenSim<'_>) -> (Vec<Foot>, Vec<Code>, Vec<Vec<f32>>) {
    let folder = tempfile::tempdir().unwrap();
    let files = export.save(&folder, "a&b").unwrap();
    assert!(
        std::fs::read_to_string(&files.paths()[2]).unwrap().contains("<datafile>a&amp;b_grf.mot<")
    );
    let row = |line: &str| line.split('\t').map(|cell| cell.parse().unwrap()).collect();
    let rows =
        std::fs::read_to_string(&files.paths()[1]).unwrap().lines().skip(7).map(row).collect();
    (
        files.contacts().iter().map(|contact| contact.foot()).collect(),
        files.diagnostics().iter().map(|note| note.code()).collect(),
        rows,
    )
}

fn swapped_feet() -> C3d<'static> {
    let mut c3d = sample();
    c3d.transform(&Transform::new().rename([
        ("LHEE", "RHEE"),
        ("LTOE", "RTOE"),
        ("RHEE", "LHEE"),
        ("RTOE", "LTOE"),
    ]))
    .unwrap();
    c3d
}

#[test]
fn one_foot_on_two_plates_is_one_load() {
    let (mut c3d, mut second) = (sample(), sample());
    second.remove_points(0..7).unwrap();
    let corners: Vec<[f32; 3]> = second
        .get::<Vec<f32>>("FORCE_PLATFORM:CORNERS")
        .unwrap()
        .as_chunks()
        .0
        .iter()
        .map(|[x, y, z]| [x + 40.0, *y, *z])
        .collect();
    second.edit().set("FORCE_PLATFORM:CORNERS", corners.as_flattened()).unwrap();
    second.transform(&Transform::new().add_prefix("second_")).unwrap();
    c3d.merge(&second).unwrap();
    let (feet, said, rows) = exported(OpenSim::new(&c3d, Axis::Z));
    assert_eq!((feet, said), (vec![Foot::Right; 2], vec![Code::MarkerGaps]));
    assert_close(&rows[500][10..], &[0.0, 1098.72, -43.9488, 0.12, 0.0, 0.1, 0.0, 0.0, 0.0], 1e-3);
    assert!(rows.iter().all(|row| row[1..4] == [0.0; 3]) && rows[100][10..13] == [0.0; 3]);
}

#[test]
fn a_step_across_a_seam_keeps_its_whole_load() {
    let c3d = on_two_plates();
    let (feet, said, rows) = exported(OpenSim::new(&c3d, Axis::Z));
    assert_eq!((feet, said), (vec![Foot::Right; 2], vec![Code::MarkerGaps]));
    assert_close(&rows[500][10..], &[0.0, 549.36, -21.9744, 0.1, 0.0, 0.1, 0.0, 0.0, 0.0], 1e-3);
    assert!(rows.iter().all(|row| row[1..4] == [0.0; 3]) && rows[100][10..13] == [0.0; 3]);
}

#[test]
fn a_plate_that_is_declared_twice_counts_once() {
    let c3d = with_second_plate(sample(), sample());
    let export = OpenSim::new(&c3d, Axis::Z);
    let alone = exported(OpenSim::new(&sample(), Axis::Z));
    let (feet, said, rows) = exported(export.clone());
    assert_eq!((&feet, &rows), (&alone.0, &alone.2));
    assert_eq!(said, [Code::PlatesOverlap, Code::MarkerGaps]);
    assert_eq!(exported(export.clone().plates([2])), alone);
    assert_eq!(exported(export.clone().plates([2, 1])).1, said);
    assert_eq!(c3d.check().unwrap()[0].remedy(), Some(nom_c3d::Remedy::Plates));
    for absent in [0, 3] {
        let contacts = export.clone().plates([absent]).contacts();
        crate::assert_refused(contacts, nom_c3d::ErrorKind::NotFound, "has 2 plates");
    }
}

#[test]
fn one_plate_carries_each_foot_in_turn() {
    let mut c3d = sample();
    c3d.append(&swapped_feet()).unwrap();
    let (feet, _, rows) = exported(OpenSim::new(&c3d, Axis::Z));
    assert_eq!(
        (feet, rows[1500][2].round(), rows[1500][11]),
        (vec![Foot::Right, Foot::Left], 549.0, 0.0)
    );
}

#[test]
fn two_feet_or_none_get_a_warning_and_no_load() {
    let (mut both, mut rest) = (sample(), swapped_feet());
    both.crop(..=100).and_then(|_| rest.crop(101..)).and_then(|_| both.append(&rest)).unwrap();
    let mut unknown = sample();
    unknown
        .transform(&Transform::new().rename([
            ("RHEE", "a"),
            ("RTOE", "b"),
            ("LHEE", "c"),
            ("LTOE", "d"),
        ]))
        .unwrap();
    for (c3d, foot) in [(&both, Foot::Both), (&unknown, Foot::Unknown)] {
        let (feet, said, rows) = exported(OpenSim::new(c3d, Axis::Z));
        assert!(
            feet == [foot]
                && said.contains(&Code::FootUnknown)
                && rows.iter().all(|row| row[2] == 0.0 && row[11] == 0.0)
        );
    }
    assert_eq!(
        exported(OpenSim::new(&unknown, Axis::Z).feet(["c", "d"], ["a", "b"])).0,
        [Foot::Right]
    );
}
