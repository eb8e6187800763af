//! The part of MATLAB's MAT-file format, level 5, that a trial needs: doubles, text, cells and
//! structs, without compression.
//!
//! A file is a header and then one element for each variable. An element is its type, its size and
//! its bytes, padded to a multiple of 8. An array is an element that holds further elements: its
//! class, its dimensions, its name and its contents.

use std::io::{self, BufWriter, Write};

/// MATLAB and Octave hold the size of a variable, and each dimension, in a signed 32-bit number.
pub(super) const LARGEST_SIZE: u64 = i32::MAX as u64;

const HEADER_TEXT: &str = "MATLAB 5.0 MAT-file, written by nom-c3d";
/// The type and the size that start an element.
const TAG_SIZE: u64 = 8;

#[derive(Clone, Copy)]
enum ElementType {
    Int8 = 1,
    Int32 = 5,
    Uint32 = 6,
    Double = 9,
    Array = 14,
    Utf16 = 17,
}

#[derive(Clone, Copy)]
enum Class {
    Cell = 1,
    Struct = 2,
    Char = 4,
    Double = 6,
}

type Output<'a> = BufWriter<&'a mut dyn Write>;
type WriteNumbers<'a> = Box<dyn FnOnce(&mut Output<'_>) -> io::Result<()> + 'a>;

/// A MATLAB array. Its items are in MATLAB's order: the first dimension varies fastest.
pub(super) struct Array<'a> {
    dimensions: Vec<usize>,
    contents: Contents<'a>,
}

enum Contents<'a> {
    /// The numbers are computed while they are written, so they take no memory.
    Doubles(WriteNumbers<'a>),
    Text(String),
    Cells(Vec<Array<'a>>),
    /// `values` has every field of the first struct, then every field of the second, and so on.
    Structs {
        fields: Vec<String>,
        values: Vec<Array<'a>>,
    },
}

impl<'a> Array<'a> {
    /// MATLAB has no array of fewer than two dimensions, so a list becomes a column.
    fn new(dimensions: &[usize], contents: Contents<'a>) -> Self {
        let mut dimensions = dimensions.to_vec();
        dimensions.resize(dimensions.len().max(2), 1);
        Self { dimensions, contents }
    }

    /// `numbers` must yield as many numbers as `dimensions` declare.
    pub(super) fn doubles(
        dimensions: &[usize],
        numbers: impl IntoIterator<Item: Into<f64>> + 'a,
    ) -> Self {
        let write = |out: &mut Output<'_>| {
            numbers.into_iter().try_for_each(|number| out.write_all(&number.into().to_le_bytes()))
        };
        Self::new(dimensions, Contents::Doubles(Box::new(write)))
    }

    pub(super) fn number(number: impl Into<f64>) -> Self {
        Self::doubles(&[], [number.into()])
    }

    /// A row of characters; without any, it is 0 x 0 like MATLAB's `''`.
    pub(super) fn text(text: &str) -> Self {
        let length = text.chars().count();
        Self::new(&[length.min(1), length], Contents::Text(text.into()))
    }

    /// A cell for each text.
    pub(super) fn texts(dimensions: &[usize], texts: &[String]) -> Self {
        Self::new(dimensions, Contents::Cells(texts.iter().map(|text| Self::text(text)).collect()))
    }

    /// One struct. Its field names must be valid in MATLAB, and distinct.
    pub(super) fn structure(fields: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        let (fields, values) = fields.into_iter().map(|(name, value)| (name.into(), value)).unzip();
        Self::new(&[], Contents::Structs { fields, values })
    }

    /// A column of structs that have the same fields.
    pub(super) fn structures<const N: usize>(fields: [&str; N], structs: Vec<[Self; N]>) -> Self {
        let dimensions = [structs.len()];
        let fields = fields.map(String::from).into();
        Self::new(&dimensions, Contents::Structs { fields, values: structs.into_flattened() })
    }

    /// How many of the characters in this array's texts will be written as U+FFFD.
    pub(super) fn replaced_characters(&self) -> usize {
        match &self.contents {
            Contents::Doubles(_) => 0,
            Contents::Text(text) => text.chars().filter(|letter| letter.len_utf16() > 1).count(),
            Contents::Cells(values) | Contents::Structs { values, .. } => {
                values.iter().map(Self::replaced_characters).sum()
            }
        }
    }

    /// The size in bytes of the array's element, including its tag. Only a top-level variable has a
    /// `name`; for an array nested in another, pass `""`.
    pub(super) fn size(&self, name: &str) -> u64 {
        let contents = match &self.contents {
            Contents::Doubles(_) => element_size(8 * self.count()),
            Contents::Text(_) => element_size(2 * self.count()),
            Contents::Cells(values) => values.iter().map(|value| value.size("")).sum(),
            Contents::Structs { fields, values } => {
                let names = element_size((fields.len() * name_width(fields)) as u64);
                TAG_SIZE + names + values.iter().map(|value| value.size("")).sum::<u64>()
            }
        };
        let class = element_size(8);
        let dimensions = element_size(4 * self.dimensions.len() as u64);
        element_size(class + dimensions + element_size(name.len() as u64) + contents)
    }

    fn count(&self) -> u64 {
        self.dimensions.iter().map(|&extent| extent as u64).product()
    }

    fn class(&self) -> Class {
        match self.contents {
            Contents::Doubles(_) => Class::Double,
            Contents::Text(_) => Class::Char,
            Contents::Cells(_) => Class::Cell,
            Contents::Structs { .. } => Class::Struct,
        }
    }

    fn write(self, name: &str, out: &mut Output<'_>) -> io::Result<()> {
        write_tag(ElementType::Array, self.size(name) - TAG_SIZE, out)?;
        write_element(ElementType::Uint32, &(self.class() as u64).to_le_bytes(), out)?;
        let mut dimensions = Vec::new();
        for &extent in &self.dimensions {
            dimensions.extend(in_32_bits(extent as u64)?);
        }
        write_element(ElementType::Int32, &dimensions, out)?;
        write_element(ElementType::Int8, name.as_bytes(), out)?;

        let count = self.count();
        match self.contents {
            Contents::Doubles(write_numbers) => {
                write_tag(ElementType::Double, 8 * count, out)?;
                write_numbers(out)
            }
            Contents::Text(text) => {
                let bytes: Vec<_> =
                    text.chars().map(code_unit).flat_map(u16::to_le_bytes).collect();
                write_element(ElementType::Utf16, &bytes, out)
            }
            Contents::Cells(values) => values.into_iter().try_for_each(|cell| cell.write("", out)),
            Contents::Structs { fields, values } => {
                write_field_names(&fields, out)?;
                values.into_iter().try_for_each(|value| value.write("", out))
            }
        }
    }
}

