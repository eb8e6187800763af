//! Writes NumPy's array file, version 1.0: a short text header, and then the raw numbers.

use std::io::Write;

use super::table::Table;
use crate::{Diagnostic, Result};

const MAGIC_AND_VERSION: &[u8] = b"\x93NUMPY\x01\x00";
/// The header is padded to a multiple of this many bytes, so that NumPy can memory-map the numbers.
const ALIGNMENT: usize = 64;

pub(super) fn write(table: Table<'_>, out: &mut impl Write) -> Result<Vec<Diagnostic>> {
    let shape: Vec<_> =
        [table.row_count()].iter().chain(&table.columns.shape).map(usize::to_string).collect();
    let header =
        format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}), }}", shape.join(", "));
    let preamble = MAGIC_AND_VERSION.len() + size_of::<u16>();
    let length = (preamble + header.len() + 1).next_multiple_of(ALIGNMENT) - preamble;
    out.write_all(MAGIC_AND_VERSION)?;
    out.write_all(&(length as u16).to_le_bytes())?;
    writeln!(out, "{header:width$}", width = length - 1)?;

    let mut bytes = Vec::new();
    table.for_each_row(|_, _, row| {
        bytes.clear();
        bytes.extend(row.iter().map(|value| value.to_le_bytes()));
        Ok(out.write_all(bytes.as_flattened())?)
    })
}
