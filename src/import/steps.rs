//! Measures how a counter steps from row to row, and works out the index of each row once the lost
//! rows are filled in.

use std::collections::BTreeMap;

use super::counters::CounterKind;
use super::header::Header;
use super::parser::Stamp;
use super::rows::Rows;
use crate::Result;

/// The most distinct step sizes that are tallied. This limits the memory for a clock whose steps
/// all differ.
const MOST_STEP_SIZES: usize = 1000;

/// Converts one counter's values to row indexes. For example, with a `unit` of 100, the values 0,
/// 100 and 400 put their rows at 0, 1 and 4.
pub(super) struct Spacing<'a> {
    rows: &'a Rows,
    kind: CounterKind,
    /// How much the counter increases from one row to the next when no row is lost.
    unit: f64,
    /// The rows that share one value of the counter. This is more than 1 for channels that have
    /// several samples in each frame.
    rows_per_count: usize,
    /// Whether a single blank row can stand for a whole frame. Vicon Nexus writes such a row when a
    /// device gave no samples during the frame.
    pads_blank_frames: bool,
}

/// A summary of a counter's steps over the whole table.
#[derive(Default)]
pub(super) struct Steps {
    /// The number of steps of exactly one unit.
    pub(super) single: usize,
    /// The number of steps of two or more units.
    pub(super) skips: usize,
    pub(super) first_skip: Option<Stamp>,
    pub(super) longest_skip: Option<Skip>,
    /// The number of rows lost in all the skips together.
    pub(super) lost: usize,
    /// The length, in rows, of the longest stretch without a skip.
    pub(super) longest_run: usize,
    /// The first row at which the counter repeats, goes back, or steps by a fraction of a unit.
    pub(super) first_disorder: Option<Stamp>,
}

#[derive(Clone, Copy)]
pub(super) struct Skip {
    pub(super) before: Stamp,
    pub(super) after: Stamp,
    pub(super) lost: usize,
}

impl<'a> Spacing<'a> {
    /// Finds the counter's unit. Returns `None` if the counter has no regular step.
    pub(super) fn of(rows: &'a Rows, kind: CounterKind, header: &Header) -> Result<Option<Self>> {
        let has_times = header.columns.time.is_some();
        let unit = match kind {
            CounterKind::Ticks => tick_period(rows)?,
            CounterKind::Likely => smallest_step(rows, kind)?,
            // A table of every fourth frame (1, 5, 9) has lost no rows. Its times give the rate, so
            // a step of 4 can be taken as normal.
            _ if has_times && !header.row_format.skips_frames => smallest_step(rows, kind)?,
            _ => Some(1.0),
        };
        let may_share = kind == CounterKind::Frames && header.columns.triples.is_empty();
        let rows_per_count = if may_share { most_rows_in_a_frame(rows)? } else { 1 };
        let pads_blank_frames = rows_per_count > 1 && !has_times;
        Ok(unit.map(|unit| Self { rows, kind, unit, rows_per_count, pads_blank_frames }))
    }

    /// The step between two rows, in units. NaN if the counter is blank in either row.
    fn step(&self, before: Stamp, after: Stamp) -> f64 {
        let step = (after.count(self.kind) - before.count(self.kind)) / self.unit;
        if self.kind == CounterKind::Ticks && step > 0.0 { step.round().max(1.0) } else { step }
    }

    fn lost_between(&self, before: Stamp, after: Stamp) -> usize {
        let step = self.step(before, after);
        let lost_counts = if step.fract() == 0.0 { (step - 1.0) as usize } else { 0 };
        lost_counts.saturating_mul(self.rows_per_count)
    }

    pub(super) fn steps(&self) -> Result<Steps> {
        let mut steps = Steps::default();
        let mut run_start = 0;
        self.rows.for_each_pair(|before, after| {
            let step = self.step(before, after);
            let lost = self.lost_between(before, after);
            let shares_a_frame = step == 0.0 && self.rows_per_count > 1;
            if lost > 0 {
                steps.skips += 1;
                steps.lost = steps.lost.saturating_add(lost);
                steps.first_skip.get_or_insert(after);
                if steps.longest_skip.is_none_or(|longest| lost > longest.lost) {
                    steps.longest_skip = Some(Skip { before, after, lost });
                }
                run_start = after.row;
            } else if step == 1.0 {
                steps.single += 1;
            } else if !step.is_nan() && !shares_a_frame {
                steps.first_disorder.get_or_insert(after);
            }
            steps.longest_run = steps.longest_run.max(after.row - run_start + 1);
        })?;
        Ok(steps)
    }

