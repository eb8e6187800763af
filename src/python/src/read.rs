//! The methods of `File` that read the layout, the labels, the samples, the events and the loads on
//! the force plates.

use nom_c3d::Result;
use nom_c3d::data::{ChannelInfo, Layout, PointInfo};
use nom_c3d::trial::{ForcePlate, Reaction};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::file::{Choice, File, Frames, bounds};
use crate::report::warn_of_unusable_plate;

type Dict<'py> = Bound<'py, PyDict>;
type Choices = Option<Vec<Choice>>;
type EventFields = (f64, String, String, String, String, Option<u32>);

macro_rules! dict {
    ($py:expr, $($key:ident: $value:expr),+ $(,)?) => {{
        let dict = PyDict::new($py);
        $(dict.set_item(stringify!($key), $value)?;)+
        dict
    }};
}

fn layout_fields<'py>(py: Python<'py>, layout: &Layout) -> PyResult<Dict<'py>> {
    Ok(dict!(py,
        frames: layout.frames(),
        first_frame: layout.first_frame(),
        start_time: layout.frame_time(0),
        point_rate: layout.point_rate(),
        residual_step: layout.point_scale().abs(),
        points: layout.points(),
        channels: layout.analog_channels(),
        segments: layout.rotations(),
        analog_per_frame: layout.analog_per_frame(),
        rotations_per_frame: layout.rotations_per_frame(),
        processor: format!("{:?}", layout.processor()).to_lowercase(),
        storage: format!("{:?}", layout.storage()).to_lowercase(),
    ))
}

/// Label, description, unit and kind of the points, the channels and the segments.
fn column_fields(
    points: &[PointInfo],
    channels: &[ChannelInfo],
    segments: &[String],
) -> [Vec<[String; 4]>; 3] {
    let points = points.iter().map(|point| {
        [point.label(), point.description(), point.unit(), &point.kind().to_string()]
            .map(String::from)
    });
    let channels = channels.iter().map(|channel| {
        [channel.label(), channel.description(), channel.unit(), ""].map(String::from)
    });
    let segments = segments.iter().map(|label| [label, "", "", ""].map(String::from));
    [points.collect(), channels.collect(), segments.collect()]
}

fn reaction_numbers(reaction: &Reaction) -> [[f64; 3]; 4] {
    let or_gap = |vector: Option<[f64; 3]>| vector.unwrap_or([f64::NAN; 3]);
    [
        reaction.force(),
        reaction.moment(),
        or_gap(reaction.centre_of_pressure()),
        or_gap(reaction.free_moment()),
    ]
}

