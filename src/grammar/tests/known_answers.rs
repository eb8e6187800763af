//! Bytes whose meaning is known from outside, since a parser and its writer can share a mistake.

use nom_c3d_grammar::Processor::{self, Dec, Intel, Mips};
use nom_c3d_grammar::{self as grammar, ElementType, Writer, nom};

#[test]
fn the_user_guides_point_group() {
    for (processor, pointer) in [(Intel, b"\x17\x00"), (Dec, b"\x17\x00"), (Mips, b"\x00\x17")] {
        let bytes = [&b"\x05\xffPOINT"[..], pointer, b"\x143-D point parameters"].concat();
        let (rest, group) = grammar::group(processor)(&bytes).unwrap();
        assert_eq!(
            (rest, group.id().get(), group.is_locked(), group.pointer().distance()),
            (&[][..], 1, false, 23)
        );
        assert_eq!(
            (&*group.name().text(), &*group.description().text()),
            ("POINT", "3-D point parameters")
        );

        let (name, description) = (
            grammar::Name::new("point").unwrap(),
            grammar::Description::new("3-D point parameters").unwrap(),
        );
        let mut out = Writer::new();
        grammar::GroupRecord::new(processor, group.id(), name, description).write(&mut out);
        assert_eq!(out.bytes(), bytes);
    }
}

#[test]
fn the_user_guides_point_rate() {
    for (processor, pointer, sixty) in [
        (Intel, b"\x0e\x00", b"\x00\x00\x70\x42"),
        (Dec, b"\x0e\x00", b"\x70\x43\x00\x00"),
        (Mips, b"\x00\x0e", b"\x42\x70\x00\x00"),
    ] {
        let bytes = [&b"\xfc\x01RATE"[..], pointer, b"\x04\x00", sixty, b"\x05Video"].concat();
        let (_, rate) = grammar::parameter(processor)(&bytes).unwrap();
        assert_eq!(
            (rate.is_locked(), rate.id().get(), rate.value().element_type()),
            (true, 1, ElementType::Float)
        );
        assert_eq!(rate.value().numbers().collect::<Vec<_>>(), [60.0]);
        assert_eq!(rate.description().text(), "Video");
        assert!(std::ptr::eq(rate.name().bytes(), &bytes[2..6]), "the name is borrowed");
    }
}

#[test]
fn dec_floats_are_exact_at_the_edges() {
    for (bytes, value) in [
        ([0x00, 0x00, 0x00, 0x00], 0.0),
        ([0x80, 0x40, 0x00, 0x00], 1.0),
        ([0x80, 0xc0, 0x00, 0x00], -1.0),
        ([0x49, 0x41, 0xdb, 0x0f], std::f32::consts::PI),
        ([0xff, 0x7f, 0xff, 0xff], (2f64.powi(127) - 2f64.powi(103)) as f32),
        ([0x80, 0x7f, 0x00, 0x00], 2f32.powi(126)),
        ([0x80, 0x01, 0x00, 0x00], f32::MIN_POSITIVE),
        ([0x00, 0x01, 0x00, 0x00], f32::MIN_POSITIVE / 2.0),
        ([0x80, 0x00, 0x00, 0x00], f32::MIN_POSITIVE / 4.0),
    ] {
        assert_eq!(Dec.decode_float(bytes).to_bits(), value.to_bits());
        assert_eq!(Dec.encode_float(value).unwrap(), bytes);
    }
    for zero in [[0x7f, 0x00, 0xff, 0xff], [0x00, 0x80, 0x00, 0x00]] {
        assert_eq!(Dec.decode_float(zero).to_bits(), 0);
    }
    assert_eq!(Dec.encode_float(-0.0).unwrap(), [0; 4]);
    for beyond in [f32::NAN, f32::INFINITY, 2f32.powi(127), f32::MIN_POSITIVE / 8.0] {
        assert!(Dec.encode_float(beyond).is_err());
    }
}

#[test]
fn a_header_in_each_byte_order() {
    for processor in Processor::ALL {
        let word =
            |word: u16| if processor == Mips { word.to_be_bytes() } else { word.to_le_bytes() };
        let one = [[0, 0, 0x80, 0x3f], [0x80, 0x40, 0, 0], [0x3f, 0x80, 0, 0]][processor as usize];
        let mut bytes = [
            &[2, 0x50][..],
            [26, 64, 1, 450, 10].map(word).as_flattened(),
            &one,
            &word(11),
            &word(4),
            &one,
        ]
        .concat();
        bytes.resize(512, 0);
        bytes[298..302].copy_from_slice([12345, 1].map(word).as_flattened());
        bytes[304..308].copy_from_slice(&one);
        bytes[376] = 1;
        bytes[396..400].copy_from_slice(b"RHS ");

        let (rest, header) = grammar::header(processor)(&bytes).unwrap();
        assert!(rest.is_empty());
        let words = [
            header.points(),
            header.analog_values(),
            header.first_frame(),
            header.last_frame(),
            header.largest_gap(),
            header.data_block(),
            header.analog_per_frame(),
        ];
        assert_eq!((words, header.scale(), header.rate()), ([26, 64, 1, 450, 10, 11, 4], 1.0, 1.0));
        let events: Vec<_> = header
            .events()
            .map(|event| (event.time(), event.flag(), event.label().to_owned()))
            .collect();
        assert_eq!(events, [(1.0, 1, "RHS".into())]);
    }
}

#[test]
fn a_fault_names_its_byte_and_cause() {
    for (bytes, offset, cause) in [
        (&b"\x01\x01X\x05\x00\x02\x09"[..], 6, "9 dimensions, but the format allows at most 7"),
        (b"\x01\x01X\x05\x00\x03\x00", 5, "type 3, but the format knows only -1, 1, 2 and 4"),
        (b"\x01\x00X", 1, "group ID 0, but the format allows 1 to 127"),
        (b"\x01\x80X", 1, "group ID 128, but the format allows 1 to 127"),
        (b"\x80\x01X", 0, "a name of 128 characters, but the format allows 1 to 127"),
        (b"\x01\x01X\x05\x00\x04\x00\x00", 7, "the bytes end before the value does"),
    ] {
        let Err(nom::Err::Error(fault)) = grammar::record(Intel)(bytes) else {
            panic!("{bytes:?} parsed")
        };
        assert_eq!((fault.offset_in(bytes), &*fault.to_string()), (offset, cause));
    }
}

#[test]
fn a_processor_code_may_lack_its_83() {
    for (codes, processor) in [([84, 1], Intel), ([85, 2], Dec), ([86, 3], Mips)] {
        for code in codes {
            assert_eq!(
                grammar::section_header(&[1, 0x50, 1, code]).unwrap().1.processor(),
                processor
            );
        }
    }
}

#[test]
fn a_pointer_that_is_one_byte_off_is_told_from_its_opposite() {
    for (record, damage, description) in [
        (&b"\x01\xffA\x06\x00\x02Hi?"[..], grammar::Damage::LongPointer, "Hi"),
        (b"\x01\xffA\x04\x00\x02H", grammar::Damage::ShortPointer, "H"),
    ] {
        let bytes = [b"\x01\x50\x01\x54", record, b"\x01\xfeB\x00\x00\x00"].concat();
        let (_, section) = grammar::section(&bytes).unwrap();
        assert_eq!(Vec::from_iter(section.damage()), [(4..4 + record.len(), damage)]);
        let descriptions: Vec<_> =
            section.records().map(|record| record.description().text()).collect();
        assert_eq!(descriptions, [description, ""]);
    }
}
