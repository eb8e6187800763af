//! The methods of [`C3d`] that edit its parameters, force an edit, and extend its schema.

use super::C3d;
use crate::parameters::{DataLink, Editor, Known};
use crate::trial::PlateType;
use crate::{Diagnostic, Result};

/// # Edit the parameters
impl C3d<'_> {
    /// Starts editing the parameters.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.edit().set("SUBJECT:MASS", 71.5)?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn edit(&mut self) -> Editor<'_> {
        if self.is_template {
            return self.parameters.edit_forced_if(self.is_forced);
        }
        let shape = self.trial_shape();
        let link = DataLink::new(&mut self.header, shape, &self.placement.layout);
        let editor = Editor::linked(&mut self.parameters, link);
        if self.is_forced { editor.force() } else { editor }
    }

    /// Runs `change`, and allows it to alter locked parameters. They stay locked afterwards.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.edit().lock("POINT:LABELS")?;
    /// assert!(c3d.rename_point("SACR", "Sacrum").is_err());
    /// c3d.with_force(|c3d| c3d.rename_point("SACR", "Sacrum"))?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn with_force<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let was_forced = std::mem::replace(&mut self.is_forced, true);
        let outcome = change(self);
        self.is_forced = was_forced;
        outcome
    }

    /// Takes the warnings about side effects of the changes so far, such as events that a crop
    /// removed or residuals that were clamped. Each warning is returned only once.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.crop(1..=10)?;
    /// assert!(c3d.take_warnings().iter().any(|found| found.code() == nom_c3d::Code::EventsRemoved));
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.parameters.take_warnings()
    }

    /// Describes a parameter that the crate does not know, such as a lab's own list with an item
    /// for each channel. See [`Parameters::declare`](crate::parameters::Parameters::declare).
    ///
    /// # Errors
    /// The key has no group, or its built-in row is required or locked.
    pub fn declare(&mut self, known: Known) -> Result<()> {
        self.parameters.declare(known)
    }

    /// Adds a type of force plate for this file. It replaces any type with the same number.
    pub fn declare_plate_type(&mut self, plate_type: PlateType) {
        self.parameters.declare_plate_type(plate_type);
    }
}
