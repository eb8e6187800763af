//! Adding, renaming and removing points.

use std::collections::HashSet;

use super::encode::point_column;
use super::labels::{picked, remove_picked, require_distinct};
use crate::data::{Pick, PointInfo};
use crate::parameters::{Item, Items};
use crate::{C3d, Result, Rounding};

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
            let (labels, index) = (c3d.point_labels(), c3d.layout().points);
            require_distinct("point", point.label(), &labels, index)?;
            let (samples, mut rounding) =
                (positions.iter().map(|&position| Some((position, 0))), Rounding::default());
            let column = point_column(&c3d.layout(), point.label(), samples, &[], &mut rounding)?;
            if c3d.has_unit_per_point() {
                let unit = c3d.parameters().string("POINT:UNITS");
                c3d.edit_unchecked().put_item("POINT:UNITS", index, Item::text(&unit))?;
            }
            let texts = [
                ("POINT:LABELS", Item::text(point.label())),
                ("POINT:DESCRIPTIONS", Item::text(point.description())),
            ];
            c3d.edit_unchecked().insert_item(Items::Points, index, &texts)?;
            c3d.write_kinds(&[point])?;
            c3d.change_columns(|columns| columns.points.push(column))?;
            Ok(rounding)
        })
    }

    /// Relabels a point, also in `POINT:ANGLES` and the other lists of labels. Refuses a label that
    /// is taken. Locked lists need [`with_force`](Self::with_force).
    pub fn rename_point(&mut self, point: impl Into<Pick>, label: &str) -> Result<()> {
        self.attempt(|c3d| {
            let labels = c3d.point_labels();
            let index = point.into().among("point", labels.iter().map(String::as_str))?;
            require_distinct("point", label, &labels, index)?;
            let old = &labels[index];
            let is_shared = labels.iter().filter(|other| *other == old).count() > 1;
            c3d.edit_as_asked().put_item("POINT:LABELS", index, Item::text(label))?;
            for list in c3d.label_lists() {
                c3d.edit_as_asked().change_list(&list, |items| {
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
                    .parameters()
                    .strings(&list)
                    .iter()
                    .map(|label| gone.contains(label.as_str()))
                    .collect();
                c3d.edit_unchecked().remove_from_list(&list, &listed)?;
            }
            if c3d.has_unit_per_point() && !kept.is_empty() {
                c3d.edit_unchecked().remove_from_list("POINT:UNITS", &removed)?;
            }
            c3d.edit_unchecked().remove_items(Items::Points, &removed)?;
            c3d.change_columns(|columns| remove_picked(&mut columns.points, &removed))
        })
    }

    pub(crate) fn point_labels(&self) -> Vec<String> {
        self.points().iter().map(|point| point.label().into()).collect()
    }

    pub(in crate::edit) fn has_unit_per_point(&self) -> bool {
        self.parameters().strings("POINT:UNITS").len() >= self.layout().points.max(2)
    }
}
