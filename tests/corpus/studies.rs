//! `dump`, `apply` and `anonymise` on real files.

use std::collections::{BTreeMap, HashSet};

use nom_c3d::data::PointKind;
use nom_c3d::parameters::Settings;
use nom_c3d::trial::LengthUnit;
use nom_c3d::{Anonymiser, C3d, Code};

use crate::support::meaning::{Allowed, Meaning};
use crate::support::{assert_same_samples, reopened};
use crate::{for_each_file, open};

#[test]
#[ignore = "needs the corpus"]
#[cfg(feature = "toml")]
fn every_dump_round_trips() {
    for_each_file(|bytes, _| {
        crate::support::assert_dump_round_trips(&C3d::from_bytes(bytes).unwrap())
    });
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_loses_its_names_and_keeps_its_samples() {
    let mut names = 0;
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let mut c3d = original.clone();
        c3d.anonymise(&Anonymiser::new().name("Nobody")).unwrap();
        let (text, saved) =
            (String::from_utf8_lossy(&c3d.to_bytes().unwrap()).to_lowercase(), reopened(&c3d));
        for key in ["SUBJECTS:NAMES", "SUBJECT:NAME", "EVENT:SUBJECTS"] {
            assert!(
                saved
                    .get::<Vec<String>>(key)
                    .unwrap_or_default()
                    .iter()
                    .all(|name| name.is_empty() || name.starts_with("Nobody")),
                "{key}"
            );
            let is_telling = |name: &&String| {
                name.len() >= 7
                    && !["subject", "patient"]
                        .iter()
                        .any(|common| name.to_lowercase().contains(common))
            };
            for name in
                original.get::<Vec<String>>(key).unwrap_or_default().iter().filter(is_telling)
            {
                assert!(!text.contains(&name.to_lowercase()), "{name}");
                names += 1;
            }
        }
        assert_same_samples(&saved.read().unwrap(), &original.read().unwrap());
        let distinct = |c3d: &C3d<'_>| {
            c3d.points()
                .iter()
                .map(|point| (point.label().to_owned(), point.kind()))
                .collect::<HashSet<_>>()
                .len()
        };
        assert_eq!(distinct(&saved), distinct(&original));
    });
    assert!(names > 20);
}

#[test]
#[ignore = "needs the corpus"]
fn as_one_study_no_file_gets_other_labels_or_parameter_names_than_alone() {
    let mut study = Anonymiser::new();
    for_each_file(|bytes, _| study.meet(&C3d::from_bytes(bytes).unwrap()));
    for_each_file(|bytes, _| {
        let [alone, in_study] = [&Anonymiser::new(), &study].map(|how| {
            let mut c3d = C3d::from_bytes(bytes).unwrap();
            c3d.anonymise(how).unwrap();
            let mut texts: Vec<_> = c3d.parameters().iter().map(|found| found.key()).collect();
            texts.extend(c3d.points().iter().map(|point| point.label().to_owned()));
            texts.extend(c3d.channels().iter().map(|channel| channel.label().to_owned()));
            texts.extend(c3d.events().iter().map(|event| event.label().to_owned()));
            texts.iter().map(|text| without_pseudonym_numbers(text)).collect::<Vec<_>>()
        });
        assert_eq!(alone, in_study);
    });
}

fn without_pseudonym_numbers(text: &str) -> String {
    let text = text.to_uppercase();
    let mut pieces = text.split("SUBJECT");
    let mut result = pieces.next().unwrap().to_owned();
    for piece in pieces {
        result += "SUBJECT";
        result += piece.trim_start_matches(|letter: char| letter.is_ascii_digit());
    }
    result
}

/// Sources that differ in lab, unit, storage and order, each onto every other trial.
#[test]
#[ignore = "needs the corpus"]
fn applying_a_trial_to_any_other_keeps_its_meaning_or_says_so_or_refuses() {
    let sources =
        ["c3d.org/sample_01/Eb015pi.c3d", "btk/Gait.c3d", "recent/static_rotated.c3d"].map(open);
    let mut outcomes = BTreeMap::new();
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let mut wanted = Meaning::of(&original);
        wanted.vendors.clear();
        for source in &sources {
            for only in ["", "POINT", "ANALOG:LABELS", "FORCE_PLATFORM"] {
                let all = Settings::from_parameters(source.parameters());
                let settings = if only.is_empty() { all } else { all.only([only]).unwrap() };
                let mut c3d = original.clone();
                let outcome = match c3d.with_force(|c3d| c3d.apply(&settings)) {
                    Err(_) => "refused",
                    Ok(_)
                        if c3d
                            .take_warnings()
                            .iter()
                            .any(|said| said.code() == Code::MeaningChanged) =>
                    {
                        "said"
                    }
                    Ok(_) => {
                        assert_same_meaning(Meaning::of(&reopened(&c3d)), &wanted);
                        "kept"
                    }
                };
                *outcomes.entry(outcome).or_insert(0) += 1;
            }
        }
    });
    println!("{outcomes:?}");
    assert!(outcomes.len() == 3 && outcomes.values().all(|&count| count > 100), "{outcomes:?}");
}

/// Descriptions are there to be copied, and a unit may be spelt otherwise.
fn assert_same_meaning(mut found: Meaning, wanted: &Meaning) {
    let unit = |name: &str| name.parse().or(wanted.unit.parse()).unwrap_or(LengthUnit::Millimetres);
    for (point, old) in found.points.iter_mut().zip(&wanted.points) {
        point.description.clone_from(&old.description);
        if point.kind == PointKind::Marker && unit(&point.unit) == unit(&old.unit) {
            point.unit.clone_from(&old.unit);
        }
    }
    for (channel, old) in found.channels.iter_mut().zip(&wanted.channels) {
        channel.description.clone_from(&old.description);
    }
    found.assert_is(wanted, &Allowed::default());
}
