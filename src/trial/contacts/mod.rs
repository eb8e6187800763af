//! When each plate is loaded, by which foot, and whether that was a clean step.

mod contact;
mod placing;
mod planted;

use std::ops::Range;

pub use contact::{Contact, Foot};
use placing::{Shares, is_deserted};
pub(super) use planted::Planted;

use super::thresholds::{
    LEAST_PEAK, LONGEST_RISE, MOST_OFFSET, OFF_PLATE, ON_PLATE, SHORTEST_CONTACT,
};
use super::{Feet, ForcePlate, Side, Sides};

use crate::data::{Frame, Layout};
use crate::geometry::{LengthUnit, Vector, dot};

/// A contact that has not ended yet.
#[derive(Default)]
struct Open {
    first_sample: usize,
    /// The first centre of pressure under a clear load.
    first_point: Option<Vector>,
    /// From the first sample under a clear load to the last.
    clear: Option<Range<usize>>,
    shares: Shares,
    feet: Sides<Seen>,
}

/// What one foot did during a contact. The ranges are of analog samples.
#[derive(Default)]
struct Seen {
    is_seen: bool,
    is_planted: bool,
    on_plate: Option<Range<usize>>,
    off_plates: Option<Range<usize>>,
    /// The other plates that it was planted on.
    neighbours: Vec<usize>,
}

/// What stays the same through a trial.
struct Lab<'a> {
    layout: Layout,
    plates: &'a [ForcePlate],
    feet: &'a Feet,
    threshold: f64,
}

/// One analog sample, with the markers of its frame.
struct Moment<'a> {
    index: usize,
    sample: &'a [f32],
    positions: &'a [[f32; 3]],
    starts_a_frame: bool,
}

/// One plate, as the samples go by.
struct Watch<'a> {
    plate: &'a ForcePlate,
    open: Option<Open>,
    /// How many samples in a row were above the threshold with no foot near.
    resting: usize,
    has_offset: bool,
}

/// Finds the contacts as the frames go by.
pub(crate) struct ContactFinder<'a> {
    lab: Lab<'a>,
    planted: Planted<'a>,
    watches: Vec<Watch<'a>>,
    /// The frame's positions, with zeros as gaps.
    positions: Vec<[f32; 3]>,
    samples_seen: usize,
    found: Vec<Contact>,
}

impl<'a> ContactFinder<'a> {
    /// A plate is loaded while it pushes with `threshold` newtons.
    pub(crate) fn new(
        layout: Layout,
        plates: &'a [ForcePlate],
        feet: &'a Feet,
        threshold: f64,
    ) -> Self {
        let unit = plates.first().map_or(LengthUnit::Millimetres, ForcePlate::length_unit);
        let watch = |plate| Watch { plate, open: None, resting: 0, has_offset: false };
        Self {
            planted: Planted::new(feet, &layout, unit),
            lab: Lab { layout, plates, feet, threshold },
            watches: plates.iter().map(watch).collect(),
            positions: Vec::new(),
            samples_seen: 0,
            found: Vec::new(),
        }
    }

    pub(crate) fn see(&mut self, frame: &Frame<'_>) {
        let or_gap =
            |&position: &[f32; 3]| if position == [0.0; 3] { [f32::NAN; 3] } else { position };
        self.positions.clear();
        self.positions.extend(frame.positions().iter().map(or_gap));
        self.planted.see(&self.positions);
        for (within, sample) in
            frame.analog().chunks_exact(self.lab.layout.channels.max(1)).enumerate()
        {
            // Markers are known at a frame's first sample.
            let moment = Moment {
                index: self.samples_seen,
                sample,
                positions: &self.positions,
                starts_a_frame: within == 0,
            };
            for watch in &mut self.watches {
                self.found.extend(watch.see(&moment, &self.lab, &self.planted));
            }
            self.samples_seen += 1;
        }
    }

    /// Every contact, in order of time.
    pub(crate) fn finish(self) -> Vec<Contact> {
        let mut found = self.found;
        for mut watch in self.watches {
            found.extend(watch.close(self.samples_seen, &self.lab.layout));
            for contact in found.iter_mut().filter(|contact| contact.plate == watch.plate.number())
            {
                contact.has_offset |= watch.has_offset;
            }
        }
        found.sort_by_key(|contact| (contact.samples.start, contact.plate));
        settle_neighbours(&mut found);
        found
    }
}

fn seconds(samples: usize, layout: &Layout) -> f64 {
    samples as f64 / f64::from(layout.analog_rate())
}

fn extend(range: &mut Option<Range<usize>>, more: Range<usize>) {
    range.get_or_insert(more.clone()).end = more.end;
}

