//! Units, axes, subjects and labels.

use nom_c3d::ErrorKind::{Ambiguous, Locked, NotFound};
use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::export::Axis;
use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Arrays, Builder, C3d, Code, Transform};

use crate::assert_refused;
use crate::support::{assert_no_errors, reopened, sample};

fn couple() -> C3d<'static> {
    let angle = PointInfo::new("B7:Knee").with_kind(PointKind::Angle);
    let builder = Builder::new(100.0)
        .points(["A22:RKNE".into(), "A22:C7".into(), "B7:C7".into(), angle])
        .rotations(100.0, ["A22:Hip", "B7:Hip"]);
    let events = ["A22", "B7"].map(|subject| Event::new(0.0, "Go").with_subject(subject));
    let (positions, poses) =
        ([1.0, 2.0, 3.0, 4.0].map(|value| [value; 3]), [1.0, 2.0].map(|value| [[value; 4]; 4]));
    let mut c3d = reopened(
        &builder.events(events).build(Arrays::new().points(&positions).rotations(&poses)).unwrap(),
    );
    c3d.edit().set("SUBJECTS:USED", 2).unwrap();
    c3d.edit().set("SUBJECTS:NAMES", ["A22", "B7"]).unwrap();
    c3d.edit().set("SUBJECTS:LABEL_PREFIXES", ["A22:", "B7:"]).unwrap();
    c3d
}

#[test]
fn one_subject_stays_with_its_lists() {
    let mut c3d = couple();
    assert_eq!(c3d.read().unwrap().points().index_of("rkne").unwrap(), 0);
    assert_refused(c3d.read().unwrap().points().index_of("C7"), Ambiguous, "2 points");
    assert_refused(
        c3d.transform(&Transform::new().strip_prefixes()),
        Ambiguous,
        "keep one subject",
    );
    assert_refused(c3d.transform(&Transform::new().subject("C")), NotFound, "A22, B7");
    c3d.transform(&Transform::new().subject("b7").strip_prefixes()).unwrap();
    assert!(c3d.take_warnings()[0].message().ends_with("2 points, 1 segment, 1 event"));
    let c3d = reopened(&c3d);
    assert_no_errors(&c3d);
    let samples = c3d.read().unwrap();
    assert_eq!(
        (samples.points().position(0, 0), c3d.points()[1].label(), c3d.points()[1].kind()),
        (Some([3.0; 3]), "Knee", PointKind::Angle)
    );
    assert_eq!(
        (samples.rotations().labels(), samples.rotations().matrices()[0][0][0]),
        (&["Hip".to_owned()][..], 2.0)
    );
    assert_eq!(
        (c3d.get::<u8>("SUBJECTS:USED").unwrap(), c3d.get::<String>("SUBJECTS:NAMES").unwrap()),
        (1, "B7".into())
    );
}

#[test]
fn labels_change_all_at_once() {
    let mut c3d = sample();
    c3d.transform(&Transform::new().rename([
        ("LHEE", "RHEE"),
        ("RHEE", "LHEE"),
        ("EMG", "Soleus"),
        ("Nose", "N"),
    ]))
    .unwrap();
    assert_eq!((c3d.points()[2].label(), c3d.channels()[6].label()), ("RHEE", "Soleus"));
    assert_eq!(c3d.take_warnings()[0].code(), Code::LabelUnmatched);
    assert_refused(
        c3d.transform(&Transform::new().rename([("LHEE", "SACR")])),
        Ambiguous,
        "would both",
    );
}

#[test]
fn the_lab_turns_with_its_screen_axes_and_obeys_locks() {
    let mut c3d = sample();
    c3d.edit().set("SEG:DATA_LIMITS", [-1000, -2000, 0, 3000, 4000, 5000]).unwrap();
    c3d.transform(
        &Transform::new().forward(Axis::Z, Axis::NegativeY).length_unit(LengthUnit::Metres),
    )
    .unwrap();
    assert_eq!(
        (c3d.forward(Axis::Z).unwrap(), c3d.get("POINT:X_SCREEN").unwrap()),
        (Axis::Y, Axis::Y)
    );
    assert_eq!(c3d.get::<[i8; 6]>("SEG:DATA_LIMITS").unwrap(), [-4, -1, 0, 2, 3, 5]);
    assert_eq!(c3d.channels()[3].unit(), "Nm");

    c3d.edit().lock("FORCE_PLATFORM:CORNERS").unwrap();
    let back = Transform::new().y_up(Axis::Z).forward(Axis::Z, Axis::Y);
    assert_refused(c3d.transform(&back), Locked, "CORNERS");
    c3d.with_force(|c3d| c3d.transform(&back)).unwrap();
    assert_eq!((c3d.vertical().unwrap().axis(), c3d.forward(Axis::Y).unwrap()), (Axis::Y, Axis::X));
}

#[test]
fn the_baseline_stays_on_its_frames() {
    let mut c3d = sample();
    c3d.transform(&Transform::new().first_frame(501)).unwrap();
    assert_eq!(
        (c3d.get::<[u32; 2]>("FORCE_PLATFORM:ZERO").unwrap(), c3d.events()[0].frame()),
        ([501, 510], Some(521))
    );
}

#[test]
fn renumbering_leaves_the_recordings_own_frame_numbers() {
    use crate::support::raw::{self, Raw};

    let trial = Raw::new(3, 1, 0, -1.0)
        .and(raw::group(3, "TRIAL"))
        .and(raw::ints(3, "ACTUAL_START_FIELD", &[101, 0]))
        .and(raw::ints(3, "ACTUAL_END_FIELD", &[103, 0]));
    let mut c3d = trial.open();
    c3d.transform(&Transform::new().first_frame(11)).unwrap();
    assert_eq!(c3d.layout().first_frame(), 11);
    assert_eq!(c3d.get::<Vec<u32>>("TRIAL:ACTUAL_START_FIELD").unwrap(), [101, 0]);
}

#[test]
fn stripping_prefixes_warns_if_none_is_known() {
    let mut c3d = sample();
    c3d.transform(&Transform::new().add_prefix("Anna_")).unwrap();
    c3d.transform(&Transform::new().strip_prefixes()).unwrap();
    crate::assert_warned(&mut c3d, nom_c3d::Code::PrefixUnknown, "SUBJECTS:LABEL_PREFIXES");

    c3d.edit().set("SUBJECTS:NAMES", ["Anna"]).unwrap();
    c3d.edit().set("SUBJECTS:LABEL_PREFIXES", ["Anna_"]).unwrap();
    c3d.transform(&Transform::new().strip_prefixes()).unwrap();
    assert_eq!((c3d.points()[0].label(), c3d.take_warnings()), ("SACR", vec![]));
}