    /// The number of rows once the gaps are in place.
    pub(super) fn row_count(&self, steps: &Steps) -> Result<usize> {
        if self.pads_blank_frames {
            self.for_each_new_index(|_, _| Ok(()))
        } else {
            Ok(self.rows.count.saturating_add(steps.lost))
        }
    }

    /// Calls `take` with each row and the index that the row has once the gaps are inserted.
    /// Returns the number of rows, including the gaps.
    pub(super) fn for_each_new_index(
        &self,
        mut take: impl FnMut(Stamp, usize) -> Result<()>,
    ) -> Result<usize> {
        let mut next_index = 0usize;
        let mut previous = None;
        let mut rows_in_frame = 0;
        self.rows.try_for_each_stamp(|stamp| {
            if let Some(before) = previous
                && self.step(before, stamp) != 0.0
            {
                next_index = next_index
                    .saturating_add(self.padding_after(before, rows_in_frame)?)
                    .saturating_add(self.lost_between(before, stamp));
                rows_in_frame = 0;
            }
            take(stamp, next_index)?;
            next_index = next_index.saturating_add(1);
            rows_in_frame += 1;
            previous = Some(stamp);
            Ok(())
        })?;
        let Some(last) = previous else { return Ok(0) };
        Ok(next_index.saturating_add(self.padding_after(last, rows_in_frame)?))
    }

    /// The number of gaps that complete the frame whose last row is `last`. This is 0 unless the
    /// frame is a single blank row.
    fn padding_after(&self, last: Stamp, rows_in_frame: usize) -> Result<usize> {
        let stands_for_a_frame =
            self.pads_blank_frames && rows_in_frame == 1 && self.rows.is_blank(last.row)?;
        Ok(if stands_for_a_frame { self.rows_per_count - 1 } else { 0 })
    }
}

fn smallest_step(rows: &Rows, kind: CounterKind) -> Result<Option<f64>> {
    let mut smallest = f64::INFINITY;
    rows.for_each_pair(|before, after| {
        let step = after.count(kind) - before.count(kind);
        if step > 0.0 {
            smallest = smallest.min(step);
        }
    })?;
    Ok(smallest.is_finite().then_some(smallest))
}

fn most_rows_in_a_frame(rows: &Rows) -> Result<usize> {
    let mut most = 1;
    let mut current = 1;
    rows.for_each_pair(|before, after| {
        current = if after.frame == before.frame { current + 1 } else { 1 };
        most = most.max(current);
    })?;
    Ok(most)
}

/// The sampling period, in ticks of the sensor's clock. Steps of 166, 167, 167 and 333 give 166.67,
/// since 333 spans a lost row. Returns `None` unless nine steps in ten are near a multiple of it.
pub(super) fn tick_period(rows: &Rows) -> Result<Option<f64>> {
    let mut uses_of_step = BTreeMap::new();
    let mut total = 0;
    rows.for_each_pair(|before, after| {
        let step = ((after.ticks - before.ticks) / (after.row - before.row) as f64).round() as u64;
        if step > 0 {
            total += 1;
            if uses_of_step.len() < MOST_STEP_SIZES || uses_of_step.contains_key(&step) {
                *uses_of_step.entry(step).or_insert(0usize) += 1;
            }
        }
    })?;
    // A sensor makes one short step when its rate is switched, so step sizes that make up less than
    // 2% of the steps are ignored.
    let Some((&shortest, _)) = uses_of_step.iter().find(|&(_, &uses)| 50 * uses >= total) else {
        return Ok(None);
    };
    // The period is the mean of the steps that are within 10% of the shortest.
    let mut ticks = 0.0;
    let mut single_steps = 0;
    for (&step, &uses) in uses_of_step.range(shortest..=shortest.saturating_add(shortest / 10)) {
        ticks += step as f64 * uses as f64;
        single_steps += uses;
    }
    let period = ticks / single_steps as f64;

    let mut near_a_multiple = 0;
    for (&step, &uses) in &uses_of_step {
        let periods = step as f64 / period;
        if (periods - periods.round()).abs() <= 0.1 {
            near_a_multiple += uses;
        }
    }
    Ok((10 * near_a_multiple >= 9 * total).then_some(period))
}
