//! The table of known parameters. The builder, the lock rules, reshaping and `check` all read it,
//! so a new row here is all that a new standard parameter needs.

use Items::{Channels, Contexts, Events, Plates, Points, Rotations};
use Shape::{Fixed, List, One, Per};

use crate::grammar::ElementType::{self, Byte, Char, Float, Int};

#[rustfmt::skip]
const PARAMETERS: &[Known] = &[
    row("POINT:USED", Int, One, "Number of points in each frame").critical().fixes_shape().count(),
    row("POINT:FRAMES", Int, One, "Number of frames").critical().fixes_shape().count(),
    row("POINT:DATA_START", Int, One, "Block at which the data starts").critical().fixes_shape().count(),
    row("POINT:SCALE", Float, One, "Size of one integer step; negative if samples are floats").critical().guard(Guard::Always),
    row("POINT:RATE", Float, One, "Frames per second").critical().guard(Guard::Always),
    row("POINT:UNITS", Char, One, "Unit of length").required(),
    row("POINT:LABELS", Char, Per(Points, &[]), "Name of each point").required(),
    row("POINT:DESCRIPTIONS", Char, Per(Points, &[]), "Description of each point").required(),
    row("POINT:LONG_FRAMES", Float, One, "Number of frames, beyond 65535").guard(Guard::ShapeIfLong).count(),
    row("POINT:ANGLES", Char, List, "Points that hold angles"),
    row("POINT:FORCES", Char, List, "Points that hold forces"),
    row("POINT:MOMENTS", Char, List, "Points that hold moments"),
    row("POINT:POWERS", Char, List, "Points that hold powers"),
    row("POINT:SCALARS", Char, List, "Points that hold scalars"),
    row("POINT:ANGLE_UNITS", Char, One, "Unit of the angles"),
    row("POINT:FORCE_UNITS", Char, One, "Unit of the forces"),
    row("POINT:MOMENT_UNITS", Char, One, "Unit of the moments"),
    row("POINT:POWER_UNITS", Char, One, "Unit of the powers"),
    row("POINT:SCALAR_UNITS", Char, One, "Unit of the scalars"),
    row("POINT:X_SCREEN", Char, One, "Lab axis shown left to right"),
    row("POINT:Y_SCREEN", Char, One, "Lab axis shown bottom to top"),

    row("ANALOG:USED", Int, One, "Number of analog channels").critical().fixes_shape().count(),
    row("ANALOG:RATE", Float, One, "Analog samples per second").critical_if(Channels).guard(Guard::Always),
    row("ANALOG:GEN_SCALE", Float, One, "Scale applied to every channel").critical_if(Channels).filled_with(1.0),
    row("ANALOG:SCALE", Float, Per(Channels, &[]), "Scale of each channel").critical_if(Channels).filled_with(1.0),
    row("ANALOG:OFFSET", Int, Per(Channels, &[]), "Stored value that means zero, for each channel").critical_if(Channels),
    row("ANALOG:LABELS", Char, Per(Channels, &[]), "Name of each channel").required_if(Channels),
    row("ANALOG:DESCRIPTIONS", Char, Per(Channels, &[]), "Description of each channel").required_if(Channels),
    row("ANALOG:UNITS", Char, Per(Channels, &[]), "Unit of each channel").required_if(Channels),
    row("ANALOG:GAIN", Int, Per(Channels, &[]), "Input range code of each channel"),
    row("ANALOG:FORMAT", Char, One, "Whether samples and offsets are SIGNED or UNSIGNED").guard(Guard::Flag),
    row("ANALOG:BITS", Int, One, "Resolution of the samples in bits").guard(Guard::Flag),

    row("FORCE_PLATFORM:USED", Int, One, "Number of force plates").required().count(),
    row("FORCE_PLATFORM:TYPE", Int, Per(Plates, &[]), "Type of each plate").required_if(Plates),
    row("FORCE_PLATFORM:CORNERS", Float, Per(Plates, &[3, 4]), "Corners of each plate, in the lab").required_if(Plates),
    row("FORCE_PLATFORM:ORIGIN", Float, Per(Plates, &[3]), "Sensor offsets of each plate").required_if(Plates),
    row("FORCE_PLATFORM:CHANNEL", Int, Per(Plates, &[ANY]), "Analog channels of each plate, from 1").required_if(Plates).count(),
    row("FORCE_PLATFORM:ZERO", Int, Fixed(&[2]), "First and last frame in which the plates are unloaded").required_if(Plates).count(),
    row("FORCE_PLATFORM:CAL_MATRIX", Float, Per(Plates, &[ANY, ANY]), "Calibration matrix of each plate"),
    row("FORCE_PLATFORM:FPCOPPOLY", Float, Per(Plates, &[6, 2]), "Centre of pressure correction of each plate"),

    row("ROTATION:USED", Int, One, "Number of segments").critical_if(Rotations).fixes_shape().count(),
    row("ROTATION:DATA_START", Int, One, "Block at which the rotations start").critical_if(Rotations).fixes_shape().count(),
    row("ROTATION:RATIO", Int, One, "Rotation samples in each frame").required_if(Rotations).fixes_shape().count(),
    row("ROTATION:RATE", Float, One, "Rotation samples per second").required_if(Rotations).guard(Guard::Flag),
    row("ROTATION:LABELS", Char, Per(Rotations, &[]), "Name of each segment").required_if(Rotations),
    row("ROTATION:DESCRIPTIONS", Char, Per(Rotations, &[]), "Description of each segment"),

    row("TRIAL:ACTUAL_START_FIELD", Int, Fixed(&[2]), "First frame number, low word first").guard(Guard::ShapeIfLong).count(),
    row("TRIAL:ACTUAL_END_FIELD", Int, Fixed(&[2]), "Last frame number, low word first").guard(Guard::ShapeIfLong).count(),
    row("TRIAL:CAMERA_RATE", Float, One, "Rate of the cameras"),

    row("EVENT:USED", Int, One, "Number of events").count(),
    row("EVENT:TIMES", Float, Per(Events, &[2]), "Minutes and seconds of each event"),
    row("EVENT:LABELS", Char, Per(Events, &[]), "Name of each event"),
    row("EVENT:CONTEXTS", Char, Per(Events, &[]), "Context of each event"),
    row("EVENT:SUBJECTS", Char, Per(Events, &[]), "Subject of each event"),
    row("EVENT:DESCRIPTIONS", Char, Per(Events, &[]), "Description of each event"),
    row("EVENT:ICON_IDS", Int, Per(Events, &[]), "Icon of each event"),
    row("EVENT:GENERIC_FLAGS", Byte, Per(Events, &[]), "Whether each event is of general purpose"),

    row("EVENT_CONTEXT:USED", Int, One, "Number of event contexts").count(),
    row("EVENT_CONTEXT:LABELS", Char, Per(Contexts, &[]), "Name of each context"),
    row("EVENT_CONTEXT:DESCRIPTIONS", Char, Per(Contexts, &[]), "Description of each context"),
    row("EVENT_CONTEXT:ICON_IDS", Int, Per(Contexts, &[]), "Icon of each context"),
    row("EVENT_CONTEXT:COLOURS", Int, Per(Contexts, &[3]), "Red, green and blue of each context"),

    row("MANUFACTURER:COMPANY", Char, One, "Maker of the program that wrote the file"),
    row("MANUFACTURER:SOFTWARE", Char, One, "Program that wrote the file"),
    row("MANUFACTURER:VERSION_LABEL", Char, One, "Version of the program that wrote the file"),
];

