//! What a content gives a table: headings, and the numbers of each row.

use crate::Diagnostic;
use crate::data::Frame;

pub(super) struct Heading {
    pub(super) name: String,
    pub(super) unit: String,
}

/// Makes the numbers of a table's rows.
pub(super) trait Rows {
    /// Appends the numbers of one of a frame's samples.
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>);

    /// What was noticed on the way.
    fn diagnostics(self: Box<Self>) -> Vec<Diagnostic> {
        Vec::new()
    }
}

impl<F: Fn(&Frame<'_>, usize, &mut Vec<f32>)> Rows for F {
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>) {
        self(frame, sample, row);
    }
}

/// What a content puts into a table.
pub(super) struct Columns {
    /// One for each number of a row; in TRC, one for each marker.
    pub(super) headings: Vec<Heading>,
    /// A row as an array.
    pub(super) shape: Vec<usize>,
    pub(super) rows_per_frame: usize,
    pub(super) rows: Box<dyn Rows>,
    pub(super) diagnostics: Vec<Diagnostic>,
}
