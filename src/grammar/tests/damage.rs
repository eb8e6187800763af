//! Damaged records: how they are read, and what edits and repairs do with them.

use nom_c3d_grammar::*;

use crate::{assert_refused, bytes_of, section_of};

const GROUP_B: &[u8] = b"\x01\xfeB\x03\x00\x00";
const SWAPPED: &[u8] = b"\x01\xffA\x00\x03\x00";
const STRAY: &[u8] = b"\x01\xffA\xff\x7f\x00";
const LONG: &[u8] = b"\x01\xffA\x05\x00\x00??";
/// The description is declared as 9 bytes, and the pointer leaves room for "Hi".
const CUT_DESCRIPTION: &[u8] = b"\x01\xffA\x05\x00\x09Hi";
/// Two ints are declared, and the pointer leaves room for one and a half.
const CUT_VALUE: &[u8] = b"\x01\x01N\x08\x00\x02\x01\x02\x07\x00\x08";
/// A parameter of type 9.
const UNREADABLE: &[u8] = b"\x01\x01X\x03\x00\x09";

fn damage_of(section: &Section<'_>) -> Vec<Damage> {
    section.damage().map(|(_, damage)| damage).collect()
}

fn first_record<'a>(section: &Section<'a>) -> Record<'a> {
    section.records().next().unwrap().clone()
}

#[test]
fn each_kind_of_damage_is_named_and_the_next_record_is_found() {
    for (bytes, damage) in [
        (SWAPPED, Damage::SwappedPointer),
        (STRAY, Damage::StrayPointer),
        (b"\x01\xffA\x01\x00\x00", Damage::StrayPointer),
        (LONG, Damage::LongPointer),
        (CUT_DESCRIPTION, Damage::ShortPointer),
        (CUT_VALUE, Damage::ShortPointer),
        (b"\x01\xffA\x02\x00", Damage::ShortPointer),
    ] {
        let section = section_of(&[bytes, GROUP_B, &[0; 20]]);
        assert_eq!(Vec::from_iter(section.damage()), [(4..4 + bytes.len(), damage)]);
        let (range, last) = section.records_with_ranges().last().unwrap();
        assert_eq!((range.start, &*last.name().text()), (4 + bytes.len(), "B"));
        assert_eq!(section.records_end(), range.end);
    }
    let section = section_of(&[UNREADABLE, GROUP_B]);
    assert!(matches!(damage_of(&section)[..], [Damage::Unreadable(_)]));
    assert_eq!(section.find_group("B").unwrap().0, 1);
}

#[test]
fn each_ending_is_told_apart() {
    for (tail, ending) in [
        (&b"\x01\xffA\x00\x00\x00?"[..], Ending::ZeroPointer),
        (b"\0?", Ending::ZeroNameLength),
        (b"", Ending::Unmarked),
    ] {
        let section = section_of(&[GROUP_B, tail]);
        assert_eq!(section.ending(), &ending);
        assert_eq!(ending.is_marked(), !tail.is_empty());
        assert_eq!(damage_of(&section), []);
    }
    let section = section_of(&[GROUP_B, b"\x05\x01NA"]);
    assert!(matches!(section.ending(), Ending::Broken(fault) if fault.is_cut_short()));
    assert_eq!(section.tail(), b"\x05\x01NA");
}

#[test]
fn an_edit_of_the_same_size_keeps_the_damage() {
    for bytes in [SWAPPED, STRAY, LONG, CUT_DESCRIPTION, CUT_VALUE] {
        let mut section = section_of(&[bytes, GROUP_B, &[0; 20]]);
        let mut expected = bytes_of(&section);
        section.replace(0, first_record(&section).with_lock(true)).unwrap();
        expected[4] = 0xff;
        assert_eq!(bytes_of(&section), expected);
    }
    let mut section = section_of(&[b"\x01\xffA\x00\x04\x01a", GROUP_B]);
    let described = first_record(&section).with_description(Description::new("b").unwrap());
    section.replace(0, described.unwrap()).unwrap();
    assert_eq!(section, section_of(&[b"\x01\xffA\x00\x04\x01b", GROUP_B]));
}

#[test]
fn a_value_of_another_type_and_the_same_size_keeps_the_padding() {
    let mut section = section_of(&[b"\x01\x01N\x0a\x00\x02\x01\x01\x07\x00\x00??", GROUP_B]);
    let Record::Parameter(one_int) = first_record(&section) else { unreachable!() };
    let two = Dimensions::new(&[2]).unwrap();
    let bytes = Value::from_numbers(Processor::Intel, ElementType::Byte, two, &[3.0, 4.0]).unwrap();
    section.replace(0, one_int.with_value(bytes).unwrap()).unwrap();
    assert_eq!(section, section_of(&[b"\x01\x01N\x0a\x00\x01\x01\x02\x03\x04\x00??", GROUP_B]));
}

