//! Where a foot stood while the plate was loaded. Positions are averaged, and weighted by the
//! force, so no marker has to be still, and the footprint of a runner is found too.

use crate::geometry::{Vector, add, dot, horizontal, length, scaled, sub, unit};
use crate::trial::ForcePlate;
use crate::trial::feet::FootMarkers;
use crate::trial::thresholds::{FOOT_LENGTH, MOST_ROLL, PLANTED_HEIGHT, SHOE_TIP};

/// The mean place of one foot during a contact. All positions are in the file's unit.
#[derive(Default)]
pub(super) struct Footprint {
    /// The heel and toe markers that came down to the floor.
    pub(super) on_floor: Vec<Vector>,
    /// The ends of the foot's long axis, seen from above; `None` unless both a heel and a toe
    /// marker were seen. The second end lies as far forward as the foremost toe marker.
    pub(super) heel_and_toe: Option<[Vector; 2]>,
    /// Whether the heel came down to the floor. A runner's heel may stay in the air.
    is_heel_down: bool,
    /// The foot travelled under its load, as on the belt of a treadmill.
    pub(super) is_carried: bool,
}

impl Footprint {
    /// A point on the line from the heel (`share` 0) to the toe (`share` 1).
    fn along(&self, share: f64) -> Option<Vector> {
        let [heel, toe] = self.heel_and_toe?;
        Some(add(heel, scaled(sub(toe, heel), share)))
    }

    /// The ball of the foot, a little behind the toe marker.
    pub(super) fn ball(&self) -> Option<Vector> {
        self.along(0.75)
    }

    /// The middle of the part of the sole that touched the floor.
    pub(super) fn middle(&self) -> Option<Vector> {
        match self.heel_and_toe {
            Some(_) if self.is_heel_down => self.along(0.5),
            Some(_) => self.ball(),
            None => mean(&self.on_floor).filter(|_| self.on_floor.len() >= 2),
        }
    }

    /// The heel, if it touched the floor.
    pub(super) fn heel(&self) -> Option<Vector> {
        self.along(0.0).filter(|_| self.is_heel_down)
    }

    /// Whether the shoe's tip may lie beyond an edge of the plates. `outside` gives a point's
    /// distance beyond the edges, and `metres` is the length of the file's unit: 0.001 for mm.
    pub(super) fn is_tip_over_edge(&self, outside: impl Fn(Vector) -> f64, metres: f64) -> bool {
        match self.heel_and_toe {
            Some([heel, toe]) => {
                outside(add(toe, scaled(unit(sub(toe, heel)), SHOE_TIP / metres))) > 0.0
            }
            // Without a known heel and toe, the tip may lie in any direction from a marker.
            None => self.on_floor.iter().any(|&marker| outside(marker) > -SHOE_TIP),
        }
    }
}

fn mean(points: &[Vector]) -> Option<Vector> {
    let sum = points.iter().copied().reduce(add)?;
    Some(scaled(sum, 1.0 / points.len() as f64))
}

/// The running averages of one foot's heel and toe markers during a contact, in the order of
/// `FootMarkers::sole`.
#[derive(Default)]
pub(super) struct SoleAverages(Vec<MarkerAverages>);

#[derive(Default)]
struct MarkerAverages {
    /// The mean position over the frames in which the marker is low enough to be on a foot.
    while_seen: WeightedMean,
    /// The mean position over the frames in which the marker is at the floor.
    while_low: WeightedMean,
    /// The first and the last position, which show whether a treadmill carried the foot.
    first_and_last: Option<[Vector; 2]>,
}

#[derive(Default)]
struct WeightedMean {
    sum: Vector,
    weight: f64,
}

impl WeightedMean {
    fn see(&mut self, position: Vector, weight: f64) {
        self.sum = add(self.sum, scaled(position, weight));
        self.weight += weight;
    }

    fn value(&self) -> Option<Vector> {
        (self.weight > 0.0).then(|| scaled(self.sum, 1.0 / self.weight))
    }
}

impl SoleAverages {
    /// Takes a frame in which `plate` pushes with `push` newtons.
    pub(super) fn see(
        &mut self,
        foot: &FootMarkers,
        positions: &[[f32; 3]],
        plate: &ForcePlate,
        push: f64,
    ) {
        if self.0.is_empty() {
            self.0 = foot.sole().map(|_| MarkerAverages::default()).collect();
        }
        for (marker, index) in self.0.iter_mut().zip(foot.sole()) {
            let position = positions[index].map(f64::from);
            let height = plate.height_of(position).abs();
            if height < FOOT_LENGTH {
                marker.while_seen.see(position, push);
                marker.first_and_last.get_or_insert([position; 2])[1] = position;
            }
            if height < PLANTED_HEIGHT {
                marker.while_low.see(position, push);
            }
        }
    }

    pub(super) fn footprint(&self, foot: &FootMarkers, plate: &ForcePlate) -> Footprint {
        let level = |vector: Vector| horizontal(vector, plate.normal());
        let mut footprint = Footprint::default();
        let mut heels = Vec::new();
        let mut toes = Vec::new();
        for (marker, index) in self.0.iter().zip(foot.sole()) {
            let low = marker.while_low.value();
            footprint.on_floor.extend(low);
            let place = low.or(marker.while_seen.value()).map(level);
            if foot.heels.contains(&index) {
                heels.extend(place);
                footprint.is_heel_down |= low.is_some();
            } else if foot.toes.contains(&index) {
                toes.extend(place);
            }
        }
        if let (Some(heel), Some(forefoot)) = (mean(&heels), mean(&toes)) {
            let forward = unit(sub(forefoot, heel));
            let reaches = toes.iter().map(|&toe| dot(sub(toe, heel), forward));
            let reach = reaches.fold(0.0, f64::max);
            footprint.heel_and_toe =
                (reach > 0.0).then(|| [heel, add(heel, scaled(forward, reach))]);
        }
        let ends = self.0.iter().filter_map(|marker| marker.first_and_last);
        let least_travel =
            ends.map(|[first, last]| length(level(sub(last, first)))).reduce(f64::min);
        footprint.is_carried =
            least_travel.is_some_and(|travel| travel * plate.length_unit().metres() > MOST_ROLL);
        footprint
    }
}