pub(crate) const GROUPS: &[(&str, &str)] = &[
    ("POINT", "Three-dimensional points"),
    ("ANALOG", "Analog channels"),
    ("FORCE_PLATFORM", "Force plates"),
    ("ROTATION", "Segment poses"),
    ("TRIAL", "The recording as a whole"),
    ("EVENT", "Events"),
    ("EVENT_CONTEXT", "Contexts that events belong to"),
    ("MANUFACTURER", "Origin of the file"),
];

/// A leading dimension whose extent depends on the file.
const ANY: usize = 0;

/// A standard parameter: one row of the table of known parameters.
#[derive(Debug)]
pub struct Known {
    key: &'static str,
    element_type: ElementType,
    description: &'static str,
    pub(crate) shape: Shape,
    pub(crate) need: Need,
    /// Samples cannot be read right without it.
    pub(crate) critical: bool,
    pub(crate) guard: Guard,
    pub(crate) unsigned: bool,
    /// The number that an item has when nobody gave one.
    pub(crate) fill: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// One number or one string.
    One,
    Fixed(&'static [usize]),
    /// Any number of items.
    List,
    /// For each of the items, one element or an array with these dimensions.
    Per(Items, &'static [usize]),
}

/// What a per-item list runs over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Items {
    Points,
    Channels,
    Rotations,
    Plates,
    Events,
    Contexts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Optional,
    /// Required once the file has any of these.
    With(Items),
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    None,
    /// Written locked; afterwards its flag decides.
    Flag,
    /// Counts as locked whatever its flag.
    Always,
    /// Fixes the shape of the data, so not even force changes it.
    Shape,
    /// As `Shape`, in a file whose frame numbers are too large for the header.
    ShapeIfLong,
}

const fn row(
    key: &'static str,
    element_type: ElementType,
    shape: Shape,
    description: &'static str,
) -> Known {
    let (need, guard) = (Need::Optional, Guard::None);
    Known {
        key,
        element_type,
        description,
        shape,
        need,
        critical: false,
        guard,
        unsigned: false,
        fill: 0.0,
    }
}

impl Known {
    /// Every known parameter.
    pub fn all() -> &'static [Self] {
        PARAMETERS
    }

