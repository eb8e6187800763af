//! Which operations a lock stops. The guide's table of locks states what these tests show.

use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::export::Axis;
use nom_c3d::parameters::Settings;
use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Anonymiser, C3d, ErrorKind, Processor, Result, Storage, Transform};

use crate::support::{reopened, sample};

type Operation = fn(&mut C3d<'static>) -> Result<()>;

fn keys(c3d: &C3d<'_>) -> Vec<String> {
    c3d.parameters().iter().map(|parameter| parameter.key()).collect()
}

/// The sample with every parameter locked. It has an angle, a name for `anonymise` to replace, and a
/// short list for `repair` to mend.
fn locked() -> C3d<'static> {
    let mut c3d = sample();
    let knee = PointInfo::new("Knee").with_kind(PointKind::Angle);
    c3d.add_point(knee, &[[60.0; 3]; 200]).unwrap();
    c3d.edit().set("SUBJECT:NAME", "Quimby").unwrap();
    c3d.edit().force().set("POINT:DESCRIPTIONS", ["Too few"]).unwrap();
    for key in keys(&c3d) {
        c3d.edit().lock(&key).unwrap();
    }
    reopened(&c3d)
}

/// Runs `operation` on the locked file. It must change a parameter, and leave every lock set.
#[track_caller]
fn assert_changes_locked_parameters(
    name: &str,
    operation: impl FnOnce(&mut C3d<'static>) -> Result<()>,
) {
    let before = locked();
    let mut after = before.clone();
    operation(&mut after).unwrap_or_else(|error| panic!("{name}: {error}"));
    let after = reopened(&after);
    let mut changed = 0;
    for key in keys(&before) {
        let Ok(new) = after.parameters().parameter(&key) else { continue };
        assert!(new.is_locked(), "{name} unlocked {key}");
        let old = before.parameters().parameter(&key).unwrap();
        changed += usize::from(old.record().value() != new.record().value());
    }
    assert!(changed > 0, "{name} changed no locked parameter");
}

#[test]
fn operations_on_the_samples_keep_locked_parameters_up_to_date() {
    let operations: [(&str, Operation); 11] = [
        ("crop", |c3d| c3d.crop(51..=150).map(drop)),
        ("convert", |c3d| c3d.convert(Processor::Intel, Storage::Integer).map(drop)),
        ("add a point", |c3d| c3d.add_point("New", &[[1.0; 3]; 200]).map(drop)),
        ("add a channel", |c3d| c3d.add_channel("New", &[1.0; 1000]).map(drop)),
        ("drop a point", |c3d| c3d.remove_points(["Knee"])),
        ("drop a channel", |c3d| c3d.remove_channels(["EMG"])),
        ("overwrite", |c3d| {
            c3d.convert(Processor::Intel, Storage::Integer)?;
            let scales: Vec<f32> = c3d.get("ANALOG:SCALE")?;
            c3d.overwrite_channel("EMG", &[1e6; 1000])?;
            assert_ne!(c3d.get::<Vec<f32>>("ANALOG:SCALE")?, scales);
            Ok(())
        }),
        ("merge", |c3d| {
            let mut other = locked();
            let transform = Transform::new()
                .add_prefix("B:")
                .length_unit(LengthUnit::Metres)
                .shift_events(0.01);
            other.with_force(|other| other.transform(&transform))?;
            c3d.merge(&other)
        }),
        ("append", |c3d| c3d.append(&locked())),
        ("anonymise", |c3d| c3d.anonymise(&Anonymiser::new()).map(drop)),
        ("repair", |c3d| c3d.repair().map(drop)),
    ];
    for (name, operation) in operations {
        assert_changes_locked_parameters(name, operation);
    }
}

#[test]
fn operations_that_set_parameters_need_force() {
    let operations: [(&str, Operation); 12] = [
        ("set", |c3d| c3d.edit().set("SUBJECT:MASS", 80)),
        ("apply", |c3d| {
            let mut source = sample();
            source.edit().set("FORCE_PLATFORM:ORIGIN", [0, 0, -41])?;
            let plates = Settings::from_parameters(source.parameters()).only(["FORCE_PLATFORM"])?;
            c3d.apply(&plates).map(drop)
        }),
        ("rename a point", |c3d| c3d.rename_point("SACR", "Sacrum")),
        ("rename a channel", |c3d| c3d.rename_channel("EMG", "Soleus")),
        ("add an event", |c3d| c3d.add_event(&Event::new(0.5, "Cue"))),
        ("remove events", |c3d| c3d.remove_events(|_| true).map(drop)),
        ("units", |c3d| c3d.transform(&Transform::new().length_unit(LengthUnit::Metres))),
        ("axes", |c3d| c3d.transform(&Transform::new().y_up(Axis::Z))),
        ("first frame", |c3d| c3d.transform(&Transform::new().first_frame(40))),
        ("shift events", |c3d| c3d.transform(&Transform::new().shift_events(0.01))),
        ("prefix", |c3d| c3d.transform(&Transform::new().add_prefix("B:"))),
        ("rename", |c3d| c3d.transform(&Transform::new().rename([("SACR", "Sacrum")]))),
    ];
    for (name, operation) in operations {
        let mut c3d = locked();
        let refusal = operation(&mut c3d).err().map(|error| error.kind());
        assert_eq!(refusal, Some(ErrorKind::Locked), "{name}");
        assert!(c3d.to_bytes().unwrap() == locked().to_bytes().unwrap(), "{name}");
        assert_changes_locked_parameters(name, |c3d| c3d.with_force(operation));
    }
}

#[test]
fn the_continuations_of_a_locked_list_are_locked() {
    let mut c3d = sample();
    c3d.edit().set("LAB:LIST", [1]).unwrap();
    c3d.edit().lock("LAB:LIST").unwrap();
    c3d.edit().force().set("LAB:LIST", [1; 300]).unwrap();
    assert!(c3d.parameters().parameter("LAB:LIST2").unwrap().is_locked());
    c3d.edit().force().set("LAB:LIST", [2; 600]).unwrap();
    for key in ["LAB:LIST", "LAB:LIST2", "LAB:LIST3"] {
        assert!(c3d.parameters().parameter(key).unwrap().is_locked(), "{key}");
    }
}
