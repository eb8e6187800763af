use nom_c3d::C3d;
use nom_c3d::parameters::Data;

use crate::support::{assert_same_samples, record_bytes, reopened};
use crate::{for_each_file, open, path};

#[test]
#[ignore = "needs the corpus"]
fn every_file_is_written_back_byte_for_byte() {
    for_each_file(|bytes, _| assert!(C3d::from_bytes(bytes).unwrap().to_bytes().unwrap() == bytes));
}

#[test]
#[ignore = "needs the corpus"]
fn growing_the_section_changes_no_other_record_and_no_data() {
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let mut edited = original.clone();
        let notes = vec!["n".repeat(200); 60];
        edited.edit().set("ADDED:NOTES", &notes).unwrap();
        let saved = edited.to_bytes().unwrap();
        let grown = C3d::from_bytes(&saved).unwrap();

        assert_eq!(grown.get::<Vec<String>>("ADDED:NOTES").unwrap(), notes);
        let (old, new) = (original.parameters().section(), grown.parameters().section());
        assert_eq!(new.records().count(), old.records().count() + 2);
        for (old, new) in
            old.records().zip(new.records()).filter(|(old, _)| old.name().text() != "DATA_START")
        {
            assert_eq!(record_bytes(old), record_bytes(new));
        }
        let data_start = usize::from(grown.header().unwrap().data_block());
        let header_at = saved.iter().position(|&byte| byte != 0).unwrap();
        assert!(bytes.ends_with(&saved[header_at + 512 * (data_start - 1)..]));
        if grown.parameters().find("POINT:DATA_START").is_some() {
            assert_eq!(grown.get::<usize>("POINT:DATA_START").unwrap(), data_start);
        }
        assert_same_samples(&grown.read().unwrap(), &original.read().unwrap());
    });
}

#[test]
#[ignore = "needs the corpus"]
fn a_removed_parameter_is_packed_out() {
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let mut edited = original.clone();
        let has_labels = edited.edit().force().remove("POINT:LABELS").is_ok();
        assert_eq!(has_labels, original.parameters().find("POINT:LABELS").is_some());
        let edited = reopened(&edited);
        assert_eq!(
            edited.parameters().iter().count() < original.parameters().iter().count(),
            has_labels
        );
        assert_same_samples(&edited.read().unwrap(), &original.read().unwrap());
    });
}

#[test]
#[ignore = "needs the corpus"]
fn setting_a_value_changes_only_its_bytes() {
    let (vicon, qualisys) = ("recent/jogging.c3d", "c3d.org/sample_26/Capture0002.c3d");
    for name in [vicon, qualisys, "c3d.org/sample_01/Eb015vr.c3d", "c3d.org/sample_02/sgi_int.c3d"]
    {
        let mut c3d = open(name);
        c3d.edit().force().set("POINT:UNITS", Data::string("cm")).unwrap();
        let (old, new) = (std::fs::read(path(name)).unwrap(), c3d.to_bytes().unwrap());
        assert_eq!(old.len(), new.len());
        let changed: Vec<_> = old.into_iter().zip(new).filter(|(old, new)| old != new).collect();
        assert_eq!(changed, [(b'm', b'c')], "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
#[cfg(feature = "serde")]
fn every_subjects_group_goes_through_a_struct_unchanged() {
    #[derive(serde::Deserialize, serde::Serialize)]
    struct Subjects {
        used: Option<u16>,
        is_static: Option<bool>,
        uses_prefixes: Option<bool>,
        names: Option<Vec<String>>,
        label_prefixes: Option<Vec<String>>,
        marker_sets: Option<Vec<String>>,
    }
    let mut groups = 0;
    crate::for_each_file(|bytes, _| {
        let mut c3d = nom_c3d::C3d::from_bytes(bytes).unwrap();
        let Ok(group) = c3d.parameters().group("SUBJECTS") else { return };
        let subjects: Subjects = group.deserialize().unwrap();
        c3d.edit().serialize("SUBJECTS", &subjects).unwrap();
        assert!(c3d.to_bytes().unwrap() == bytes);
        groups += 1;
    });
    println!("{groups} SUBJECTS groups");
    assert!(groups > 20);
}