impl Open {
    fn see_feet(
        &mut self,
        plate: &ForcePlate,
        plates: &[ForcePlate],
        planted: &Planted<'_>,
        frame: Range<usize>,
    ) {
        for side in Side::BOTH {
            let seen = &mut self.feet[side];
            seen.is_seen |= planted.is_seen(side);
            for (marker, since) in planted.on_the_floor(side, plate) {
                let samples = frame.start.saturating_sub(since).max(self.first_sample)..frame.end;
                let outside = plate.distance_outside(marker);
                seen.is_planted = true;
                if outside < -ON_PLATE {
                    extend(&mut seen.on_plate, samples);
                } else if outside > OFF_PLATE {
                    match plates.iter().find(|other| other.distance_outside(marker) <= OFF_PLATE) {
                        Some(other) if seen.neighbours.contains(&other.number()) => {}
                        Some(other) => seen.neighbours.push(other.number()),
                        None => extend(&mut seen.off_plates, samples),
                    }
                }
            }
        }
    }
}

impl Watch<'_> {
    /// Gives the contact that has just ended, if one has.
    fn see(
        &mut self,
        moment: &Moment<'_>,
        lab: &Lab<'_>,
        planted: &Planted<'_>,
    ) -> Option<Contact> {
        let Moment { index, positions, .. } = *moment;
        let plate = self.plate;
        let reaction = plate.reaction(moment.sample);
        let push = dot(reaction.force(), plate.normal());
        let is_loaded = push >= lab.threshold;
        let is_offset = is_loaded && push < MOST_OFFSET && is_deserted(plate, lab.feet, positions);
        self.resting = if is_offset { self.resting + 1 } else { 0 };
        self.has_offset |= seconds(self.resting, &lab.layout) > LONGEST_RISE;
        if !is_loaded || is_offset {
            return self.close(index, &lab.layout);
        }

        let open = self.open.get_or_insert_with(|| Open { first_sample: index, ..Open::default() });
        if moment.starts_a_frame {
            open.shares.see(plate, push, reaction.centre_of_pressure(), lab.feet, positions);
        }
        if push >= LEAST_PEAK {
            open.first_point.get_or_insert(reaction.centre_of_pressure().unwrap_or(plate.centre()));
            extend(&mut open.clear, index..index + 1);
            if moment.starts_a_frame {
                open.see_feet(
                    plate,
                    lab.plates,
                    planted,
                    index..index + lab.layout.analog_per_frame,
                );
            }
        }
        None
    }

    /// The contact that ends before the sample `end`, unless it was noise.
    fn close(&mut self, end: usize, layout: &Layout) -> Option<Contact> {
        let Open { first_sample, first_point, clear, shares, mut feet } = self.open.take()?;
        let clear = clear?;
        let times_of = |samples: Range<usize>| {
            layout.analog_time(samples.start)..layout.analog_time(samples.end.min(end))
        };
        let times = times_of(first_sample..end);
        if times.end - times.start < SHORTEST_CONTACT.min(layout.duration() / 2.0) {
            return None;
        }
        let longest_wait = (clear.start - first_sample).max(end - clear.end);
        let mut contact = Contact {
            plate: self.plate.number(),
            times,
            foot: shares.foot(),
            samples: first_sample..end,
            first_point: first_point?,
            is_checked: false,
            off_plate: None,
            second_foot: None,
            neighbours: Vec::new(),
            has_offset: seconds(longest_wait, layout) > LONGEST_RISE,
        };
        if let Some(side) = contact.foot.side() {
            let other = std::mem::take(&mut feet[side.other()]);
            let own = std::mem::take(&mut feet[side]);
            contact.is_checked = own.is_seen && own.is_planted && other.is_seen;
            contact.off_plate = own.off_plates.map(times_of);
            contact.second_foot = other.on_plate.map(times_of);
            contact.neighbours = own.neighbours;
        }
        Some(contact)
    }
}

/// A neighbouring plate takes the rest of a foot's load, unless that load goes to no foot or to
/// the other one.
fn settle_neighbours(contacts: &mut [Contact]) {
    for index in 0..contacts.len() {
        let own = &contacts[index];
        let loses_the_rest = |other: &Contact| {
            own.neighbours.contains(&other.plate)
                && other.foot != own.foot
                && other.samples.start < own.samples.end
                && own.samples.start < other.samples.end
        };
        if !own.neighbours.is_empty() && contacts.iter().any(loses_the_rest) {
            let times = own.times();
            contacts[index].off_plate.get_or_insert(times);
        }
    }
}
