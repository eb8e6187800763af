//! When each plate is loaded, and by which foot.

use std::fmt;
use std::ops::Range;

use super::{Feet, ForcePlate};
use crate::Result;
use crate::data::Selection;
use crate::geometry::{Vector, add, dot, horizontal, length, scaled, sub};

/// A load that never reaches this many newtons, or is shorter than this many seconds, is noise.
const LEAST_PEAK: f64 = 50.0;
const SHORTEST: f64 = 0.02;
/// In metres: how far the centre of pressure may be from the outline of a foot's markers.
const REACH: f64 = 0.15;
/// In metres: the lowest marker of a foot on the ground is no higher.
const ON_GROUND: f64 = 0.12;
const FOOT_LENGTH: f64 = 0.3;
/// Up to this many newtons, what a plate reads with no foot near it is its offset.
const MOST_OFFSET: f64 = 100.0;
/// The other foot has a part in a contact if it is nearer for this share of the impulse.
const SECOND_FOOT: f64 = 0.04;

/// The foot that a [`Contact`] belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Foot {
    /// The left foot.
    Left,
    /// The right foot.
    Right,
    /// Both were on the plate, so the load of neither is known.
    Both,
    /// No foot marker was near.
    Unknown,
}

/// A time in which a force plate is loaded without a break.
#[derive(Clone, Debug, PartialEq)]
pub struct Contact {
    plate: usize,
    times: Range<f64>,
    foot: Foot,
    /// The indexes of its analog samples.
    pub(crate) samples: Range<usize>,
    /// The first centre of pressure under a clear load.
    pub(crate) first_point: Vector,
}

impl Contact {
    /// The plate's number, from 1.
    pub fn plate(&self) -> usize {
        self.plate
    }

    /// The start and the end in seconds.
    pub fn times(&self) -> Range<f64> {
        self.times.clone()
    }

    /// The foot whose markers are nearest the centre of pressure.
    pub fn foot(&self) -> Foot {
        self.foot
    }
}

impl fmt::Display for Contact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let foot = match self.foot {
            Foot::Left => "left foot",
            Foot::Right => "right foot",
            Foot::Both => "both feet",
            Foot::Unknown => "no foot near",
        };
        write!(
            f,
            "plate {}, {:.3} to {:.3} s: {foot}",
            self.plate, self.times.start, self.times.end
        )
    }
}

/// A contact that has not ended yet. Each share is a sum of forces.
#[derive(Default)]
struct Open {
    first_sample: usize,
    first_point: Option<Vector>,
    total: f64,
    by_foot: [f64; 2],
    between_feet: f64,
}

impl Open {
    fn foot(&self) -> Foot {
        let [left, right] = self.by_foot;
        if left.min(right) > SECOND_FOOT * self.total || self.between_feet > 0.4 * self.total {
            Foot::Both
        } else if left.max(right) <= 0.4 * self.total {
            Foot::Unknown
        } else if left > right {
            Foot::Left
        } else {
            Foot::Right
        }
    }

    fn see(
        &mut self,
        plate: &ForcePlate,
        push: f64,
        centre: Vector,
        feet: &Feet,
        positions: &[[f32; 3]],
    ) {
        let [left, right] =
            feet.markers.each_ref().map(|markers| Placing::of(markers, positions, plate, centre));
        let nearer = usize::from(right.distance + right.lift < left.distance + left.lift);
        let (near, far) = if nearer == 0 { (left, right) } else { (right, left) };
        if near.is_on_plate && far.is_on_plate && near.distance > f64::max(0.04, far.distance / 3.0)
        {
            self.between_feet += push;
        }
        if near.distance < REACH {
            self.by_foot[nearer] += push;
        }
    }
}

/// Where a foot is, in metres from the centre of pressure.
#[derive(Clone, Copy)]
struct Placing {
    /// Along the surface, to the nearest line between two of its markers.
    distance: f64,
    /// How much higher it is than a foot on the ground.
    lift: f64,
    is_on_plate: bool,
}

