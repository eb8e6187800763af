//! Infers the rate from a column of times.
//!
//! The times were rounded when they were written: 150 Hz to three decimals is 0, 0.007, 0.013,
//! 0.020. So this file estimates the rounding, and then looks for the simplest rate that puts every
//! row within that distance of its written time.

use super::parser::Stamp;
use super::rows::Rows;
use crate::report::{error, finding};
use crate::{Diagnostic, Error, Remedy, Result};

/// A time may be off by this fraction of a step, in addition to its rounding, and still count as
/// evenly spaced.
const JITTER: f64 = 0.05;
/// The error for uneven times suggests giving a rate only if even spacing would move no row by more
/// than this fraction of a step.
const HARMLESS_SHIFT: f64 = 0.3;
/// Times that are so coarse that they repeat must have this many distinct values to give the rate
/// to within 1%.
const MIN_DISTINCT_TIMES: usize = 100;
const MOST_DIGITS: i32 = 12;

pub(super) struct TimeColumn<'a> {
    rows: &'a Rows,
    start: f64,
    mean_step: f64,
    /// The most that rounding can have changed the distance from the first time to any other, in
    /// seconds.
    rounding: f64,
    /// Whether every time is a whole number of seconds.
    are_whole: bool,
    /// The number of rows that have the same time as the row before them.
    repeats: usize,
    first_repeat: Option<Stamp>,
}

/// An error that the user can resolve by giving the rate.
pub(super) fn needs_rate(cause: &str) -> Error {
    error!(Ambiguous, "{cause}; give the rate").with_remedy(Remedy::Rate)
}

impl<'a> TimeColumn<'a> {
    pub(super) fn of(rows: &'a Rows, first: Stamp, last: Stamp) -> Result<Self> {
        // Spreadsheets round to a number of significant digits, and other programs to a number of
        // decimals. Both are counted, and the coarser gives the rounding.
        let mut decimals = 0;
        let mut digits = 1;
        let mut previous = f64::NAN;
        let mut repeats = 0;
        let mut first_repeat = None;
        rows.for_each_stamp(|stamp| {
            let time = stamp.time;
            while decimals < MOST_DIGITS && !is_round(time, decimals) {
                decimals += 1;
            }
            while digits < MOST_DIGITS && time != 0.0 && !is_round(time, digits - magnitude(time)) {
                digits += 1;
            }
            if time == previous {
                repeats += 1;
                first_repeat.get_or_insert(stamp);
            }
            previous = time;
        })?;
        let largest = first.time.abs().max(last.time.abs()).max(1e-9);
        let mean_step = (last.time - first.time) / (rows.count - 1) as f64;
        let unit = 10f64.powi((-decimals).max(magnitude(largest) - digits));
        // Times that step by their last digit, such as 0.01, 0.02, 0.03, are exact. Allowing for
        // rounding there would hide a missing row.
        let rounding = if (0.9..1.1).contains(&(unit / mean_step)) { 0.0 } else { unit };
        Ok(Self {
            rows,
            start: first.time,
            mean_step,
            // The writer may also have held the times as 32-bit floats.
            rounding: rounding + (1.2e-7 * largest).min(JITTER * mean_step),
            are_whole: decimals == 0,
            repeats,
            first_repeat,
        })
    }

    /// The largest difference between a written time and the time that `rate` gives its row.
    fn largest_offset(&self, rate: f64) -> Result<f64> {
        let mut most = 0f64;
        self.rows.for_each_stamp(|stamp| {
            most = most.max((stamp.time - self.start - stamp.row as f64 / rate).abs());
        })?;
        Ok(most)
    }

    /// Returns the largest offset from `rate`, or `None` if rounding and jitter explain it.
    pub(super) fn misfit(&self, rate: f64) -> Result<Option<f64>> {
        let offset = self.largest_offset(rate)?;
        Ok((offset > self.rounding + JITTER / rate).then_some(offset))
    }

    /// Returns the header's `stated` rate if the times fit it, or the simplest fitting rate if none
    /// is stated. Anything else is an error.
    pub(super) fn rate(&self, stated: Option<f64>) -> Result<f64> {
        if let Some(rate) = stated
            && self.misfit(rate)?.is_none()
        {
            return Ok(rate);
        }
        if let Some(repeat) = self.first_repeat
            && self.rounding > self.mean_step
            && self.rows.count - self.repeats < MIN_DISTINCT_TIMES
        {
            return Err(
                repeat.error(needs_rate("the times are repeated, and too coarse to show the rate"))
            );
        }
        match (self.simplest_rate()?, stated) {
            (Some(rate), None) => Ok(rate),
            (Some(rate), Some(stated)) => Err(needs_rate(&format!(
                "the header says {stated} Hz, but the times step at {rate} Hz"
            ))),
            (None, _) => Err(self.unevenness(stated)?),
        }
    }

