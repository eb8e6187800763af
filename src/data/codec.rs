//! How one sample is stored.
//!
//! A point is four numbers, all 16-bit integers or all floats: X, Y, Z and the *fourth word*. The
//! fourth word's high byte has a bit for each of seven cameras that saw the point. Its low byte is
//! the residual (the error of the reconstruction), in steps of the file's scale. A negative fourth
//! word marks a *gap*: the point was not seen in that frame. A float file stores the same 16-bit
//! number, converted to a float.
//!
//! DEC and MIPS files are converted to Intel's number format in place, a block at a time while the
//! block is in the cache. Every other loop over samples therefore only has to know Intel's format.

use super::Storage;
use crate::Processor;

/// The fourth word of a gap.
pub(crate) const GAP: i16 = -1;
/// What some writers store on all three axes of a point that they did not see.
const OCCLUDED: f32 = 9_999_999.0;

/// Converts stored numbers to Intel's format, in place.
pub(crate) fn to_intel(processor: Processor, storage: Storage, bytes: &mut [u8]) {
    match (processor, storage) {
        (Processor::Intel, _) | (Processor::Dec, Storage::Integer) => {}
        (Processor::Dec, Storage::Float) => {
            convert_each(bytes, |float| Processor::Dec.decode_float(float).to_le_bytes())
        }
        (Processor::Mips, Storage::Integer) => {
            convert_each(bytes, |word| u16::from_be_bytes(word).to_le_bytes())
        }
        (Processor::Mips, Storage::Float) => {
            convert_each(bytes, |float| u32::from_be_bytes(float).to_le_bytes())
        }
    }
}

/// The reverse of `to_intel`. For DEC floats, the caller must first check `dec_holds`.
pub(crate) fn from_intel(processor: Processor, storage: Storage, bytes: &mut [u8]) {
    match (processor, storage) {
        (Processor::Dec, Storage::Float) => convert_each(bytes, |float| {
            Processor::Dec.encode_float_unchecked(f32::from_le_bytes(float))
        }),
        _ => to_intel(processor, storage, bytes),
    }
}

/// Whether a DEC float can hold each of these Intel floats. DEC has no NaN or infinity, and its
/// range is smaller.
pub(crate) fn dec_holds(bytes: &[u8]) -> bool {
    // `fold`, unlike `all`, has no early exit to stop it vectorising.
    bytes
        .as_chunks()
        .0
        .iter()
        .fold(true, |all, &float| all & Processor::Dec.holds(f32::from_le_bytes(float)))
}

#[inline]
fn convert_each<const N: usize>(bytes: &mut [u8], convert: impl Fn([u8; N]) -> [u8; N]) {
    for element in bytes.as_chunks_mut().0 {
        *element = convert(*element);
    }
}

/// The four numbers of a point in an Intel float file.
#[inline]
pub(crate) fn floats(point: &[u8; 16]) -> [f32; 4] {
    let floats = point.as_chunks().0;
    std::array::from_fn(|axis| f32::from_le_bytes(floats[axis]))
}

/// The four numbers of a point in an Intel integer file.
#[inline]
pub(crate) fn words(point: &[u8; 8]) -> [i16; 4] {
    let words = point.as_chunks().0;
    std::array::from_fn(|axis| i16::from_le_bytes(words[axis]))
}

#[inline]
pub(crate) fn store_floats(floats: [f32; 4], point: &mut [u8; 16]) {
    point.copy_from_slice(floats.map(f32::to_le_bytes).as_flattened());
}

#[inline]
pub(crate) fn store_words(words: [i16; 4], point: &mut [u8; 8]) {
    point.copy_from_slice(words.map(i16::to_le_bytes).as_flattened());
}

/// The fourth word of a point in a float file, as an integer.
///
/// The result is `GAP` if a coordinate is not finite, if all three are `OCCLUDED`, or if the fourth
/// float is negative as a 16-bit number (below 0, or from 32768 to 65535). A fourth float of 65536
/// or more cannot hold cameras and a residual, so it gives 0: seen, with neither known.
#[inline]
pub(crate) fn fourth_word([x, y, z, word]: [f32; 4]) -> i16 {
    // This avoids branches and float-to-integer casts, so that a loop that calls it vectorises.
    // Adding 2²³ to a float leaves its nearest integer in the low bits of the sum.
    const WHOLE: f32 = (1 << 23) as f32;
    let rounded = word + WHOLE;
    let truncated = (rounded.to_bits() as i32 & 0xffff) - i32::from(rounded - WHOLE > word);
    let seen = is_seen([x, y, z]) & !((x == OCCLUDED) & (y == OCCLUDED) & (z == OCCLUDED));
    let out_of_range = if word >= 65536.0 { 0 } else { GAP.into() };
    let word = if (0.0..32768.0).contains(&word) { truncated } else { out_of_range };
    (if seen { word } else { GAP.into() }) as i16
}

