use std::collections::HashSet;

use nom_c3d::{C3d, Code};

use crate::support::{assert_no_errors, assert_repairs, codes};
use crate::{for_each_file, open};

#[test]
#[ignore = "needs the corpus"]
fn every_file_passes_after_repair_and_keeps_its_parameters() {
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let repaired = assert_repairs(&original);
        let names: HashSet<_> =
            repaired.parameters().iter().map(|parameter| parameter.name()).collect();
        assert!(original.parameters().iter().all(|parameter| names.contains(&parameter.name())));
        assert_eq!(
            (repaired.points(), repaired.channels(), repaired.events()),
            (original.points(), original.channels(), original.events())
        );
    });
}

#[test]
#[ignore = "needs the corpus"]
fn known_faults_are_found() {
    for (name, code) in [
        ("c3d.org/sample_02/sgi_int.c3d", Code::PointerSwapped),
        ("c3d.org/sample_06/MACsample.c3d", Code::Scale),
        ("c3d.org/sample_06/MACsample.c3d", Code::NameNearMiss),
        ("c3d.org/sample_10/TYPE-2.C3D", Code::Orphan),
        ("c3d.org/sample_11/evart.c3d", Code::AnalogRate),
        ("c3d.org/sample_13/Dance.c3d", Code::BlockCount),
        ("c3d.org/sample_18/bad_parameter_section.c3d", Code::RecordOverrun),
        ("c3d.org/sample_24/MotionMonitorC3D.c3d", Code::AnalogCount),
        ("c3d.org/sample_26/Capture0002.c3d", Code::GapUnsigned),
        ("c3d.org/sample_27/kyowadengyo.c3d", Code::PointCount),
        ("c3d.org/sample_33/bigparlove.c3d", Code::GroupRepeated),
        ("btk/badParameterOffset.c3d", Code::PointerShort),
        ("recent/Optotrak.c3d", Code::DataShort),
    ] {
        assert!(codes(&open(name)).contains(&code), "{name} has {code}");
    }
    assert_no_errors(&open("recent/jogging.c3d"));
}

#[test]
#[ignore = "needs the corpus"]
fn twins_of_two_processors_are_equal() {
    assert_eq!(
        open("c3d.org/sample_01/Eb015pr.c3d")
            .diff(&open("c3d.org/sample_01/Eb015sr.c3d"), 0.0)
            .unwrap(),
        []
    );
}