    /// The row for a key, in any letter case. `POINT:LABELS2` finds the row of `POINT:LABELS`.
    pub fn find(key: &str) -> Option<&'static Self> {
        let stem = key.trim_end_matches(|c: char| c.is_ascii_digit());
        let known = PARAMETERS.iter().find(|known| known.key.eq_ignore_ascii_case(stem))?;
        (stem == key || known.is_list()).then_some(known)
    }

    /// `GROUP:NAME`.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// The conventional type. A file may store another.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// The description that a new record gets.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Whether a file must have it, at least once it has the items that it describes.
    pub fn is_required(&self) -> bool {
        self.need != Need::Optional
    }

    /// Whether a new record is written locked.
    pub fn is_locked(&self) -> bool {
        !matches!(self.guard, Guard::None | Guard::ShapeIfLong)
    }

    pub(crate) fn is_list(&self) -> bool {
        matches!(self.shape, List | Per(..))
    }

    /// The lists that have an item for each of `items`.
    pub(crate) fn lists_of(items: Items) -> impl Iterator<Item = &'static Self> {
        PARAMETERS.iter().filter(move |known| matches!(known.shape, Per(of, _) if of == items))
    }

    pub(crate) fn group_names() -> impl Iterator<Item = &'static str> {
        GROUPS.iter().map(|(name, _)| *name)
    }

    /// The dimensions of one item, unless they depend on the file.
    pub(crate) fn item_dimensions(&self) -> Option<&'static [usize]> {
        match self.shape {
            Per(_, leading) => Some(leading).filter(|leading| !leading.contains(&ANY)),
            _ => Some(&[]),
        }
    }

    const fn required(self) -> Self {
        Self { need: Need::Always, ..self }
    }

    const fn required_if(self, items: Items) -> Self {
        Self { need: Need::With(items), ..self }
    }

    const fn critical(self) -> Self {
        Self { critical: true, ..self.required() }
    }

    const fn critical_if(self, items: Items) -> Self {
        Self { critical: true, ..self.required_if(items) }
    }

    const fn guard(self, guard: Guard) -> Self {
        Self { guard, ..self }
    }

    const fn fixes_shape(self) -> Self {
        self.guard(Guard::Shape)
    }

    const fn count(self) -> Self {
        Self { unsigned: true, ..self }
    }

    const fn filled_with(self, fill: f64) -> Self {
        Self { fill, ..self }
    }
}