    /// Warns if a `rate` that was inferred from the times alone may well be wrong.
    pub(super) fn rate_warning(&self, rate: f64, has_unit: bool) -> Option<Diagnostic> {
        if self.are_whole && !has_unit && rate <= 1.0 {
            return Some(finding!(
                TableAssumed,
                "the times are whole numbers without a unit; as seconds they give {rate} Hz. If \
                 they are milliseconds, write (ms) in their heading"
            ));
        }
        let warning = finding!(
            TableAssumed,
            "{} times are repeated, so they are taken to be rounded ones at {rate} Hz",
            self.repeats
        );
        Some(warning.at(format!("line {}", self.first_repeat?.line)))
    }

    /// Tries rates near the mean rate, from the roundest (100 Hz) to the least round (104.2355 Hz),
    /// and returns the first that fits every time.
    fn simplest_rate(&self) -> Result<Option<f64>> {
        let mean = 1.0 / self.mean_step;
        let to_places = |places: i32| (mean * 10f64.powi(places)).round() / 10f64.powi(places);
        // NTSC video rates, such as 59.94 Hz, are multiples of 6 divided by 1.001.
        let video = (mean * 1.001 / 6.0).round() * 6.0 / 1.001;
        let roundest = to_places(if mean > 900.0 { -2 } else { -1 });
        let round = [roundest, to_places(-1), to_places(0), to_places(1), to_places(2), video];
        let mut all = round.to_vec();
        // Rates with more decimals are tried only if the times are precise. With coarse times, one
        // of those rates would also fit a table that lacks a row.
        if self.rounding < 0.3 * self.mean_step {
            all.extend((3..7).map(to_places).chain([mean]));
        }
        // The tolerance grows in three passes: none, the rounding, and then also the jitter. So a
        // rate that fits exactly is preferred to a rounder rate that fits only roughly.
        let passes = [
            (&round[..], 1e-9 * self.mean_step, 0.0),
            (&all, self.rounding, 0.0),
            (&all, self.rounding, JITTER),
        ];
        let steps = (self.rows.count - 1) as f64;
        for (rates, rounding, jitter) in passes {
            for &rate in rates.iter().filter(|&&rate| rate > 0.0 && (rate as f32).is_normal()) {
                let tolerance = rounding + jitter / rate;
                let ends_fit = (steps / rate - steps * self.mean_step).abs() <= tolerance;
                if ends_fit && self.largest_offset(rate)? <= tolerance {
                    return Ok(Some(rate));
                }
            }
        }
        Ok(None)
    }

    /// The error for the step that differs most from the mean.
    fn unevenness(&self, stated: Option<f64>) -> Result<Error> {
        let mean = self.mean_step;
        let mut worst = Stamp::default();
        let mut worst_step = mean;
        self.rows.for_each_pair(|before, after| {
            let step = (after.time - before.time) / (after.row - before.row) as f64;
            if before.row == 0 || (step - mean).abs() > (worst_step - mean).abs() {
                worst = after;
                worst_step = step;
            }
        })?;
        let mut cause = format!(
            "the times are uneven: this step is {worst_step:.6} s where the mean is {mean:.6} s"
        );
        if let Some(rate) = stated {
            cause += &format!(", and the header says {rate} Hz");
        }
        let error = if self.largest_offset(1.0 / mean)? <= HARMLESS_SHIFT * mean {
            needs_rate(&cause).followed_by(" to take the rows as evenly spaced")
        } else if self.repeats > self.rows.count / 4 {
            error!(
                Ambiguous,
                "{cause}; {} times are repeated, but a table needs one row for each time",
                self.repeats
            )
        } else {
            error!(Ambiguous, "{cause}; the table must be resampled to an even rate first")
        };
        Ok(worst.error(error))
    }
}

/// Whether `time` has at most this many decimal `places`, apart from floating-point error.
fn is_round(time: f64, places: i32) -> bool {
    let scaled = time * 10f64.powi(places);
    (scaled - scaled.round()).abs() <= 1e-13 * scaled.abs()
}

/// The number of digits before the decimal mark: 2 for 12.5, 0 for 0.5 and -1 for 0.05.
fn magnitude(time: f64) -> i32 {
    time.abs().log10().floor() as i32 + 1
}
