//! A trial as the three files that OpenSim's inverse kinematics and inverse dynamics take.

mod loads;
mod xml;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::plate_options::PlateOptions;
use super::{Content, Export};
use crate::data::{Pick, PointKind};
use crate::file::write_atomically;
use crate::geometry::{Axis, Turn};
use crate::report::finding;
use crate::trial::{self, Contact, Feet, Foot, ForcePlate, LoadCheck, unusable_plate};
use crate::{C3d, Diagnostic, Result, Transform, text};

/// An export for OpenSim that is being set up: markers, a load for each foot, and the
/// `ExternalLoads` that tie the loads to a model. Y is up, and labels have no prefixes.
///
/// ```
/// # let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// # let folder = tempfile::tempdir()?;
/// let up = c3d.vertical()?.axis();
/// let export = nom_c3d::export::OpenSim::new(&c3d, up).forward(c3d.forward(up)?);
/// let files = export.save(&folder, "walk")?;
/// assert_eq!(files.contacts()[0].foot(), nom_c3d::trial::Foot::Right);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct OpenSim<'a> {
    c3d: &'a C3d<'a>,
    vertical: Axis,
    forward: Option<Axis>,
    markers: [Vec<Pick>; 2],
    bodies: [String; 2],
    plates: PlateOptions,
    zeros_as_gaps: bool,
}

/// What [`OpenSim::save`] wrote and found.
#[derive(Clone, Debug)]
pub struct OpenSimFiles {
    paths: Vec<PathBuf>,
    contacts: Vec<Contact>,
    diagnostics: Vec<Diagnostic>,
}

impl OpenSimFiles {
    /// The TRC, and if the trial has a usable plate, the MOT and the XML.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Every contact in order of time. Only those of one foot are in the loads.
    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    /// What was assumed or left out.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl<'a> OpenSim<'a> {
    /// The force in newtons below which a plate counts as unloaded, unless another is given.
    pub const DEFAULT_THRESHOLD: f64 = 20.0;

    /// For a lab in which `vertical` is up; see [`C3d::vertical`].
    pub fn new(c3d: &'a C3d<'a>, vertical: Axis) -> Self {
        Self {
            c3d,
            vertical,
            forward: None,
            markers: Default::default(),
            bodies: ["calcn_l".into(), "calcn_r".into()],
            plates: PlateOptions::with_threshold(Self::DEFAULT_THRESHOLD),
            zeros_as_gaps: false,
        }
    }

    /// Turns the lab so that this axis becomes +X; see [`C3d::forward`].
    pub fn forward(self, forward: Axis) -> Self {
        Self { forward: Some(forward), ..self }
    }

    /// The markers of each foot. For a side that has none, those of the common marker sets are
    /// used.
    pub fn feet(
        self,
        left: impl IntoIterator<Item: Into<Pick>>,
        right: impl IntoIterator<Item: Into<Pick>>,
    ) -> Self {
        Self {
            markers: [
                left.into_iter().map(Into::into).collect(),
                right.into_iter().map(Into::into).collect(),
            ],
            ..self
        }
    }

    /// The model's bodies that the loads act on, in place of `calcn_l` and `calcn_r`.
    pub fn bodies(self, left: impl Into<String>, right: impl Into<String>) -> Self {
        Self { bodies: [left.into(), right.into()], ..self }
    }

    /// Another threshold than [`DEFAULT_THRESHOLD`](Self::DEFAULT_THRESHOLD).
    pub fn force_threshold(self, newtons: f64) -> Self {
        Self { plates: PlateOptions { threshold: newtons, ..self.plates }, ..self }
    }

    /// See [`ForcePlate::without_baseline`].
    pub fn remove_baseline(self) -> Self {
        Self { plates: PlateOptions { remove_baseline: true, ..self.plates }, ..self }
    }

    /// See [`ForcePlate::reversed`].
    pub fn reverse_forces(self) -> Self {
        Self { plates: PlateOptions { reverse_forces: true, ..self.plates }, ..self }
    }

    /// See [`Selection::zeros_as_gaps`](crate::data::Selection::zeros_as_gaps).
    pub fn zeros_as_gaps(self) -> Self {
        Self { zeros_as_gaps: true, ..self }
    }

