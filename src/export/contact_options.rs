//! The options for finding contacts, which the OpenSim export and the plot share.

use super::plate_options::PlateOptions;
use crate::data::{Frame, Pick};
use crate::report::error;
use crate::trial::{ContactFinder, Feet, ForcePlate, Sides, Survey, unusable_plate};
use crate::{C3d, Diagnostic, Result, text};

#[derive(Clone, Debug)]
pub(super) struct ContactOptions {
    /// The markers that the user gave for each foot.
    pub(super) markers: Sides<Vec<Pick>>,
    /// The numbers of the plates to use; `None` for all.
    pub(super) chosen_plates: Option<Vec<usize>>,
    pub(super) plates: PlateOptions,
}

/// The plates and the foot markers that the options select in one trial.
pub(super) struct PlatesAndFeet {
    pub(super) plates: Vec<ForcePlate>,
    pub(super) feet: Feet,
    /// A warning for each plate that was left out because it cannot be used.
    pub(super) unusable: Vec<Diagnostic>,
    threshold: f64,
}

impl Default for ContactOptions {
    fn default() -> Self {
        Self {
            markers: Sides::default(),
            chosen_plates: None,
            plates: PlateOptions::with_threshold(ContactFinder::DEFAULT_THRESHOLD),
        }
    }
}

impl ContactOptions {
    pub(super) fn prepare(&self, c3d: &C3d<'_>) -> Result<PlatesAndFeet> {
        let locate = |error| c3d.parameters().locate(error);
        let feet = Feet::of(&c3d.points(), &self.markers).map_err(locate)?;
        let all = c3d.force_plates();
        self.require_chosen_plates(all.len()).map_err(locate)?;
        let mut plates = Vec::new();
        let mut unusable = Vec::new();
        for (number, plate) in (1..).zip(all) {
            match (plate, &self.chosen_plates) {
                (_, Some(chosen)) if !chosen.contains(&number) => {}
                (Ok(plate), _) => plates.push(self.plates.applied_to(plate, c3d)?),
                // A plate that was asked for by its number must be usable.
                (Err(error), Some(_)) => return Err(locate(error)),
                (Err(error), None) => unusable.push(unusable_plate(&error)),
            }
        }
        Ok(PlatesAndFeet { plates, feet, unusable, threshold: self.plates.threshold })
    }

    fn require_chosen_plates(&self, count: usize) -> Result<()> {
        match self.chosen_plates.iter().flatten().find(|number| !(1..=count).contains(number)) {
            Some(number) => Err(error!(
                NotFound,
                "there is no force plate {number}; the file has {}, and they are numbered from 1",
                text::counted(count, "plate")
            )),
            None => Ok(()),
        }
    }
}

impl PlatesAndFeet {
    /// Finds the contacts in one pass over the trial. `on_frame` lets the caller use the same pass.
    pub(super) fn survey(
        &self,
        c3d: &C3d<'_>,
        zeros_as_gaps: bool,
        mut on_frame: impl FnMut(&Frame<'_>),
    ) -> Result<Survey> {
        let all = c3d.select().without_rotations();
        let mut stream = if zeros_as_gaps { all.zeros_as_gaps() } else { all }.stream()?;
        let mut finder =
            ContactFinder::new(stream.layout(), &self.plates, &self.feet, self.threshold);
        while let Some(frame) = stream.next_frame()? {
            finder.see(&frame);
            on_frame(&frame);
        }
        Ok(finder.finish())
    }
}
