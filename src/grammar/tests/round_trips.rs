//! Parsing and writing undo each other.

use nom_c3d_grammar::*;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::strategies::{
    damaged_sections, element_types, ids, names, processors, records, sections,
};
use crate::{config, written};

/// Writing and then parsing gives the value back, and takes all of the bytes.
macro_rules! assert_parses_back {
    ($value:expr, $parser:expr) => {{
        let bytes = written(|out| $value.write(out));
        prop_assert_eq!($parser(&bytes), Ok((&[][..], $value.clone())));
    }};
}

/// If the bytes parse, writing the result gives back the bytes that were taken.
macro_rules! assert_writes_back {
    ($bytes:expr, $($parser:expr),+) => {$(
        if let Ok((rest, value)) = $parser(&$bytes[..]) {
            prop_assert_eq!(written(|out| value.write(out)), &$bytes[..$bytes.len() - rest.len()]);
        }
    )+};
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn small_productions_parse_back(
        processor in processors(),
        locked: bool,
        id in ids(),
        text in names(),
        distance: u16,
        blocks: u8,
        kind in element_types(), extents in vec(0..=255usize, 0..=7), about in "\\PC{0,60}",
    ) {
        assert_parses_back!(text.length(locked), name_length);
        assert_parses_back!(text, name(text.length(locked)));
        assert_parses_back!(SignedId::Group(id), signed_id);
        assert_parses_back!(SignedId::Parameter(id), signed_id);
        assert_parses_back!(Pointer::new(processor, distance), pointer(processor));
        assert_parses_back!(kind, element_type);
        assert_parses_back!(Dimensions::new(&extents).unwrap(), dimensions);
        assert_parses_back!(Description::new(&about).unwrap(), description);
        assert_parses_back!(SectionHeader::new(processor, blocks), section_header);
    }

    #[test]
    fn records_parse_back(
        (processor, whole) in processors()
            .prop_flat_map(|processor| (Just(processor), records(processor))),
    ) {
        assert_parses_back!(whole, record(processor));
        match &whole {
            Record::Group(inner) => assert_parses_back!(inner, group(processor)),
            Record::Parameter(inner) => {
                assert_parses_back!(inner, parameter(processor));
                let stored = inner.value();
                assert_parses_back!(
                    stored,
                    value(processor, stored.element_type(), stored.dimensions())
                );
            }
        }
    }

    #[test]
    fn sections_parse_back(whole in sections()) {
        assert_parses_back!(whole, section);
    }

    #[test]
    fn headers_go_both_ways(processor in processors(), bytes in vec(any::<u8>(), 512)) {
        let (_, parsed) = header(processor)(&bytes).unwrap();
        prop_assert_eq!(written(|out| parsed.write(out)), &bytes[..]);
        assert_parses_back!(parsed, header(processor));
        prop_assert!(header(processor)(&bytes[..511]).is_err());
    }

    #[test]
    fn any_bytes_that_parse_write_back(
        processor in processors(),
        bytes in vec(prop_oneof![3 => 0..5u8, 1 => any::<u8>()], 0..300),
    ) {
        assert_writes_back!(
            bytes,
            name_length,
            signed_id,
            pointer(processor),
            element_type,
            dimensions,
            description
        );
        assert_writes_back!(
            bytes,
            group(processor),
            parameter(processor),
            record(processor),
            section_header,
            section,
            header(processor)
        );
    }

    #[test]
    fn damaged_sections_write_back_with_every_byte_labelled(bytes in damaged_sections()) {
        let (_, parsed) = section(&bytes).unwrap();
        prop_assert_eq!(written(|out| parsed.write(out)), &bytes[..]);
        prop_assert_eq!(parsed.size(), bytes.len());
        for (range, entry) in parsed.entries_with_ranges() {
            prop_assert_eq!(written(|out| entry.write(out)), &bytes[range]);
        }
        let mut out = Writer::labelling();
        parsed.into_owned().write(&mut out);
        prop_assert_eq!(out.bytes(), &bytes[..]);
        prop_assert!(out.fields().iter().flat_map(Field::range).eq(0..bytes.len()));
    }

    #[test]
    fn dec_floats_follow_the_vax_formula(bytes: [u8; 4]) {
        let (high, low) =
            (u16::from_le_bytes([bytes[0], bytes[1]]), u16::from_le_bytes([bytes[2], bytes[3]]));
        let (sign, exponent) =
            (if high >> 15 == 1 { -1.0 } else { 1.0 }, i32::from(high >> 7 & 0xff));
        let fraction = f64::from(0x80_0000 | u32::from(high & 0x7f) << 16 | u32::from(low))
            / f64::from(1 << 24);
        let wanted = if exponent == 0 { 0.0 } else { sign * fraction * 2f64.powi(exponent - 128) };
        let (_, parsed) = float(Processor::Dec)(&bytes).unwrap();
        prop_assert_eq!(parsed.get(), wanted as f32);
        prop_assert_eq!(written(|out| parsed.write("float", out)), bytes);
        if exponent > 2 {
            prop_assert_eq!(Float::new(Processor::Dec, parsed.get()).unwrap(), parsed);
        }
    }
}
