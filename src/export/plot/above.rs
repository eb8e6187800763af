//! What the view from above shows: the plates, and each contact's foot and centre of pressure.

use crate::data::{Layout, Stream};
use crate::export::contact_options::PlatesAndFeet;
use crate::geometry::{Axis, Vector, cross, dot};
use crate::trial::{Contact, ForcePlate};
use crate::{C3d, Result};

/// More footprints than this would hide one another.
const MOST_FOOTPRINTS: usize = 12;
/// How many frames of a contact make the path of its centre of pressure.
const MOST_PATH_POINTS: usize = 60;
/// Below this share of a contact's greatest force, its centre of pressure is mostly noise.
const LEAST_FORCE_SHARE: f64 = 0.1;
/// A marker that is this many metres above the plate is on the leg, whatever its label suggests.
const HIGHEST_MARKER: f64 = 0.3;

/// A place on the floor, in metres: to the right on the sheet, and up the sheet.
pub(super) type FloorPoint = [f64; 2];

pub(super) struct ViewFromAbove {
    /// The lab's axes that point to the right on the sheet, and up the sheet.
    pub(super) axes: [Axis; 2],
    /// Each plate's number and corners.
    pub(super) plates: Vec<(usize, [FloorPoint; 4])>,
    /// In order of time.
    pub(super) footprints: Vec<Footprint>,
    /// The number of contacts in the shown frames that are not drawn.
    pub(super) left_out: usize,
    /// The file's unit of length, in metres.
    metres: f64,
}

pub(super) struct Footprint {
    pub(super) contact: Contact,
    pub(super) heel_and_toe: Option<[FloorPoint; 2]>,
    /// The foot's markers when the foot was flattest, or those of both feet if the contact belongs
    /// to neither.
    pub(super) markers: Vec<FloorPoint>,
    /// The centre of pressure, in order of time.
    pub(super) path: Vec<FloorPoint>,
}

impl ViewFromAbove {
    /// Gathers the contacts that overlap the `shown` frames. They are judged on the whole trial, so
    /// that the choice of frames changes no verdict. `None` if there is no plate.
    pub(super) fn gather(
        c3d: &C3d<'_>,
        setup: &PlatesAndFeet,
        shown: &Layout,
    ) -> Result<Option<Self>> {
        let Some(first) = setup.plates.first() else { return Ok(None) };
        let mut view = Self {
            axes: sheet_axes(&setup.plates, Axis::nearest(first.normal())),
            plates: Vec::new(),
            footprints: Vec::new(),
            left_out: 0,
            metres: first.length_unit().metres(),
        };
        for plate in &setup.plates {
            view.plates
                .push((plate.number(), plate.corners().map(|corner| view.floor_point(corner))));
        }

        let mut contacts = setup.survey(c3d, true, |_| {})?.contacts;
        contacts.retain(|contact| {
            contact.times().start < shown.frame_time(shown.frames)
                && contact.times().end > shown.frame_time(0)
        });
        view.left_out = contacts.len().saturating_sub(MOST_FOOTPRINTS);
        // Flawed contacts come first, since the user was sent here to look at them.
        contacts.sort_by_key(|contact| contact.is_clean() != Some(false));
        contacts.truncate(MOST_FOOTPRINTS);
        contacts.sort_by_key(|contact| contact.samples.start);

        let mut stream = c3d.select().without_rotations().zeros_as_gaps().stream()?;
        for contact in contacts {
            if let Some(plate) = setup.plates.iter().find(|own| own.number() == contact.plate()) {
                let markers = setup.feet.markers_of(contact.foot().side());
                view.footprints.push(view.footprint(contact, plate, &markers, &mut stream)?);
            }
        }
        Ok(Some(view))
    }

    fn floor_point(&self, point: Vector) -> FloorPoint {
        self.axes.map(|axis| dot(point, axis.vector()) * self.metres)
    }

    fn footprint(
        &self,
        contact: Contact,
        plate: &ForcePlate,
        markers: &[usize],
        stream: &mut Stream<'_>,
    ) -> Result<Footprint> {
        let per_frame = stream.layout().analog_per_frame.max(1);
        let frames =
            contact.samples.start.div_ceil(per_frame)..contact.samples.end.div_ceil(per_frame);
        let stride = frames.len().div_ceil(MOST_PATH_POINTS).max(1);
        let mut loads = Vec::new();
        let mut flattest = Vec::new();
        let mut least_height = f64::INFINITY;
        for index in frames.step_by(stride) {
            let samples = stream.lone_frame(index)?;
            let reaction = plate.reaction(samples.analog().values());
            let push = plate.push(&reaction);
            loads.extend(
                reaction.centre_of_pressure().map(|centre| (push, self.floor_point(centre))),
            );

            let positions = markers.iter().map(|&marker| samples.points().positions()[marker]);
            let is_low = |marker: &Vector| plate.height_of(*marker) < HIGHEST_MARKER;
            let seen: Vec<_> = positions.map(|at| at.map(f64::from)).filter(is_low).collect();
            // A marker that is not seen counts as a metre high, so a frame with all markers wins.
            let gaps = (markers.len() - seen.len()) as f64;
            let height = gaps + seen.iter().map(|&marker| plate.height_of(marker)).sum::<f64>();
            if height < least_height {
                least_height = height;
                flattest = seen;
            }
        }
        let peak = loads.iter().map(|&(push, _)| push).fold(0.0, f64::max);
        loads.retain(|&(push, _)| push >= LEAST_FORCE_SHARE * peak);
        Ok(Footprint {
            heel_and_toe: contact.heel_and_toe.map(|ends| ends.map(|end| self.floor_point(end))),
            markers: flattest.into_iter().map(|marker| self.floor_point(marker)).collect(),
            path: loads.into_iter().map(|(_, centre)| centre).collect(),
            contact,
        })
    }
}

/// The sheet is wide, so the axis along which the plates reach furthest points to the right.
fn sheet_axes(plates: &[ForcePlate], up: Axis) -> [Axis; 2] {
    let reach = |axis: Axis| {
        let corners = plates.iter().flat_map(ForcePlate::corners);
        let along = corners.map(|corner| dot(corner, axis.vector()));
        along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
    };
    let [first, second] = match up.index() {
        0 => [Axis::Y, Axis::Z],
        1 => [Axis::X, Axis::Z],
        _ => [Axis::X, Axis::Y],
    };
    let right = if reach(second) > reach(first) { second } else { first };
    [right, Axis::nearest(cross(up.vector(), right.vector()))]
}
