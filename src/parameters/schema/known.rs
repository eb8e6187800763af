//! One row of the schema.

use Shape::{List, Per};

use crate::grammar::ElementType;

/// Stands for a dimension whose size differs between files, such as the number of channels per
/// force plate.
pub(super) const ANY: usize = 0;

/// One row of the schema: a parameter's usual type and shape, and the rules that apply to it.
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
    /// The samples cannot be read correctly without this parameter.
    pub(crate) critical: bool,
    pub(crate) lock: Lock,
    /// The parameter holds counts or indexes, so its ints are read as 0 to 65535.
    pub(crate) unsigned: bool,
    /// The default for a missing number: 1 for a scale, and otherwise 0.
    pub(crate) fill: f64,
    personal: bool,
    /// Vendors store this parameter in different types and shapes, so neither is enforced or
    /// checked.
    pub(crate) varies: bool,
    /// The numbers are lengths, and must be converted when the file's unit changes.
    pub(crate) is_length: bool,
    /// A user declared this row, and there is no built-in row for its key.
    pub(crate) is_users_own: bool,
}

/// The dimensions that a parameter usually has, not counting the length of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// One number or one string.
    One,
    /// Exactly these dimensions.
    Fixed(&'static [usize]),
    /// Any number of items.
    List,
    /// A list with one item per point, channel, plate and so on. Each item has the given
    /// dimensions, so `Per(Plates, &[3, 4])` is 12 numbers per plate.
    Per(Items, &'static [usize]),
}

/// The things for which a list can have one item each.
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
    /// The kinds of item that are columns of the sample data.
    pub(crate) const COLUMNS: [Self; 3] = [Self::Points, Self::Channels, Self::Rotations];

    /// The singular noun, for messages.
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
}

/// Whether a file must have the parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Optional,
    /// Required if the file has at least one of these items.
    With(Items),
    Always,
}

/// How a parameter is protected against edits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lock {
    None,
    /// A new record gets the lock flag. After that, only the flag in the file counts.
    Flag,
    /// Treated as locked, even if the lock flag in the file is not set.
    Always,
    /// The parameter describes how the samples are laid out, so not even a forced edit may change
    /// it.
    Shape,
    /// Like `Shape` if the file's frame numbers are too large for the header, and otherwise like
    /// `None`.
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

    /// Gives the parameter these dimensions. In a list per point or per channel, they are the
    /// dimensions of each item. For text, leave out the length of the string.
    #[must_use]
    pub const fn with_dimensions(self, dimensions: &'static [usize]) -> Self {
        let shape = match self.shape {
            Per(items, _) => Per(items, dimensions),
            _ => Shape::Fixed(dimensions),
        };
        Self { shape, ..self }
    }

    /// Makes the parameter a list with one item per point. The list is then updated when points are
    /// added, removed or reordered.
    #[must_use]
    pub const fn per_point(self) -> Self {
        self.per(Items::Points)
    }

    /// Makes the parameter a list with one item per analog channel.
    #[must_use]
    pub const fn per_channel(self) -> Self {
        self.per(Items::Channels)
    }

    /// Makes `check` report a file that lacks the parameter.
    #[must_use]
    pub const fn required(self) -> Self {
        Self { need: Need::Always, ..self }
    }

    /// Makes a new record of the parameter start out locked.
    #[must_use]
    pub const fn locked(self) -> Self {
        self.lock(Lock::Flag)
    }

    /// Makes `anonymise` clear the parameter.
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

    /// Whether a new record always gets the [conventional type](Self::element_type). If vendors
    /// disagree about the type, this is false, and the value that is stored decides.
    pub fn has_fixed_type(&self) -> bool {
        !self.varies
    }

    /// The description that a new record gets.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Whether a file must have the parameter. Some are required only in some files:
    /// `ANALOG:LABELS` is required if there are analog channels.
    pub fn is_required(&self) -> bool {
        self.need != Need::Optional
    }

    /// Whether a new record is written locked.
    pub fn is_locked(&self) -> bool {
        !matches!(self.lock, Lock::None | Lock::ShapeIfLong)
    }

    /// Whether the parameter can reveal who was recorded, when, or by whom.
    pub fn is_personal(&self) -> bool {
        self.personal
    }

    /// Whether the parameter is a list with one item per point, channel or segment.
    pub fn is_per_column(&self) -> bool {
        self.items().is_some_and(|items| Items::COLUMNS.contains(&items))
    }

    pub(crate) fn group(&self) -> &'static str {
        self.key.split(':').next().unwrap_or_default()
    }

    pub(crate) fn is_list(&self) -> bool {
        matches!(self.shape, List | Per(..))
    }

    /// What the list has one item for, such as points. `None` if the parameter is not such a list.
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

    /// Combines this declared row with the built-in row that it replaces. A user cannot weaken the
    /// built-in row by accident: personal data stays personal, and a list stays a list.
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

    pub(super) const fn holds_lengths(self) -> Self {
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

    pub(super) const fn unsigned(self) -> Self {
        Self { unsigned: true, ..self }
    }

    pub(super) const fn filled_with(self, fill: f64) -> Self {
        Self { fill, ..self }
    }
}
