//! A table's rate and start, from times that were rounded when they were written.

use super::columns::Columns;
use super::rows::{Rows, Stamp};
use crate::report::{error, finding};
use crate::{Diagnostic, Error, Result};

/// A time may be off by this share of a step, beyond its rounding, and still count as even.
const JITTER: f64 = 0.05;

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
    pub(super) fn of(rows: &Rows, columns: &Columns, stated: Option<f64>) -> Result<Self> {
        let (first, last) = ends(rows)?;
        let rate = match (columns.time, stated) {
            (None, _) => return Err(error!(Ambiguous, "no column has the time; give the rate")),
            (_, Some(rate)) if rows.count == 1 => rate,
            (_, None) if rows.count == 1 => {
                return Err(error!(Ambiguous, "one row shows no rate; give the rate"));
            }
            (_, _) => Times::of(rows, first, last)?.rate(stated)?,
        };
        let frames = last.frame - first.frame + 1.0;
        let per_frame = rows.count as f64 / frames;
        let tells_frames = columns.frame.is_some()
            && columns.points.is_empty()
            && per_frame.fract() == 0.0
            && (1.0..=65535.0).contains(&per_frame);
        let starts_on_a_frame = ((first.time * rate / per_frame + 0.5).fract() - 0.5).abs() < 0.01;
        Ok(Self {
            rate,
            start: first.time,
            rows_per_frame: if tells_frames && starts_on_a_frame { per_frame as usize } else { 1 },
        })
    }

    /// For a rate that was given. The first row's time or frame number still says where it starts.
    pub(super) fn at_rate(
        rows: &Rows,
        columns: &Columns,
        rate: f64,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let (first, last) = ends(rows)?;
        if columns.time.is_some() {
            if rows.count > 1 && !Times::of(rows, first, last)?.fit(rate)? {
                warnings.push(finding!(
                    TableAssumed,
                    "the times, {} to {} s, are not those of {rate} Hz; the rows are taken as \
                     evenly spaced at that rate",
                    first.time,
                    last.time
                ));
            }
            return Ok(Self { rate, start: first.time, rows_per_frame: 1 });
        }
        let mut skip = None;
        rows.for_each_stamp(|row, stamp| {
            if columns.frame.is_some() && stamp.frame != first.frame + row as f64 {
                skip.get_or_insert((stamp, first.frame + row as f64));
            }
        })?;
        match skip {
            Some((stamp, due)) => {
                Err(at(stamp, error!(Invalid, "has frame {} where {due} is due", stamp.frame)))
            }
            None => {
                Ok(Self { rate, start: (first.frame - 1.0).max(0.0) / rate, rows_per_frame: 1 })
            }
        }
    }

    /// False of times before 0, and of times of day or since 1970.
    pub(super) fn can_number_frames(&self) -> bool {
        (-0.5..2e9).contains(&(self.start * self.rate))
    }
}

fn ends(rows: &Rows) -> Result<(Stamp, Stamp)> {
    let last =
        rows.count.checked_sub(1).ok_or_else(|| error!(Invalid, "has no rows of numbers"))?;
    Ok((rows.stamp(0)?, rows.stamp(last)?))
}

fn at(stamp: Stamp, error: Error) -> Error {
    error.at(format_args!("line {}", stamp.line))
}

struct Times<'a> {
    rows: &'a Rows,
    start: f64,
    mean_step: f64,
    /// How far rounding can have moved a time against the first.
    rounding: f64,
}

