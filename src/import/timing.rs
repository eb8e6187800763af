//! Determines a table's rate and start time from its times, its frame numbers and its header.

use std::ops::RangeInclusive;

use super::header::Header;
use super::parser::Stamp;
use super::rows::Rows;
use super::steps::tick_period;
use super::time_column::{TimeColumn, needs_rate};
use crate::report::{error, finding};
use crate::{Error, Remedy, Result};

/// Xsens's `SampleTimeFine` counts microseconds in some files, and tenths of a millisecond in
/// others.
const TICKS_PER_SECOND: [f64; 2] = [1e6, 1e4];
/// The plausible rates of a sensor, in Hz. They decide which of `TICKS_PER_SECOND` a file may use.
const SENSOR_RATES: RangeInclusive<f64> = 0.99..=2020.0;

#[derive(Clone, Copy)]
pub(super) struct Timing {
    /// Rows a second.
    pub(super) rate: f64,
    /// The time of the first row.
    pub(super) start: f64,
    /// This is more than 1 for analog samples that are numbered by frame, such as ten rows of frame
    /// 1 and then ten rows of frame 2.
    pub(super) rows_per_frame: usize,
}

impl Timing {
    /// Uses the header's rate if the times agree with it. If the header states no rate, uses the
    /// simplest rate that fits the times.
    pub(super) fn infer(rows: &Rows, header: &mut Header) -> Result<Self> {
        let (first, last) = rows.ends()?;
        let rate = match (header.columns.time, header.stated_rate) {
            (None, Some(rate)) => return Self::by_frames(rows, header, rate),
            (None, None) => return Err(no_time_column(rows, header)?),
            (_, Some(rate)) if rows.count == 1 => rate,
            (_, None) if rows.count == 1 => {
                return Err(needs_rate("the table has only one row, which shows no rate"));
            }
            (Some(time), stated) => {
                let times = TimeColumn::of(rows, first, last)?;
                let rate = times.rate(stated)?;
                if stated.is_none() {
                    header.warnings.extend(times.rate_warning(rate, time.seconds.is_some()));
                }
                rate
            }
        };
        // Rows of channels are grouped into frames if the frame numbers divide them evenly, and the
        // first row is at the start of a frame.
        let per_frame = rows.count as f64 / (last.frame - first.frame + 1.0);
        let has_whole_frames = header.columns.frame.is_some()
            && header.columns.triples.is_empty()
            && per_frame.fract() == 0.0
            && (1.0..=65535.0).contains(&per_frame);
        let frames_before = first.time * rate / per_frame;
        let starts_on_a_frame = ((frames_before + 0.5).fract() - 0.5).abs() < 0.01;
        let rows_per_frame =
            if has_whole_frames && starts_on_a_frame { per_frame as usize } else { 1 };
        let timing = Self { rate, start: first.time, rows_per_frame };
        if header.columns.frame.is_some() && per_frame <= 1.0 {
            timing.compare_with_frames(first, header);
        }
        Ok(timing)
    }

    /// Uses a rate that the user gave, and warns if the table disagrees. The first row's time or
    /// frame number still gives the start.
    pub(super) fn at_rate(rows: &Rows, header: &mut Header, rate: f64) -> Result<Self> {
        let (first, last) = rows.ends()?;
        if header.columns.time.is_none() {
            if let Some(stated) = header.stated_rate.filter(|&stated| stated != rate) {
                header.warnings.push(finding!(
                    TableAssumed,
                    "the header says {stated} Hz, but the given {rate} Hz is used"
                ));
            }
            return Self::by_frames(rows, header, rate);
        }
        if rows.count > 1
            && let Some(moved) = TimeColumn::of(rows, first, last)?.misfit(rate)?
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

    /// Finds the start of a table that has no times, and checks that its frame numbers are
    /// consecutive. Rows of channels may share a frame number, if every frame has equally many
    /// rows.
    fn by_frames(rows: &Rows, header: &mut Header, rate: f64) -> Result<Self> {
        let (first, last) = rows.ends()?;
        compare_with_sensor_clock(rows, header, rate)?;
        if header.columns.frame.is_none() {
            return Ok(Self { rate, start: 0.0, rows_per_frame: 1 });
        }
        let has_points = !header.columns.triples.is_empty();
        let rows_per_frame = if has_points { 1 } else { rows_in_first_frame(rows, first)? };
        rows.try_for_each_stamp(|stamp| {
            let due = first.frame + (stamp.row / rows_per_frame) as f64;
            if stamp.frame != due {
                let cause = error!(Invalid, "has frame {} where {due} is due", stamp.frame);
                return Err(stamp.error(cause));
            }
            Ok(())
        })?;
        if !rows.count.is_multiple_of(rows_per_frame) {
            return Err(last
                .error(error!(Damaged, "the last frame lacks some of its {rows_per_frame} rows")));
        }
        let frames_before = (first.frame - 1.0).max(0.0);
        Ok(Self { rate, start: frames_before * rows_per_frame as f64 / rate, rows_per_frame })
    }

    /// Warns if the first row's frame number does not match its time. The numbers may count from 0
    /// or from 1, and from the start of the recording or of the table.
    fn compare_with_frames(&self, first: Stamp, header: &mut Header) {
        let before = (self.start * self.rate).round();
        if ![0.0, 1.0, before, before + 1.0].contains(&first.frame) && self.can_number_frames() {
            let column = header.columns.frame.unwrap_or(0);
            header.warnings.push(finding!(
                TableAssumed,
                "{} and Time disagree: the first row says frame {}, but its time, {} s, is that of \
                 frame {}; the time is used",
                header.columns.names[column],
                first.frame,
                self.start,
                before + 1.0
            ));
        }
    }

    /// Whether the start time corresponds to a frame number that a C3D file can store. A negative
    /// time does not, and neither does a Unix time.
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
