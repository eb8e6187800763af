//! Each fault is found under its code, and repair keeps its promises.

use std::fmt::Write;

use nom_c3d::{Code, Explanation};

use crate::support::raw::{self, ANALOG, POINT, Raw, floats, group, ints, parameter, reals, text};
use crate::support::{assert_repairs, assert_same_samples, codes, reopened};

fn good() -> Raw {
    Raw::new(4, 2, 2, -1.0)
}

/// A record with another pointer, followed by one that must still be found.
fn pointing(distance: u16, padding: usize) -> Raw {
    let mut record = ints(POINT, "ODD", &[1, 2, 3]);
    record[5..7].copy_from_slice(&distance.to_le_bytes());
    record.resize(
        if distance < 12 { 5 + usize::from(distance) } else { record.len() + padding },
        0xee,
    );
    good().and(record).and(ints(POINT, "AFTER", &[7]))
}

fn patched(at: usize, byte: u8) -> Vec<u8> {
    let mut bytes = good().bytes();
    bytes[at] = byte;
    bytes
}

fn faults() -> Vec<(Code, Vec<u8>)> {
    let labels = |name, labels: &[u8]| {
        good().and(parameter(POINT, name, -1, &[1, labels.len() as u8], labels))
    };
    let room = 508 - good().records.concat().len();
    let filler = |size: usize| {
        good().and(parameter(POINT, "A", 1, &[200], &[1; 200])).and(parameter(
            POINT,
            "B",
            1,
            &[(size - 218) as u8],
            &vec![1; size - 218],
        ))
    };
    let rotations = good()
        .and(group(3, "ROTATION"))
        .and(ints(3, "USED", &[2]))
        .and(ints(3, "RATIO", &[1]))
        .and(ints(3, "DATA_START", &[90]));
    let raws = [
        (
            Code::RecordUnreadable,
            good().and(parameter(POINT, "NINE", 1, &[1; 9], &[1])).and(ints(POINT, "AFTER", &[7])),
        ),
        (Code::RecordOverrun, filler(room + 20)),
        (Code::Unterminated, filler(room)),
        (Code::PointerSwapped, pointing(12 << 8, 0)),
        (Code::PointerStray, pointing(5000, 0)),
        (Code::PointerShort, pointing(11, 0)),
        (Code::PointerShort, pointing(8, 0)),
        (Code::PointerLong, pointing(15, 3)),
        (Code::NameCharacters, good().and(ints(POINT, "a b", &[1]))),
        (Code::NameNearMiss, good().and(text(POINT, "UNIT", "mm"))),
        (Code::NameNearMiss, good().and(group(3, "FORCE_PLATEFORM"))),
        (Code::TextEncoding, labels("LABELS", b"\xe5b")),
        (
            Code::GroupRepeated,
            good().without(POINT, "RATE").and(group(3, "Point")).and(floats(3, "RATE", &[100.0])),
        ),
        (Code::GroupIdRepeated, good().and(group(POINT, "OTHER"))),
        (Code::ParameterRepeated, good().and(ints(POINT, "USED", &[2]))),
        (Code::ParameterConflict, good().and(ints(POINT, "USED", &[9]))),
        (Code::Orphan, good().and(ints(9, "LOST", &[1]))),
        (Code::MissingCritical, good().without(POINT, "USED")),
        (Code::CriticalType, good().with(parameter(POINT, "USED", 1, &[], &[2]))),
        (Code::CriticalType, good().with(text(ANALOG, "SCALE", "one"))),
        (Code::UnusualType, good().and(ints(POINT, "UNITS", &[1]))),
        (Code::FirstFrameZero, good().word(4, 0).word(5, 3)),
        (
            Code::FrameCount,
            good().and(group(3, "TRIAL")).and(ints(3, "ACTUAL_END_FIELD", &[900, 0])),
        ),
        (Code::RotationLayout, rotations),
        (Code::CalibrationShort, good().with(floats(ANALOG, "SCALE", &[2.0]))),
        (Code::GeneralScale, good().with(floats(ANALOG, "GEN_SCALE", &[0.0]))),
        (Code::UnsignedImplied, good().with(ints(ANALOG, "OFFSET", &[32767, 32769]))),
        (Code::Unsigned, good().and(text(ANALOG, "FORMAT", "UNSIGNED"))),
        (Code::ListShort, labels("LABELS", b"a")),
        (Code::ListLong, labels("LABELS", b"abc")),
        (Code::LabelBlank, labels("LABELS", b"a ")),
        (Code::LabelRepeated, labels("LABELS", b"aa")),
        (Code::KindUnmatched, labels("ANGLES", b"z")),
        (Code::LengthUnit, good().and(text(POINT, "UNITS", " "))),
        (Code::GapUnsigned, good().starting(&reals(&[0.0, 0.0, 0.0, 65535.0]))),
        (Code::GapUnmarked, good().starting(&reals(&[f32::NAN]))),
        (Code::ResidualUnknown, good().starting(&reals(&[1.0, 1.0, 1.0, 1e38]))),
        (Code::EventsIncomplete, good().and(group(3, "EVENT")).and(ints(3, "USED", &[2]))),
        (Code::PlateUnusable, good().and(group(3, "FORCE_PLATFORM")).and(ints(3, "USED", &[1]))),
        (
            Code::PlateType,
            good().and(group(3, "FORCE_PLATFORM")).and(ints(3, "USED", &[1])).and(ints(
                3,
                "TYPE",
                &[21],
            )),
        ),
    ];
    let moved = good().word(9, 4).with(ints(POINT, "DATA_START", &[4])).bytes();
    let others = [
        (Code::LeadingZeros, [vec![0; 700], good().bytes()].concat()),
        (Code::ProcessorCode, patched(515, 1)),
        (Code::BlockCount, patched(514, 0)),
        (Code::BlockCount, patched(514, 9)),
        (Code::GroupLocked, patched(516, -5i8 as u8)),
        (Code::DirtyPadding, patched(1000, 1)),
        (Code::SectionPlace, [&moved[..1024], &[7; 512], &moved[1024..]].concat()),
        (Code::DataExtra, [good().bytes(), vec![1; 600]].concat()),
    ];
    raws.into_iter().map(|(code, raw)| (code, raw.bytes())).chain(others).collect()
}

