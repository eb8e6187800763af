//! Finding what is wrong with a file.

pub(super) mod contents;
pub(super) mod known;
pub(super) mod records;
pub(super) mod samples;

use crate::{C3d, Code, Diagnostic, Result, Severity};

/// # Check
impl C3d<'_> {
    /// Every departure from the user guide, errors first. This reads all the data.
    ///
    /// ```
    /// let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.check()?, []);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened. What is wrong with it is no
    /// error, but a finding.
    pub fn check(&self) -> Result<Vec<Diagnostic>> {
        self.check_with(|_| Ok(Vec::new()))
    }

    /// As [`check`](Self::check), with the findings of your own `rules` sorted in.
    ///
    /// # Errors
    /// As `check`, or the rules fail.
    pub fn check_with(
        &self,
        rules: impl FnOnce(&Self) -> Result<Vec<Diagnostic>>,
    ) -> Result<Vec<Diagnostic>> {
        let mut found = self.diagnostics();
        found.extend(records::findings(self));
        for finding in known::findings(self) {
            // Reading reports some of these too, but the schema decides their severity.
            let is_missing = |other: &Diagnostic| {
                matches!(other.code(), Code::MissingCritical | Code::MissingRequired)
            };
            let is_same = |other: &Diagnostic| {
                other.code() == finding.code() || is_missing(other) && is_missing(&finding)
            };
            found.retain(|other| !(other.place() == finding.place() && is_same(other)));
            found.push(finding);
        }
        if !self.is_template() {
            found.extend(contents::findings(self));
            found.extend(samples::findings(self)?);
        }
        found.extend(rules(self).map_err(|error| self.parameters().locate(error))?);
        found.sort_by_cached_key(|finding| {
            (
                finding.severity() != Severity::Error,
                finding.code(),
                finding.offset(),
                finding.place().map(str::to_owned),
            )
        });
        found.dedup();
        Ok(found)
    }
}
