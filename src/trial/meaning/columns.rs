//! The guard's summary of the points, channels and segments: each column's label, unit, kind and
//! calibration.

use std::collections::HashMap;

use super::intent::Intent;
use super::numbers::{is_close, rounded};
use crate::data::{Calibration, ChannelInfo, Layout, PointInfo, PointKind, Storage};
use crate::geometry::LengthUnit;
use crate::parameters::{Arrangement, Items, Parameters};
use crate::trial::length_unit;
use crate::{Diagnostic, text};

#[derive(Clone, Debug, Default)]
struct Column {
    label: String,
    unit: String,
    kind: PointKind,
    /// For a channel, physical value = (stored value - `offset`) x `gain`. Both are 0 for a point
    /// or a segment.
    gain: f64,
    offset: f64,
}

/// All columns of a trial. `None` stands for a column that the operation adds: there is nothing to
/// compare it with.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    points: Vec<Option<Column>>,
    channels: Vec<Option<Column>>,
    segments: Vec<Option<Column>>,
    storage: Storage,
    /// The size of `POINT:SCALE`: the length that one stored step of a residual stands for, and in
    /// an integer file one step of a position too.
    point_step: f32,
    is_unsigned: bool,
    /// What the reader had to assume because a parameter is missing or unusable, such as the unit
    /// of length.
    assumptions: Vec<Diagnostic>,
}

impl Columns {
    pub(super) fn of(parameters: &Parameters, layout: &Layout) -> Self {
        let (file_unit, assumed_unit) = length_unit(parameters);
        let calibration = Calibration::of(parameters, layout);
        let point = |info: PointInfo| {
            let unit =
                info.length_unit(file_unit).map_or(info.unit().into(), |unit| unit.to_string());
            Some(Column {
                label: info.label().into(),
                unit,
                kind: info.kind(),
                ..Column::default()
            })
        };
        let channel = |(index, info): (usize, ChannelInfo)| {
            // Units of length get one spelling, so that respelling a unit is not a change.
            let unit = info.unit().parse::<LengthUnit>();
            Some(Column {
                label: info.label().into(),
                unit: unit.map_or(info.unit().into(), |unit| unit.to_string()),
                gain: calibration.gain(index),
                offset: calibration.offsets[index],
                ..Column::default()
            })
        };
        let segment =
            |label| Some(Column { label, unit: file_unit.to_string(), ..Column::default() });
        let channels = ChannelInfo::all(parameters, layout.channels).into_iter().enumerate();
        let mut assumptions = calibration.diagnostics.clone();
        assumptions.extend(assumed_unit);
        Self {
            points: PointInfo::all(parameters, layout.points).into_iter().map(point).collect(),
            channels: channels.map(channel).collect(),
            segments: parameters
                .labels(Items::Rotations, layout.rotations)
                .into_iter()
                .map(segment)
                .collect(),
            storage: layout.storage,
            point_step: layout.scale,
            is_unsigned: calibration.unsigned && layout.storage == Storage::Integer,
            assumptions,
        }
    }

    fn of_kind(&self, items: Items) -> &[Option<Column>] {
        match items {
            Items::Points => &self.points,
            Items::Channels => &self.channels,
            _ => &self.segments,
        }
    }

    fn of_kind_mut(&mut self, items: Items) -> &mut Vec<Option<Column>> {
        match items {
            Items::Points => &mut self.points,
            Items::Channels => &mut self.channels,
            _ => &mut self.segments,
        }
    }

    pub(super) fn channel_count(&self) -> usize {
        self.channels.len()
    }

    pub(super) fn channel_name(&self, index: usize) -> Option<String> {
        Some(self.channels.get(index)?.as_ref()?.name(index))
    }

    /// Adds, removes and reorders columns as `arrangement` says.
    pub(super) fn arrange(&mut self, arrangement: &Arrangement<'_>) {
        let columns = self.of_kind_mut(arrangement.items);
        let old = std::mem::take(columns);
        for source in &arrangement.sources {
            columns.push(source.own.and_then(|index| old.get(index)?.clone()));
        }
    }

    /// Replaces the last columns with those of `other`, a merged file. [`arrange`](Self::arrange)
    /// has already made room for them.
    pub(super) fn end_with(&mut self, other: Self) {
        for items in Items::COLUMNS {
            let added = other.of_kind(items);
            let columns = self.of_kind_mut(items);
            columns.truncate(columns.len().saturating_sub(added.len()));
            columns.extend_from_slice(added);
        }
    }

