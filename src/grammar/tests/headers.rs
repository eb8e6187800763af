//! Making and changing the file header and its events.

use nom_c3d_grammar::ErrorKind::{Limit, NotFound};
use nom_c3d_grammar::Processor::{Dec, Intel, Mips};
use nom_c3d_grammar::*;

use crate::{assert_refused, written};

const LABEL_KEY: usize = 298;
const EVENT_COUNT: usize = 300;
const TIMES: usize = 304;
const FLAGS: usize = 376;
const LABELS: usize = 396;

fn bytes_of(header: &Header) -> Vec<u8> {
    written(|out| header.write(out))
}

/// An Intel header with events at 1, 2, 3… seconds, whose flags are 11, 12, 13…
fn bytes_with_events(count: u8, labels: &[u8]) -> Vec<u8> {
    let mut bytes = bytes_of(&Header::new(Intel));
    bytes[EVENT_COUNT] = count;
    for slot in 0..usize::from(count.min(18)) {
        bytes[TIMES + 4 * slot..][..4].copy_from_slice(&(slot as f32 + 1.0).to_le_bytes());
        bytes[FLAGS + slot] = 11 + slot as u8;
    }
    bytes[LABELS..][..labels.len()].copy_from_slice(labels);
    bytes
}

fn parsed(bytes: &[u8]) -> Header {
    header(Intel)(bytes).unwrap().1
}

fn events_of(header: &Header) -> Vec<String> {
    let text = |event: HeaderEvent<'_>| {
        format!("{} at {}, flag {}", event.label(), event.time(), event.flag())
    };
    header.events().map(text).collect()
}

#[test]
fn each_setter_changes_its_own_word() {
    let mut header = Header::new(Mips);
    header.set_points(26);
    header.set_analog_values(64);
    header.set_frames(5, 200);
    header.set_scale(-2.0).unwrap();
    header.set_data_block(11);
    header.set_analog_per_frame(4);
    header.set_rate(50.0).unwrap();
    let mut expected =
        b"\x02\x50\0\x1a\0\x40\0\x05\0\xc8\0\0\xc0\0\0\0\0\x0b\0\x04\x42\x48\0\0".to_vec();
    expected.resize(BLOCK, 0);
    expected[LABEL_KEY..][..2].copy_from_slice(&12345u16.to_be_bytes());
    assert_eq!(bytes_of(&header), expected);
    assert_eq!((header.parameter_block(), header.first_frame()), (2, 5));
    assert_eq!((header.scale(), header.rate()), (-2.0, 50.0));
    assert_refused(Header::new(Dec).set_rate(f32::NAN), Limit, "header rate");
}

#[test]
fn labels_have_two_characters_only_without_the_key_and_with_a_blank_at_four() {
    let labels_of = |key: u16, labels: &[u8]| {
        let mut bytes = bytes_with_events(2, labels);
        bytes[LABEL_KEY..][..2].copy_from_slice(&key.to_le_bytes());
        Vec::from_iter(parsed(&bytes).events().map(|event| event.label().to_owned()))
    };
    assert_eq!(labels_of(12345, b"HSTO"), ["HSTO", ""]);
    assert_eq!(labels_of(0, b"HSTO"), ["HS", "TO"]);
    assert_eq!(labels_of(0, b"RHS LTO "), ["RHS", "LTO"]);
}

#[test]
fn a_count_above_18_means_no_events() {
    let full = parsed(&bytes_with_events(18, b""));
    assert_eq!((full.events().count(), full.has_too_many_events()), (18, false));
    let overfull = parsed(&bytes_with_events(19, b"RHS "));
    assert_eq!((overfull.events().count(), overfull.has_too_many_events()), (0, true));
    assert_eq!(overfull.event_slots().count(), 18);
    assert_eq!(overfull.event_slots().next(), Some((1.0, *b"RHS ")));
}

#[test]
fn events_are_changed_and_removed() {
    let mut header = parsed(&bytes_with_events(5, b"AAAABBBBCCCCDDDDEEEE"));
    header.set_event_label(3, "Tå").unwrap();
    header.set_event_label(4, "Strike").unwrap();
    header.set_event_time(4, 0.5).unwrap();
    header.remove_event(2).unwrap();
    assert_eq!(
        events_of(&header),
        ["AAAA at 1, flag 11", "BBBB at 2, flag 12", "T at 4, flag 14", "Stri at 0.5, flag 15"]
    );
    assert_eq!(header.event_slots().nth(4), Some((0.0, [0; 4])));
    assert_eq!(bytes_of(&header)[FLAGS + 4], 0);

    assert_refused(header.remove_event(4), NotFound, "no event in slot 4");
    assert_refused(header.set_event_label(4, ""), NotFound, "no event in slot 4");
    assert_refused(header.set_event_time(4, 0.0), NotFound, "no event in slot 4");
}

#[test]
fn clearing_the_unused_words_keeps_the_events() {
    let clean = bytes_with_events(3, b"AAAABBBBCCCC");
    let mut dirty = clean.clone();
    for unused in [24..298, 302..304, TIMES + 12..FLAGS, FLAGS + 3..LABELS, LABELS + 12..BLOCK] {
        dirty[unused].fill(b'?');
    }
    let mut header = parsed(&dirty);
    header.clear_unused();
    assert_eq!(bytes_of(&header), clean);
}

#[test]
fn only_an_event_in_use_can_stop_a_conversion() {
    let with_nan_in = |slot: usize| {
        let mut bytes = bytes_with_events(2, b"AAAABBBB");
        bytes[TIMES + 4 * slot..][..4].copy_from_slice(&f32::NAN.to_le_bytes());
        parsed(&bytes)
    };
    assert_refused(with_nan_in(1).converted(Dec), Limit, "header event 2");

    let mut intel = with_nan_in(2);
    intel.set_rate(60.0).unwrap();
    let bytes = bytes_of(&intel.converted(Dec).unwrap());
    let (_, dec) = header(Dec)(&bytes).unwrap();
    assert_eq!((events_of(&dec), dec.rate()), (events_of(&intel), 60.0));
}
