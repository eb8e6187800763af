//! Gathers what the sheet shows. The samples are reduced to a fixed number of columns in one pass,
//! so a long trial needs no more memory than a short one.

use std::ops::Range;

use super::Plot;
use super::above::ViewFromAbove;
use crate::data::{ChannelInfo, Frame, Layout, Pick, PointInfo, PointKind, zero_positions};
use crate::report::{error, finding};
use crate::trial::{Event, ForcePlate};
use crate::{Diagnostic, ErrorKind, Result};

/// The number of columns: one for each pixel of the time axis.
pub(super) const COLUMNS: usize = 800;
/// If there are more markers than this, neighbouring markers share a bar.
const MOST_BARS: usize = 1000;
/// If there are more gaps than this, gaps that are close together are drawn as one.
const MOST_GAPS: usize = 4000;
/// The most panels that are drawn when the user names no labels.
const MOST_DEFAULT_PANELS: usize = 16;

pub(super) struct Sheet {
    pub(super) title: String,
    pub(super) layout: Layout,
    pub(super) events: Vec<Event>,
    pub(super) panels: Vec<Panel>,
    pub(super) bars: Vec<Bar>,
    pub(super) from_above: Option<ViewFromAbove>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

pub(super) struct Panel {
    pub(super) title: String,
    pub(super) curves: Vec<Curve>,
}

pub(super) struct Curve {
    pub(super) name: String,
    source: Signal,
    /// The least and the greatest value in each column, as (time, value).
    extremes: Vec<Option<[(f64, f64); 2]>>,
    /// The columns in which a value is missing.
    broken: Vec<bool>,
}

enum Signal {
    Coordinate {
        point: usize,
        axis: usize,
    },
    Channel(usize),
    /// One coordinate of a segment's position.
    Segment {
        segment: usize,
        axis: usize,
    },
    VerticalForce(Box<ForcePlate>),
}

/// The horizontal bar that shows when a marker, or a group of markers, has gaps.
pub(super) struct Bar {
    pub(super) label: String,
    points: Vec<usize>,
    /// For each column, the number of missing positions in its frames.
    missing_in: Vec<usize>,
    missing: usize,
}

impl Sheet {
    pub(super) fn gather(plot: &Plot<'_>) -> Result<Self> {
        let c3d = plot.c3d;
        let frames = c3d.select().frames(plot.frames);
        let mut stream =
            if plot.zeros_as_gaps { frames.zeros_as_gaps() } else { frames }.stream()?;
        let layout = stream.layout();
        if layout.frames == 0 {
            return Err(error!(NotFound, "there are no frames to plot"));
        }
        let setup = plot.contact_options.prepare(c3d)?;
        let mut diagnostics = setup.unusable.clone();
        let from_above = ViewFromAbove::gather(c3d, &setup, &layout)?;
        let forces: Vec<_> = setup
            .plates
            .into_iter()
            .map(|plate| {
                Curve::new(format!("plate {}", plate.number()), Signal::VerticalForce(plate.into()))
            })
            .collect();
        let mut panels = Vec::from_iter(
            (!forces.is_empty())
                .then(|| Panel { title: "Vertical force (N)".into(), curves: forces }),
        );
        for label in &plot.labels {
            panels.push(labelled_panel(plot, label)?);
        }
        let mut bars = marker_bars(plot);
        if plot.labels.is_empty() && bars.is_empty() {
            panels.extend(default_panels(plot, panels.is_empty(), &mut diagnostics));
        }
        let mut zeros = 0;

        let mut index = 0;
        while let Some(block) = stream.next_block()? {
            zeros += block.points().zero_positions();
            for frame in block.frames() {
                let columns = index * COLUMNS / layout.frames
                    ..((index + 1) * COLUMNS).div_ceil(layout.frames);
                for bar in bars.iter_mut() {
                    bar.see(&frame, columns.clone());
                }
                for curve in panels.iter_mut().flat_map(|panel| &mut panel.curves) {
                    curve.see(&frame, index, &layout);
                }
                index += 1;
            }
        }
        diagnostics.extend(zero_positions(zeros));
        let bars = complete_bars_as_one(bars);
        let title = c3d
            .path()
            .and_then(std::path::Path::file_name)
            .map_or_else(|| "Trial".into(), |name| name.to_string_lossy().into());
        let events = c3d.events().into_iter().filter(|event| event.is_within(&layout)).collect();
        Ok(Self { title, layout, events, panels, bars, from_above, diagnostics })
    }

