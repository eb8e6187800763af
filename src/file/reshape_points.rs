//! Adding, overwriting, renaming and removing points.

use std::collections::HashSet;

use super::columns::{Column, picked, remove_picked, require_distinct};
use super::{C3d, Rounding};
use crate::Result;
use crate::data::{Pick, PointInfo, PointKind, Storage, codec};
use crate::error::error;
use crate::parameters::{Data, Item, Items, Known};

impl C3d<'_> {
    /// Adds a point after the others, with a position for each frame and NaN in gaps. Its
    /// residuals are 0, which marks it as computed.
    ///
    /// In integer storage the positions must fit the file's scale, and the result says how much
    /// they were rounded.
    pub fn add_point(
        &mut self,
        point: impl Into<PointInfo>,
        positions: &[[f32; 3]],
    ) -> Result<Rounding> {
        let point = point.into();
        self.reshape(|c3d| {
            let (labels, index) = (c3d.point_labels(), c3d.placement.layout.points);
            require_distinct("point", point.label(), &labels, index)?;
            let (column, rounding) = c3d.point_column(point.label(), positions)?;
            if c3d.has_unit_per_point() {
                let unit = c3d.parameters.string("POINT:UNITS");
                c3d.parameters.maintain().set_item("POINT:UNITS", index, Item::text(&unit))?;
            }
            let texts = [
                ("POINT:LABELS", Item::text(point.label())),
                ("POINT:DESCRIPTIONS", Item::text(point.description())),
            ];
            c3d.parameters.maintain().insert_item(Items::Points, index, &texts)?;
            c3d.describe_kinds(&[point])?;
            c3d.change_columns(|columns| columns.points.push(column))?;
            Ok(rounding)
        })
    }

    /// Replaces a point's positions; see [`add_point`](Self::add_point).
    pub fn overwrite_point(
        &mut self,
        point: impl Into<Pick>,
        positions: &[[f32; 3]],
    ) -> Result<Rounding> {
        self.reshape(|c3d| {
            let labels = c3d.point_labels();
            let index = point.into().among("point", labels.iter().map(String::as_str))?;
            let (column, rounding) = c3d.point_column(&labels[index], positions)?;
            c3d.change_columns(|columns| columns.points[index] = column)?;
            Ok(rounding)
        })
    }

    /// Relabels a point, also in `POINT:ANGLES` and its kin. Refuses a label that is taken.
    pub fn rename_point(&mut self, point: impl Into<Pick>, label: &str) -> Result<()> {
        self.attempt(|c3d| {
            let labels = c3d.point_labels();
            let index = point.into().among("point", labels.iter().map(String::as_str))?;
            require_distinct("point", label, &labels, index)?;
            let old = &labels[index];
            let is_shared = labels.iter().filter(|other| *other == old).count() > 1;
            c3d.parameters.maintain().set_item("POINT:LABELS", index, Item::text(label))?;
            for list in c3d.label_lists() {
                c3d.parameters.maintain().change_list(&list, |items| {
                    let listed = items.iter().position(|item| !old.is_empty() && item.is_text(old));
                    match listed {
                        Some(_) if is_shared => items.push(Item::text(label)),
                        Some(listed) => items[listed] = Item::text(label),
                        None => {}
                    }
                })?;
            }
            Ok(())
        })
    }

    /// Removes points, with their items in every list.
    pub fn remove_points(&mut self, points: impl IntoIterator<Item: Into<Pick>>) -> Result<()> {
        self.reshape(|c3d| {
            let labels = c3d.point_labels();
            let removed = picked("point", points, &labels)?;
            let those = |gone: bool| {
                labels
                    .iter()
                    .zip(&removed)
                    .filter(move |(_, removed)| **removed == gone)
                    .map(|(label, _)| label.as_str())
            };
            let kept: HashSet<_> = those(false).collect();
            let gone: HashSet<_> = those(true).filter(|label| !kept.contains(label)).collect();
            for list in c3d.label_lists() {
                let listed: Vec<_> = c3d
                    .parameters
                    .strings(&list)
                    .iter()
                    .map(|label| gone.contains(label.as_str()))
                    .collect();
                c3d.parameters.maintain().remove_from_list(&list, &listed)?;
            }
            if c3d.has_unit_per_point() && !kept.is_empty() {
                c3d.parameters.maintain().remove_from_list("POINT:UNITS", &removed)?;
            }
            c3d.parameters.maintain().remove_items(Items::Points, &removed)?;
            c3d.change_columns(|columns| remove_picked(&mut columns.points, &removed))
        })
    }

    pub(crate) fn point_labels(&self) -> Vec<String> {
        self.points().iter().map(|point| point.label().into()).collect()
    }

    fn has_unit_per_point(&self) -> bool {
        self.parameters.strings("POINT:UNITS").len() >= self.placement.layout.points.max(2)
    }

    /// The parameters that list points by label: the standard ones, and any in POINT:TYPE_GROUPS.
    pub(super) fn label_lists(&self) -> Vec<String> {
        let declared = self
            .parameters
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
    pub(super) fn describe_kinds(&mut self, points: &[PointInfo]) -> Result<()> {
        for (kind, list, unit_key) in
            [(PointKind::Marker, "", "POINT:UNITS")].into_iter().chain(PointKind::LISTED)
        {
            let of_kind = || points.iter().filter(|point| point.kind() == kind);
            if kind != PointKind::Marker {
                self.parameters.maintain().change_list(list, |items| {
                    items.extend(of_kind().map(|point| Item::text(point.label())))
                })?;
            }
            let mut unit = self.parameters.string(unit_key);
            for point in of_kind().filter(|point| !point.unit().is_empty()) {
                if unit.is_empty() {
                    unit = point.unit().into();
                    self.parameters.maintain().put(unit_key, Data::string(&unit))?;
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

    fn point_column(&self, label: &str, positions: &[[f32; 3]]) -> Result<(Column, Rounding)> {
        let layout = self.layout();
        if positions.len() != layout.frames {
            return Err(error!(
                Invalid,
                "{} positions were given for {} frames",
                positions.len(),
                layout.frames
            )
            .at(format_args!("point {label}")));
        }
        let (mut bytes, mut rounding) = (Vec::new(), Rounding::default());
        for (number, &position) in layout.frame_numbers().zip(positions) {
            let place =
                |error: crate::Error| error.at(format_args!("frame {number}, point {label}"));
            for (axis, value) in codec::float_point(position, 0).into_iter().enumerate() {
                if layout.storage == Storage::Float {
                    bytes.extend(layout.processor.encode_float(value).map_err(place)?);
                    continue;
                }
                let step = if axis < 3 { layout.scale } else { 1.0 };
                let steps: i16 = num_traits::cast((f64::from(value) / f64::from(step)).round()).ok_or_else(|| {
                    place(error!(Limit, "{value} is beyond the {} that integers reach at this file's scale; convert it to float storage first", step * 32767.0))
                })?;
                rounding.positions =
                    rounding.positions.max((f32::from(steps) * step - value).abs());
                bytes.extend(layout.processor.encode_word(steps as u16));
            }
        }
        Ok((Column::Given(bytes.into()), rounding))
    }
}
