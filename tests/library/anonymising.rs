//! What `anonymise` removes, and what it must not harm.

use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::Known;
use nom_c3d::trial::Event;
use nom_c3d::{Anonymiser, Arrays, Builder, C3d, ErrorKind};

use crate::assert_refused;
use crate::support::raw::{self, POINT, Raw, parameter};
use crate::support::{assert_same_samples, reopened};

fn trial(names: &[&str]) -> C3d<'static> {
    let points = names.iter().flat_map(|name| {
        [
            PointInfo::new(format!("{name}:LASI")).with_description("A Left marker"),
            PointInfo::new(format!("{name}:Knee")).with_kind(PointKind::Angle),
        ]
    });
    let events = names
        .iter()
        .map(|name| Event::new(0.0, "Foot Strike").with_context("Left").with_subject(*name));
    let positions = vec![[1.0; 3]; 2 * names.len()];
    let mut c3d = reopened(
        &Builder::new(100.0)
            .points(points)
            .events(events)
            .build(Arrays::new().points(&positions))
            .unwrap(),
    );
    c3d.edit().set("SUBJECTS:NAMES", names).unwrap();
    c3d
}

#[test]
fn a_name_goes_from_every_place_and_spelling() {
    let mut c3d = trial(&["Åsa Lindgren"]);
    c3d.declare(Known::new("LAB:BED", ElementType::Int, "").personal()).unwrap();
    let mut editor = c3d.edit().keep_case();
    for (key, text) in [
        ("PROCESSING:Last name", "Oberg"),
        ("LAB:Source", "from D:\\data\\LINDGREN\\walk"),
        ("LAB:Story", "oberg met Dr Who on 1999-12-31"),
        ("LAB:Operator", "Justin"),
        ("TRIAL:DATE", "31 Dec"),
        ("LAB:Lindgren_Shoe", "42"),
    ] {
        editor.set(key, text).unwrap();
    }
    editor.set("LAB:BED", 7).unwrap();
    editor.add("SUBJECT:MASS", 71.5, "of ÅSA, by Justin").unwrap();
    editor.lock("SUBJECT:MASS").unwrap();
    let samples = c3d.read().unwrap();

    let done = c3d.anonymise(&Anonymiser::new().name("S01").also("who")).unwrap();
    let saved = reopened(&c3d);
    let text = |key| saved.get::<String>(key).unwrap();
    assert_eq!(
        [
            "PROCESSING:LASTNAME",
            "LAB:SOURCE",
            "LAB:STORY",
            "LAB:OPERATOR",
            "TRIAL:DATE",
            "LAB:S01_SHOE"
        ]
        .map(text),
        ["S01", "from", "S01 met Dr X on", "", "", "42"]
    );
    assert_eq!(saved.parameters().parameter("SUBJECT:MASS").unwrap().description(), "of S01, by X");
    assert_eq!(["SUBJECT:MASS", "LAB:BED"].map(|key| saved.get::<f32>(key).unwrap()), [71.5, 0.0]);
    assert_eq!(
        (saved.points()[1].label(), saved.points()[1].kind(), saved.events()[0].subject()),
        ("S01:Knee", PointKind::Angle, "S01")
    );
    assert_same_samples(&saved.read().unwrap(), &samples);
    assert!(
        done.kept().iter().any(|line| line.contains("met Dr"))
            && done.check_file_name("lindgren_03.c3d").is_some()
    );
    assert!(!format!("{done:?}").to_lowercase().contains("lindgren"));
}

#[test]
fn short_and_common_names_harm_no_other_text() {
    let mut c3d = trial(&["A", "Left"]);
    c3d.anonymise(&Anonymiser::new()).unwrap();
    let labels: Vec<String> = c3d.get("POINT:LABELS").unwrap();
    assert_eq!(labels, ["Subject1:LASI", "Subject1:Knee", "Subject2:LASI", "Subject2:Knee"]);
    assert_eq!(
        (c3d.points()[0].description(), c3d.events()[1].context(), c3d.events()[1].subject()),
        ("A Left marker", "Left", "Subject2")
    );
    assert_eq!(c3d.anonymise(&Anonymiser::new()).unwrap().changes(), [""; 0]);
}

#[test]
fn labels_stay_distinct() {
    let mut c3d =
        Raw::new(1, 2, 0, 1.0).and(parameter(POINT, "LABELS", -1, &[5, 2], b"Bob:Abob:A")).open();
    c3d.anonymise(&Anonymiser::new()).unwrap();
    assert_eq!(c3d.get::<Vec<String>>("POINT:LABELS").unwrap(), ["Subject:A", "Subject:A_2"]);
}

#[test]
fn a_name_in_utf_16_is_found_in_any_alphabet() {
    for name in ["Quimby", "Кузнецов", "Wałęsa"] {
        let encoded: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let mut bytes = Raw::new(1, 1, 0, -1.0).bytes();
        bytes[1024..][..encoded.len()].copy_from_slice(&encoded);
        let anonymised = raw::open(bytes).anonymise(&Anonymiser::new().also(name));
        assert_refused(anonymised, ErrorKind::Invalid, "byte 0x400");
    }
}

