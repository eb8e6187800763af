//! Making names, descriptions and values, and reading values.

use nom_c3d_grammar::ElementType::{Byte, Char, Float, Int};
use nom_c3d_grammar::ErrorKind::{Invalid, Limit, Mismatch};
use nom_c3d_grammar::Processor::{Dec, Intel, Mips};
use nom_c3d_grammar::*;

use crate::assert_refused;

fn dimensions_of(extents: &[usize]) -> Dimensions {
    Dimensions::new(extents).unwrap()
}

fn scalar(element_type: ElementType, number: f64) -> Result<Value<'static>> {
    Value::from_numbers(Mips, element_type, Dimensions::default(), &[number])
}

#[test]
fn a_new_name_obeys_the_user_guide() {
    assert_eq!(Name::new("a_1").unwrap().to_string(), "A_1");
    for name in ["1A", "_A", "A B", "Å"] {
        assert_refused(Name::new(name), Invalid, "not a valid name");
    }
    assert_refused(Name::new(""), Limit, "1 to 127");
    assert_refused(Name::from_bytes(&[b'A'; 128]), Limit, "1 to 127");
}

#[test]
fn descriptions_and_dimensions_have_limits() {
    assert_eq!(Description::from_bytes(&[0xe5; 255]).unwrap().text(), "å".repeat(255));
    assert_refused(Description::new(&"å".repeat(128)), Limit, "256 bytes");
    assert_refused(Dimensions::new(&[1; 8]), Limit, "at most 7");
    assert_refused(Dimensions::new(&[256]), Limit, "at most 255");
    assert_eq!(dimensions_of(&[3, 255]).to_vec(), [3, 255]);
}

#[test]
fn records_are_compared_and_shown_by_their_bytes() {
    let borrowed = Description::new("a\n").unwrap();
    assert_eq!(borrowed, borrowed.clone().into_owned());
    assert_ne!(borrowed, Description::new("b\n").unwrap());
    assert_eq!(format!("{borrowed:?}"), r#"Description(b"a\n")"#);
}

#[test]
fn a_byte_or_an_int_takes_the_numbers_of_both_signs() {
    assert_eq!(Byte.signed_range(), Some(-128.0..=127.0));
    assert_eq!(Byte.unsigned_range(), Some(0.0..=255.0));
    assert_eq!(Int.signed_range(), Some(-32768.0..=32767.0));
    assert_eq!(Int.unsigned_range(), Some(0.0..=65535.0));
    assert_eq!([Char.signed_range(), Float.unsigned_range()], [None, None]);
    assert_eq!([-1.0, 0.0, 1.0].map(|number| Int.as_unsigned(number)), [65535.0, 0.0, 1.0]);

    for (element_type, number, bytes, signed) in [
        (Byte, -128.0, &[0x80][..], -128.0),
        (Byte, 255.0, &[0xff], -1.0),
        (Int, -32768.0, &[0x80, 0], -32768.0),
        (Int, 65535.0, &[0xff, 0xff], -1.0),
        (Float, 0.0, &[0; 4], 0.0),
        (Float, f64::INFINITY, &[0x7f, 0x80, 0, 0], f64::INFINITY),
    ] {
        let value = scalar(element_type, number).unwrap();
        assert_eq!((value.bytes(), value.processor()), (bytes, Mips));
        assert!(value.numbers().eq([signed]));
    }
}

#[test]
fn a_number_is_never_bent_to_fit() {
    for (element_type, number) in [(Byte, -129.0), (Byte, 256.0), (Int, -32769.0), (Int, 65536.0)] {
        assert_refused(scalar(element_type, number), Limit, "does not fit the type");
    }
    assert_refused(scalar(Int, 0.5), Mismatch, "cannot hold 0.5");
    assert_refused(scalar(Int, f64::NAN), Mismatch, "cannot hold NaN");
    assert_refused(scalar(Float, 1e39), Limit, "does not fit a float");
    assert_refused(scalar(Float, 1e-46), Limit, "does not fit a float");
    assert_refused(scalar(Char, 1.0), Mismatch, "holds no numbers");
    let two = dimensions_of(&[2]);
    assert_refused(Value::from_numbers(Intel, Int, two, &[1.0]), Invalid, "int[2] takes 4 bytes");
}

#[test]
fn strings_are_padded_to_the_first_dimension() {
    let value = Value::from_strings(Intel, dimensions_of(&[3, 2]), &["abc", "å"]).unwrap();
    assert!(value.strings().eq([b"abc", b"\xc3\xa5 "]));
    assert_eq!(value.numbers().count(), 0);
    assert_eq!(scalar(Byte, 65.0).unwrap().strings().count(), 0);

    let one_character = Value::from_strings(Intel, Dimensions::default(), &["a"]).unwrap();
    assert!(one_character.strings().eq([b"a"]));
    assert_refused(Value::from_strings(Intel, dimensions_of(&[2]), &["abc"]), Limit, "3 bytes");
    assert_refused(Value::from_strings(Intel, dimensions_of(&[2]), &["a", "b"]), Invalid, "not 2");
    assert_refused(Value::from_strings(Intel, dimensions_of(&[0, 2]), &[""]), Invalid, "2 strings");
}

#[test]
fn at_most_255_empty_strings_are_read() {
    for (extents, count) in [(&[0][..], 1), (&[0, 255], 255), (&[0, 16, 16], 0)] {
        let value = Value::new(Intel, Char, dimensions_of(extents), &[][..]).unwrap();
        assert_eq!(value.strings().count(), count);
    }
}

#[test]
fn text_loses_only_its_padding() {
    for (bytes, text) in [(&b"\0 a\0b \0"[..], "a\0b"), (b" \0", ""), (b"\x80", "€")] {
        assert_eq!(text::trimmed(bytes), text);
    }
}

#[test]
fn only_dec_flushes_small_floats_to_zero() {
    let smallest = f32::MIN_POSITIVE / 4.0;
    assert_eq!(Dec.flush_to_zero(smallest), smallest);
    assert_eq!(Dec.flush_to_zero(-smallest.next_down()), 0.0);
    assert_eq!(Intel.flush_to_zero(smallest.next_down()), smallest.next_down());
    assert!(Intel.holds(f32::INFINITY) && Intel.holds(0.0) && !Dec.holds(smallest.next_down()));
}