impl<'a> Times<'a> {
    fn of(rows: &'a Rows, first: Stamp, last: Stamp) -> Result<Self> {
        // Spreadsheets keep so many significant digits, and other writers so many decimals.
        let (mut decimals, mut digits) = (0, 1);
        let is_round = |time: f64, places: i32| {
            let scaled = time * 10f64.powi(places);
            (scaled - scaled.round()).abs() <= 1e-13 * scaled.abs()
        };
        let magnitude = |time: f64| time.abs().log10().floor() as i32 + 1;
        rows.for_each_stamp(|_, Stamp { time, .. }| {
            while decimals < 12 && !is_round(time, decimals) {
                decimals += 1;
            }
            while digits < 12 && time != 0.0 && !is_round(time, digits - magnitude(time)) {
                digits += 1;
            }
        })?;
        let (largest, mean_step) = (
            first.time.abs().max(last.time.abs()).max(1e-9),
            (last.time - first.time) / (rows.count - 1) as f64,
        );
        let unit = 10f64.powi((-decimals).max(magnitude(largest) - digits));
        // Times that step by their last digit are not rounded, and a missing row must show.
        let rounding = if (0.9..1.1).contains(&(unit / mean_step)) { 0.0 } else { unit };
        Ok(Self {
            rows,
            start: first.time,
            mean_step,
            rounding: rounding + (1.2e-7 * largest).min(JITTER * mean_step),
        })
    }

    /// Whether every time is where `rate` puts it, give or take its rounding and some jitter.
    fn fit(&self, rate: f64) -> Result<bool> {
        self.fit_within(rate, self.rounding + JITTER / rate)
    }

    fn fit_within(&self, rate: f64, tolerance: f64) -> Result<bool> {
        let mut fits = true;
        self.rows.for_each_stamp(|row, stamp| {
            fits &= (stamp.time - self.start - row as f64 / rate).abs() <= tolerance
        })?;
        Ok(fits)
    }

    fn rate(&self, stated: Option<f64>) -> Result<f64> {
        if let Some(rate) = stated
            && self.fit(rate)?
        {
            return Ok(rate);
        }
        let mean = 1.0 / self.mean_step;
        let to_places = |places: i32| (mean * 10f64.powi(places)).round() / 10f64.powi(places);
        // Video rates are whole ones times 1000 / 1001.
        let video = (mean * 1.001 / 6.0).round() * 6.0 / 1.001;
        let round = [
            to_places(if mean > 900.0 { -2 } else { -1 }),
            to_places(-1),
            to_places(0),
            to_places(1),
            to_places(2),
            video,
        ];
        // Where rounding is near a whole step, some odd rate would also fit a table that lacks a
        // row.
        let others =
            (3..7).map(to_places).chain([mean]).filter(|_| self.rounding < 0.3 * self.mean_step);
        let candidates: Vec<_> = round
            .into_iter()
            .chain(others)
            .filter(|&rate| rate > 0.0 && (rate as f32).is_normal())
            .collect();
        let span = (self.rows.count - 1) as f64;
        // A round rate that fits exactly comes before a rounder one that fits within the rounding.
        let exact =
            round.into_iter().filter(|&rate| rate > 0.0).map(|rate| (rate, 1e-9 * self.mean_step));
        let inexact = [0.0, JITTER].into_iter().flat_map(|jitter| {
            candidates.iter().map(move |&rate| (rate, self.rounding + jitter / rate))
        });
        for (rate, tolerance) in exact.chain(inexact) {
            let ends_fit = (span / rate - span * self.mean_step).abs() <= tolerance;
            if ends_fit && self.fit_within(rate, tolerance)? {
                return match stated {
                    Some(stated) => Err(error!(
                        Ambiguous,
                        "the header says {stated} Hz, but the times step at {rate} Hz; give the \
                         rate"
                    )),
                    None => Ok(rate),
                };
            }
        }
        Err(self.unevenness(stated)?)
    }

    /// The error for the step that differs most from the mean.
    fn unevenness(&self, stated: Option<f64>) -> Result<Error> {
        let (mut previous, mut worst) = (self.start, (Stamp::default(), self.mean_step));
        self.rows.for_each_stamp(|row, stamp| {
            let step = stamp.time - std::mem::replace(&mut previous, stamp.time);
            if row == 1
                || row > 1 && (step - self.mean_step).abs() > (worst.1 - self.mean_step).abs()
            {
                worst = (stamp, step);
            }
        })?;
        let header =
            stated.map(|rate| format!(", and the header says {rate} Hz")).unwrap_or_default();
        let cause = error!(
            Ambiguous,
            "the times are uneven: this step is {:.6} s where the mean is {:.6} s{header}; give \
             the rate to take the rows as evenly spaced",
            worst.1,
            self.mean_step
        );
        Ok(at(worst.0, cause))
    }
}