#[test]
fn each_fault_is_found_survives_a_save_and_is_repaired() {
    let usual = codes(&good().open());
    assert!(
        [Code::LastPointer, Code::Undescribed, Code::Unlocked, Code::MissingRequired]
            .iter()
            .all(|code| usual.contains(code))
    );
    for (code, bytes) in faults() {
        println!("{code}");
        let mut c3d = raw::open(bytes.clone());
        assert!(codes(&c3d).contains(&code) && !usual.contains(&code), "{:?}", c3d.check());
        assert!(c3d.to_bytes().unwrap() == bytes);
        let repaired = assert_repairs(&c3d);
        assert!(
            !code.advice().starts_with("Run `c3dtool repair`") || !codes(&repaired).contains(&code)
        );
        if bytes.windows(5).any(|name| name == b"AFTER") {
            assert_eq!([&c3d, &repaired].map(|c3d| c3d.get::<u8>("POINT:AFTER").unwrap()), [7, 7]);
        }

        let (records, samples) = (c3d.parameters().iter().count(), c3d.read().unwrap());
        c3d.edit().set("ADDED:NOTES", vec!["x".repeat(200); 30]).unwrap();
        assert_eq!(reopened(&c3d).parameters().iter().count(), records + 1);
        assert_same_samples(&reopened(&c3d).read().unwrap(), &samples);
    }
}

#[test]
fn repair_keeps_what_can_be_read_of_cut_and_repeated_parameters() {
    assert_eq!(assert_repairs(&pointing(9, 0).open()).get::<Vec<u8>>("POINT:ODD").unwrap(), [1, 2]);
    assert_eq!(
        assert_repairs(&good().and(ints(POINT, "USED", &[9])).open())
            .get::<u8>("POINT:USED_2")
            .unwrap(),
        9
    );
    assert_eq!(
        assert_repairs(&good().and(ints(9, "LOST", &[1])).open())
            .get::<u8>("UNNAMED_9:LOST")
            .unwrap(),
        1
    );
}

#[test]
fn explain_points_at_the_damaged_byte() {
    let bytes = good().and(parameter(POINT, "NINE", 1, &[1; 9], &[1])).bytes();
    let rank = 516 + good().records.concat().len() + 9;
    let dump = Explanation::of_bytes(&bytes).unwrap().only("point:nine").unwrap().to_string();
    assert!(
        dump.contains("name: NINE") && dump.contains(&format!("^^ byte {rank:#x}: 9 dimensions")),
        "{dump}"
    );

    let cut = Explanation::of_bytes(&bytes[..540]).unwrap();
    assert!(
        cut.to_string().contains("Parameter POINT:USED")
            && cut.to_string().contains("^^ byte 0x21c: the file is cut short"),
        "{cut}"
    );
    assert_eq!(cut.into_failure().unwrap().offset(), Some(540));
}

#[test]
fn no_code_names_a_flag_of_the_command() {
    for code in Code::ALL {
        assert!(!code.summary().contains("--") && !code.advice().contains("--"), "{code}");
    }
}

#[test]
fn the_guide_lists_the_codes_of_the_table() {
    let mut table = "| Code | Severity | Meaning | What to do |\n|---|---|---|---|\n".to_owned();
    for code in Code::ALL {
        writeln!(
            table,
            "| `{code}` | {} | {} | {} |",
            code.severity(),
            code.summary(),
            code.advice()
        )
        .unwrap();
    }
    assert!(
        include_str!("../../src/guide/checking.md").contains(&table),
        "the guide should have this table:\n{table}"
    );
}
