//! [`C3d::check`], which lists a file's departures from the C3D user guide.
//!
//! Read this file first: it collects and sorts the findings. The rules are in four files, from the
//! lowest level to the highest: `records.rs` for the structure of the parameter section, `known.rs`
//! for each standard parameter alone, `contents.rs` for whether parameters and data agree, and
//! `samples.rs` for the sample values.

pub(super) mod contents;
pub(super) mod known;
pub(super) mod records;
pub(super) mod samples;

use crate::{C3d, Code, Diagnostic, Result, Severity};

/// # Check
impl C3d<'_> {
    /// Lists every departure from the C3D user guide, errors first. This reads all the samples.
    ///
    /// ```
    /// let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.check()?, []);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened. Faults in the file do not make
    /// this fail: they are the findings that it returns.
    pub fn check(&self) -> Result<Vec<Diagnostic>> {
        self.check_with(|_| Ok(Vec::new()))
    }

    /// Like [`check`](Self::check), but also runs your own `rules`, and sorts their findings in
    /// with the others.
    ///
    /// # Errors
    /// The file cannot be read, or `rules` returns an error.
    pub fn check_with(
        &self,
        rules: impl FnOnce(&Self) -> Result<Vec<Diagnostic>>,
    ) -> Result<Vec<Diagnostic>> {
        let mut found = self.diagnostics();
        found.extend(records::findings(self));
        for finding in known::findings(self) {
            // Opening the file may already have reported the same fault. Keep the new finding
            // instead, because its severity comes from the schema of standard parameters.
            found.retain(|other| !is_same_fault(other, &finding));
            found.push(finding);
        }
        if !self.is_template() {
            found.extend(contents::findings(self));
            found.extend(samples::findings(self)?);
        }
        found.extend(rules(self).map_err(|error| self.parameters().locate(error))?);
        found.sort_by(|a, b| sort_key(a).cmp(&sort_key(b)));
        found.dedup();
        Ok(found)
    }
}

/// Errors come first. Then the findings are sorted by code, and by their place in the file.
fn sort_key(finding: &Diagnostic) -> impl Ord {
    (finding.severity() != Severity::Error, finding.code(), finding.offset(), finding.place())
}

/// Whether two findings report the same fault. `MissingCritical` and `MissingRequired` count as the
/// same, since both mean a missing parameter and differ only in severity.
fn is_same_fault(a: &Diagnostic, b: &Diagnostic) -> bool {
    let is_missing = |code| matches!(code, Code::MissingCritical | Code::MissingRequired);
    a.place() == b.place() && (a.code() == b.code() || is_missing(a.code()) && is_missing(b.code()))
}
