//! Writes a trial as the three files that OpenSim's inverse kinematics and inverse dynamics take.
//!
//! Start with `OpenSim::save` below. It finds the contacts, has `warnings.rs` describe what is
//! doubtful, and writes the markers as an ordinary TRC export. `loads.rs` then writes each foot's
//! load as MOT, and `xml.rs` the file that applies those loads to a model.

mod loads;
mod warnings;
mod xml;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::contact_options::ContactOptions;
use super::{Content, Export};
use crate::data::Pick;
use crate::file::write_atomically;
use crate::geometry::{Axis, Turn};
use crate::report::finding;
use crate::trial::{Contact, ContactFinder, Sides};
use crate::{C3d, Diagnostic, Error, Result, Transform};

/// The options for an export to OpenSim. It writes the markers, a load for each foot, and the
/// `ExternalLoads` that apply the loads to a model. In these files Y is up, and labels have no
/// subject prefixes.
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
    bodies: Sides<String>,
    pub(super) contact_options: ContactOptions,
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
    /// The paths of the TRC file and, if the trial has a usable plate, of the MOT and XML files.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Every contact, in order of time. A contact with both feet or with no foot is listed here,
    /// but left out of the loads.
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
    pub const DEFAULT_THRESHOLD: f64 = ContactFinder::DEFAULT_THRESHOLD;

    /// Starts an export of a trial whose upward axis is `vertical`; see [`C3d::vertical`].
    pub fn new(c3d: &'a C3d<'a>, vertical: Axis) -> Self {
        Self {
            c3d,
            vertical,
            forward: None,
            bodies: Sides { left: "calcn_l".into(), right: "calcn_r".into() },
            contact_options: ContactOptions::default(),
            zeros_as_gaps: false,
        }
    }

    /// Turns the lab so that this axis becomes +X; see [`C3d::forward`].
    pub fn forward(self, forward: Axis) -> Self {
        Self { forward: Some(forward), ..self }
    }

    /// Names the markers of each foot. If a list is empty, that foot is found by the labels of the
    /// common marker sets.
    pub fn feet(
        mut self,
        left: impl IntoIterator<Item: Into<Pick>>,
        right: impl IntoIterator<Item: Into<Pick>>,
    ) -> Self {
        self.contact_options.markers = Sides {
            left: left.into_iter().map(Into::into).collect(),
            right: right.into_iter().map(Into::into).collect(),
        };
        self
    }

    /// Uses only the force plates with these numbers, which count from 1.
    pub fn plates(mut self, numbers: impl IntoIterator<Item = usize>) -> Self {
        self.contact_options.chosen_plates = Some(numbers.into_iter().collect());
        self
    }

    /// The model's bodies that the loads act on, in place of `calcn_l` and `calcn_r`.
    pub fn bodies(self, left: impl Into<String>, right: impl Into<String>) -> Self {
        Self { bodies: Sides { left: left.into(), right: right.into() }, ..self }
    }

    /// Sets the force below which a plate counts as unloaded, in place of
    /// [`DEFAULT_THRESHOLD`](Self::DEFAULT_THRESHOLD).
    pub fn force_threshold(mut self, newtons: f64) -> Self {
        self.contact_options.plates.threshold = newtons;
        self
    }

    /// Subtracts each channel's reading at rest; see
    /// [`ForcePlate::without_baseline`](crate::trial::ForcePlate::without_baseline).
    pub fn remove_baseline(mut self) -> Self {
        self.contact_options.plates.remove_baseline = true;
        self
    }

    /// Reverses the forces, for a file that holds the force on the plate; see
    /// [`ForcePlate::reversed`](crate::trial::ForcePlate::reversed).
    pub fn reverse_forces(mut self) -> Self {
        self.contact_options.plates.reverse_forces = true;
        self
    }

    /// Reads markers at exactly 0, 0, 0 as gaps; see
    /// [`Selection::zeros_as_gaps`](crate::data::Selection::zeros_as_gaps).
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
    /// A chosen marker or plate does not exist, a chosen plate is unusable, or the file cannot be
    /// read.
    pub fn contacts(&self) -> Result<Vec<Contact>> {
        let setup = self.contact_options.prepare(self.c3d)?;
        Ok(setup.survey(self.c3d, self.zeros_as_gaps, |_| {})?.contacts)
    }

    /// Writes `NAME.trc`, `NAME_grf.mot` and `NAME_loads.xml` into `folder`, which is made if it is
    /// missing.
    ///
    /// # Errors
    /// Fails where [`contacts`](Self::contacts) does. It also fails if two labels are the same once
    /// their subject prefixes are removed, or if a file cannot be written.
    pub fn save(&self, folder: impl AsRef<Path>, name: &str) -> Result<OpenSimFiles> {
        let c3d = self.c3d;
        let folder = folder.as_ref();
        let forward = self.forward.map(|forward| (self.vertical, forward));
        let turn = Turn::new(Some(self.vertical), forward)
            .map_err(|error| c3d.parameters().locate(error))?;
        let mut stripped = c3d.clone();
        stripped.with_force(|c3d| c3d.transform(&Transform::new().strip_prefixes()))?;

        let setup = self.contact_options.prepare(c3d)?;
        let mut gaps = vec![0; c3d.layout().points];
        let survey = setup.survey(c3d, self.zeros_as_gaps, |frame| {
            for (count, position) in gaps.iter_mut().zip(frame.positions()) {
                *count += usize::from(position[0].is_nan());
            }
        })?;
        let mut diagnostics = warnings::of_loads(c3d, &self.contact_options, &setup, &survey)?;
        diagnostics.extend(warnings::of_gaps(&c3d.points(), &gaps));
        let contacts = survey.contacts;

        std::fs::create_dir_all(folder).map_err(|error| Error::from(error).in_file(folder))?;
        let mut paths = vec![folder.join(format!("{name}.trc"))];
        for found in self.markers_of(&stripped).save(&paths[0])? {
            if !diagnostics.contains(&found) {
                diagnostics.push(found);
            }
        }
        if setup.plates.is_empty() && setup.unusable.is_empty() {
            diagnostics.push(finding!(
                LeftOut,
                "there is no force plate, so only the markers are written"
            ));
        } else if setup.plates.is_empty() {
            diagnostics.push(finding!(
                PartRemoved,
                "the trial has no usable force plate, so only the markers are written"
            ));
        } else {
            let mot_name = format!("{name}_grf.mot");
            let mot = folder.join(&mot_name);
            let xml = folder.join(format!("{name}_loads.xml"));
            write_atomically(&mot, |out| {
                loads::write(c3d.select(), &setup.plates, &contacts, turn, out)
            })?;
            let text = xml::external_loads(name, &mot_name, &self.bodies);
            write_atomically(&xml, |out| Ok(out.write_all(text.as_bytes())?))?;
            paths.extend([mot, xml]);
        }
        Ok(OpenSimFiles { paths, contacts, diagnostics })
    }

    fn markers_of<'b>(&self, c3d: &'b C3d<'b>) -> Export<'b> {
        let mut markers = Export::new(c3d, Content::Points).y_up(self.vertical);
        if let Some(forward) = self.forward {
            markers = markers.forward(self.vertical, forward);
        }
        if self.zeros_as_gaps { markers.zeros_as_gaps() } else { markers }
    }
}
