//! What faults and errors say.

use std::io;
use std::path::Path;

use nom_c3d_grammar::nom::Finish;
use nom_c3d_grammar::nom::bytes::complete::tag;
use nom_c3d_grammar::nom::combinator::all_consuming;
use nom_c3d_grammar::nom::error::context;
use nom_c3d_grammar::*;

#[test]
fn an_error_keeps_the_first_file_and_place_that_it_is_given() {
    let error = Error::new(ErrorKind::Limit, "too long").followed_by("!").with_remedy(Remedy::Rate);
    assert_eq!((error.to_string(), error.remedy()), ("too long!".into(), Some(Remedy::Rate)));

    let error = error.at("A:B").at("C").at_byte(16).at_byte(2).in_file("a.c3d").in_file("b.c3d");
    assert_eq!(error.to_string(), "a.c3d: byte 0x10, A:B: too long!");
    assert_eq!(
        (error.path(), error.offset(), error.place(), error.message()),
        (Some(Path::new("a.c3d")), Some(16), Some("A:B"), "too long!")
    );
}

#[test]
fn an_io_error_is_kept() {
    let error = Error::from(io::Error::from(io::ErrorKind::NotFound));
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(error.io_error().map(io::Error::kind), Some(io::ErrorKind::NotFound));
}

#[test]
fn missing_bytes_are_told_from_surplus_ones() {
    for (bytes, cause, is_cut_short) in [
        (&b"\x01a"[..1], "the bytes end before the description does", true),
        (b"\x02a", "the bytes end before the description does", true),
        (b"\x00a", "1 byte left over", false),
        (b"\x00ab", "2 bytes left over", false),
    ] {
        let fault = all_consuming(description)(bytes).finish().unwrap_err();
        assert_eq!((&*fault.to_string(), fault.is_cut_short()), (cause, is_cut_short));
    }
}

#[test]
fn a_consumers_own_parser_can_name_its_field() {
    let own = |input| -> Parsed<'_, u8> { context("key", nom::number::complete::u8)(input) };
    assert_eq!(own(b"").finish().unwrap_err().to_string(), "the bytes end before the key does");

    let own = |input| -> Parsed<'_, &[u8]> { context("key", tag(b"P"))(input) };
    let error = Error::from(own(b"Q").unwrap_err());
    assert_eq!((error.kind(), error.message()), (ErrorKind::Damaged, "the key fails Tag"));
}

#[test]
fn an_unknown_processor_is_named() {
    let fault = section_header(&[1, 0x50, 1, 83]).finish().unwrap_err();
    assert!(fault.to_string().starts_with("processor code 83, but the format knows 84"));
}

#[cfg(feature = "serde")]
#[test]
fn serde_can_make_errors() {
    use serde::{de, ser};
    let missing = <Error as de::Error>::missing_field("mass");
    assert_eq!((missing.kind(), missing.message()), (ErrorKind::NotFound, "has no parameter MASS"));
    assert_eq!(<Error as de::Error>::custom("").kind(), ErrorKind::Mismatch);
    assert_eq!(<Error as ser::Error>::custom("").kind(), ErrorKind::Invalid);
}
