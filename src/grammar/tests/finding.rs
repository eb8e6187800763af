//! Finding the section in a file, and records in the section.

use nom_c3d_grammar::ErrorKind::{Damaged, NotC3d, NotFound};
use nom_c3d_grammar::*;

use crate::{assert_refused, section_of};

fn group(id: u8, name: &[u8]) -> Vec<u8> {
    [&[name.len() as u8, id.wrapping_neg()], name, b"\x03\x00\x00"].concat()
}

fn parameter(id: u8, name: &[u8]) -> Vec<u8> {
    [&[name.len() as u8, id], name, b"\x06\x00\x01\x00\x07\x00"].concat()
}

/// Six blocks, with the section at block 3.
fn file(data_block: u8, declared_blocks: u8) -> Vec<u8> {
    let mut file = vec![0; 6 * BLOCK];
    file[..2].copy_from_slice(&[3, 0x50]);
    file[16] = data_block;
    file[2 * BLOCK..][..4].copy_from_slice(&[1, 0x50, declared_blocks, 84]);
    file
}

#[test]
fn the_section_ends_where_the_samples_start() {
    assert_eq!(find_section(&file(6, 1)).unwrap(), 2 * BLOCK..5 * BLOCK);
    assert_eq!(find_section(&file(7, 1)).unwrap(), 2 * BLOCK..6 * BLOCK);
    let after_zeros = [vec![0; 5], file(6, 1)].concat();
    assert_eq!(find_section(&after_zeros).unwrap(), 2 * BLOCK + 5..5 * BLOCK + 5);
}

#[test]
fn the_block_count_decides_if_the_header_does_not_locate_the_samples() {
    for data_block in [0, 3, 8] {
        assert_eq!(find_section(&file(data_block, 3)).unwrap(), 2 * BLOCK..5 * BLOCK);
    }
    assert_eq!(find_section(&file(0, 0)).unwrap(), 2 * BLOCK..3 * BLOCK);
    assert_eq!(find_section(&file(0, 9)).unwrap(), 2 * BLOCK..6 * BLOCK);
}

#[test]
fn other_files_are_refused() {
    for other in [&b""[..], b"\0\0", b"PK\x03\x04", b"\x01\x50\x01\x54"] {
        assert_refused(find_section(other), NotC3d, "not the header of a C3D file");
    }
    assert_refused(find_section(&file(6, 1)[..700]), Damaged, "byte 0x400: the bytes end");
}

#[test]
fn the_closest_name_wins_and_then_the_first() {
    let section = section_of(&[
        &parameter(2, b"$Mass"),
        &parameter(2, b"Mass"),
        &parameter(2, b"MASS"),
        &parameter(1, b"MASS"),
        &parameter(1, b"AGE"),
        &group(1, b"Body"),
        &group(2, b"BODY"),
        &group(3, b"LAB"),
    ]);
    let index_of = |group, name| section.find_parameter(group, name).unwrap().0;
    assert_eq!(index_of("BODY", "$Mass"), 0);
    assert_eq!(index_of("BODY", "mass"), 1);
    assert_eq!(index_of("BODY", "MASS"), 2);
    assert_eq!(index_of("Body", "MASS"), 3);
    assert_eq!(index_of("BODY", "AGE"), 4);
    assert_eq!(["body", "BODY"].map(|name| section.find_group(name).unwrap().0), [5, 6]);
    assert_refused(section.find_parameter("LAB", "AGE"), NotFound, "LAB:AGE: no such parameter");
    assert_refused(section.find_group("AGE"), NotFound, "AGE: no such group");
}

#[test]
fn names_match_without_case_and_punctuation() {
    for (stored, wanted, expected) in [
        (&b"L\xe4nge"[..], "LÄNGE", Some(NameMatch::OtherCase)),
        (b"L\xe4nge", "Lnge", None),
        (b"Leg length", "LEGLENGTH", Some(NameMatch::OtherPunctuation)),
        (b"$", "$", Some(NameMatch::Exact)),
        (b"$", "-", None),
    ] {
        assert_eq!(Name::from_bytes(stored).unwrap().matches(wanted), expected, "{wanted}");
    }
}

#[test]
fn a_new_group_takes_the_id_of_no_group_and_of_no_orphan() {
    let section = section_of(&[&group(1, b"A"), &parameter(3, b"ORPHAN")]);
    let unused: Vec<_> = section.unused_ids().map(GroupId::get).collect();
    assert_eq!((&unused[..2], unused.len()), (&[2, 4][..], 125));
}