#[test]
fn a_new_description_makes_a_cut_record_whole() {
    let mut section = section_of(&[CUT_DESCRIPTION, GROUP_B]);
    let described = first_record(&section).with_description(Description::new("Ho").unwrap());
    section.replace(0, described.unwrap()).unwrap();
    assert_eq!(section, section_of(&[b"\x01\xffA\x05\x00\x02Ho", GROUP_B]));
}

#[test]
fn a_whole_value_of_the_same_size_makes_a_cut_record_whole() {
    let mut section = section_of(&[CUT_VALUE, GROUP_B]);
    let Record::Parameter(cut) = first_record(&section) else { unreachable!() };
    assert!(!cut.value().is_whole());
    assert_refused(cut.clone().with_value(cut.value().clone()), ErrorKind::Invalid, "fewer");

    let one = Dimensions::new(&[1]).unwrap();
    let value = Value::from_numbers(Processor::Intel, ElementType::Int, one, &[7.0]).unwrap();
    section.replace(0, cut.with_value(value).unwrap()).unwrap();
    assert_eq!(section, section_of(&[b"\x01\x01N\x08\x00\x02\x01\x01\x07\x00\x00", GROUP_B]));
}

#[test]
fn pointers_are_corrected_only_where_an_edit_makes_them_dangerous() {
    let damaged = || section_of(&[SWAPPED, STRAY, LONG, GROUP_B, &[0; 20]]);
    let (_, group) = record(Processor::Intel)(GROUP_B).unwrap();

    let mut section = damaged();
    section.correct_stray_pointers();
    assert_eq!(damage_of(&section), [Damage::SwappedPointer, Damage::LongPointer]);

    let mut section = damaged();
    section.remove(3).unwrap();
    assert_eq!(damage_of(&section), [Damage::SwappedPointer, Damage::LongPointer]);

    let mut section = damaged();
    section.append(group).unwrap();
    assert_eq!(damage_of(&section), [Damage::LongPointer]);
}

#[test]
fn a_broken_last_record_moves_behind_the_terminator() {
    let mut section = section_of(&[GROUP_B, GROUP_B, b"\x05\x01NA"]);
    section.remove(0).unwrap();
    assert_eq!(section, section_of(&[GROUP_B, b"\0\0\x05\x01NA\0\0\0\0"]));
}

#[test]
fn a_repair_drops_what_cannot_be_read() {
    let section = section_of(&[UNREADABLE, SWAPPED, b"\x05\x01NA"]).repaired().unwrap();
    assert_eq!(section, section_of(&[b"\x01\xffA\x03\x00\x00", &[0; 10]]));

    let section = section_of(&[SWAPPED, b"\0old"]).repaired().unwrap();
    assert_eq!(section, section_of(&[b"\x01\xffA\x03\x00\x00", b"\0old"]));

    for tail in [&b""[..], b"\x05"] {
        let section = section_of(&[GROUP_B, tail]).repaired().unwrap();
        assert_eq!(section, section_of(&[GROUP_B, &[0; BLOCK - 10]]));
    }
}

#[test]
fn a_conversion_marks_the_end_of_the_records() {
    let section = section_of(&[GROUP_B]).converted(Processor::Intel).unwrap();
    assert_eq!(section, section_of(&[GROUP_B, &[0; BLOCK - 10]]));
}

#[test]
fn a_repair_declares_the_elements_that_a_cut_value_has() {
    // The type and the declared extents, the bytes that are there, and then the same when repaired.
    for (element_type, declared, present, extents, elements) in [
        (
            2,
            &[3, 4, 2][..],
            &[1; 10][..],
            &[3, 2, 1][..],
            &[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0][..],
        ),
        (0xff, &[3, 4], b"abcd", &[3, 2], b"abcd  "),
        (1, &[5], &[1, 2], &[2], &[1, 2]),
        (4, &[], &[1], &[0], &[]),
    ] {
        let body = [&[element_type, declared.len() as u8], declared, present].concat();
        let cut = [b"\x01\x01N", &[2 + body.len() as u8, 0][..], &body].concat();
        let section = section_of(&[&cut, GROUP_B]).repaired().unwrap();
        let Record::Parameter(whole) = first_record(&section) else { unreachable!() };
        assert_eq!(whole.value().dimensions().extents(), extents);
        assert_eq!(whole.value().bytes(), elements);
    }
}
