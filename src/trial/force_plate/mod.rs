//! Turns the `FORCE_PLATFORM` group and the analog channels into ground reactions in the lab's
//! axes.
//!
//! Start with `plate.rs`, which computes a `Reaction` from one analog sample. `table.rs` has the
//! formula for each type of plate. `setup.rs` makes the plates from the parameters, with the types
//! in `parameters.rs`. `baseline.rs` removes zero offsets, and `load_check.rs` and `overlap.rs`
//! find plates that are set up wrongly. `stored.rs` and `lengths.rs` serve edits, which must also
//! keep the plates that cannot be used.

mod baseline;
mod corners;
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
pub(crate) use corners::plate_corners;
pub(crate) use lengths::PlateLengths;
pub(crate) use load_check::LoadCheck;
pub(crate) use overlap::overlapping_plates;
pub(crate) use parameters::baseline_frames;
pub use plate::ForcePlate;
pub use reaction::Reaction;
pub(crate) use setup::unusable_plate;
pub(crate) use stored::StoredPlate;

pub use crate::parameters::plate_type::PlateType;
