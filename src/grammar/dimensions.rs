//! The shape of a parameter's value.

use std::fmt;

use nom::bytes::complete::take;
use nom::combinator::{flat_map, map, map_res};
use nom::number::complete::u8;

use crate::error::error;
use crate::fault::field;
use crate::{Parsed, Result, Writer};

/// `dimensions = rank:u8 u8{rank}`, with a rank of 0 to 7.
///
/// ```
/// use nom_c3d_grammar::{Writer, dimensions};
///
/// let bytes = [
///     3,       // rank
///     3, 4, 2, // x, y and z of four corners of two plates
/// ];
/// let (_, shape) = dimensions(&bytes)?;
/// assert_eq!((shape.extents(), shape.count()), (&[3, 4, 2][..], 24));
///
/// let mut out = Writer::new();
/// shape.write(&mut out);
/// assert_eq!(out.bytes(), bytes);
/// # Ok::<(), nom_c3d_grammar::Error>(())
/// ```
#[inline]
pub fn dimensions(input: &[u8]) -> Parsed<'_, Dimensions> {
    let rank = map_res(u8, |rank| allowed_rank(rank.into()));
    field("list of dimensions", map(flat_map(rank, take), Dimensions::from_extents))(input)
}

const MAX_RANK: usize = 7;

fn allowed_rank(rank: usize) -> Result<usize> {
    match rank {
        0..=MAX_RANK => Ok(rank),
        _ => Err(error!(Limit, "{rank} dimensions, but the format allows at most {MAX_RANK}")),
    }
}

/// The shape of a value: up to seven extents, each the size of one dimension. A scalar has none,
/// and any extent may be 0.
///
/// Elements are stored in FORTRAN order, which means that the first index varies fastest. So
/// `[3,2]` is two points, stored as x, y, z, x, y, z.
///
/// Its parser, [`dimensions()`], has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dimensions {
    rank: u8,
    extents: [u8; MAX_RANK],
}

impl Dimensions {
    /// Dimensions with these extents. `&[]` is a scalar.
    ///
    /// # Errors
    /// There are more than 7 extents, or one is above 255.
    pub fn new(extents: &[usize]) -> Result<Self> {
        let mut new = Self { rank: allowed_rank(extents.len())? as u8, extents: [0; MAX_RANK] };
        for (stored, &extent) in new.extents.iter_mut().zip(extents) {
            *stored = u8::try_from(extent).map_err(|_| {
                error!(Limit, "a dimension of {extent}, but the format allows at most 255")
            })?;
        }
        Ok(new)
    }

    #[inline]
    fn from_extents(stored: &[u8]) -> Self {
        let extents = std::array::from_fn(|index| stored.get(index).copied().unwrap_or(0));
        Self { rank: stored.len() as u8, extents }
    }

    /// The extents, as stored.
    #[inline]
    pub fn extents(&self) -> &[u8] {
        &self.extents[..self.rank.into()]
    }

    /// The number of elements: the product of the extents, so 1 for a scalar.
    #[inline]
    pub fn count(&self) -> u64 {
        self.extents().iter().map(|&extent| u64::from(extent)).product()
    }

    /// For text: the length of each string, and the number of strings. A scalar is one character.
    #[inline]
    pub(crate) fn string_width_and_count(&self) -> (usize, u64) {
        let (&width, rest) = self.extents().split_first().unwrap_or((&1, &[]));
        (width.into(), rest.iter().map(|&extent| u64::from(extent)).product())
    }

    /// Writes the rank and the extents.
    pub fn write(&self, out: &mut Writer) {
        out.field("rank", &[self.rank], format_args!("{} dimensions", self.rank));
        out.field("dimensions", self.extents(), self);
    }

    /// The extents, in the form that [`new`](Self::new) takes.
    pub fn to_vec(self) -> Vec<usize> {
        self.extents().iter().map(|&extent| extent.into()).collect()
    }
}

/// Prints as `[3,4,2]`, and as nothing for a scalar.
impl fmt::Display for Dimensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let extents: Vec<_> = self.extents().iter().map(u8::to_string).collect();
        if extents.is_empty() { Ok(()) } else { write!(f, "[{}]", extents.join(",")) }
    }
}
