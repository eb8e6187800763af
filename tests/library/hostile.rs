//! Every prefix of a small file, and mutations of its header and section.

use nom_c3d::{Processor, Storage};

use crate::support::{exercise, small_file};

/// CI sets `C3D_HOSTILE_STEP=1` here, and so tries every byte.
fn step() -> usize {
    std::env::var("C3D_HOSTILE_STEP").map_or(13, |step| step.parse().unwrap())
}

pub fn exercise_all(bytes: &[u8]) {
    exercise::decode(bytes);
    exercise::rewrite(bytes);
    exercise::edit(bytes);
    exercise::repair(bytes);
    #[cfg(all(feature = "import", feature = "toml"))]
    exercise::import(bytes);
}

#[test]
fn every_prefix_gives_a_result_or_an_error() {
    let bytes = small_file(Processor::Intel, Storage::Float);
    (0..=bytes.len()).step_by(step()).for_each(|length| exercise_all(&bytes[..length]));
}

#[test]
fn every_byte_of_the_header_and_the_records_can_be_wrong() {
    let original = small_file(Processor::Mips, Storage::Integer);
    let records_end = original[..512 * (usize::from(original[17]) - 1)]
        .iter()
        .rposition(|&byte| byte != 0)
        .unwrap();
    for at in (0..24).chain(298..310).chain((512..=records_end).step_by(step())) {
        for byte in [0, 0xff, original[at] ^ 1] {
            let mut bytes = original.clone();
            bytes[at] = byte;
            // The last byte is padding, and chooses the edit.
            *bytes.last_mut().unwrap() = (at as u8).wrapping_add(byte);
            println!("byte {at} = {byte}");
            exercise_all(&bytes);
        }
    }
}
