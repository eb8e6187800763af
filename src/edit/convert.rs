//! Changing a file's processor and storage.

use crate::{C3d, Processor, Result, Rounding, Storage};

/// # Convert
impl C3d<'_> {
    /// Converts the header, every parameter and all samples.
    ///
    /// A change of processor keeps every value. A sample that DEC cannot hold is an error when it
    /// is next read or saved. Going to integers reads the data here, to choose scales at which
    /// nothing overflows, and the result says how much that rounds. A template has no storage, so
    /// only its processor changes.
    ///
    /// [`take_warnings`](Self::take_warnings) tells of clamped residuals, of markers that rounding
    /// moves by more than 1 mm, and of points that it changes by more than 0.1% of their largest
    /// value. All points share one scale, so the last is usual for a gait model's joint powers.
    ///
    /// Locks do not stop a conversion, and locked parameters stay locked.
    ///
    /// ```
    /// use nom_c3d::{C3d, Processor, Storage};
    ///
    /// let mut c3d = C3d::open("tests/sample/walk.c3d")?;
    /// let rounding = c3d.convert(Processor::Dec, Storage::Integer)?;
    /// assert!(rounding.positions() < 0.05);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The new form cannot hold a value, as DEC and integers cannot hold NaN.
    pub fn convert(&mut self, processor: Processor, storage: Storage) -> Result<Rounding> {
        self.change_format(processor, storage)
    }
}
