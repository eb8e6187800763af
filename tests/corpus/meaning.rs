//! Each operation keeps the meaning of each real file, and `check` says little of them.

use nom_c3d::export::Axis;
use nom_c3d::parameters::Settings;
use nom_c3d::{C3d, Severity, Transform};

use crate::support::meaning::assert_adds_no_error;
use crate::support::operations::Operation;
use crate::support::{raw, reopened};
use crate::{corpus, for_each_file, open};

#[test]
#[ignore = "needs the corpus"]
fn every_operation_keeps_the_meaning_of_every_file() {
    let (mut done, mut refused) = (0, 0);
    for_each_file(|bytes, _| {
        let original = raw::open(bytes.into());
        for operation in Operation::all(bytes.len() / 512, 40) {
            println!("{operation:?}");
            *(if operation.check(&mut original.clone()) { &mut done } else { &mut refused }) += 1;
        }
    });
    println!("{done} operations done, {refused} refused");
    assert!(done > 5 * refused);
}

#[test]
#[ignore = "needs the corpus"]
fn no_operation_on_two_files_adds_an_error() {
    // A few frames of each file are enough, and at one start time most files can be merged.
    let mut files = Vec::new();
    for (name, _) in corpus::expected().unwrap() {
        let mut c3d = open(&name);
        let first = c3d.layout().first_frame();
        if c3d.crop(first..first + 3).is_ok() {
            c3d.with_force(|c3d| c3d.transform(&Transform::new().first_frame(1))).unwrap();
            files.push((name, reopened(&c3d)));
        }
    }
    let mut done = [0; 3];
    for (other_name, other) in &files {
        let settings = Settings::from_parameters(other.parameters());
        let mut prefixed = other.clone();
        prefixed.with_force(|c3d| c3d.transform(&Transform::new().add_prefix("B:"))).unwrap();
        for (name, first) in &files {
            for (operation, count) in ["merge", "append", "apply"].into_iter().zip(&mut done) {
                let mut result = first.clone();
                let outcome = match operation {
                    "merge" => result.merge(&prefixed),
                    "append" => result.append(other),
                    _ => result.with_force(|c3d| c3d.apply(&settings)).map(drop),
                };
                if let Ok(bytes) = outcome.and_then(|()| result.to_bytes()) {
                    println!("{operation}: {name} with {other_name}");
                    assert_adds_no_error(&[first, other], &raw::open(bytes));
                    *count += 1;
                }
            }
        }
    }
    println!("{done:?} merged, appended and applied");
    assert!(done.iter().all(|&count| count > files.len()));
}

#[test]
#[ignore = "needs the corpus"]
fn check_warns_little_but_of_every_file_that_others_misread() {
    let mut warnings = Vec::new();
    for (name, expected) in corpus::expected().unwrap() {
        let findings = open(&name).check().unwrap();
        let count =
            |severity| findings.iter().filter(|finding| finding.severity() == severity).count();
        let is_misread =
            expected["same_values_in"].as_array().is_none_or(|readers| readers.len() < 2);
        assert!(!is_misread || count(Severity::Error) + count(Severity::Warning) > 0, "{name}");
        warnings.extend((!name.starts_with("cases/")).then(|| count(Severity::Warning)));
    }
    warnings.sort_unstable();
    assert!(warnings[warnings.len() / 2] <= 3);
}

#[test]
#[ignore = "needs the corpus"]
fn markers_alone_never_contradict_the_plates_about_the_vertical() {
    assert_eq!(open("recent/static_rotated.c3d").vertical().unwrap().axis(), Axis::Y);
    let mut agreed = 0;
    for_each_file(|bytes, _| {
        let mut c3d = C3d::from_bytes(bytes).unwrap();
        let Some(with_plates) = c3d
            .vertical()
            .ok()
            .filter(|found| found.to_string().ends_with("plates and the markers"))
        else {
            return;
        };
        c3d.edit().force().remove("FORCE_PLATFORM:CORNERS").unwrap();
        if let Ok(alone) = c3d.vertical() {
            assert!(alone.axis() == with_plates.axis() || alone.doubt().is_some());
            agreed += usize::from(alone.doubt().is_none());
        }
    });
    assert!(agreed > 70, "{agreed}");
}
