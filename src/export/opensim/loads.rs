//! The ground's load on each foot, summed over the plates that it is on.

use std::io::Write;

use super::xml::column_stems;
use crate::Result;
use crate::data::Selection;
use crate::export::trc_mot::{MOT_ROW, mot_header};
use crate::geometry::{Turn, Vector, add, cross, scaled, sub};
use crate::trial::{Contact, ForcePlate, Side};

/// OpenSim fits splines to the point, so it moves to the next contact this many seconds early.
const LEAD: f64 = 0.05;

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
        .flat_map(column_stems)
        .flat_map(|stem| ["x", "y", "z"].map(|axis| format!("{stem}{axis}")))
        .collect();
    mot_header(
        "ground_reactions",
        layout.frames * layout.analog_per_frame,
        false,
        names.iter().map(String::as_str),
        out,
    )?;

    let lead = (LEAD * f64::from(layout.analog_rate())) as usize;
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
    /// The contacts that have not begun, the next one last.
    coming: Vec<&'a Contact>,
    current: Vec<&'a Contact>,
    /// Where the load acts. It stays there while there is none.
    point: Vector,
}

impl FootLoad<'_> {
    /// The force, its point and the torque about that, in the analog sample at `index`.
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

        let on = plates
            .iter()
            .filter(|plate| self.current.iter().any(|contact| contact.plate() == plate.number()));
        let loads = on.map(|plate| (plate, plate.reaction(sample)));
        let loads: Vec<_> = loads
            .filter(|(_, reaction)| {
                reaction.force().iter().chain(&reaction.moment()).all(|part| part.is_finite())
            })
            .collect();
        let mut weight = 0.0;
        let mut weighted = [0.0; 3];
        for (plate, reaction) in &loads {
            let push = plate.push(reaction);
            weight += push;
            weighted = add(
                weighted,
                scaled(reaction.centre_of_pressure().unwrap_or(plate.centre()), push),
            );
        }
        if weight > 0.0 {
            self.point = scaled(weighted, 1.0 / weight);
        }
        let mut force = [0.0; 3];
        let mut torque = [0.0; 3];
        for (plate, reaction) in &loads {
            let (at, own) = plate.point_and_torque(reaction);
            force = add(force, reaction.force());
            torque = add(torque, add(own, cross(sub(at, self.point), reaction.force())));
        }
        [force, self.point, torque]
    }
}
