//! Writes the ground's load on each foot as MOT. If a foot is on several plates, their loads are
//! added.

use std::io::Write;

use crate::Result;
use crate::data::Selection;
use crate::export::names::load_column_stems;
use crate::export::trc_mot::{MOT_ROW, mot_header};
use crate::geometry::{Turn, Vector, add, cross, scaled, sub};
use crate::trial::{Contact, ForcePlate, Side};

/// A foot's point of application jumps to the place of its next contact this many seconds before
/// that contact starts. OpenSim fits a spline to the point, and a spline overshoots around a jump.
/// With an early jump, the overshoot happens while the force is still zero.
const LEAD_TIME: f64 = 0.05;

pub(super) fn write(
    file: Selection<'_>,
    plates: &[ForcePlate],
    contacts: &[Contact],
    turn: Turn,
    out: &mut impl Write,
) -> Result<()> {
    let mut stream = file.without_points().without_rotations().stream()?;
    let layout = stream.layout();
    let metres = plates[0].length_unit().metres();
    let names: Vec<_> = Side::BOTH
        .into_iter()
        .flat_map(|side| load_column_stems(side.name()))
        .flat_map(|stem| ["x", "y", "z"].map(|axis| format!("{stem}{axis}")))
        .collect();
    mot_header(
        "ground_reactions",
        layout.frames * layout.analog_per_frame,
        false,
        names.iter().map(String::as_str),
        out,
    )?;

    let lead = (LEAD_TIME * f64::from(layout.analog_rate())) as usize;
    let mut feet = Side::BOTH.map(|side| {
        let own: Vec<_> =
            contacts.iter().filter(|contact| contact.foot().side() == Some(side)).collect();
        FootLoad {
            point: own.first().map_or([0.0; 3], |first| first.first_point),
            coming: own.into_iter().rev().collect(),
            current: Vec::new(),
        }
    });
    let mut index = 0;
    let mut row = Vec::new();
    let mut line = Vec::new();
    while let Some(block) = stream.next_block()? {
        for sample in block.analog().samples() {
            row.clear();
            for foot in &mut feet {
                let [force, point, torque] = foot.at(index, lead, sample, plates);
                row.extend(
                    [force, scaled(point, metres), scaled(torque, metres)]
                        .into_iter()
                        .flat_map(|vector| turn.apply(vector))
                        .map(|part| part as f32),
                );
            }
            line.clear();
            MOT_ROW.print(0, layout.analog_time(index), &row, &mut line);
            out.write_all(&line)?;
            index += 1;
        }
    }
    Ok(())
}

struct FootLoad<'a> {
    /// The contacts that have not begun, in reverse order of time.
    coming: Vec<&'a Contact>,
    current: Vec<&'a Contact>,
    /// The point of application. Between contacts it keeps its last value.
    point: Vector,
}

impl FootLoad<'_> {
    /// The force, its point of application and the torque about that point, in the analog sample at
    /// `index`. `lead` is `LEAD_TIME` in samples.
    fn at(
        &mut self,
        index: usize,
        lead: usize,
        sample: &[f32],
        plates: &[ForcePlate],
    ) -> [Vector; 3] {
        while let Some(begun) = self.coming.pop_if(|next| next.samples.start <= index) {
            self.current.push(begun);
        }
        self.current.retain(|contact| contact.samples.end > index);
        if let Some(next) = self
            .coming
            .last()
            .filter(|next| self.current.is_empty() && next.samples.start <= index + lead)
        {
            self.point = next.first_point;
        }

        let mut loads = Vec::new();
        for plate in plates {
            if self.current.iter().any(|contact| contact.plate() == plate.number()) {
                let reaction = plate.reaction(sample);
                if reaction.force().iter().chain(&reaction.moment()).all(|part| part.is_finite()) {
                    loads.push((plate, reaction));
                }
            }
        }

        // The foot's point of application is the mean of the plates' points, each weighted by the
        // force along that plate's normal.
        let mut total_push = 0.0;
        let mut weighted_points = [0.0; 3];
        for (plate, reaction) in &loads {
            let (point, _) = plate.point_and_torque(reaction);
            let push = plate.push(reaction);
            total_push += push;
            weighted_points = add(weighted_points, scaled(point, push));
        }
        if total_push > 0.0 {
            self.point = scaled(weighted_points, 1.0 / total_push);
        }

        let mut force = [0.0; 3];
        let mut torque = [0.0; 3];
        for (plate, reaction) in &loads {
            let (point, own_torque) = plate.point_and_torque(reaction);
            let lever = sub(point, self.point);
            force = add(force, reaction.force());
            torque = add(torque, add(own_torque, cross(lever, reaction.force())));
        }
        [force, self.point, torque]
    }
}
