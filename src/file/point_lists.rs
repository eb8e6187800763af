//! The parameters that name points by label, such as POINT:ANGLES.

use std::collections::HashSet;

use super::C3d;
use crate::Result;
use crate::data::{PointInfo, PointKind};
use crate::parameters::{Data, Item, keys};
use crate::report::error;

impl C3d<'_> {
    /// Lists points under their kinds and under no other, and records each kind's unit or checks
    /// it.
    pub(crate) fn write_kinds(&mut self, points: &[PointInfo]) -> Result<()> {
        self.write_unit_of(PointKind::Marker, keys::POINT_UNITS, points)?;
        let labels: HashSet<_> = points.iter().map(PointInfo::label).collect();
        for listed in PointKind::LISTED {
            let of_kind = || points.iter().filter(|point| point.kind() == listed.kind);
            let mut missing: HashSet<_> = of_kind().map(PointInfo::label).collect();
            let stored = self.parameters().strings(listed.list);
            let is_wrong = |label: &String| {
                labels.contains(label.as_str()) && !missing.contains(label.as_str())
            };
            let wrong: Vec<_> = stored.iter().map(is_wrong).collect();
            self.edit_unchecked().remove_from_list(listed.list, &wrong)?;
            missing.retain(|label| !stored.iter().any(|old| old == label));
            let added = of_kind().map(PointInfo::label).filter(|label| missing.remove(label));
            self.edit_unchecked()
                .change_list(listed.list, |items| items.extend(added.map(Item::text)))?;
            self.write_unit_of(listed.kind, listed.unit, points)?;
        }
        Ok(())
    }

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