    /// Writes `NAME.trc`, `NAME_grf.mot` and `NAME_loads.xml` into `folder`, which is made if it is
    /// missing.
    pub fn save(&self, folder: impl AsRef<Path>, name: &str) -> Result<OpenSimFiles> {
        let (c3d, folder) = (self.c3d, folder.as_ref());
        let locate = |error| c3d.parameters().locate(error);
        let turn =
            Turn::new(Some(self.vertical), self.forward.map(|forward| (self.vertical, forward)))
                .map_err(locate)?;
        let mut stripped = c3d.clone();
        stripped.with_force(|c3d| c3d.transform(&Transform::new().strip_prefixes()))?;
        let points = c3d.points();
        let feet = (0..2)
            .try_fold(Feet::by_name(&points), |feet, side| {
                feet.with(side, &self.markers[side], &points)
            })
            .map_err(locate)?;

        let mut diagnostics = Vec::new();
        let plates = self.usable_plates(&mut diagnostics)?;
        let contacts = trial::contacts(c3d.select(), &plates, &feet, self.plates.threshold)?;
        diagnostics.extend(contacts.iter().filter_map(|contact| doubt(contact, &feet)));
        diagnostics.extend(self.gaps_and_loads(&plates)?);

        std::fs::create_dir_all(folder)
            .map_err(|error| crate::Error::from(error).in_file(folder))?;
        let mut paths = vec![folder.join(format!("{name}.trc"))];
        let markers = Export::new(&stripped, Content::Points).y_up(self.vertical);
        let markers = self
            .forward
            .into_iter()
            .fold(markers, |markers, forward| markers.forward(self.vertical, forward));
        diagnostics.extend(
            if self.zeros_as_gaps { markers.zeros_as_gaps() } else { markers }.save(&paths[0])?,
        );
        if plates.is_empty() {
            diagnostics.push(finding!(
                PartRemoved,
                "the trial has no usable force plate, so only the markers are written"
            ));
        } else {
            let forces = format!("{name}_grf.mot");
            paths.extend([folder.join(&forces), folder.join(format!("{name}_loads.xml"))]);
            write_atomically(&paths[1], |out| {
                loads::write(c3d.select(), &plates, &contacts, turn, out)
            })?;
            write_atomically(&paths[2], |out| {
                Ok(out.write_all(xml::external_loads(name, &forces, &self.bodies).as_bytes())?)
            })?;
        }
        diagnostics.dedup();
        Ok(OpenSimFiles { paths, contacts, diagnostics })
    }

    fn usable_plates(&self, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<ForcePlate>> {
        let mut plates = Vec::new();
        for plate in self.c3d.force_plates() {
            let Ok(plate) = plate.map_err(|error| diagnostics.push(unusable_plate(&error))) else {
                continue;
            };
            let plate = self.plates.applied_to(plate, self.c3d)?;
            diagnostics.extend_from_slice(plate.diagnostics());
            plates.push(plate);
        }
        Ok(plates)
    }

    /// The warnings about gaps in the markers, and about loads that physics rules out.
    fn gaps_and_loads(&self, plates: &[ForcePlate]) -> Result<Vec<Diagnostic>> {
        let (points, all) = (self.c3d.points(), self.c3d.select().without_rotations());
        let mut stream = if self.zeros_as_gaps { all.zeros_as_gaps() } else { all }.stream()?;
        let (mut missing, mut checks) =
            (vec![0; points.len()], vec![LoadCheck::default(); plates.len()]);
        let (channels, mut not_numbers) = (stream.layout().channels.max(1), 0);
        while let Some(frame) = stream.next_frame()? {
            missing
                .iter_mut()
                .zip(frame.positions())
                .for_each(|(count, position)| *count += usize::from(position[0].is_nan()));
            for (plate, check) in plates.iter().zip(&mut checks) {
                for reaction in
                    frame.analog().chunks_exact(channels).map(|sample| plate.reaction(sample))
                {
                    check.see(plate, &reaction, frame.positions());
                    not_numbers +=
                        usize::from(!reaction.force().iter().all(|part| part.is_finite()));
                }
            }
        }
        let with_gaps = points
            .iter()
            .zip(missing)
            .filter(|(point, count)| point.kind() == PointKind::Marker && *count > 0);
        let gaps = text::listed(with_gaps.map(|(point, count)| {
            format!("{} ({})", point.label(), text::counted(count, "frame"))
        }));
        let mut found: Vec<_> =
            plates.iter().zip(checks).filter_map(|(plate, check)| check.verdict(plate)).collect();
        found.extend((!gaps.is_empty()).then(|| finding!(MarkerGaps, "markers have gaps: {gaps}")));
        found.extend((not_numbers > 0).then(|| {
            finding!(
                SamplesMissing,
                "no load is written where a plate's force is not a number: {}",
                text::counted(not_numbers, "sample")
            )
        }));
        Ok(found)
    }
}

fn doubt(contact: &Contact, feet: &Feet) -> Option<Diagnostic> {
    let cause = match contact.foot() {
        Foot::Left | Foot::Right => return None,
        Foot::Both => "one plate cannot tell their loads apart",
        Foot::Unknown if feet.markers.iter().any(Vec::is_empty) => {
            "the labels of a foot's markers are not known"
        }
        Foot::Unknown => "its centre of pressure is at no foot's markers",
    };
    Some(finding!(FootUnknown, "{contact}; {cause}, so it is in no load"))
}
