//! A trial as the three files that OpenSim's inverse kinematics and inverse dynamics take.

mod doubts;
mod loads;
mod xml;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::plate_options::PlateOptions;
use super::{Content, Export};
use crate::data::Pick;
use crate::file::write_atomically;
use crate::geometry::{Axis, Turn};
use crate::report::finding;
use crate::trial::{Contact, ContactFinder, Feet, ForcePlate, Sides, unusable_plate};
use crate::{C3d, Diagnostic, Error, Result, Transform};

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
    markers: Sides<Vec<Pick>>,
    bodies: Sides<String>,
    plates: PlateOptions,
    zeros_as_gaps: bool,
}

/// What [`OpenSim::save`] wrote and found.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
/// let files = nom_c3d::export::OpenSim::new(&c3d, nom_c3d::Axis::Z).save(&folder, "walk")?;
/// assert_eq!(files.paths().len(), 3);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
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
            bodies: Sides { left: "calcn_l".into(), right: "calcn_r".into() },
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
            markers: Sides {
                left: left.into_iter().map(Into::into).collect(),
                right: right.into_iter().map(Into::into).collect(),
            },
            ..self
        }
    }

    /// The model's bodies that the loads act on, in place of `calcn_l` and `calcn_r`.
    pub fn bodies(self, left: impl Into<String>, right: impl Into<String>) -> Self {
        Self { bodies: Sides { left: left.into(), right: right.into() }, ..self }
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

    /// The contacts that [`save`](Self::save) would find, without writing anything.
    ///
    /// ```
    /// # let c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let up = c3d.vertical()?.axis();
    /// let contacts = nom_c3d::export::OpenSim::new(&c3d, up).contacts()?;
    /// assert_eq!(contacts[0].is_clean(), Some(true));
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// A foot's marker that was given is not there, or the file cannot be read.
    pub fn contacts(&self) -> Result<Vec<Contact>> {
        let plates = self.usable_plates(&mut Vec::new())?;
        self.survey(&plates, &self.found_feet()?, &mut Vec::new())
    }

    /// Writes `NAME.trc`, `NAME_grf.mot` and `NAME_loads.xml` into `folder`, which is made if it is
    /// missing.
    ///
    /// # Errors
    /// A foot's marker that was given is not there, labels clash without their prefixes, or a file
    /// cannot be written.
    pub fn save(&self, folder: impl AsRef<Path>, name: &str) -> Result<OpenSimFiles> {
        let c3d = self.c3d;
        let folder = folder.as_ref();
        let forward = self.forward.map(|forward| (self.vertical, forward));
        let turn = Turn::new(Some(self.vertical), forward)
            .map_err(|error| c3d.parameters().locate(error))?;
        let mut stripped = c3d.clone();
        stripped.with_force(|c3d| c3d.transform(&Transform::new().strip_prefixes()))?;
        let feet = self.found_feet()?;

        let mut diagnostics = Vec::new();
        let plates = self.usable_plates(&mut diagnostics)?;
        let contacts = self.survey(&plates, &feet, &mut diagnostics)?;
        std::fs::create_dir_all(folder).map_err(|error| Error::from(error).in_file(folder))?;
        let mut paths = vec![folder.join(format!("{name}.trc"))];
        diagnostics.extend(self.markers_of(&stripped).save(&paths[0])?);
        if plates.is_empty() {
            diagnostics.push(finding!(
                PartRemoved,
                "the trial has no usable force plate, so only the markers are written"
            ));
        } else {
            let mot_name = format!("{name}_grf.mot");
            let mot = folder.join(&mot_name);
            let xml = folder.join(format!("{name}_loads.xml"));
            write_atomically(&mot, |out| {
                loads::write(c3d.select(), &plates, &contacts, turn, out)
            })?;
            let text = xml::external_loads(name, &mot_name, &self.bodies);
            write_atomically(&xml, |out| Ok(out.write_all(text.as_bytes())?))?;
            paths.extend([mot, xml]);
        }
        diagnostics.dedup();
        Ok(OpenSimFiles { paths, contacts, diagnostics })
    }

    /// The contacts and all doubts about the samples, from one reading.
    fn survey(
        &self,
        plates: &[ForcePlate],
        feet: &Feet,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Contact>> {
        let all = self.c3d.select().without_rotations();
        let mut stream = if self.zeros_as_gaps { all.zeros_as_gaps() } else { all }.stream()?;
        let mut finder = ContactFinder::new(stream.layout(), plates, feet, self.plates.threshold);
        let mut of_samples = doubts::SampleDoubts::new(&stream.layout(), plates);
        while let Some(frame) = stream.next_frame()? {
            finder.see(&frame);
            of_samples.see(&frame);
        }
        let contacts = finder.finish();
        diagnostics.extend(doubts::of_contacts(self.c3d, &contacts, feet)?);
        if !self.plates.remove_baseline {
            diagnostics.extend(doubts::of_offsets(&contacts));
        }
        diagnostics.extend(of_samples.finish(&self.c3d.points()));
        Ok(contacts)
    }

    fn found_feet(&self) -> Result<Feet> {
        Feet::of(&self.c3d.points(), &self.markers)
            .map_err(|error| self.c3d.parameters().locate(error))
    }

    fn markers_of<'b>(&self, c3d: &'b C3d<'b>) -> Export<'b> {
        let mut markers = Export::new(c3d, Content::Points).y_up(self.vertical);
        if let Some(forward) = self.forward {
            markers = markers.forward(self.vertical, forward);
        }
        if self.zeros_as_gaps { markers.zeros_as_gaps() } else { markers }
    }

    fn usable_plates(&self, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<ForcePlate>> {
        let mut plates = Vec::new();
        for plate in self.c3d.force_plates() {
            match plate {
                Ok(plate) => {
                    let plate = self.plates.applied_to(plate, self.c3d)?;
                    diagnostics.extend_from_slice(plate.diagnostics());
                    plates.push(plate);
                }
                Err(error) => diagnostics.push(unusable_plate(&error)),
            }
        }
        Ok(plates)
    }
}
