#![doc = include_str!("README.md")]
#![warn(missing_docs, missing_debug_implementations, unreachable_pub)]

// Each production has a file of its own name, with its parser, its type and its writer. Read
// `parameter.rs` first, which shows a whole record, and then `section.rs`. `walk.rs` reads past
// damaged records, and `edit/` changes a section.

mod bytes;
mod description;
mod dimensions;
mod edit;
mod element_type;
mod entry;
mod error;
mod fault;
mod find;
mod float;
mod group;
mod header;
mod header_events;
mod id;
mod name;
mod parameter;
mod pointer;
mod processor;
mod record;
mod section;
mod section_header;
pub mod text;
mod value;
mod walk;
mod writer;

pub use description::{Description, description};
pub use dimensions::{Dimensions, dimensions};
pub use edit::Splice;
pub use element_type::{ElementType, element_type};
pub use entry::{Damage, Ending, Entry};
pub use error::{Error, ErrorKind, Remedy, Result};
pub use fault::{Fault, Parsed};
pub use find::find_section;
pub use float::{Float, float};
pub use group::{GroupRecord, group};
pub use header::{Header, header};
pub use header_events::HeaderEvent;
pub use id::{GroupId, SignedId, group_id, parameter_id, signed_id};
pub use name::{Name, NameLength, NameMatch, name, name_length};
pub use nom;
pub use parameter::{ParameterRecord, parameter};
pub use pointer::{Pointer, pointer};
pub use processor::Processor;
pub use record::{Record, record};
pub use section::{Section, section};
pub use section_header::{SectionHeader, section_header};
pub use value::{Value, value};
pub use writer::{Field, Writer};

/// The size of a block in bytes. A C3D file is laid out in blocks, and its header is block 1.
pub const BLOCK: usize = 512;
