//! The table of a study's names and pseudonyms. It is a stored format: CSV, under `HEADINGS`.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use super::pairs::{Row, text_rows};
use crate::file::write::{make_private, write_atomically};
use crate::report::error;
use crate::{Anonymiser, Result};

const HEADINGS: [&str; 2] = ["name", "pseudonym"];

impl Anonymiser {
    /// Gives each name in the table at `path` the pseudonym that it has there, so that runs agree.
    /// A table that does not exist yet is an empty one. Needs the `import` feature.
    ///
    /// # Errors
    /// The file is no such table, or gives one name two pseudonyms.
    pub fn read_key(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        for row in rows_of(path)?.iter().skip(1) {
            let settled = match &row.cells[..] {
                [name, pseudonym, ..] => self.settle(name, pseudonym),
                _ => Err(error!(Invalid, "has a name and no pseudonym")),
            };
            settled.map_err(|error| row.place(error).in_file(path))?;
        }
        Ok(())
    }

    /// Adds the names that the table at `path` lacks, or makes it. Only its owner may read it.
    /// Needs the `import` feature.
    ///
    /// # Errors
    /// The file is no such table, disagrees with this run, or cannot be written.
    pub fn save_key(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.require_usable()?;
        let mut rows: Vec<_> = rows_of(path)?.into_iter().map(|row| row.cells).collect();
        let old_count = rows.len();
        if rows.is_empty() {
            rows.push(HEADINGS.map(String::from).into());
        }
        let stored: HashMap<_, _> =
            rows[1..].iter().map(|row| (row[0].to_lowercase(), row.get(1).cloned())).collect();
        for [name, pseudonym] in self.pseudonyms() {
            match stored.get(&name.to_lowercase()) {
                None => rows.push(vec![name.into(), pseudonym.into()]),
                Some(Some(old)) if old == pseudonym => {}
                Some(_) => {
                    let cause = error!(
                        Mismatch,
                        "has another pseudonym for {pseudonym}; read it before saving it"
                    );
                    return Err(cause.in_file(path));
                }
            }
        }
        make_private(path)?;
        if rows.len() == old_count {
            return Ok(());
        }
        write_atomically(path, |out| {
            let mut table = csv::WriterBuilder::new().flexible(true).from_writer(out);
            for row in rows {
                table.write_record(row).map_err(io::Error::from)?;
            }
            Ok(table.flush()?)
        })
    }
}

/// With the headings. Further columns are the user's own notes.
fn rows_of(path: &Path) -> Result<Vec<Row>> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let rows = text_rows(path).map_err(|error| error.in_file(path))?;
    let has_headings =
        |row: &Row| row.cells.iter().take(2).map(|cell| cell.to_lowercase()).eq(HEADINGS);
    match rows.first() {
        Some(first) if !has_headings(first) => {
            let cause = error!(
                Invalid,
                "is no table of pseudonyms, which starts with {}",
                HEADINGS.join(",")
            );
            Err(first.place(cause).in_file(path))
        }
        _ => Ok(rows),
    }
}
