//! Reading and saving a study's key: the private CSV table of real names and their pseudonyms.
//! Users keep keys for years, so the format must not change. `lock` keeps two runs apart.

mod lock;

use std::io::{self, Write};
use std::path::Path;

use lock::KeyLock;

use super::pairs::{Row, text_rows};
use crate::file::write::{make_private, write_atomically};
use crate::report::error;
use crate::{Anonymiser, Result};

const HEADINGS: [&str; 2] = ["name", "pseudonym"];
/// Without this mark, Excel reads a CSV file in the computer's code page and garbles accents.
const BYTE_ORDER_MARK: &str = "\u{feff}";

impl Anonymiser {
    /// Does [`read_key`](Self::read_key) and [`save_key`](Self::save_key) while the table is
    /// locked. Another run with the same table waits, and then sees this run's pseudonyms. Call it
    /// after every file has been [met](Self::meet). Needs the `import` feature.
    ///
    /// # Errors
    /// The table cannot be locked, read or saved.
    pub fn update_key(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let _lock = KeyLock::wait_for(path)?;
        self.read_key(path)?;
        self.extend_key(path)
    }

    /// Gives each name in the table at `path` the pseudonym that it has there, so that runs agree.
    /// New names are then numbered in random order. A table that does not exist yet is an empty
    /// one. Needs the `import` feature.
    ///
    /// # Errors
    /// The file is no such table, or gives one name two pseudonyms.
    pub fn read_key(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.number_in_random_order();
        self.add_key_rows(&rows_of(path)?).map_err(|error| error.in_file(path))
    }

    /// Adds the names that the table at `path` lacks, and creates it if need be. Only its owner may
    /// read it. Needs the `import` feature.
    ///
    /// # Errors
    /// The file is no such table or cannot be written. Or it disagrees with this run, as when
    /// another run has given out the same pseudonym since it was read;
    /// [`update_key`](Self::update_key) avoids that.
    pub fn save_key(&self, path: impl AsRef<Path>) -> Result<()> {
        let _lock = KeyLock::wait_for(path.as_ref())?;
        self.extend_key(path.as_ref())
    }

    fn add_key_rows(&mut self, rows: &[Row]) -> Result<()> {
        for row in rows.iter().skip(1) {
            let added = match &row.cells[..] {
                [name, pseudonym, ..] => self.add_key_row(name, pseudonym),
                _ => Err(error!(Invalid, "has a name and no pseudonym")),
            };
            added.map_err(|error| row.place(error))?;
        }
        Ok(())
    }

    /// Rewrites the key with this run's new names at the end. The caller holds the lock.
    fn extend_key(&self, path: &Path) -> Result<()> {
        self.require_usable_name()?;
        let old_rows = rows_of(path)?;
        let mut stored = Self::new();
        stored.add_key_rows(&old_rows).map_err(|error| error.in_file(path))?;
        let new_rows = self.rows_missing_from(&stored).map_err(|error| error.in_file(path))?;
        // The next run would skip such a row, and give its pseudonym to someone else.
        if new_rows.iter().any(|[name, _]| reads_as_comment(name)) {
            let cause = "a subject's name starts with `# ` or `//`, which marks a comment in this \
                         table; change the name in the trials";
            return Err(error!(Invalid, "{cause}").in_file(path));
        }
        make_private(path)?;
        if new_rows.is_empty() && !old_rows.is_empty() {
            return Ok(());
        }

        let mut rows: Vec<_> = old_rows.into_iter().map(|row| row.cells).collect();
        if rows.is_empty() {
            rows.push(HEADINGS.map(String::from).into());
        }
        rows.extend(new_rows.iter().map(|row| row.map(String::from).into()));
        write_atomically(path, |out| {
            if !rows.iter().flatten().all(|cell| cell.is_ascii()) {
                out.write_all(BYTE_ORDER_MARK.as_bytes())?;
            }
            let mut table = csv::WriterBuilder::new().flexible(true).from_writer(out);
            for row in rows {
                table.write_record(row).map_err(io::Error::from)?;
            }
            Ok(table.flush()?)
        })
    }
}

fn reads_as_comment(name: &str) -> bool {
    name.starts_with("# ") || name.starts_with("//")
}

/// The rows of the key, with the headings first. Further columns are the user's own notes.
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
