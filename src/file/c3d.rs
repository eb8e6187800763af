//! The type [`C3d`], with its methods to look at a file and to read its samples.

use std::path::Path;
use std::sync::Arc;

use super::column_plan::ColumnPlan;
use super::read::open_file::OpenFile;
use crate::data::{
    Body, Calibration, ChannelInfo, Layout, Placement, PointInfo, Samples, Selection, Span, Stream,
    disagreements, rotation_labels,
};
use crate::geometry::Axis;
use crate::grammar::Header;
use crate::parameters::{FromParameter, Parameters, keys};
use crate::report::finding;
use crate::trial::{self, Event, ForcePlate, Guard, Vertical};
use crate::{Diagnostic, Result};

/// A C3D file, or a parameter template (a file with parameters but no header or data).
///
/// | To | Start at |
/// |---|---|
/// | Open a file | [`open`](Self::open), or [`Builder`](crate::Builder) for a new file |
/// | See what it holds | [`layout`](Self::layout), [`points`](Self::points), [`events`](Self::events), [`get`](Self::get) |
/// | Read samples and forces | [`read`](Self::read), [`select`](Self::select), [`force_plates`](Self::force_plates) |
/// | Edit parameters, events and samples | [`edit`](Self::edit), [`add_event`](Self::add_event), [`overwrite`](Self::overwrite) |
/// | Cut, rotate or join trials | [`crop`](Self::crop), [`transform`](Self::transform), [`merge`](Self::merge) |
/// | Find and mend faults | [`check`](Self::check), [`repair`](Self::repair) |
/// | Save it | [`save`](Self::save), or [`export`](crate::export) for other formats |
///
/// The header and the parameters are held in memory. The samples stay where they are, in the file
/// or in the bytes or arrays that `'a` borrows, and are fetched a block at a time when you read or
/// save.
///
/// An edit, crop or conversion shows at once in everything that you read from this value, but
/// reaches the disk only with [`save`](Self::save). A change that fails leaves the value as it was.
/// A change that had side effects, such as a crop that removed events, reports them through
/// [`take_warnings`](Self::take_warnings).
///
/// ```
/// use nom_c3d::C3d;
///
/// let mut c3d = C3d::open("tests/sample/walk.c3d")?;
/// assert_eq!(c3d.get::<f32>("POINT:RATE")?, 100.0);
///
/// c3d.edit().set("SUBJECT:MASS", 71.5)?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("weighed.c3d");
/// c3d.save(&path)?;
/// # assert_eq!(C3d::open(&path)?.get::<f32>("subject:mass")?, 71.5);
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct C3d<'a> {
    // The parts of the file, in order.
    pub(super) leading_zeros: u64,
    pub(super) header: Header,
    pub(super) before_section: Span<'a>,
    pub(super) parameters: Parameters,
    pub(super) after_section: Span<'a>,
    pub(super) body: Body<'a>,

    pub(super) is_template: bool,
    pub(super) placement: Placement,
    /// The size of the parameter section when the pointers to the data were last set. If an edit
    /// has changed the size since, saving must update them.
    pub(super) placed_section_size: usize,
    /// How `body.frames` is assembled, if the last change to it added or removed columns. The next
    /// such change extends this plan.
    pub(super) column_plan: Option<ColumnPlan<'a>>,
    /// The files on disk that the spans read from.
    pub(super) sources: Vec<Arc<OpenFile>>,
    /// True while [`with_force`](Self::with_force) runs.
    pub(super) is_forced: bool,
    /// Set while [`attempt`](Self::attempt) runs. It holds what the trial meant before the change,
    /// and what the change is meant to alter.
    pub(super) guard: Option<Arc<Guard>>,
}