pub(super) fn write_file(variables: Vec<(&str, Array<'_>)>, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(128 << 10, out);
    write!(out, "{HEADER_TEXT:116}")?;
    // No subsystem data, version 0x0100, and the mark of a little-endian file.
    out.write_all(b"\0\0\0\0\0\0\0\0\x00\x01IM")?;
    for (name, array) in variables {
        array.write(name, &mut out)?;
    }
    out.flush()
}

/// A character that needs two UTF-16 units, such as an emoji, is replaced. MATLAB counts it as two
/// characters and SciPy as one, so no dimensions would suit both.
fn code_unit(letter: char) -> u16 {
    u16::try_from(letter).unwrap_or(char::REPLACEMENT_CHARACTER as u16)
}

/// All field names are padded with NULs to one width, and each has at least one NUL.
fn name_width(fields: &[String]) -> usize {
    fields.iter().map(String::len).max().unwrap_or(0) + 1
}

fn write_field_names(fields: &[String], out: &mut Output<'_>) -> io::Result<()> {
    let width = name_width(fields);
    // The width is a "small element": its type and size take 2 bytes each, and its value 4.
    out.write_all(&[ElementType::Int32 as u8, 0, 4, 0])?;
    out.write_all(&in_32_bits(width as u64)?)?;
    let names: String = fields.iter().map(|name| format!("{name:\0<width$}")).collect();
    write_element(ElementType::Int8, names.as_bytes(), out)
}

fn element_size(contents: u64) -> u64 {
    TAG_SIZE + contents.next_multiple_of(8)
}

fn write_element(kind: ElementType, bytes: &[u8], out: &mut Output<'_>) -> io::Result<()> {
    write_tag(kind, bytes.len() as u64, out)?;
    out.write_all(bytes)?;
    out.write_all(&[0; 8][..bytes.len().next_multiple_of(8) - bytes.len()])
}

fn write_tag(kind: ElementType, size: u64, out: &mut Output<'_>) -> io::Result<()> {
    out.write_all(&(kind as u32).to_le_bytes())?;
    out.write_all(&in_32_bits(size)?)
}

fn in_32_bits(size: u64) -> io::Result<[u8; 4]> {
    i32::try_from(size).map(i32::to_le_bytes).map_err(io::Error::other)
}
