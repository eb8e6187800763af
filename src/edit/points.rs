//! Adding, renaming and removing points.

use super::encode::{NewPoint, NewSample};
use super::labels::{picked, remove_picked, require_distinct};
use crate::build::Precision;
use crate::data::{Pick, PointInfo};
use crate::parameters::{Arrangement, Item, Items, keys};
use crate::trial::{Intent, label_lists};
use crate::{C3d, Result, Rounding};

/// # Add, rename and remove points
impl C3d<'_> {
    /// Adds a point after the others, with a position for each frame and NaN in gaps. Its
    /// residuals are 0, which marks it as computed. The result says how much it was
    /// [rounded](Rounding).
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.add_point("TARGET", &[[500.0, 0.0, 900.0]; 200])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The label is blank or already in use, or there is not one position for each frame.
    pub fn add_point(
        &mut self,
        point: impl Into<PointInfo>,
        positions: &[[f32; 3]],
    ) -> Result<Rounding> {
        let point = point.into();
        self.reshape(|c3d| {
            let index = c3d.layout().points;
            require_distinct("point", point.label(), &c3d.labels(Items::Points), index)?;
            let samples: Vec<_> =
                positions.iter().map(|&position| NewSample::computed(position)).collect();
            let new = NewPoint { point: &point, samples: &samples };
            c3d.make_float_if_needed(new.why_not_integers(&c3d.layout(), Precision::Close))?;
            let mut rounding = Rounding::default();
            let column = new.encode(&c3d.layout(), &[], &mut rounding)?;
            c3d.warn_of_partial_gaps(positions);

            c3d.arrange(&Arrangement::with_one_more(Items::Points, index))?;
            let texts = [
                (keys::POINT_LABELS, Item::text(point.label())),
                (keys::POINT_DESCRIPTIONS, Item::text(point.description())),
            ];
            c3d.edit_unchecked().write_items(index, &texts)?;
            c3d.write_kinds(&[point])?;
            c3d.change_columns(|columns| columns.points.push(column))?;
            Ok(rounding)
        })
    }

    /// Gives a point a new label, also in `POINT:ANGLES` and the other lists that name points.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.rename_point("SACR", "Sacrum")?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no such point, the label is already in use, or a list of labels is locked; see
    /// [`with_force`](Self::with_force).
    pub fn rename_point(&mut self, point: impl Into<Pick>, label: &str) -> Result<()> {
        self.attempt(|c3d| {
            let labels = c3d.labels(Items::Points);
            let index = c3d.index_of(Items::Points, point)?;
            require_distinct("point", label, &labels, index)?;
            c3d.intend(Intent::Labels);
            let old = &labels[index];
            // If another point has the same old label, the lists must keep that label too.
            let is_shared = labels.iter().filter(|other| *other == old).count() > 1;
            c3d.edit_as_asked().write_item(keys::POINT_LABELS, index, Item::text(label))?;
            for list in label_lists(c3d.parameters()) {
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
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.remove_points(["LKNE", "RKNE"])?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// A point does not exist, or its label is ambiguous.
    pub fn remove_points(&mut self, points: impl IntoIterator<Item: Into<Pick>>) -> Result<()> {
        self.reshape(|c3d| {
            let removed = picked(Items::Points, points, &c3d.labels(Items::Points))?;
            c3d.arrange(&Arrangement::without(Items::Points, &removed))?;
            c3d.change_columns(|columns| remove_picked(&mut columns.points, &removed))
        })
    }
}
