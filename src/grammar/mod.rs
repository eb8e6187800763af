//! Bytes to records and back. Nothing here does I/O or knows what `POINT` or `ANALOG` mean.
//!
//! ```text
//! section   = section-header record* tail
//! record    = group | parameter
//! group     = name-length id name pointer description
//! parameter = name-length id name pointer type dimensions value description
//! ```
//!
//! Each production is a nom parser, and the type that it returns has a `write` method which gives
//! the same bytes back. Parsers that read words or floats take the [`Processor`](crate::Processor).
//! Names, values and descriptions borrow from the input.
//!
//! # One grammar for three processors
//!
//! The same record, POINT:RATE of 60, differs only in its pointer and its value:
//!
//! ```
//! use nom_c3d::Processor;
//! use nom_c3d::grammar::{Writer, parameter};
//!
//! for (processor, bytes) in [
//!     (Processor::Intel, b"\xfc\x01RATE\x09\x00\x04\x00\x00\x00\x70\x42\x00"),
//!     (Processor::Dec, b"\xfc\x01RATE\x09\x00\x04\x00\x70\x43\x00\x00\x00"),
//!     (Processor::Mips, b"\xfc\x01RATE\x00\x09\x04\x00\x42\x70\x00\x00\x00"),
//! ] {
//!     let (_, rate) = parameter(processor)(bytes)?;
//!     assert_eq!(rate.value().numbers().next(), Some(60.0));
//!
//!     let mut out = Writer::new();
//!     rate.write(&mut out);
//!     assert_eq!(out.bytes(), bytes);
//! }
//! # Ok::<(), nom_c3d::Error>(())
//! ```
//!
//! # Composing them
//!
//! The productions work with nom's own combinators, which [`nom`] re-exports. This parser reads
//! the processor from a section's header, and then the records in that processor's format:
//!
//! ```
//! use nom_c3d::grammar::{Parsed, Record, record, section_header};
//! use nom_c3d::nom::multi::many0;
//!
//! fn records(input: &[u8]) -> Parsed<'_, Vec<Record<'_>>> {
//!     let (input, start) = section_header(input)?;
//!     many0(record(start.processor()))(input)
//! }
//!
//! let bytes = [
//!     1, 0x50, 1, 86,                     // section header: MIPS
//!     1, 0xff, b'A', 0, 3, 0,             // group A
//!     1, 1, b'N', 0, 7, 2, 0, 0, 42, 0,   // A:N, the int 42
//! ];
//! let (_, found) = records(&bytes)?;
//! let Record::Parameter(n) = &found[1] else { unreachable!() };
//! assert_eq!(n.value().numbers().next(), Some(42.0));
//! # Ok::<(), nom_c3d::Error>(())
//! ```
//!
//! Real files have damaged records, which only [`section()`] gets past. See also
//! [listing records](crate::guide::listing_records).
mod bytes;
mod description;
mod dimensions;
mod element_type;
mod entry;
mod fault;
mod float;
mod group;
mod header;
mod header_events;
mod id;
mod name;
mod parameter;
mod pointer;
mod record;
mod section;
mod section_header;
mod value;
mod walk;
mod writer;

pub use description::{Description, description};
pub use dimensions::{Dimensions, dimensions};
pub use element_type::{ElementType, element_type};
pub use entry::{Damage, Ending};
pub(crate) use entry::{Entry, Fit};
pub use fault::{Fault, Parsed};
pub use float::{Float, float};
pub use group::{GroupRecord, group};
pub(crate) use header::KEY;
pub use header::{Header, header};
pub use header_events::HeaderEvent;
pub use id::{GroupId, SignedId, group_id, parameter_id, signed_id};
pub use name::{Name, NameLength, name, name_length};
pub use parameter::{ParameterRecord, parameter};
pub use pointer::{Pointer, pointer};
pub use record::{Record, record};
pub use section::{Section, section};
pub use section_header::{SectionHeader, section_header};
pub use value::{Value, value};
pub(crate) use walk::record_name;
pub use writer::{Field, Writer};

/// Files are laid out in blocks of this many bytes, numbered from 1.
pub const BLOCK: usize = 512;
