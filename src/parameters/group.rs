//! A view of one group.

use std::borrow::Cow;
use std::fmt;

use super::{Parameter, Parameters};
use crate::grammar::GroupRecord;

/// A group, borrowed from its [`Parameters`].
///
/// ```
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// for parameter in c3d.parameters().group("POINT")?.parameters() {
///     println!("{}: {}", parameter.name(), parameter.description());
/// }
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Group<'a> {
    owner: &'a Parameters,
    index: usize,
    record: &'a GroupRecord<'static>,
}

impl<'a> Group<'a> {
    pub(super) fn new(
        owner: &'a Parameters,
        index: usize,
        record: &'a GroupRecord<'static>,
    ) -> Self {
        Self { owner, index, record }
    }

    /// The name, in its stored letter case.
    pub fn name(&self) -> Cow<'a, str> {
        self.record.name().text()
    }

    /// The ID, 1 to 127, which links parameters to the group. Another file may use another ID for
    /// the same group.
    pub fn id(&self) -> u8 {
        self.record.id().get()
    }

    /// Whether the lock flag is set. It guards the group's own record, not its parameters.
    pub fn is_locked(&self) -> bool {
        self.record.is_locked()
    }

    /// The description.
    pub fn description(&self) -> Cow<'a, str> {
        self.record.description().text()
    }

    /// The group's parameters, in file order. If a damaged file has two groups with the same ID,
    /// one of them gets all the parameters and the other gets none.
    pub fn parameters(&self) -> impl Iterator<Item = Parameter<'a>> + use<'a> {
        self.owns_its_id().then_some(self.owner.with_id(self.id())).into_iter().flatten()
    }

    /// The stored record.
    pub fn record(&self) -> &'a GroupRecord<'static> {
        self.record
    }

    #[cfg(feature = "serde")]
    pub(super) fn owner(&self) -> &'a Parameters {
        self.owner
    }

    /// The position of the record among the section's entries.
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    /// False if another group has the same ID, and the parameters with that ID belong to that
    /// group.
    pub(crate) fn owns_its_id(&self) -> bool {
        self.owner.group_with_id(self.id()).is_some_and(|owner| owner.index == self.index)
    }
}

impl fmt::Debug for Group<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Group").field(&self.name()).finish()
    }
}
