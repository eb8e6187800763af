//! An open file, and what can be asked of it.

use std::path::Path;

use super::columns::Columns;
use crate::data::{
    Body, Calibration, ChannelInfo, Layout, Placement, PointInfo, Samples, Selection, Span,
    Storage, Stream, disagreements, rotation_labels,
};
use crate::grammar::Header;
use crate::parameters::{DataLink, DataShape, Editor, FromParameter, Parameters};
use crate::report::{error, finding};
use crate::trial::{self, Event, ForcePlate};
use crate::{Diagnostic, Result};

/// A C3D file or a parameter template.
///
/// The header and the parameters are in memory. The data stays in the file, the bytes or the
/// arrays that `'a` borrows, and streams through when it is read or saved. Edits, crops and
/// conversions show at once in everything read from this value, and reach the disk only with
/// [`save`](Self::save). One that fails changes nothing.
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
    /// The size that the section had when the pointers to the data were last right.
    pub(super) placed_section_size: usize,
    /// How `body` is put together, if adding or removing columns was the last thing done to it.
    pub(super) columns: Option<Columns<'a>>,
}

impl C3d<'_> {
    /// The path that the file was opened from.
    pub fn path(&self) -> Option<&Path> {
        self.parameters.path()
    }

    /// The header as stored; `None` for a template.
    pub fn header(&self) -> Option<&Header> {
        (!self.is_template).then_some(&self.header)
    }

    /// The groups and parameters.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// Reads a parameter as `T`; short for [`Parameters::get`].
    pub fn get<T: FromParameter>(&self, key: &str) -> Result<T> {
        self.parameters.get(key)
    }

    /// Starts editing the parameters.
    pub fn edit(&mut self) -> Editor<'_> {
        if self.is_template {
            return self.parameters.edit();
        }
        let layout = &self.placement.layout;
        let shape = DataShape {
            analog_per_frame: layout.analog_per_frame,
            rotations_per_frame: layout.rotations_per_frame,
            is_float: layout.storage == Storage::Float,
            is_long: layout.is_long(),
        };
        Editor::linked(&mut self.parameters, DataLink { header: &mut self.header, shape })
    }

    /// The shape of the data and its time base.
    pub fn layout(&self) -> Layout {
        self.placement.layout.with_rate_and_scale(&self.header, &self.parameters)
    }

    /// The label, description, unit and kind of each point.
    pub fn points(&self) -> Vec<PointInfo> {
        PointInfo::all(&self.parameters, self.placement.layout.points)
    }

    /// The label, description and unit of each analog channel.
    pub fn channels(&self) -> Vec<ChannelInfo> {
        ChannelInfo::all(&self.parameters, self.placement.layout.channels)
    }

    /// The label of each segment that has rotations.
    pub fn rotation_labels(&self) -> Vec<String> {
        rotation_labels(&self.parameters, self.placement.layout.rotations)
    }

    /// Reads all points, analog samples and rotations.
    pub fn read(&self) -> Result<Samples> {
        self.select().read()
    }

    /// Reads everything a block or a frame at a time, in constant memory.
    pub fn stream(&self) -> Result<Stream<'_>> {
        self.select().stream()
    }

    /// Starts choosing frames and columns to read or stream.
    pub fn select(&self) -> Selection<'_> {
        Selection::new(self.layout(), &self.parameters, &self.body)
    }

    /// The events of the header and of the `EVENT` group, in order of time.
    pub fn events(&self) -> Vec<Event> {
        trial::events(&self.header, &self.parameters, &self.layout())
    }

    /// Adds an event to the `EVENT` group, and its context to `EVENT_CONTEXT` if that is new.
    pub fn add_event(&mut self, event: &Event) -> Result<()> {
        self.attempt(|c3d| trial::add_event(&mut c3d.parameters, event))
    }

    /// Removes the events for which `unwanted` is true, and says how many those were.
    pub fn remove_events(&mut self, unwanted: impl FnMut(&Event) -> bool) -> Result<usize> {
        let layout = self.layout();
        self.attempt(|c3d| {
            trial::remove_events(&mut c3d.header, &mut c3d.parameters, &layout, unwanted)
        })
    }

    /// The force plates, each with its own error if it cannot be used.
    pub fn force_plates(&self) -> Vec<Result<ForcePlate>> {
        let plates = ForcePlate::all(&self.parameters, self.placement.layout.channels);
        plates
            .into_iter()
            .map(|plate| plate.map_err(|error| self.parameters.locate(error)))
            .collect()
    }

    /// What reading has to work around: damaged records, fields that disagree, missing frames and
    /// assumed calibration. [`check`](Self::check) finds these and every other departure.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut found = self.parameters.damage();
        if self.is_template {
            return found;
        }
        let (layout, Placement { declared_frames, data_block, uncounted, cut_short, .. }) =
            (self.layout(), self.placement);
        if self.leading_zeros > 0 {
            found.push(
                finding!(
                    LeadingZeros,
                    "{} zero bytes stand before the header; blocks are counted from it",
                    self.leading_zeros
                )
                .at_byte(0),
            );
        }
        found.extend(disagreements(
            &self.header,
            self.leading_zeros,
            &self.parameters,
            &layout,
            declared_frames,
            data_block,
        ));
        if uncounted {
            found.push(
                finding!(
                    FramesUncounted,
                    "no field has the count; the {} frames present are read",
                    layout.frames
                )
                .at("POINT:FRAMES"),
            );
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
        found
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
            columns: None,
        }
    }

    pub(crate) fn calibration(&self) -> Calibration {
        Calibration::of(&self.parameters, &self.placement.layout)
    }

    /// Makes a change in full or not at all.
    pub(crate) fn attempt<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut changed = self.clone();
        let outcome = change(&mut changed).map_err(|error| self.parameters.locate(error))?;
        *self = changed;
        Ok(outcome)
    }

    /// As `attempt`, for a change to the data, after which the fields that describe it follow.
    pub(crate) fn reshape<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.attempt(|c3d| {
            if c3d.is_template {
                return Err(error!(
                    Invalid,
                    "is a parameter template, so it has no data to change"
                ));
            }
            let outcome = change(c3d)?;
            c3d.write_counts()?;
            Ok(outcome)
        })
    }
}
