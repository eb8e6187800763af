//! New files, from arrays and from tables.

use std::path::PathBuf;

use nom_c3d::data::{ChannelInfo, PointInfo, PointKind};
use nom_c3d::import::Import;
use nom_c3d::{Arrays, Builder, Result};
use numpy::{Element, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::file::{File, in_memory};
use crate::report::parse_variant;

/// The samples that Python passes, flattened. An empty array means that the user gave none.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct FlatArrays {
    #[pyo3(from_py_with = copied)]
    points: Vec<f32>,
    #[pyo3(from_py_with = copied)]
    residuals: Vec<f32>,
    #[pyo3(from_py_with = copied)]
    cameras: Vec<u8>,
    #[pyo3(from_py_with = copied)]
    analog: Vec<f32>,
    #[pyo3(from_py_with = copied)]
    rotations: Vec<f32>,
}

/// A copy, since another thread may write to the array once the GIL is released.
pub fn copied<T: Element + Copy>(array: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    Ok(array.extract::<PyReadonlyArray1<'_, T>>()?.as_slice()?.to_vec())
}

impl FlatArrays {
    pub fn as_arrays(&self) -> Arrays<'_> {
        Arrays::new()
            .points(self.points.as_chunks().0)
            .residuals(&self.residuals)
            .cameras(&self.cameras)
            .analog(&self.analog)
            .rotations(self.rotations.as_chunks().0.as_chunks().0)
    }
}

/// Label, description, unit and kind.
pub type Column = [String; 4];

pub fn point_info([label, description, unit, kind]: Column) -> Result<PointInfo> {
    use PointKind::{Angle, Force, Marker, Moment, Power, Scalar};
    let kind = parse_variant(&[Marker, Angle, Force, Moment, Power, Scalar], &kind)?;
    Ok(PointInfo::new(label).with_description(description).with_unit(unit).with_kind(kind))
}

pub fn channel_info([label, description, unit, _]: Column) -> ChannelInfo {
    ChannelInfo::new(label).with_description(description).with_unit(unit)
}

/// The rates and the columns of the points, the channels and the segments.
type RatesAndColumns = ([f32; 3], [Vec<Column>; 3]);

fn with_contents(
    builder: Builder,
    (rates, [points, channels, segments]): RatesAndColumns,
) -> Result<Builder> {
    Ok(builder
        .leave_out_incomplete_plates()
        .rate(rates[0])
        .points(points.into_iter().map(point_info).collect::<Result<Vec<_>>>()?)
        .channels(rates[1], channels.into_iter().map(channel_info))
        .rotations(rates[2], segments.into_iter().map(|[label, ..]| label)))
}

/// A new trial. Whatever `contents` does not state comes from `like`, and so does the start time
/// unless `first_frame` is given.
#[pyfunction]
pub fn build(
    py: Python<'_>,
    like: Option<&File>,
    contents: RatesAndColumns,
    first_frame: Option<u32>,
    arrays: FlatArrays,
) -> PyResult<File> {
    let mut warnings = Vec::new();
    let file = File::new(py, None, || {
        let mut builder = match like {
            Some(like) => Builder::like(&like.snapshot()?),
            None => Builder::new(0.0),
        };
        if let Some(number) = first_frame {
            builder = builder.first_frame(number);
        }
        let mut c3d = with_contents(builder, contents)?.build(arrays.as_arrays())?;
        warnings = c3d.take_warnings();
        in_memory(c3d.to_bytes()?)
    })?;
    file.warn(py, &warnings)?;
    Ok(file)
}

#[pyfunction]
pub fn import_tables(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    rate: Option<f64>,
    units: Option<&str>,
    markers: Option<Vec<String>>,
) -> PyResult<File> {
    File::new(py, None, || {
        let mut import = Import::new();
        if let Some(rate) = rate {
            import = import.rate(rate);
        }
        if let Some(unit) = units {
            import = import.length_unit(unit.parse()?);
        }
        match markers {
            Some(markers) => import.read_with_markers(paths, &markers),
            None => import.read(paths),
        }
    })
}
