//! The parameters that name points by label, such as POINT:ANGLES.

use super::C3d;
use crate::Result;
use crate::data::{PointInfo, PointKind};
use crate::parameters::{Data, Item, Known};
use crate::report::error;

impl C3d<'_> {
    /// The parameters that list points by label: the standard ones, and any in POINT:TYPE_GROUPS.
    pub(crate) fn label_lists(&self) -> Vec<String> {
        let declared = self
            .parameters()
            .strings("POINT:TYPE_GROUPS")
            .into_iter()
            .step_by(2)
            .map(|name| format!("POINT:{}", name.to_uppercase()));
        let mut lists: Vec<_> =
            PointKind::LISTED.iter().map(|(_, list, _)| (*list).into()).collect();
        lists.extend(declared.filter(|key| Known::find(key).is_none()));
        lists.sort();
        lists.dedup();
        lists
    }

    /// Lists new points under their kinds, and records each kind's unit or checks it.
    pub(crate) fn write_kinds(&mut self, points: &[PointInfo]) -> Result<()> {
        for (kind, list, unit_key) in
            [(PointKind::Marker, "", "POINT:UNITS")].into_iter().chain(PointKind::LISTED)
        {
            let of_kind = || points.iter().filter(|point| point.kind() == kind);
            if kind != PointKind::Marker {
                self.edit_unchecked().change_list(list, |items| {
                    items.extend(of_kind().map(|point| Item::text(point.label())))
                })?;
            }
            let mut unit = self.parameters().string(unit_key);
            for point in of_kind().filter(|point| !point.unit().is_empty()) {
                if unit.is_empty() {
                    unit = point.unit().into();
                    self.edit_unchecked().put(unit_key, Data::string(&unit))?;
                } else if unit != point.unit() {
                    return Err(error!(
                        Invalid,
                        "is {unit:?} for every {kind}, but {} is given in {:?}",
                        point.label(),
                        point.unit()
                    )
                    .at(unit_key));
                }
            }
        }
        Ok(())
    }
}
