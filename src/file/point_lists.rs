//! The parameters that name points by label, such as POINT:ANGLES.

use std::collections::HashSet;

use super::C3d;
use crate::Result;
use crate::data::{PointInfo, PointKind};
use crate::parameters::{Data, Item, keys};
use crate::report::error;

impl C3d<'_> {
    /// Records the kind and the unit of each of `points`. An angle, for example, is added to
    /// POINT:ANGLES and removed from the lists of the other kinds.
    pub(crate) fn write_kinds(&mut self, points: &[PointInfo]) -> Result<()> {
        self.write_unit_of(PointKind::Marker, keys::POINT_UNITS, points)?;
        let labels: HashSet<_> = points.iter().map(PointInfo::label).collect();
        for listed in PointKind::LISTED {
            let of_kind = || points.iter().filter(|point| point.kind() == listed.kind);
            let mut missing: HashSet<_> = of_kind().map(PointInfo::label).collect();
            let stored = self.parameters().strings(listed.list);
            let has_other_kind = |label: &String| {
                labels.contains(label.as_str()) && !missing.contains(label.as_str())
            };
            let removed: Vec<_> = stored.iter().map(has_other_kind).collect();
            self.edit_unchecked().remove_from_list(listed.list, &removed)?;
            missing.retain(|label| !stored.iter().any(|old| old == label));
            let added = of_kind().map(PointInfo::label).filter(|label| missing.remove(label));
            self.edit_unchecked()
                .change_list(listed.list, |items| items.extend(added.map(Item::text)))?;
            self.write_unit_of(listed.kind, listed.unit, points)?;
        }
        Ok(())
    }

    /// All points of one kind share the unit in the parameter `key`. This sets that unit if it is
    /// blank, and fails if one of `points` has a different unit.
    fn write_unit_of(&mut self, kind: PointKind, key: &str, points: &[PointInfo]) -> Result<()> {
        let mut unit = self.parameters().string(key);
        for point in points.iter().filter(|point| point.kind() == kind && !point.unit().is_empty())
        {
            if unit.is_empty() {
                unit = point.unit().into();
                self.edit_unchecked().write_value(key, Data::string(&unit))?;
            } else if unit != point.unit() {
                let cause = error!(
                    Invalid,
                    "is {unit:?} for every {kind}, but {} is given in {:?}",
                    point.label(),
                    point.unit()
                );
                return Err(cause.at(key));
            }
        }
        Ok(())
    }
}
