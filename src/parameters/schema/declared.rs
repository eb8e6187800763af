//! The schema of one file: the built-in rows, plus the rows that the user has declared. Operations
//! should look rows up here and not in `Known::find`, or they will miss the user's rows.

use super::plate_type::PlateType;
use super::{Items, Known, Lock};
use crate::parameters::Parameters;
use crate::report::error;
use crate::{Result, text};

/// What the user has added to the schema.
#[derive(Clone, Debug, Default)]
pub(crate) struct Declared {
    rows: Vec<Known>,
    /// The most recent declaration comes first, so that a search finds it before older ones.
    plate_types: Vec<PlateType>,
}

impl Declared {
    fn has_row(&self, key: &str) -> bool {
        self.rows.iter().any(|row| row.key().eq_ignore_ascii_case(key))
    }
}

impl Parameters {
    /// Adds a row to the schema of these parameters, replacing any row for the same key. If the
    /// built-in row is personal, or is a list per point or channel, the new row is too.
    ///
    /// # Errors
    /// The key has no group, or its built-in row is required or locked.
    pub fn declare(&mut self, known: Known) -> Result<()> {
        let key = known.key();
        if !key.contains(':') {
            return Err(error!(Invalid, "a parameter is named as GROUP:NAME").at(key));
        }
        let built_in = Known::find(key);
        if built_in.is_some_and(|row| row.is_required() || row.lock != Lock::None) {
            return Err(error!(Invalid, "the format itself defines this parameter").at(key));
        }
        let known = known.in_place_of(built_in.filter(|row| text::is_same_name(row.key(), key)));
        self.declared.rows.retain(|row| !row.key().eq_ignore_ascii_case(known.key()));
        self.declared.rows.push(known);
        Ok(())
    }

    /// The row for a key, in any letter case. A declared row takes precedence over a built-in row.
    ///
    /// ```
    /// # let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert!(c3d.parameters().known("point:rate").is_some_and(|row| row.is_required()));
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn known(&self, key: &str) -> Option<Known> {
        if !self.declared.rows.is_empty()
            && let Some(row) = Known::find_among(&self.declared.rows, key)
        {
            return Some(row.clone());
        }
        Known::find(key).cloned()
    }

    /// Every row, the built-in ones first.
    pub(crate) fn schema(&self) -> impl Iterator<Item = &Known> {
        let built_in = Known::all().iter().filter(|row| !self.declared.has_row(row.key()));
        built_in.chain(&self.declared.rows)
    }

    /// Copies the rows for which `wanted` is true, so that the caller can edit the parameters while
    /// it loops over them.
    pub(crate) fn rows(&self, wanted: impl Fn(&Known) -> bool) -> Vec<Known> {
        self.schema().filter(|row| wanted(row)).cloned().collect()
    }

    /// The rows of the lists that have an item for each of `items`.
    pub(crate) fn lists_of(&self, items: Items) -> Vec<Known> {
        self.rows(|row| row.items() == Some(items))
    }

    pub(crate) fn declare_plate_type(&mut self, plate_type: PlateType) {
        self.declared.plate_types.insert(0, plate_type);
    }

    pub(crate) fn declared_plate_types(&self) -> &[PlateType] {
        &self.declared.plate_types
    }

    /// Copies the declarations of `other`. Where both declare the same thing, those of `self` win.
    pub(crate) fn adopt_schema(&mut self, other: &Self) {
        for row in &other.declared.rows {
            if !self.declared.has_row(row.key()) {
                self.declared.rows.push(row.clone());
            }
        }
        self.declared.plate_types.extend(&other.declared.plate_types);
    }
}
