//! Changing a file's processor and storage.

use crate::{C3d, Processor, Result, Rounding, Storage};

/// # Convert
impl C3d<'_> {
    /// Converts the header, every parameter and all samples to another processor's number format,
    /// or between integer and float storage.
    ///
    /// A change of processor keeps every value. If DEC cannot hold a sample, the error comes when
    /// the samples are next read or saved. A conversion to integers reads the samples at once, to
    /// choose scales at which nothing overflows, and the result says how much they were rounded. A
    /// template has no samples, so only its processor changes.
    ///
    /// [`take_warnings`](Self::take_warnings) reports residuals that were clamped, markers that
    /// rounding moves by more than 1 mm, and points that it changes by more than 0.1% of their
    /// largest value. All points share one scale, so that last warning is common for small values
    /// such as a gait model's joint powers.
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
    /// The new format cannot hold a value. For example, neither DEC floats nor integers have a NaN.
    pub fn convert(&mut self, processor: Processor, storage: Storage) -> Result<Rounding> {
        self.change_format(processor, storage)
    }
}