    /// A sentence for each difference from `self` to `now` that `intents` do not allow.
    pub(super) fn changes_to(&self, now: &Self, intents: &[Intent]) -> Vec<String> {
        let may_rescale =
            intents.contains(&Intent::Space) || intents.contains(&Intent::Calibration);
        let mut changes = Vec::new();
        for items in Items::COLUMNS {
            let before = self.of_kind(items);
            let after = now.of_kind(items);
            if before.len() != after.len() {
                let count = text::counted(after.len(), items.noun());
                changes.push(format!("the file now has {count}, not {}", before.len()));
                continue;
            }
            let mut pairs = Vec::new();
            for index in 0..before.len() {
                if let (Some(old), Some(new)) = (&before[index], &after[index]) {
                    pairs.push(Pair { index, old, new });
                }
            }
            if !intents.contains(&Intent::Labels) {
                changes.extend(label_change(items, &pairs));
            }
            changes.extend(grouped(&pairs, Pair::kind_change));
            if !intents.contains(&Intent::Space) {
                changes.extend(grouped(&pairs, Pair::unit_change));
            }
            if !may_rescale {
                changes.extend(grouped(&pairs, Pair::value_change));
            }
        }
        if !may_rescale {
            changes.extend(self.storage_changes_to(now));
        }
        changes
    }

    /// The changes that affect all points or all channels at once.
    fn storage_changes_to(&self, now: &Self) -> Vec<String> {
        let mut changes = Vec::new();
        if !now.points.is_empty() && !is_close(self.point_step.into(), now.point_step.into()) {
            let what =
                if now.storage == Storage::Float { "residual" } else { "position and residual" };
            let factor = rounded((now.point_step / self.point_step).into());
            changes.push(format!(
                "the stored numbers stay, so every {what} is now {factor} times as large"
            ));
        }
        if !now.channels.is_empty() && self.is_unsigned != now.is_unsigned {
            let sign = if now.is_unsigned { "unsigned" } else { "signed" };
            changes
                .push(format!("the analog samples now read as {sign}, and so have other values"));
        }
        for new in &now.assumptions {
            if !self.assumptions.iter().any(|old| old.place() == new.place()) {
                changes.push(format!("{new}, so other programs may read other values"));
            }
        }
        changes
    }
}

impl Column {
    /// The label, or `#3` for an unlabelled column at index 3.
    fn name(&self, index: usize) -> String {
        if self.label.is_empty() { format!("#{index}") } else { self.label.clone() }
    }
}

/// One column, as described before and after the change. Each `_change` method gives the end of a
/// sentence that starts "the values of LHEE, RHEE".
struct Pair<'a> {
    index: usize,
    old: &'a Column,
    new: &'a Column,
}

impl Pair<'_> {
    fn kind_change(&self) -> Option<String> {
        let Self { old, new, .. } = self;
        (old.kind != new.kind).then(|| format!("are now {}s, not {}s", new.kind, old.kind))
    }

    fn unit_change(&self) -> Option<String> {
        let Self { old, new, .. } = self;
        let name = |unit: &str| if unit.is_empty() { "no unit".to_owned() } else { unit.into() };
        (old.unit != new.unit && old.kind == new.kind).then(|| {
            format!(
                "are now in {}, not in {}, and are not converted",
                name(&new.unit),
                name(&old.unit)
            )
        })
    }

    fn value_change(&self) -> Option<String> {
        let Self { old, new, .. } = self;
        let mut changes = Vec::new();
        if old.gain == 0.0 && new.gain != 0.0 {
            changes.push("no longer all 0".into());
        } else if !is_close(old.gain, new.gain) {
            changes.push(format!("now {} times as large", rounded(new.gain / old.gain)));
        }
        if !is_close(old.offset, new.offset) {
            let shift = rounded((old.offset - new.offset) * new.gain);
            changes.push(format!("now shifted by {shift} {}", new.unit).trim_end().to_owned());
        }
        (!changes.is_empty()).then(|| format!("are {}", changes.join(", and ")))
    }
}

/// One sentence that lists all the columns whose label changed, if any did.
fn label_change(items: Items, pairs: &[Pair<'_>]) -> Option<String> {
    let changed = pairs.iter().filter(|pair| pair.old.label != pair.new.label);
    let renamed = changed.map(|pair| match pair.new.label.as_str() {
        "" => format!("{} now has none", pair.old.name(pair.index)),
        label => format!("{} is now {label}", pair.old.name(pair.index)),
    });
    let renamed = text::listed(renamed);
    (!renamed.is_empty())
        .then(|| format!("the {}s keep their samples under other labels: {renamed}", items.noun()))
}

/// One sentence for each distinct result of `change`, naming all the columns that have it. A wrong
/// `ANALOG:GEN_SCALE` thus gives one warning, and not one for each channel.
fn grouped<'a>(pairs: &[Pair<'a>], change: fn(&Pair<'a>) -> Option<String>) -> Vec<String> {
    let mut order = Vec::new();
    let mut names: HashMap<String, Vec<String>> = HashMap::new();
    for pair in pairs {
        let Some(change) = change(pair) else { continue };
        if !names.contains_key(&change) {
            order.push(change.clone());
        }
        names.entry(change).or_default().push(pair.old.name(pair.index));
    }
    order
        .iter()
        .map(|change| format!("the values of {} {change}", text::listed(&names[change])))
        .collect()
}