/// Applies `fourth_word` to every point.
///
/// This must not be inlined. The compiler knows that two slice arguments do not overlap, and needs
/// that to vectorise the loops.
#[inline(never)]
pub(crate) fn fourth_words(points: &[[u8; 16]], words: &mut [i16]) {
    let pairs = points.iter().map(floats).zip(words);
    if are_all_moderate(points) {
        for ([.., fourth], word) in pairs {
            *word = fourth_word([0.0, 0.0, 0.0, fourth]);
        }
    } else {
        for (point, word) in pairs {
            *word = fourth_word(point);
        }
    }
}

/// Whether every float is finite and smaller than `OCCLUDED`. Few files mark gaps in the
/// coordinates, and ruling that out for many points at once is faster than testing each point.
#[inline]
fn are_all_moderate(points: &[[u8; 16]]) -> bool {
    let floats = points.as_flattened().as_chunks().0.iter();
    floats.fold(true, |all, &float| all & (f32::from_le_bytes(float).abs() < OCCLUDED))
}

/// Whether every point is stored as the C3D user guide asks: a gap with a fourth float from -32768
/// to -1, and a seen point with one that fits 16 bits. `words` are the results of `fourth_word`.
pub(crate) fn are_standard(points: &[[u8; 16]], words: &[i16]) -> bool {
    points.iter().zip(words).fold(true, |all, (point, &word)| {
        let [.., stored] = floats(point);
        let is_marked_as_gap = (-32768.0..=-1.0).contains(&stored);
        all & (is_marked_as_gap | ((word != GAP) & (stored < 65536.0)))
    })
}

/// Whether all three coordinates are finite. In arrays, a gap is NaN.
#[inline]
pub(crate) fn is_seen([x, y, z]: [f32; 3]) -> bool {
    // A product with 0 is 0 for a finite number, and NaN for any other. This is twice as fast as
    // three calls of `is_finite`.
    x * 0.0 + y * 0.0 + z * 0.0 == 0.0
}

/// A point as a float file stores it. A position that is not finite is a gap.
#[inline]
pub(crate) fn float_point([x, y, z]: [f32; 3], word: i16) -> [f32; 4] {
    let seen = is_seen([x, y, z]) & (word >= 0);
    if seen { [x, y, z, word.into()] } else { [0.0, 0.0, 0.0, GAP.into()] }
}

/// Builds a fourth word from a camera mask and a residual. A small positive residual is rounded up
/// to one step, because a residual of 0 means that the point was computed, not measured.
pub(crate) fn pack_word(cameras: u8, residual_steps: f64) -> i16 {
    let least = if residual_steps > 0.0 { 1.0 } else { 0.0 };
    i16::from_be_bytes([cameras, residual_steps.round().clamp(least, 255.0) as u8])
}

/// The camera mask in a fourth word; 0 for a gap.
#[inline]
pub(crate) fn cameras_in(word: i16) -> u8 {
    word.max(0).to_be_bytes()[0]
}

/// The residual in a fourth word, as a length; 0 for a gap.
#[inline]
pub(crate) fn residual_in(word: i16, step: f32) -> f32 {
    f32::from(word.max(0) & 0xff) * step
}

/// Adding this to a number leaves its nearest integer in the low bits of the sum. Unlike `round`,
/// an addition vectorises on every x86-64 processor.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The nearest integer, for a number that is known to fit 16 bits.
#[inline]
pub(crate) fn nearest_word(number: f64) -> i16 {
    (number + ROUNDER).to_bits() as i16
}

/// The nearest integer, for a number between -2⁵¹ and 2⁵¹.
#[inline]
pub(crate) fn nearest(number: f64) -> f64 {
    (number + ROUNDER) - ROUNDER
}

/// Encodes one float sample. A value that is too small for a DEC float becomes 0.
pub(crate) fn encode_sample(processor: Processor, value: f32) -> crate::Result<[u8; 4]> {
    processor.encode_float(processor.flush_to_zero(value))
}
