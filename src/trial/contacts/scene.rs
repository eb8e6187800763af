//! The state that all plates' trackers share: the setup of the lab, and the feet in the current
//! frame.

use super::departure::RecentSoles;
use super::planted::PlantedMarkers;
use crate::data::Layout;
use crate::geometry::LengthUnit;
use crate::trial::{Feet, ForcePlate};

pub(super) struct Scene {
    pub(super) layout: Layout,
    pub(super) plates: Vec<ForcePlate>,
    pub(super) feet: Feet,
    pub(super) threshold: f64,
    /// The positions of the current frame. A foot marker at exactly 0, 0, 0 is taken as a gap, and
    /// is replaced by NaN.
    pub(super) positions: Vec<[f32; 3]>,
    pub(super) planted: PlantedMarkers,
    pub(super) recent_soles: RecentSoles,
}

impl Scene {
    pub(super) fn new(layout: Layout, plates: &[ForcePlate], feet: &Feet, threshold: f64) -> Self {
        let unit = plates.first().map_or(LengthUnit::Millimetres, ForcePlate::length_unit);
        Self {
            layout,
            plates: plates.into(),
            feet: feet.clone(),
            threshold,
            positions: Vec::new(),
            planted: PlantedMarkers::new(feet, &layout, unit),
            recent_soles: RecentSoles::new(&layout, unit),
        }
    }

    /// Takes the next frame.
    pub(super) fn see(&mut self, positions: &[[f32; 3]]) {
        self.positions.clear();
        self.positions.extend_from_slice(positions);
        for &index in self.feet.left.all.iter().chain(&self.feet.right.all) {
            if positions[index] == [0.0; 3] {
                self.positions[index] = [f32::NAN; 3];
            }
        }
        self.planted.see(&self.positions);
        self.recent_soles.see(&self.feet, &self.positions);
    }

    pub(super) fn seconds(&self, samples: usize) -> f64 {
        samples as f64 / f64::from(self.layout.analog_rate())
    }
}
