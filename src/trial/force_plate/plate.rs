//! One force plate: where it lies, which channels it has, and what they mean in the lab.

use std::fmt;
use std::ops::RangeInclusive;

use super::{PlateType, Reaction};
use crate::data::Selection;
use crate::geometry::{LengthUnit, Vector, add, dot, scaled, sub};
use crate::{Diagnostic, Result};

/// A force plate of any known [`PlateType`].
///
/// ```
/// # let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let plate = c3d.force_plates().remove(0)?.with_threshold(20.0);
/// let reactions = plate.read(c3d.select())?;
/// let peak = reactions.iter().map(|reaction| reaction.force()[2]).fold(0.0, f64::max);
/// assert!(peak > 700.0);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone)]
pub struct ForcePlate {
    pub(super) number: usize,
    pub(super) kind: PlateType,
    pub(super) corners: [Vector; 4],
    pub(super) centre: Vector,
    /// The plate's x, y and z axes, in the lab.
    pub(super) axes: [Vector; 3],
    pub(super) channels: Vec<usize>,
    pub(super) origin: Vector,
    /// CAL_MATRIX row after row, if the type has one.
    pub(super) matrix: Option<Vec<f64>>,
    /// Kistler's correction of the centre of pressure.
    pub(super) polynomial: Option<[f64; 12]>,
    pub(super) length_unit: LengthUnit,
    pub(super) baseline_frames: Option<RangeInclusive<u32>>,
    /// The value that is subtracted from each channel.
    pub(super) baseline: Vec<f64>,
    /// -1 if the forces are reversed, and otherwise 1.
    pub(super) sign: f64,
    pub(super) threshold: f64,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl ForcePlate {
    /// The force in newtons, at right angles to the plate, below which there is no centre of
    /// pressure.
    pub const DEFAULT_THRESHOLD: f64 = 10.0;

    /// The plate's number, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The plate's `FORCE_PLATFORM:TYPE`.
    pub fn type_number(&self) -> i32 {
        self.kind.number
    }

    /// The corners of the surface, in the lab.
    pub fn corners(&self) -> [[f64; 3]; 4] {
        self.corners
    }

    /// The centre of the surface, in the lab.
    pub fn centre(&self) -> [f64; 3] {
        self.centre
    }

    /// The direction in the lab that points out of the surface, towards the subject.
    pub fn normal(&self) -> [f64; 3] {
        scaled(self.axes[2], -1.0)
    }

    /// The indexes of the plate's analog channels.
    pub fn channels(&self) -> &[usize] {
        &self.channels
    }

    /// The unit of positions. Forces are in newtons, and moments in newtons times this unit.
    pub fn length_unit(&self) -> LengthUnit {
        self.length_unit
    }

    /// What was corrected or assumed for this plate.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Returns the plate with another threshold than
    /// [`DEFAULT_THRESHOLD`](Self::DEFAULT_THRESHOLD).
    #[must_use]
    pub fn with_threshold(self, newtons: f64) -> Self {
        Self { threshold: newtons, ..self }
    }

    /// Returns the plate with its forces and moments reversed. Use it for a file that holds the
    /// subject's force on the plate, since the C3D user guide expects the plate's force on the
    /// subject.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { sign: -self.sign, ..self }
    }

    /// The reaction in each analog sample of the selected frames. The channels are always scaled to
    /// physical values, even if the selection asks for raw ones.
    ///
    /// # Errors
    /// The file lacks a chosen frame, or cannot be read.
    pub fn read(&self, frames: Selection<'_>) -> Result<Vec<Reaction>> {
        let mut reactions = Vec::new();
        self.for_each_sample(frames, |sample| {
            reactions.push(self.reaction_from(|channel| sample[channel].into()))
        })?;
        Ok(reactions)
    }

    /// The reaction in one analog sample, which has the physical value of every channel of the
    /// file.
    pub fn reaction(&self, sample: &[f32]) -> Reaction {
        self.reaction_from(|channel| {
            sample.get(self.channels[channel]).copied().unwrap_or(f32::NAN).into()
        })
    }

    /// Calls `take` with the values of the plate's own channels in each analog sample.
    pub(super) fn for_each_sample(
        &self,
        frames: Selection<'_>,
        mut take: impl FnMut(&[f32]),
    ) -> Result<()> {
        let mut stream = frames
            .without_points()
            .without_rotations()
            .physical_analog()
            .channels(self.channels.iter().copied())
            .stream()?;
        while let Some(block) = stream.next_block()? {
            for sample in block.analog().samples() {
                take(sample);
            }
        }
        Ok(())
    }