impl Placing {
    fn of(markers: &[usize], positions: &[[f32; 3]], plate: &ForcePlate, centre: Vector) -> Self {
        let seen =
            markers.iter().map(|&index| positions[index]).filter(|marker| marker[0].is_finite());
        let (up, metres) = (plate.normal(), plate.length_unit().metres());
        let mut offsets: Vec<_> =
            seen.clone().map(|marker| scaled(sub(marker.map(f64::from), centre), metres)).collect();
        let lowest = offsets.iter().map(|offset| dot(*offset, up)).fold(f64::INFINITY, f64::min);
        // The label FT is a foot in one marker set, and a fingertip in another.
        offsets.retain(|offset| dot(*offset, up) < lowest + FOOT_LENGTH);
        let level = |offset: &Vector| horizontal(*offset, up);
        let to_line = |a: Vector, b: Vector| {
            let along = sub(b, a);
            let share = -dot(a, along) / dot(along, along).max(1e-12);
            length(add(a, scaled(along, share.clamp(0.0, 1.0))))
        };
        let distances =
            offsets.iter().flat_map(|a| offsets.iter().map(move |b| to_line(level(a), level(b))));
        Self {
            distance: distances.fold(f64::INFINITY, f64::min),
            lift: (lowest - ON_GROUND / 2.0).max(0.0),
            is_on_plate: lowest < ON_GROUND
                && seen.into_iter().any(|marker| plate.covers(marker.map(f64::from))),
        }
    }
}

/// Whether both feet are seen, and are well away from the plate.
fn is_deserted(plate: &ForcePlate, feet: &Feet, positions: &[[f32; 3]]) -> bool {
    let reach =
        length(sub(plate.corners()[0], plate.centre())) + REACH / plate.length_unit().metres();
    feet.markers.iter().all(|markers| {
        let distances = markers
            .iter()
            .map(|&index| length(sub(positions[index].map(f64::from), plate.centre())));
        distances.reduce(f64::min).is_some_and(|nearest| nearest > reach)
    })
}

/// Every contact, in order of time. A plate is loaded while it pushes with `threshold` newtons.
pub(crate) fn contacts(
    file: Selection<'_>,
    plates: &[ForcePlate],
    feet: &Feet,
    threshold: f64,
) -> Result<Vec<Contact>> {
    let mut stream = file.without_rotations().zeros_as_gaps().stream()?;
    let layout = stream.layout();
    let mut open: Vec<Option<Open>> = plates.iter().map(|_| None).collect();
    let (mut found, mut index) = (Vec::new(), 0);
    let mut close = |plate: &ForcePlate, open: Option<Open>, end: usize| {
        let Some(open @ Open { first_point: Some(first_point), .. }) = open else { return };
        let times = layout.analog_time(open.first_sample)..layout.analog_time(end);
        if times.end - times.start >= SHORTEST.min(layout.duration() / 2.0) {
            found.push(Contact {
                plate: plate.number(),
                times,
                foot: open.foot(),
                samples: open.first_sample..end,
                first_point,
            });
        }
    };
    while let Some(frame) = stream.next_frame()? {
        for (within, sample) in frame.analog().chunks_exact(layout.channels.max(1)).enumerate() {
            for (plate, open) in plates.iter().zip(&mut open) {
                let reaction = plate.reaction(sample);
                let push = dot(reaction.force(), plate.normal());
                if push < threshold
                    || push.is_nan()
                    || push < MOST_OFFSET && is_deserted(plate, feet, frame.positions())
                {
                    close(plate, open.take(), index);
                    continue;
                }
                let open =
                    open.get_or_insert_with(|| Open { first_sample: index, ..Open::default() });
                if push >= LEAST_PEAK {
                    open.first_point
                        .get_or_insert(reaction.centre_of_pressure().unwrap_or(plate.centre()));
                }
                // Markers are known at a frame's first sample.
                if within == 0 {
                    open.total += push;
                    reaction
                        .centre_of_pressure()
                        .into_iter()
                        .for_each(|centre| open.see(plate, push, centre, feet, frame.positions()));
                }
            }
            index += 1;
        }
    }
    plates.iter().zip(open).for_each(|(plate, open)| close(plate, open, index));
    found.sort_by_key(|contact| (contact.samples.start, contact.plate));
    Ok(found)
}
