//! A table's rate and start, from its times, its frame numbers and its header.

use std::ops::RangeInclusive;

use super::header::Header;
use super::parser::Stamp;
use super::rows::Rows;
use super::steps::tick_period;
use super::times::{Times, at, needs_rate};
use crate::report::{error, finding};
use crate::{Error, Remedy, Result};

/// Xsens's `SampleTimeFine` counts microseconds in some files, and tenths of a millisecond in
/// others.
const TICKS_PER_SECOND: [f64; 2] = [1e6, 1e4];
/// The rates, in Hz, that a sensor's clock is taken to show.
const SENSOR_RATES: RangeInclusive<f64> = 0.99..=2020.0;

#[derive(Clone, Copy)]
pub(super) struct Clock {
    /// Rows a second.
    pub(super) rate: f64,
    /// The time of the first row.
    pub(super) start: f64,
    /// More than 1 if the rows are analog samples that tell their frames.
    pub(super) rows_per_frame: usize,
}

impl Clock {
    /// The rate that the header states if the times agree, or else the simplest that they fit.
    pub(super) fn of(rows: &Rows, header: &mut Header) -> Result<Self> {
        let (first, last) = rows.ends()?;
        let rate = match (header.columns.time, header.stated_rate) {
            (None, Some(rate)) => return Self::by_frames(rows, header, rate),
            (None, None) => return Err(no_time_column(rows, header)?),
            (_, Some(rate)) if rows.count == 1 => rate,
            (_, None) if rows.count == 1 => return Err(needs_rate("one row shows no rate")),
            (Some(time), stated) => {
                let times = Times::of(rows, first, last)?;
                let rate = times.rate(stated)?;
                if stated.is_none() {
                    header.warnings.extend(times.doubt(rate, time.seconds.is_some()));
                }
                rate
            }
        };
        let per_frame = rows.count as f64 / (last.frame - first.frame + 1.0);
        let tells_frames = header.columns.frame.is_some()
            && header.columns.triples.is_empty()
            && per_frame.fract() == 0.0
            && (1.0..=65535.0).contains(&per_frame);
        let starts_on_a_frame = ((first.time * rate / per_frame + 0.5).fract() - 0.5).abs() < 0.01;
        let rows_per_frame = if tells_frames && starts_on_a_frame { per_frame as usize } else { 1 };
        let clock = Self { rate, start: first.time, rows_per_frame };
        if header.columns.frame.is_some() && per_frame <= 1.0 {
            clock.compare_with_frames(first, header);
        }
        Ok(clock)
    }

    /// For a rate that was given. The first row's time or frame number still says where it starts.
    pub(super) fn at_rate(rows: &Rows, header: &mut Header, rate: f64) -> Result<Self> {
        let (first, last) = rows.ends()?;
        if header.columns.time.is_none() {
            if let Some(stated) = header.stated_rate.filter(|&stated| stated != rate) {
                header.warnings.push(finding!(
                    TableAssumed,
                    "the header says {stated} Hz, but {rate} Hz is taken"
                ));
            }
            return Self::by_frames(rows, header, rate);
        }
        if rows.count > 1
            && let Some(moved) = Times::of(rows, first, last)?.misfit(rate)?
        {
            header.warnings.push(finding!(
                TableAssumed,
                "the times, {} to {} s, are not those of {rate} Hz; the rows are taken as evenly \
                 spaced at that rate, which moves a sample by up to {moved:.6} s",
                first.time,
                last.time
            ));
        }
        Ok(Self { rate, start: first.time, rows_per_frame: 1 })
    }