/// # Look
impl C3d<'_> {
    /// The path that the file was opened from.
    pub fn path(&self) -> Option<&Path> {
        self.parameters.path()
    }

    /// The header as stored; `None` for a template.
    pub fn header(&self) -> Option<&Header> {
        (!self.is_template).then_some(&self.header)
    }

    /// The numbers of frames, points and channels, their rates, and how they are stored.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!((c3d.layout().points(), c3d.layout().point_rate()), (7, 100.0));
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn layout(&self) -> Layout {
        self.placement.layout.with_rate_and_scale(&self.header, &self.parameters)
    }

    /// The label, description, unit and kind of each point.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.points()[0].label(), "SACR");
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn points(&self) -> Vec<PointInfo> {
        PointInfo::all(&self.parameters, self.placement.layout.points)
    }

    /// The label, description and unit of each analog channel.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.channels()[2].unit(), "N");
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn channels(&self) -> Vec<ChannelInfo> {
        ChannelInfo::all(&self.parameters, self.placement.layout.channels)
    }

    /// The label of each segment that has rotations.
    pub fn rotation_labels(&self) -> Vec<String> {
        rotation_labels(&self.parameters, self.placement.layout.rotations)
    }

    /// The events of the header and of the `EVENT` group, in order of time.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let strikes = c3d.events().into_iter().filter(|event| event.label() == "Foot Strike");
    /// assert!(strikes.count() > 1);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn events(&self) -> Vec<Event> {
        trial::events(&self.header, &self.parameters, &self.layout())
    }

    /// The groups and parameters.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert!(c3d.parameters().parameter("POINT:RATE")?.is_locked());
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// Reads a parameter as `T`; short for [`Parameters::get`].
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let labels: Vec<String> = c3d.get("POINT:LABELS")?;
    /// let rate: f32 = c3d.get("point:rate")?;
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no such parameter, or its value cannot be converted to `T`.
    pub fn get<T: FromParameter>(&self, key: &str) -> Result<T> {
        self.parameters.get(key)
    }

    /// The problems that reading has to work around: damaged records, fields that disagree, missing
    /// frames and assumed calibration. [`check`](Self::check) finds these, and also every other
    /// departure from the format.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// for found in c3d.diagnostics() {
    ///     eprintln!("warning: {found}");
    /// }
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut found = self.parameters.damage();
        if self.is_template {
            return found;
        }
        let layout = self.layout();
        let Placement { declared_frames, uncounted, cut_short, .. } = self.placement;
        if self.leading_zeros > 0 {
            let finding = finding!(
                LeadingZeros,
                "{} zero bytes come before the header; blocks are counted from the header",
                self.leading_zeros
            );
            found.push(finding.at_byte(0));
        }
        let placement = Placement { layout, ..self.placement };
        found.extend(disagreements(&self.header, self.leading_zeros, &self.parameters, &placement));
        if uncounted {
            let finding = finding!(
                FramesUncounted,
                "no field has the number of frames; the {} frames present are read",
                layout.frames
            );
            found.push(finding.at(keys::POINT_FRAMES));
        }
        if cut_short {
            let finding = finding!(
                DataShort,
                "the file is cut short: of {declared_frames} frames, the {} whole ones are read",
                layout.frames
            );
            found.push(finding.at_byte(self.body.trailer.start()));
        }
        found.extend(self.calibration().diagnostics);
        for labels in [keys::POINT_LABELS, keys::ANALOG_LABELS, keys::ROTATION_LABELS] {
            if self.parameters.find(labels).is_some_and(|list| list.is_text_in_bytes()) {
                found.push(
                    finding!(UnusualType, "is stored as bytes, not as char; it is read as text")
                        .at(labels),
                );
            }
        }
        found.extend(trial::events_outside(&self.events(), &layout));
        found
    }
}

/// # Read the samples
impl C3d<'_> {
    /// Reads all points, analog samples and rotations.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let samples = c3d.read()?;
    /// assert_eq!(samples.points().trajectory("LHEE")?.len(), 200);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The file cannot be read, or has changed since it was opened.
    pub fn read(&self) -> Result<Samples> {
        self.select().read()
    }

    /// Starts choosing frames and columns to read or stream.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let emg = c3d.select().frames(1..=10).channels(["EMG"]).without_points().read()?;
    /// assert_eq!(emg.analog().values().len(), 50);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn select(&self) -> Selection<'_> {
        Selection::new(self.layout(), &self.parameters, &self.body)
    }

    /// Reads everything a block or a frame at a time, in constant memory.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let mut stream = c3d.stream()?;
    /// while let Some(block) = stream.next_block()? {
    ///     println!("{} frames", block.frames().len());
    /// }
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// This call does not fail. The stream's methods do, when the file cannot be read.
    pub fn stream(&self) -> Result<Stream<'_>> {
        self.select().stream()
    }

    /// The force plates. A plate that cannot be used, for example because a channel is missing, is
    /// an `Err` in the list and does not affect the others.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// let plate = c3d.force_plates().remove(0)?;
    /// assert_eq!(plate.read(c3d.select())?.len(), 1000);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    pub fn force_plates(&self) -> Vec<Result<ForcePlate>> {
        let plates = ForcePlate::all(&self.parameters, self.placement.layout.channels);
        plates
            .into_iter()
            .map(|plate| plate.map_err(|error| self.parameters.locate(error)))
            .collect()
    }

    /// Which way is up in the lab, as the force plates and the markers show it. This reads a few
    /// dozen frames.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// assert_eq!(c3d.vertical()?.axis(), nom_c3d::Axis::Z);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// Neither the plates nor the markers show which way is up, or the file cannot be read.
    pub fn vertical(&self) -> Result<Vertical> {
        trial::vertical(&self.parameters, self.select())
            .map_err(|error| self.parameters.locate(error))
    }

    /// The horizontal axis that the subject travels along, or on a treadmill faces.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// use nom_c3d::Axis;
    ///
    /// assert_eq!(c3d.forward(Axis::Z)?, Axis::X);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// The markers do not travel, and there are no heel and toe markers to show which way the feet
    /// point.
    pub fn forward(&self, vertical: Axis) -> Result<Axis> {
        trial::forward(&self.parameters, self.select(), vertical)
            .map_err(|error| self.parameters.locate(error))
    }
}

impl C3d<'_> {
    /// A file with these parameters and no frames yet.
    pub(crate) fn empty(parameters: Parameters, layout: Layout) -> Self {
        let none = Span::zeros(0);
        Self {
            leading_zeros: 0,
            header: Header::new(parameters.processor()),
            before_section: none.clone(),
            placed_section_size: parameters.section().size(),
            parameters,
            after_section: none.clone(),
            body: Body {
                frames: none.clone(),
                before_rotations: none.clone(),
                rotations: none.clone(),
                trailer: none,
            },
            is_template: false,
            placement: Placement { layout, ..Placement::default() },
            column_plan: None,
            sources: Vec::new(),
            is_forced: false,
            guard: None,
        }
    }

    pub(crate) fn calibration(&self) -> Calibration {
        Calibration::of(&self.parameters, &self.placement.layout)
    }
}
