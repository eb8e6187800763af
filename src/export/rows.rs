//! The description of a table's columns, which each kind of content provides: their headings, and a
//! way to get a row of numbers from a frame.

use crate::Diagnostic;
use crate::data::Frame;

pub(super) struct Heading {
    pub(super) name: String,
    pub(super) unit: String,
}

/// Computes a table's rows from the frames. A closure will do if there is nothing to report.
pub(super) trait RowSource {
    /// Appends one row's numbers to `row`. `sample` is the row's index within the frame, since
    /// analog channels and rotations can have several samples in a frame.
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>);

    /// Called after the last row, for warnings about the values, such as how many were missing.
    fn diagnostics(self: Box<Self>) -> Vec<Diagnostic> {
        Vec::new()
    }
}

impl<F: Fn(&Frame<'_>, usize, &mut Vec<f32>)> RowSource for F {
    fn fill(&mut self, frame: &Frame<'_>, sample: usize, row: &mut Vec<f32>) {
        self(frame, sample, row);
    }
}

/// The columns of a table, apart from the frame number and the time.
pub(super) struct Columns {
    /// A heading for each column. In TRC, a marker's three columns share one heading.
    pub(super) headings: Vec<Heading>,
    /// The dimensions of one row in an NPY file, such as `[points, 3]`.
    pub(super) shape: Vec<usize>,
    pub(super) rows_per_frame: usize,
    pub(super) rows: Box<dyn RowSource>,
    /// The warnings that are known before any frame is read, such as those about changed labels.
    pub(super) diagnostics: Vec<Diagnostic>,
}
