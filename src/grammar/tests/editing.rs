//! The exact bytes that edits give.

use nom_c3d_grammar::ErrorKind::{Damaged, Invalid, Limit, NotFound};
use nom_c3d_grammar::Processor::{Dec, Intel, Mips};
use nom_c3d_grammar::*;

use crate::{SECTION_HEADER, assert_refused, bytes_of, section_of, written};

const GROUP_A: &[u8] = b"\x01\xffA\x03\x00\x00";
const GROUP_B: &[u8] = b"\x01\xfeB\x03\x00\x00";
/// Group B as the last record.
const LAST_GROUP_B: &[u8] = b"\x01\xfeB\x00\x00\x00";
/// A:N, the int 7.
const INT_N: &[u8] = b"\x01\x01N\x07\x00\x02\x00\x07\x00\x00";

fn group_b() -> GroupRecord<'static> {
    group(Intel)(GROUP_B).unwrap().1
}

/// A parameter whose record takes `size` bytes.
fn record_of_size(size: usize) -> ParameterRecord<'static> {
    let fixed = 10;
    let rows = (size - fixed) / 255;
    let dimensions = Dimensions::new(&[255, rows]).unwrap();
    let value = Value::new(Intel, ElementType::Byte, dimensions, vec![1; 255 * rows]).unwrap();
    let text = "x".repeat((size - fixed) % 255);
    let description = Description::new(&text).unwrap().into_owned();
    ParameterRecord::new(GroupId::new(1).unwrap(), Name::new("X").unwrap(), value, description)
        .unwrap()
}

#[track_caller]
fn assert_bytes(section: &Section<'_>, parts: &[&[u8]]) {
    assert_eq!(bytes_of(section), [SECTION_HEADER, &parts.concat()].concat());
}

#[test]
fn a_record_is_renamed_described_and_locked() {
    let mut section = section_of(&[GROUP_A, INT_N, &[0; 8]]);
    let (index, n) = section.find_parameter("A", "N").unwrap();
    assert!(!n.is_locked());
    let n = n.clone().with_name(Name::new("no").unwrap()).with_lock(true);
    section.replace(index, n.with_description(Description::new("Hi").unwrap()).unwrap()).unwrap();
    let (index, a) = section.find_group("A").unwrap();
    let a = a.clone().with_lock(true).with_description(Description::new("!").unwrap());
    assert!(a.is_locked());
    section.replace(index, a).unwrap();
    assert_bytes(
        &section,
        &[b"\xff\xffA\x04\x00\x01!", b"\xfe\x01NO\x09\x00\x02\x00\x07\x00\x02Hi", &[0; 4]],
    );
}

#[test]
fn a_records_pointer_follows_its_size() {
    let (_, last) = parameter(Intel)(b"\x01\x01N\x00\x00\x01\x00\x07\x01a").unwrap();
    let described = |text| last.clone().with_description(Description::new(text).unwrap()).unwrap();
    assert_eq!(described("b").pointer().distance(), 0);
    assert_eq!(described("bc").pointer().distance(), 8);

    let (_, last) = group(Intel)(b"\x01\xffA\x00\x00\x01a").unwrap();
    let described = |text| last.clone().with_description(Description::new(text).unwrap());
    assert_eq!(written(|out| described("b").write(out)), b"\x01\xffA\x00\x00\x01b");
    assert_eq!(described("bc").pointer().distance(), 5);

    let too_many = Dimensions::new(&[255, 255, 2]).unwrap();
    let value = Value::new(Intel, ElementType::Byte, too_many, vec![0; 130_050]).unwrap();
    assert_refused(record_of_size(10).with_value(value), Limit, "at most 65535");
}

#[test]
fn old_padding_stays_at_its_offset() {
    let mut section = section_of(&[GROUP_A, INT_N, b"\0old bytes!"]);
    section.remove(1).unwrap();
    assert_bytes(&section, &[GROUP_A, &[0; 10], b"\0old bytes!"]);

    let mut section = section_of(&[GROUP_A, b"\0old bytes!"]);
    section.append(group_b()).unwrap();
    assert_bytes(&section, &[GROUP_A, GROUP_B, b"\0\0es!"]);
}

#[test]
fn the_last_pointer_stays_zero() {
    let mut section = section_of(&[b"\x01\xffA\x00\x00\x00", &[0; 8]]);
    section.append(group_b()).unwrap();
    assert_bytes(&section, &[GROUP_A, LAST_GROUP_B, &[0; 2]]);
    section.remove(1).unwrap();
    assert_bytes(&section, &[b"\x01\xffA\x00\x00\x00", &[0; 8]]);

    let mut section = Section::empty(Intel);
    assert_eq!(bytes_of(&section), [&b"\x01\x50\x01\x54"[..], &[0; 508]].concat());
    section.append(group_b()).unwrap();
    assert_eq!(&bytes_of(&section)[4..10], LAST_GROUP_B);
}

#[test]
fn a_section_grows_by_whole_blocks_once_the_terminator_does_not_fit() {
    for (record_size, blocks) in [(506, 1), (507, 2), (1018, 2), (1019, 3)] {
        let section = Section::new(Intel, [record_of_size(record_size).into()]).unwrap();
        assert_eq!(section.size(), usize::from(blocks) * BLOCK);
        assert_eq!(section.header().blocks(), blocks);
    }
}