    /// The force and the moment in the plate's axes.
    fn load(&self, value_of: impl Fn(usize) -> f64) -> [Vector; 2] {
        // This runs for every sample, so the built-in types use a buffer on the stack.
        let count = self.channels.len();
        let rows = self.kind.calibrated.unwrap_or(0);
        let mut small = [0.0; 24];
        let mut large = Vec::new();
        let values = small.get_mut(..count + rows).unwrap_or_else(|| {
            large.resize(count + rows, 0.0);
            &mut large
        });
        let (channels, signals) = values.split_at_mut(count);
        for (channel, value) in channels.iter_mut().enumerate() {
            *value = value_of(channel) - self.baseline[channel];
        }
        let Some(matrix) = &self.matrix else { return (self.kind.formula)(channels, self.origin) };
        for (signal, row) in signals.iter_mut().zip(matrix.chunks_exact(count)) {
            *signal = row.iter().zip(&*channels).map(|(cell, value)| cell * value).sum();
        }
        (self.kind.formula)(signals, self.origin)
    }

    /// `value_of` gives the value of each of the plate's own channels, counted from 0.
    pub(super) fn reaction_from(&self, value_of: impl Fn(usize) -> f64) -> Reaction {
        let [force, moment] = self.load(value_of);
        let force = scaled(force, self.sign);
        let moment = scaled(moment, self.sign);
        let [x, y] = self.corrected_for_bending([-moment[1] / force[2], moment[0] / force[2]]);
        let free_moment = moment[2] - (x * force[1] - y * force[0]);
        let is_loaded = force[2].abs() >= self.threshold && free_moment.is_finite();
        let contact = is_loaded.then(|| {
            (add(self.centre, self.in_lab([x, y, 0.0])), self.in_lab([0.0, 0.0, free_moment]))
        });
        Reaction { force: self.in_lab(force), moment: self.in_lab(moment), contact }
    }

    /// Corrects the centre of pressure with Kistler's polynomial for the bending of the plate.
    fn corrected_for_bending(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Some(polynomial) = &self.polynomial else { return [x, y] };
        let error = |terms: &[f64], along: f64, across: f64| {
            let factor = |terms: &[f64]| {
                (terms[0] * across * across + terms[1]) * across * across + terms[2]
            };
            factor(&terms[..3]) * along.powi(3) + factor(&terms[3..]) * along
        };
        [x - error(&polynomial[..6], x, y), y - error(&polynomial[6..], y, x)]
    }

    fn in_lab(&self, [x, y, z]: Vector) -> Vector {
        add(add(scaled(self.axes[0], x), scaled(self.axes[1], y)), scaled(self.axes[2], z))
    }

    /// The force in newtons with which the plate pushes along its normal. On a level plate, that is
    /// the vertical force.
    pub(crate) fn push(&self, reaction: &Reaction) -> f64 {
        dot(reaction.force, self.normal())
    }

    /// The point at which the reaction's force acts, and the torque about that point. Without a
    /// centre of pressure, the same load is given as the whole moment about the plate's centre.
    pub(crate) fn point_and_torque(&self, reaction: &Reaction) -> (Vector, Vector) {
        reaction.contact.unwrap_or((self.centre, reaction.moment))
    }

    /// Whether a point of the surface's plane lies on the plate, give or take a tenth of its size.
    pub(crate) fn covers(&self, point: Vector) -> bool {
        let reach = |axis: Vector, point: Vector| dot(sub(point, self.centre), axis).abs();
        self.axes[..2].iter().all(|&axis| reach(axis, point) <= 1.2 * reach(axis, self.corners[0]))
    }

    /// How many metres above the plate's surface `point` is.
    pub(crate) fn height_of(&self, point: Vector) -> f64 {
        dot(sub(point, self.centre), self.normal()) * self.length_unit.metres()
    }

    /// How many metres beyond the plate's edge `point` is, seen from above. Negative if it is
    /// inside.
    pub(crate) fn distance_outside(&self, point: Vector) -> f64 {
        let reach = |axis: Vector, point: Vector| dot(sub(point, self.centre), axis).abs();
        let beyond = |axis: Vector| reach(axis, point) - reach(axis, self.corners[0]);
        beyond(self.axes[0]).max(beyond(self.axes[1])) * self.length_unit().metres()
    }
}

impl fmt::Debug for ForcePlate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut plate = f.debug_struct("ForcePlate");
        plate
            .field("number", &self.number)
            .field("type_number", &self.kind.number)
            .field("channels", &self.channels)
            .finish_non_exhaustive()
    }
}