    /// For each bar, the runs of columns to draw as gaps.
    pub(super) fn gaps(&self) -> Vec<Vec<Range<usize>>> {
        let joined_within =
            |columns| self.bars.iter().map(|bar| bar.gaps(columns)).collect::<Vec<_>>();
        let mut candidates = [0, 2, 4, 8, 16, 32, 64, 128].into_iter().map(joined_within);
        candidates
            .find(|gaps| gaps.iter().map(Vec::len).sum::<usize>() <= MOST_GAPS)
            .unwrap_or_else(|| joined_within(COLUMNS))
    }
}

fn title(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label} ({unit})") }
}

fn point_panel(point: usize, info: &PointInfo) -> Panel {
    let curve =
        |(axis, name): (usize, &str)| Curve::new(name.into(), Signal::Coordinate { point, axis });
    Panel {
        title: title(info.label(), info.unit()),
        curves: ["X", "Y", "Z"].into_iter().enumerate().map(curve).collect(),
    }
}

fn segment_panel(segment: usize, label: &str) -> Panel {
    let curve =
        |(axis, name): (usize, &str)| Curve::new(name.into(), Signal::Segment { segment, axis });
    Panel {
        title: format!("Position of {label}"),
        curves: ["X", "Y", "Z"].into_iter().enumerate().map(curve).collect(),
    }
}

fn channel_panel(channel: usize, info: &ChannelInfo) -> Panel {
    Panel {
        title: title(info.label(), info.unit()),
        curves: vec![Curve::new(String::new(), Signal::Channel(channel))],
    }
}

/// The panels for a file without markers, when the user names no labels. They show the file's
/// segments. If the sheet has no other panels, they also show its channels and points.
fn default_panels(
    plot: &Plot<'_>,
    has_no_panels: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Panel> {
    let segments = plot.c3d.rotation_labels();
    let channels = plot.c3d.channels();
    let points = plot.c3d.points();
    let of_segments =
        segments.iter().enumerate().map(|(segment, label)| segment_panel(segment, label));
    let of_channels =
        channels.iter().enumerate().map(|(channel, info)| channel_panel(channel, info));
    let of_points = points.iter().enumerate().map(|(point, info)| point_panel(point, info));
    let others = if has_no_panels { channels.len() + points.len() } else { 0 };
    if let Some(more @ 1..) = (segments.len() + others).checked_sub(MOST_DEFAULT_PANELS) {
        diagnostics.push(finding!(
            LeftOut,
            "the first {MOST_DEFAULT_PANELS} curves are drawn; ask for the other {more} by label"
        ));
    }
    of_segments.chain(of_channels.chain(of_points).take(others)).take(MOST_DEFAULT_PANELS).collect()
}

/// Merges all markers without gaps into one last bar, so that the space goes to those with gaps.
fn complete_bars_as_one(bars: Vec<Bar>) -> Vec<Bar> {
    let (mut complete, mut bars): (Vec<_>, Vec<_>) =
        bars.into_iter().partition(|bar| bar.missing == 0);
    if let [first, _, ..] = &complete[..] {
        let points: Vec<_> = complete.iter().flat_map(|bar| bar.points.clone()).collect();
        let label = format!("{} complete markers", points.len());
        complete = vec![Bar { label, points, missing_in: first.missing_in.clone(), missing: 0 }];
    }
    bars.extend(complete);
    bars
}

fn labelled_panel(plot: &Plot<'_>, label: &str) -> Result<Panel> {
    let points = plot.c3d.points();
    let channels = plot.c3d.channels();
    let pick = Pick::from(label);
    if let Some(segment) = plot.c3d.rotation_labels().iter().position(|own| own == label)
        && points.iter().all(|point| point.label() != label)
    {
        return Ok(segment_panel(segment, label));
    }
    let as_point = pick.among("point", points.iter().map(|point| point.label()));
    match (as_point, pick.among("channel", channels.iter().map(|channel| channel.label()))) {
        (Ok(point), _) => Ok(point_panel(point, &points[point])),
        (Err(error), _) if error.kind() != ErrorKind::NotFound => Err(error),
        (_, Ok(channel)) => Ok(channel_panel(channel, &channels[channel])),
        (Err(as_point), Err(as_channel)) => Err(crate::Error::new(
            as_channel.kind(),
            format!("{}, and {}", as_point.message(), as_channel.message()),
        )),
    }
}

fn marker_bars(plot: &Plot<'_>) -> Vec<Bar> {
    let points = plot.c3d.points();
    let markers: Vec<_> =
        (0..points.len()).filter(|&index| points[index].kind() == PointKind::Marker).collect();
    let bar = |shared: &[usize]| {
        let label = match (shared, points[shared[0]].label()) {
            ([first, .., last], _) => format!("#{first} to #{last}"),
            (_, "") => format!("#{}", shared[0]),
            (_, label) => label.into(),
        };
        Bar { label, points: shared.into(), missing_in: vec![0; COLUMNS], missing: 0 }
    };
    markers.chunks(markers.len().div_ceil(MOST_BARS).max(1)).map(bar).collect()
}

impl Bar {
    fn see(&mut self, frame: &Frame<'_>, columns: Range<usize>) {
        let missing =
            self.points.iter().filter(|&&point| frame.positions()[point][0].is_nan()).count();
        if missing > 0 {
            self.missing += missing;
            for count in self.missing_in[columns].iter_mut() {
                *count += missing;
            }
        }
    }

    /// The share of frames with a position, rounded down so that only a complete marker has 100.
    pub(super) fn percent_seen(&self, frames: usize) -> usize {
        let samples = frames * self.points.len();
        (samples - self.missing) * 100 / samples
    }

    /// Whether a `run` of columns stands for many short gaps, so that the marker is present in most
    /// of its frames.
    pub(super) fn is_scattered(&self, run: &Range<usize>, frames: usize) -> bool {
        let positions = run.len() * frames.div_ceil(COLUMNS) * self.points.len();
        run.len() > 3 && 2 * self.missing_in[run.clone()].iter().sum::<usize>() < positions
    }

    fn gaps(&self, join_within: usize) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for column in (0..COLUMNS).filter(|&column| self.missing_in[column] > 0) {
            match runs.last_mut() {
                Some(run) if column <= run.end + join_within => run.end = column + 1,
                _ => runs.push(column..column + 1),
            }
        }
        runs
    }
}

