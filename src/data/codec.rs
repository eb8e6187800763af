//! The stored form of samples. A block of another processor's can be turned into Intel's in place,
//! while it is in the cache, so that a loop over samples is written once for each storage.

use super::Storage;
use crate::Processor;

/// The fourth word of a gap.
pub(crate) const GAP: i16 = -1;
/// What some writers store on all three axes of a point that they did not see.
const OCCLUDED: f32 = 9_999_999.0;

pub(crate) fn to_intel(processor: Processor, storage: Storage, bytes: &mut [u8]) {
    match (processor, storage) {
        (Processor::Intel, _) | (Processor::Dec, Storage::Integer) => {}
        (Processor::Dec, Storage::Float) => {
            each(bytes, |float| Processor::Dec.decode_float(float).to_le_bytes())
        }
        (Processor::Mips, Storage::Integer) => {
            each(bytes, |word| u16::from_be_bytes(word).to_le_bytes())
        }
        (Processor::Mips, Storage::Float) => {
            each(bytes, |float| u32::from_be_bytes(float).to_le_bytes())
        }
    }
}

/// The reverse of `to_intel`. The caller has made sure that the processor holds every value.
pub(crate) fn from_intel(processor: Processor, storage: Storage, bytes: &mut [u8]) {
    match (processor, storage) {
        (Processor::Dec, Storage::Float) => {
            each(bytes, |float| Processor::Dec.encode_float_unchecked(f32::from_le_bytes(float)))
        }
        _ => to_intel(processor, storage, bytes),
    }
}

/// Whether DEC holds all these Intel floats.
pub(crate) fn dec_holds(bytes: &[u8]) -> bool {
    // `fold`, unlike `all`, has no early exit to stop it vectorising.
    bytes
        .as_chunks()
        .0
        .iter()
        .fold(true, |all, &float| all & Processor::Dec.holds(f32::from_le_bytes(float)))
}

#[inline]
fn each<const N: usize>(bytes: &mut [u8], convert: impl Fn([u8; N]) -> [u8; N]) {
    for element in bytes.as_chunks_mut().0 {
        *element = convert(*element);
    }
}

#[inline]
pub(crate) fn floats(point: &[u8; 16]) -> [f32; 4] {
    let floats = point.as_chunks().0;
    std::array::from_fn(|axis| f32::from_le_bytes(floats[axis]))
}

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

/// The fourth word of a stored float point: `GAP`, or the cameras and the residual, which are 0
/// where the float is no 16-bit number.
#[inline]
pub(crate) fn fourth_word([x, y, z, word]: [f32; 4]) -> i16 {
    // No branch and no cast, so that loops of this vectorise. Adding 2²³ leaves a float's nearest
    // integer in its low bits, and a product with 0 is 0 only for a finite number.
    const WHOLE: f32 = (1 << 23) as f32;
    let rounded = word + WHOLE;
    let truncated = (rounded.to_bits() as i32 & 0xffff) - i32::from(rounded - WHOLE > word);
    let seen = (x * 0.0 + y * 0.0 + z * 0.0 == 0.0)
        & !((x == OCCLUDED) & (y == OCCLUDED) & (z == OCCLUDED));
    let beyond = if word >= 65536.0 { 0 } else { GAP.into() };
    let word = if (0.0..32768.0).contains(&word) { truncated } else { beyond };
    (if seen { word } else { GAP.into() }) as i16
}

/// Not inlined: as arguments, the slices are known not to overlap, which lets the loops vectorise.
#[inline(never)]
pub(crate) fn fourth_words(points: &[[u8; 16]], words: &mut [i16]) {
    let pairs = points.iter().map(floats).zip(words);
    if are_plain(points) {
        for ([.., fourth], word) in pairs {
            *word = fourth_word([0.0, 0.0, 0.0, fourth]);
        }
    } else {
        for (point, word) in pairs {
            *word = fourth_word(point);
        }
    }
}

/// Whether no float is NaN or huge. Few files spell a gap in the coordinates, and ruling that out
/// at once is quicker than by point.
#[inline]
fn are_plain(points: &[[u8; 16]]) -> bool {
    let floats = points.as_flattened().as_chunks().0.iter();
    floats.fold(true, |all, &float| all & (f32::from_le_bytes(float).abs() < OCCLUDED))
}

/// Whether every point is a position or a gap in the form that the user guide gives.
pub(crate) fn are_standard(points: &[[u8; 16]]) -> bool {
    let is_standard =
        |word: f32| (-32768.0..32768.0).contains(&word) & ((word <= -1.0) | (word >= 0.0));
    are_plain(points) && points.iter().fold(true, |all, point| all & is_standard(floats(point)[3]))
}

/// Whether a position that was given is one, and not a gap.
#[inline]
pub(crate) fn is_seen([x, y, z]: [f32; 3]) -> bool {
    x.is_finite() & y.is_finite() & z.is_finite()
}

/// A point as a float file stores it. A position that is not finite is a gap.
#[inline]
pub(crate) fn float_point([x, y, z]: [f32; 3], word: i16) -> [f32; 4] {
    let seen = is_seen([x, y, z]) & (word >= 0);
    if seen { [x, y, z, word.into()] } else { [0.0, 0.0, 0.0, GAP.into()] }
}

/// A fourth word from its parts. A residual above 0 stays so, since 0 marks a computed point.
pub(crate) fn pack_word(cameras: u8, residual_steps: f64) -> i16 {
    let least = if residual_steps > 0.0 { 1.0 } else { 0.0 };
    i16::from_be_bytes([cameras, residual_steps.round().clamp(least, 255.0) as u8])
}

/// Adding this leaves a number's nearest integer in the low bits of the sum. Unlike `round`, that
/// vectorises on every x86-64.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The nearest integer, for a number that is known to fit 16 bits.
#[inline]
pub(crate) fn nearest_word(number: f64) -> i16 {
    (number + ROUNDER).to_bits() as i16
}

/// The nearest integer, for a number of moderate size.
#[inline]
pub(crate) fn nearest(number: f64) -> f64 {
    (number + ROUNDER) - ROUNDER
}

/// Encodes a sample. One that is too small for a DEC float becomes 0.
pub(crate) fn encode_sample(processor: Processor, value: f32) -> crate::Result<[u8; 4]> {
    processor.encode_float(processor.flush_to_zero(value))
}