#[pymethods]
impl File {
    fn layout<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        layout_fields(py, &self.query(py, |c3d| Ok(c3d.layout()))?)
    }

    fn columns(&self, py: Python<'_>) -> PyResult<[Vec<[String; 4]>; 3]> {
        self.query(py, |c3d| {
            Ok(column_fields(&c3d.points(), &c3d.channels(), &c3d.rotation_labels()))
        })
    }

    /// The samples as flat arrays, which NumPy takes over without a copy. The residuals and the
    /// cameras are empty unless `with_quality` is set.
    fn read<'py>(
        &self,
        py: Python<'py>,
        frames: Frames,
        chosen: (Choices, Choices, Choices),
        zeros_as_gaps: bool,
        with_quality: bool,
    ) -> PyResult<Dict<'py>> {
        let (points, channels, segments) = chosen;
        let mut residuals = Vec::new();
        let mut cameras = Vec::new();
        let samples = self.query_samples(py, |c3d| {
            let mut selection = c3d.select().frames(bounds(frames));
            if let Some(points) = points {
                selection = selection.points(points);
            }
            if let Some(channels) = channels {
                selection = selection.channels(channels);
            }
            if let Some(segments) = segments {
                selection = selection.rotations(segments);
            }
            if zeros_as_gaps {
                selection = selection.zeros_as_gaps();
            }
            let samples = selection.read()?;
            if with_quality {
                residuals = samples.points().residuals().collect();
                cameras = samples.points().camera_masks().collect();
            }
            Ok(samples)
        })?;
        let layout = layout_fields(py, samples.layout())?;
        let columns = column_fields(
            samples.points().info(),
            samples.analog().info(),
            samples.rotations().labels(),
        );
        let [points, analog, rotations] = samples.into_arrays().map(|flat| flat.into_pyarray(py));
        Ok(dict!(py,
            layout: layout,
            columns: columns,
            points: points,
            analog: analog,
            rotations: rotations,
            residuals: residuals.into_pyarray(py),
            cameras: cameras.into_pyarray(py),
        ))
    }

    fn events(&self, py: Python<'_>) -> PyResult<Vec<EventFields>> {
        let events = self.query(py, |c3d| Ok(c3d.events()))?;
        let fields = |event: nom_c3d::trial::Event| {
            let [label, context, subject, description] =
                [event.label(), event.context(), event.subject(), event.description()]
                    .map(String::from);
            (event.time(), label, context, subject, description, event.frame())
        };
        Ok(events.into_iter().map(fields).collect())
    }

    fn header_event_slots(&self, py: Python<'_>) -> PyResult<Vec<(f32, [u8; 4])>> {
        self.query(py, |c3d| {
            Ok(c3d.header().into_iter().flat_map(|header| header.event_slots()).collect())
        })
    }

    /// Each plate with its reactions. A plate that cannot be computed is `None`, with a warning.
    /// With `needs_one`, it is an error instead if no plate of the file can be computed.
    fn plates<'py>(
        &self,
        py: Python<'py>,
        threshold: Option<f64>,
        remove_baseline: bool,
        reverse: bool,
        needs_one: bool,
    ) -> PyResult<Vec<Option<Dict<'py>>>> {
        let plates = self.query_samples(py, |c3d| {
            let stored = c3d.force_plates();
            let must_fail = needs_one && stored.iter().all(Result::is_err);
            let mut plates = Vec::new();
            for plate in stored {
                let mut plate = match plate {
                    Ok(plate) => plate,
                    Err(error) if must_fail => return Err(error),
                    Err(error) => {
                        plates.push(Err(error));
                        continue;
                    }
                };
                plate = plate.with_threshold(threshold.unwrap_or(ForcePlate::DEFAULT_THRESHOLD));
                if remove_baseline {
                    plate = plate.without_baseline(c3d.select())?;
                }
                if reverse {
                    plate = plate.reversed();
                }
                let numbers: Vec<_> =
                    plate.read(c3d.select())?.iter().map(reaction_numbers).collect();
                plates.push(Ok((plate, numbers.into_flattened().into_flattened())));
            }
            Ok(plates)
        })?;
        let fields = |plate: Result<(ForcePlate, Vec<f64>)>| match plate {
            Ok((plate, numbers)) => {
                self.warn(py, plate.diagnostics())?;
                Ok(Some(dict!(py,
                    number: plate.number(),
                    type_number: plate.type_number(),
                    length_unit: plate.length_unit().to_string(),
                    corners: plate.corners(),
                    reactions: numbers.into_pyarray(py),
                )))
            }
            Err(error) => warn_of_unusable_plate(py, &error).map(|()| None),
        };
        plates.into_iter().map(fields).collect()
    }

    fn vertical(&self, py: Python<'_>) -> PyResult<String> {
        let vertical = self.query_samples(py, |c3d| c3d.vertical())?;
        self.warn(py, vertical.doubt().cloned().as_slice())?;
        Ok(vertical.axis().to_string())
    }

    fn forward(&self, py: Python<'_>, vertical: &str) -> PyResult<String> {
        self.query(py, |c3d| Ok(c3d.forward(vertical.parse()?)?.to_string()))
    }
}