#[test]
fn unused_bytes_are_zeroed_and_a_name_among_the_samples_is_an_error() {
    let mut bytes =
        Raw::new(1, 1, 0, -1.0).and(parameter(POINT, "LABELS", -1, &[8], b"A\0hidden")).bytes();
    [100, 440, 1000, 1500]
        .into_iter()
        .for_each(|offset| bytes[offset..][..6].copy_from_slice(b"hidden"));
    let mut c3d = raw::open([&bytes[..], b"hidden"].concat());
    c3d.anonymise(&Anonymiser::new()).unwrap();
    assert!(!c3d.to_bytes().unwrap().windows(6).any(|word| word == b"hidden"));

    bytes[1024..1030].copy_from_slice(b"Hidden");
    assert_refused(
        raw::open(bytes).anonymise(&Anonymiser::new().also("hidden")),
        ErrorKind::Invalid,
        "byte 0x400",
    );
}

#[test]
fn a_label_changes_only_in_its_prefix_or_where_it_holds_the_whole_name() {
    let labels = ["r bar 1", "Bar Smith:LASI", "Bar Smith_COM", "Smithy"];
    let builder = Builder::new(100.0).points(labels.map(PointInfo::new));
    let mut c3d = builder.build(Arrays::new().points(&[[1.0; 3]; 4])).unwrap();
    c3d.edit().set("SUBJECTS:NAMES", "Bar Smith").unwrap();
    let done = c3d.anonymise(&Anonymiser::new().name("S01")).unwrap();
    assert_eq!(
        c3d.get::<Vec<String>>("POINT:LABELS").unwrap(),
        ["r bar 1", "S01:LASI", "S01_COM", "Smithy"]
    );
    assert!(done.changes().iter().any(|line| line.contains("S01_COM")), "{:?}", done.changes());
    let warnings = c3d.take_warnings();
    assert!(warnings.iter().any(|warning| warning.code() == nom_c3d::Code::NameInLabel));
}

#[test]
fn a_surname_in_a_file_is_first_that_of_its_own_subject() {
    let mut tom = trial(&["Tom Quimby"]);
    tom.rename_point("Tom Quimby:LASI", "Quimby_COM").unwrap();
    tom.edit().set("LAB:STORY", "Quimby came with Anna Quimby and Eva").unwrap();
    let mut study = Anonymiser::new();
    for c3d in [&trial(&["Anna Quimby"]), &trial(&["Eva Zorvath"]), &trial(&["Quimby"]), &tom] {
        study.meet(c3d);
    }
    tom.anonymise(&study).unwrap();
    assert_eq!(tom.points()[0].label(), "Subject4_COM");
    assert_eq!(tom.get::<String>("LAB:STORY").unwrap(), "Subject4 came with Subject1 and X");
}

#[test]
fn a_name_is_not_read_across_a_full_stop() {
    let mut c3d = trial(&["Anna Quimby"]);
    c3d.edit().set("LAB:STORY", "This is Anna Quimby. Anna runs.").unwrap();
    c3d.anonymise(&Anonymiser::new().name("A1")).unwrap();
    assert_eq!(c3d.get::<String>("LAB:STORY").unwrap(), "This is A1. A1 runs.");
}

#[test]
fn a_diagnosis_is_cleared_and_an_age_is_listed() {
    let mut c3d = trial(&["Lindgren"]);
    c3d.edit().set("SUBJECT:Age", 67).unwrap();
    for key in ["PROCESSING:Diagnosis", "SUBJECT:Pathology", "SUBJECTS:DIAGNOSTIC"] {
        c3d.edit().set(key, "hemiplegia").unwrap();
    }
    let done = c3d.anonymise(&Anonymiser::new()).unwrap();
    assert!(!String::from_utf8_lossy(&c3d.to_bytes().unwrap()).contains("hemiplegia"));
    assert!(done.kept().contains(&"SUBJECT:AGE: 67".to_owned()), "{:?}", done.kept());
}

#[test]
fn a_patients_number_is_cleared_with_id_first_or_last_in_its_name() {
    let mut c3d = trial(&["Lindgren"]);
    let keys = ["SUBJECTS:ID_FM_PATIENT", "LAB:PATIENT_ID", "SUBJECTS:ID_MODEL"];
    for key in keys {
        c3d.edit().set(key, 70).unwrap();
    }
    c3d.anonymise(&Anonymiser::new()).unwrap();
    assert_eq!(keys.map(|key| c3d.get::<i32>(key).unwrap()), [0, 0, 70]);
}

#[test]
fn dates_go_from_free_text_and_versions_stay() {
    let mut c3d = trial(&["Lindgren"]);
    let text = "a 1961-04-23T10:15 b 23-OCT-1961, c 4/23/61 d (23.04.1961) e 1.2.10 2.11.0 1/2/3";
    c3d.edit().set("LAB:STORY", text).unwrap();
    c3d.anonymise(&Anonymiser::new()).unwrap();
    assert_eq!(c3d.get::<String>("LAB:STORY").unwrap(), "a b c d e 1.2.10 2.11.0 1/2/3");
}

#[test]
fn the_description_of_a_maximum_does_not_give_away_who_max_is() {
    let mut c3d = trial(&["Max"]);
    c3d.edit().add("SEG:MAX_RESID", 5.0, "Max residuals of Max").unwrap();
    c3d.edit().add("LAB:SHOE", 42, "Max wore these").unwrap();
    c3d.anonymise(&Anonymiser::new().name("S01")).unwrap();
    let description = |key| c3d.parameters().parameter(key).unwrap().description().to_string();
    assert_eq!(description("SEG:MAX_RESID"), "Max residuals of S01");
    assert_eq!(description("LAB:SHOE"), "S01 wore these");
}