impl Curve {
    fn new(name: String, source: Signal) -> Self {
        Self { name, source, extremes: vec![None; COLUMNS], broken: vec![false; COLUMNS] }
    }

    fn see(&mut self, frame: &Frame<'_>, index: usize, layout: &Layout) {
        let per_frame = match self.source {
            Signal::Coordinate { .. } => 1,
            Signal::Segment { .. } => layout.rotations_per_frame,
            Signal::Channel(_) | Signal::VerticalForce(_) => layout.analog_per_frame,
        };
        for within in 0..per_frame {
            let analog = || &frame.analog()[within * layout.channels..][..layout.channels];
            let value = match &self.source {
                Signal::Coordinate { point, axis } => frame.positions()[*point][*axis],
                Signal::Channel(channel) => analog()[*channel],
                Signal::Segment { segment, axis } => {
                    frame.rotations()[within * layout.rotations + segment][*axis][3]
                }
                Signal::VerticalForce(plate) => plate.push(&plate.reaction(analog())) as f32,
            };
            let sample = index * per_frame + within;
            let column = sample * COLUMNS / (layout.frames * per_frame);
            let seen = (layout.sample_time(sample, per_frame), f64::from(value));
            if !value.is_finite() {
                self.broken[column] = true;
                continue;
            }
            let [least, most] = self.extremes[column].get_or_insert([seen; 2]);
            *least = if seen.1 < least.1 { seen } else { *least };
            *most = if seen.1 > most.1 { seen } else { *most };
        }
    }

    /// The unbroken stretches of the curve, each in order of time.
    pub(super) fn strokes(&self) -> Vec<Vec<(f64, f64)>> {
        let mut strokes = vec![Vec::new()];
        for (extremes, &broken) in self.extremes.iter().zip(&self.broken) {
            if let Some((&[least, most], stroke)) = extremes.as_ref().zip(strokes.last_mut()) {
                stroke.extend(if least.0 <= most.0 { [least, most] } else { [most, least] });
            }
            if broken {
                strokes.push(Vec::new());
            }
        }
        strokes.retain(|stroke| !stroke.is_empty());
        for stroke in &mut strokes {
            stroke.dedup();
        }
        strokes
    }
}