#[test]
fn the_block_count_follows_records_into_unused_blocks() {
    // One block is declared, and the samples start two blocks later.
    for (record_size, blocks) in [(500, 1), (502, 1), (503, 2), (1012, 2), (1013, 3)] {
        let mut section = section_of(&[GROUP_A, &[0; 3 * BLOCK - 10]]);
        section.append(record_of_size(record_size)).unwrap();
        assert_eq!((section.header().blocks(), section.size()), (blocks, 3 * BLOCK));
    }
}

#[test]
fn a_wrong_block_count_stays_until_it_is_corrected() {
    let mut bytes = [SECTION_HEADER, GROUP_A, &[0; 2 * BLOCK - 10]].concat();
    bytes[2] = 0;
    let (_, mut parsed) = section(&bytes).unwrap();
    parsed.append(record_of_size(2 * BLOCK - 12)).unwrap();
    assert_eq!((parsed.header().blocks(), parsed.size()), (0, 2 * BLOCK));
    parsed.correct_block_count().unwrap();
    assert_eq!(parsed.header().blocks(), 2);
}

#[test]
fn a_section_has_at_most_255_blocks() {
    let room = 255 * BLOCK - 4 - 2;
    let section_with = |size: usize| {
        let records = [65000, 65000, size - 130_000].map(|size| record_of_size(size).into());
        Section::new(Intel, records)
    };
    let mut full = section_with(room).unwrap();
    assert_eq!((full.header().blocks(), full.size()), (255, 255 * BLOCK));
    full.correct_block_count().unwrap();
    assert_refused(section_with(room + 1), Limit, "would take 256 blocks");

    let before = full.clone();
    assert_refused(full.append(group_b()), Limit, "at most 255 blocks");
    assert_eq!(full, before);
}

#[test]
fn a_section_that_is_too_large_can_use_its_room_and_no_more() {
    let large = written(|out| record_of_size(65000).write(out));
    let mut section = section_of(&[&large, &large, &vec![0; 257 * BLOCK - 130_004]]);
    section.append(record_of_size(257 * BLOCK - 130_006)).unwrap();
    assert_refused(section.append(group_b()), Limit, "258 blocks");
    assert_refused(section.correct_block_count(), Limit, "257 blocks");
}

#[test]
fn a_broken_last_record_needs_room_too() {
    let large = written(|out| record_of_size(65000).write(out));
    // The broken record fills the section, so a new record would push it into block 256.
    let mut broken = b"\x01\x01X\xff\xff\x09".to_vec();
    broken.resize(255 * BLOCK - 130_004, 1);
    assert_refused(section_of(&[&large, &large, &broken]).append(group_b()), Limit, "256 blocks");
}

#[test]
fn a_splice_makes_all_its_edits_or_none() {
    let mut section = section_of(&[GROUP_A, INT_N, &[0; 2]]);
    let mut splice = Splice::new();
    splice.remove(2);
    splice.replace(0, group_b());
    splice.append(record_of_size(10));
    assert!(splice.indexes().eq([0, 2]));
    assert!(splice.records().map(|record| record.name().text()).eq(["B", "X"]));
    assert_refused(section.apply(splice), NotFound, "no entry has index 2; the section has 2");
    assert_bytes(&section, &[GROUP_A, INT_N, &[0; 2]]);
}

#[test]
fn a_conversion_keeps_the_reserved_bytes_and_the_padding() {
    let float = b"\x01\x01F\x00\x00\x04\x00\x00\x00\x70\x42\x00";
    let intel = section_of(&[GROUP_A, INT_N, float, b"old"]);
    let mips = intel.converted(Mips).unwrap();
    let expected = [
        &b"\x07\x09\x01\x56"[..],
        b"\x01\xffA\x00\x03\x00",
        b"\x01\x01N\x00\x07\x02\x00\x00\x07\x00",
        b"\x01\x01F\x00\x00\x04\x00\x42\x70\x00\x00\x00",
        b"old",
    ];
    assert_eq!(bytes_of(&mips), expected.concat());
    assert_eq!(mips.header().reserved(), [7, 9]);
    assert_eq!(mips.converted(Dec).unwrap().converted(Intel).unwrap(), intel);
}

#[test]
fn a_conversion_names_what_stops_it() {
    let nan = b"\x01\x01F\x09\x00\x04\x00\x00\x00\xc0\x7f\x00";
    assert_refused(section_of(&[GROUP_B, GROUP_A, nan]).converted(Dec), Limit, "A:F: a DEC float");
    assert_refused(section_of(&[GROUP_B, nan]).converted(Dec), Limit, "#1:F: a DEC float");
    let unreadable = b"\x01\x01X\x03\x00\x09";
    assert_refused(section_of(&[GROUP_A, unreadable]).converted(Dec), Damaged, "entry 1: type 9");
}

#[test]
fn the_tail_can_be_replaced_but_not_by_a_record() {
    let mut section = section_of(&[GROUP_A, b"\0old"]);
    assert_refused(section.set_tail(GROUP_B.into()), Invalid, "must start with 0");
    section.set_tail(Vec::new()).unwrap();
    assert_eq!(section, section_of(&[GROUP_A]));
    section.set_tail(vec![0; 3]).unwrap();
    assert_eq!(section, section_of(&[GROUP_A, &[0; 3]]));

    let mut section = section_of(&[LAST_GROUP_B]);
    section.set_tail(GROUP_A.into()).unwrap();
    assert_eq!(section, section_of(&[LAST_GROUP_B, GROUP_A]));
}
