//! Tells from its first bytes whether a file is a C3D file, a parameter template, or something that
//! users open by mistake.
//!
//! The second byte of a C3D header is always 0x50, which the format calls the key. The first byte
//! is the block of the parameter section. In a template, the parameter section is itself block 1.

use crate::Result;
use crate::data::Span;
use crate::grammar::{BLOCK, Header};
use crate::report::error;

pub(crate) enum Start {
    /// The header's offset (the number of zero bytes before it), and its 512 bytes, or fewer if the
    /// file ends sooner.
    Header(u64, Vec<u8>),
    /// The file seems to start with a parameter section. Without the key, the only evidence for
    /// that is one byte, so the caller must check that the records parse.
    Template { has_key: bool },
}

pub(crate) fn start(file: &Span<'_>) -> Result<Start> {
    let mut block = file.slice(0..BLOCK as u64).to_vec()?;
    let is_text =
        |bytes: &[u8]| bytes.iter().all(|byte| *byte >= b' ' || byte.is_ascii_whitespace());
    match block[..] {
        [] => return Err(error!(NotC3d, "is empty, not a C3D file")),
        _ if block.starts_with(b"version https://git-lfs") => {
            return Err(error!(
                NotC3d,
                "is a Git LFS pointer, not the C3D file itself; run `git lfs pull` to fetch it"
            ));
        }
        // The byte order marks of UTF-16.
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => return Err(text_file()),
        _ if is_text(&block) => return Err(text_file()),
        [1, Header::KEY, ..] => return Ok(Start::Template { has_key: true }),
        [2..=255, Header::KEY, ..] => return Ok(Start::Header(0, block)),
        // The fourth byte of a parameter section names the processor: Intel, DEC or MIPS.
        [_, _, _, 84..=86, ..] => return Ok(Start::Template { has_key: false }),
        _ => {}
    }
    let mut zeros = 0;
    while block.first() == Some(&0) {
        zeros += block.iter().take_while(|&&byte| byte == 0).count() as u64;
        block = file.slice(zeros..zeros + BLOCK as u64).to_vec()?;
    }
    match block[..] {
        [2..=255, Header::KEY, ..] => Ok(Start::Header(zeros, block)),
        [] => Err(error!(NotC3d, "holds only zeros, so it is not a C3D file")),
        _ => Err(no_key(zeros)),
    }
}

fn text_file() -> crate::Error {
    error!(NotC3d, "is a text file, not a C3D file")
}

pub(crate) fn no_key(header_at: u64) -> crate::Error {
    error!(NotC3d, "is not a C3D file: the second byte of a C3D header is {:#04x}", Header::KEY)
        .at_byte(header_at + 1)
}