    /// For a table without times. Rows of channels may share a frame, as many for each.
    fn by_frames(rows: &Rows, header: &mut Header, rate: f64) -> Result<Self> {
        let (first, last) = rows.ends()?;
        compare_with_sensor_clock(rows, header, rate)?;
        if header.columns.frame.is_none() {
            return Ok(Self { rate, start: 0.0, rows_per_frame: 1 });
        }
        let has_points = !header.columns.triples.is_empty();
        let rows_per_frame = if has_points { 1 } else { rows_in_first_frame(rows, first)? };
        let mut slip = None;
        rows.for_each_stamp(|stamp| {
            let due = first.frame + (stamp.row / rows_per_frame) as f64;
            if stamp.frame != due && slip.is_none() {
                slip = Some(at(
                    stamp,
                    error!(Invalid, "has frame {} where {due} is due", stamp.frame),
                ));
            }
        })?;
        if let Some(error) = slip {
            return Err(error);
        } else if !rows.count.is_multiple_of(rows_per_frame) {
            return Err(at(
                last,
                error!(Damaged, "the last frame lacks some of its {rows_per_frame} rows"),
            ));
        }
        let frames_before = (first.frame - 1.0).max(0.0);
        Ok(Self { rate, start: frames_before * rows_per_frame as f64 / rate, rows_per_frame })
    }

    /// Frames may count from 0 or from 1, in the recording or in the table.
    fn compare_with_frames(&self, first: Stamp, header: &mut Header) {
        let before = (self.start * self.rate).round();
        if ![0.0, 1.0, before, before + 1.0].contains(&first.frame) && self.can_number_frames() {
            let column = header.columns.frame.unwrap_or(0);
            header.warnings.push(finding!(
                TableAssumed,
                "{} and Time disagree: the first row says frame {}, but {} s is frame {}, which is taken",
                header.columns.names[column], first.frame, self.start, before + 1.0
            ));
        }
    }

    /// False of times before 0, and of times of day or since 1970.
    pub(super) fn can_number_frames(&self) -> bool {
        (-0.5..2e9).contains(&(self.start * self.rate))
    }
}

/// The rates that the column `SampleTimeFine` allows. Steps of 16667 can only mean 60 Hz, but steps
/// of 1000 can mean 1000 Hz or 10 Hz.
fn rates_of_sensor_clock(rows: &Rows, header: &Header) -> Result<Vec<f64>> {
    if header.columns.ticks.is_none() {
        return Ok(Vec::new());
    }
    let Some(period) = tick_period(rows)? else { return Ok(Vec::new()) };
    let mut rates = Vec::from(TICKS_PER_SECOND.map(|ticks| ticks / period));
    rates.retain(|rate| SENSOR_RATES.contains(rate));
    Ok(rates)
}

/// Formats rates as `60 Hz` or `1000 Hz or 10 Hz`.
fn in_hertz(rates: &[f64]) -> String {
    let rates: Vec<_> = rates.iter().map(|rate| format!("{rate:.0} Hz")).collect();
    rates.join(" or ")
}

/// Warns if the sensor's clock contradicts `rate`, as when a converter wrote a fixed rate into the
/// header.
fn compare_with_sensor_clock(rows: &Rows, header: &mut Header, rate: f64) -> Result<()> {
    let allowed = rates_of_sensor_clock(rows, header)?;
    let agrees = |allowed: &f64| (allowed / rate - 1.0).abs() < 0.02;
    if !allowed.is_empty() && !allowed.iter().any(agrees) {
        let warning = finding!(
            TableAssumed,
            "the rows are placed at {rate} Hz, but the sensor's clock, SampleTimeFine, steps at \
             {}; if that clock is right, give its rate",
            in_hertz(&allowed)
        );
        header.warnings.push(warning.with_remedy(Remedy::Rate));
    }
    Ok(())
}

/// The error for a table that has neither times nor a stated rate.
fn no_time_column(rows: &Rows, header: &Header) -> Result<Error> {
    let mut cause = String::from("no column has the time");
    let allowed = rates_of_sensor_clock(rows, header)?;
    if !allowed.is_empty() {
        cause += &format!(", though SampleTimeFine suggests {}", in_hertz(&allowed));
    }
    Ok(needs_rate(&cause))
}

fn rows_in_first_frame(rows: &Rows, first: Stamp) -> Result<usize> {
    let mut count = None;
    rows.for_each_stamp(|stamp| {
        if count.is_none() && stamp.frame != first.frame {
            // The frames between the two rows were lost, and each has as many gaps.
            let frames = (stamp.frame - first.frame).max(1.0);
            count = Some((stamp.row as f64 / frames) as usize);
        }
    })?;
    Ok(count.unwrap_or(rows.count).clamp(1, 65535))
}
