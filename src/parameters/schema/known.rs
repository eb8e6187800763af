//! One row of the schema.

use Shape::{List, Per};

use super::keys;
use crate::grammar::ElementType;

/// A leading dimension whose extent depends on the file.
pub(super) const ANY: usize = 0;

/// What is known of a parameter: one row of the schema.
///
/// [`all`](Self::all) has the built-in rows. Make your own with [`new`](Self::new), and give it
/// to [`C3d::declare`](crate::C3d::declare).
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// use nom_c3d::grammar::ElementType;
/// use nom_c3d::parameters::Known;
///
/// c3d.declare(Known::new("POINT:DIAMETERS", ElementType::Float, "Marker sizes").per_point())?;
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Known {
    key: &'static str,
    element_type: ElementType,
    description: &'static str,
    pub(crate) shape: Shape,
    pub(crate) need: Need,
    /// Samples cannot be read right without it.
    pub(crate) critical: bool,
    pub(crate) lock: Lock,
    pub(crate) unsigned: bool,
    /// The number that an item has when nobody gave one.
    pub(crate) fill: f64,
    personal: bool,
    /// Vendors differ in its type and shape, so neither is enforced or checked.
    pub(crate) varies: bool,
    /// Its numbers are lengths in the file's unit.
    pub(crate) is_length: bool,
    /// It is a user's row for a key that has no built-in one.
    pub(crate) is_users_own: bool,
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

impl Items {
    /// The three kinds of column that the samples have.
    pub(crate) const COLUMNS: [Self; 3] = [Self::Points, Self::Channels, Self::Rotations];

    /// What one of them is called.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Points => "point",
            Self::Channels => "channel",
            Self::Rotations => "segment",
            Self::Plates => "force plate",
            Self::Events => "event",
            Self::Contexts => "context",
        }
    }

    /// The group that describes them.
    pub(crate) fn group(self) -> &'static str {
        self.count_key().split(':').next().unwrap_or_default()
    }

    /// The parameter that counts them.
    pub(crate) fn count_key(self) -> &'static str {
        match self {
            Self::Points => keys::POINT_USED,
            Self::Channels => keys::ANALOG_USED,
            Self::Rotations => keys::ROTATION_USED,
            Self::Plates => keys::PLATE_USED,
            Self::Events => keys::EVENT_USED,
            Self::Contexts => keys::EVENT_CONTEXT_USED,
        }
    }

    /// The list of their labels. Plates have none, so theirs is a key that finds nothing.
    pub(crate) fn labels_key(self) -> &'static str {
        match self {
            Self::Points => keys::POINT_LABELS,
            Self::Channels => keys::ANALOG_LABELS,
            Self::Rotations => keys::ROTATION_LABELS,
            Self::Plates => "",
            Self::Events => keys::EVENT_LABELS,
            Self::Contexts => keys::EVENT_CONTEXT_LABELS,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Optional,
    /// Required once the file has any of these.
    With(Items),
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lock {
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

pub(super) const fn row(
    key: &'static str,
    element_type: ElementType,
    shape: Shape,
    description: &'static str,
) -> Known {
    Known {
        key,
        element_type,
        description,
        shape,
        need: Need::Optional,
        critical: false,
        lock: Lock::None,
        unsigned: false,
        fill: 0.0,
        personal: false,
        varies: false,
        is_length: false,
        is_users_own: false,
    }
}

impl Known {
    /// An optional, unlocked parameter that holds one number or one string.
    pub const fn new(
        key: &'static str,
        element_type: ElementType,
        description: &'static str,
    ) -> Self {
        row(key, element_type, Shape::One, description)
    }

    /// The same with these dimensions, or with these for each point or channel. The length of a
    /// string is not one of them.
    #[must_use]
    pub const fn with_dimensions(self, dimensions: &'static [usize]) -> Self {
        let shape = match self.shape {
            Per(items, _) => Per(items, dimensions),
            _ => Shape::Fixed(dimensions),
        };
        Self { shape, ..self }
    }

    /// The same with an item for each point, which follows as points are added and removed.
    #[must_use]
    pub const fn per_point(self) -> Self {
        self.per(Items::Points)
    }

    /// The same with an item for each analog channel.
    #[must_use]
    pub const fn per_channel(self) -> Self {
        self.per(Items::Channels)
    }

    /// The same as a parameter whose absence `check` reports.
    #[must_use]
    pub const fn required(self) -> Self {
        Self { need: Need::Always, ..self }
    }

    /// The same as a parameter that is written locked.
    #[must_use]
    pub const fn locked(self) -> Self {
        self.lock(Lock::Flag)
    }

    /// The same as a parameter that `anonymise` clears.
    #[must_use]
    pub const fn personal(self) -> Self {
        Self { personal: true, ..self }
    }

    /// `GROUP:NAME`.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// The conventional type. A file may store another.
    pub fn element_type(&self) -> ElementType {
        self.element_type
    }

    /// Whether a new record gets that type whatever its value. It does not where vendors differ.
    pub fn has_fixed_type(&self) -> bool {
        !self.varies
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
        !matches!(self.lock, Lock::None | Lock::ShapeIfLong)
    }

    /// Whether it can tell who was recorded, or when, or by whom.
    pub fn is_personal(&self) -> bool {
        self.personal
    }

    /// Whether it is a list with an item for each point, each channel or each segment.
    pub fn is_per_column(&self) -> bool {
        self.items().is_some_and(|items| Items::COLUMNS.contains(&items))
    }

    pub(crate) fn group(&self) -> &'static str {
        self.key.split(':').next().unwrap_or_default()
    }

    pub(crate) fn is_list(&self) -> bool {
        matches!(self.shape, List | Per(..))
    }

    /// What it has an item for each of, if anything.
    pub(crate) fn items(&self) -> Option<Items> {
        if let Per(items, _) = self.shape { Some(items) } else { None }
    }

    /// The dimensions of one item, unless they depend on the file.
    pub(crate) fn item_dimensions(&self) -> Option<&'static [usize]> {
        match self.shape {
            Per(_, leading) => Some(leading).filter(|leading| !leading.contains(&ANY)),
            _ => Some(&[]),
        }
    }

    const fn per(self, items: Items) -> Self {
        let dimensions = match self.shape {
            Shape::Fixed(dimensions) | Per(_, dimensions) => dimensions,
            Shape::One | List => &[],
        };
        Self { shape: Per(items, dimensions), ..self }
    }

    /// This declared row in the place of `built_in`, whose protections it keeps.
    pub(crate) fn in_place_of(self, built_in: Option<&Self>) -> Self {
        let Some(built_in) = built_in else {
            return Self { is_users_own: true, ..self };
        };
        let shape = match (built_in.shape, self.shape) {
            (Per(items, _), Per(_, dimensions) | Shape::Fixed(dimensions)) => {
                Per(items, dimensions)
            }
            (Per(..) | List, Shape::One) => built_in.shape,
            _ => self.shape,
        };
        Self {
            key: built_in.key,
            shape,
            personal: self.personal || built_in.personal,
            unsigned: built_in.unsigned,
            is_length: built_in.is_length,
            ..self
        }
    }

    pub(super) const fn length(self) -> Self {
        Self { is_length: true, ..self }
    }

    pub(super) const fn varies(self) -> Self {
        Self { varies: true, ..self }
    }

    pub(super) const fn required_if(self, items: Items) -> Self {
        Self { need: Need::With(items), ..self }
    }

    pub(super) const fn critical(self) -> Self {
        Self { critical: true, ..self.required() }
    }

    pub(super) const fn critical_if(self, items: Items) -> Self {
        Self { critical: true, ..self.required_if(items) }
    }

    pub(super) const fn lock(self, lock: Lock) -> Self {
        Self { lock, ..self }
    }

    pub(super) const fn fixes_shape(self) -> Self {
        self.lock(Lock::Shape)
    }

    pub(super) const fn count(self) -> Self {
        Self { unsigned: true, ..self }
    }

    pub(super) const fn filled_with(self, fill: f64) -> Self {
        Self { fill, ..self }
    }
}
