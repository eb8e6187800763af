//! Force plates: from the FORCE_PLATFORM group and the analog channels to reactions in the lab.

mod baseline;
mod lengths;
mod load_check;
mod overlap;
mod parameters;
mod plate;
mod reaction;
mod setup;
mod stored;
mod table;

pub(crate) use baseline::baseline_within;
pub(crate) use lengths::PlateLengths;
pub(crate) use load_check::LoadCheck;
pub(crate) use overlap::overlapping_plates;
pub(crate) use parameters::baseline_frames;
pub use plate::ForcePlate;
pub use reaction::Reaction;
pub(crate) use setup::{plate_corners, unusable_plate};
pub(crate) use stored::StoredPlate;

pub use crate::parameters::plate_type::PlateType;
