//! What a labelling writer says about each field.

use nom_c3d_grammar::*;

use crate::section_of;

/// A line for each field after the section header.
fn fields_of(parts: &[&[u8]]) -> Vec<String> {
    let mut out = Writer::labelling();
    section_of(parts).write(&mut out);
    let line = |field: &Field| format!("{}: {}", field.label(), field.meaning());
    out.fields().iter().skip(3).map(line).collect()
}

#[test]
fn every_field_of_a_record_is_explained() {
    assert_eq!(
        fields_of(&[b"\xff\x01F\x0c\x00\x04\x01\x01\xcd\xcc\xcc\x3d\x02Hz", b"\0\0\0"]),
        [
            "name length: 1, locked",
            "ID: 1: a parameter of group 1",
            "name: F",
            "pointer: 12 bytes to the next record",
            "type: float",
            "rank: 1 dimensions",
            "dimensions: [1]",
            "value: 0.1",
            "description length: 2",
            "description: \"Hz\"",
            "name length: 0: no more records",
            "padding: zeros",
        ]
    );
    let text = fields_of(&[b"\x01\x01T\x00\x00\xff\x02\x02\x02a bc\x00", b"\0?"]);
    assert_eq!(text[3], "pointer: 0: the last record");
    assert_eq!(
        text[7..],
        ["value: \"a\"", "value: \"bc\"", "description length: 0", "padding: kept as found"]
    );
}

#[test]
fn a_damaged_record_is_explained_up_to_the_damage() {
    let labels = |record: &[u8]| fields_of(&[record]).split_off(3);
    assert_eq!(
        labels(b"\x01\x01X\xff\x00\x02\x01\x05?"),
        [
            "pointer: 255 bytes to the next record",
            "type: int",
            "rank: 1 dimensions",
            "dimensions: [5]",
            "unreadable: kept as found"
        ]
    );
    // The length of this group's description must not be taken for a type.
    assert_eq!(
        labels(b"\x01\xffA\xff\x00\x04?"),
        ["pointer: 255 bytes to the next record", "unreadable: kept as found"]
    );
}

#[test]
fn the_section_header_names_its_processor() {
    for (code, meaning, is_standard) in
        [(84, "84: Intel", true), (85, "85: DEC", true), (3, "3: MIPS", false)]
    {
        let (_, header) = section_header(&[1, 0x50, 1, code]).unwrap();
        let mut out = Writer::labelling();
        header.write(&mut out);
        assert_eq!((out.fields()[2].meaning(), header.has_standard_code()), (meaning, is_standard));
    }
}

#[test]
fn a_plain_writer_keeps_no_fields() {
    let mut out = Writer::new();
    ElementType::Int.write(&mut out);
    assert_eq!((out.bytes(), out.fields()), (&[2][..], &[][..]));
}
