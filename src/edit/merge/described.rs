//! The parameters that come along with the other file's columns.

use super::alike::name_of;
use crate::data::{Layout, PointKind};
use crate::parameters::{Data, Item, Items, Known, Parameter, ToParameter};
use crate::report::{error, finding};
use crate::trial::{self, Event};
use crate::{C3d, Result, text};

/// Adds the other's events, moved by `seconds`. Those on frames outside `kept` go with them.
pub(super) fn add_events(
    c3d: &mut C3d<'_>,
    other: &C3d<'_>,
    kept: &Layout,
    seconds: f64,
) -> Result<()> {
    let (own, mut lost) = (c3d.events(), Vec::new());
    for event in other.events() {
        let moved = Event::new(event.time() + seconds, event.label())
            .with_context(event.context())
            .with_subject(event.subject())
            .with_description(event.description());
        let is_same = |old: &Event| {
            (old.time() - moved.time()).abs() < 1e-5
                && (old.label(), old.context(), old.subject())
                    == (moved.label(), moved.context(), moved.subject())
        };
        if own.iter().any(is_same) {
            continue;
        } else if kept.has_frame_at(event.time()) {
            c3d.add_event(&moved)?;
        } else {
            lost.push(event.summary());
        }
    }
    if !lost.is_empty() {
        c3d.warn(finding!(
            EventsRemoved,
            "events of {} outside the frames are left out: {}",
            name_of(other),
            text::listed(lost)
        ));
    }
    Ok(())
}

/// Adds the other's items to each list over points, channels and segments.
pub(super) fn add_columns(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<()> {
    for items in [Items::Points, Items::Channels, Items::Rotations] {
        let (ours, theirs) = (c3d.count_of(items), other.count_of(items));
        if theirs == 0 {
            continue;
        }
        let own_lists = c3d.parameters().following_lists(items, ours);
        let is_calibration =
            |key: &&str| matches!(*key, "ANALOG:SCALE" | "ANALOG:OFFSET" | "ANALOG:OFFSETS");
        for key in own_lists.into_iter().filter(|key| !is_calibration(key)) {
            join_lists(c3d, other, key, [ours, theirs])?;
        }
        c3d.change_records(|parameters| parameters.warn_of_unchanged_lists(items, ours, |_| false));
    }
    if c3d.has_unit_per_point() {
        let (ours, unit) =
            (c3d.layout().points, Item::text(&c3d.parameters().string("POINT:UNITS")));
        c3d.edit_unchecked().change_list("POINT:UNITS", |units| {
            units.truncate(ours);
            units.resize(ours + other.layout().points, unit);
        })?;
    }
    // The markers are in this file's unit by now, however each spells it.
    let outputs: Vec<_> =
        other.points().into_iter().filter(|point| point.kind() != PointKind::Marker).collect();
    c3d.write_kinds(&outputs)
}

/// Makes `key` the first `counts[0]` of our items, and then as many of the other's as `counts[1]`.
fn join_lists(c3d: &mut C3d<'_>, other: &C3d<'_>, key: &str, counts: [usize; 2]) -> Result<()> {
    let (ours, mut theirs) = (c3d.parameters().items(key), other.parameters().items(key));
    if ours.is_empty() && theirs.is_empty() {
        return Ok(());
    }
    let blank = if ours.is_empty() { other.parameters() } else { c3d.parameters() }.blank_item(key);
    let size = |item: &Item| if let Item::Numbers(numbers) = item { numbers.len() } else { 0 };
    theirs.retain(|item| size(item) == size(&blank));
    theirs.resize(counts[1], blank.clone());
    c3d.edit_unchecked().change_list(key, |items| {
        items.resize(counts[0], blank);
        items.extend(theirs);
    })
}

pub(super) fn add_subjects(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<()> {
    let [ours, theirs] = [&*c3d, other].map(|file| file.parameters().strings("SUBJECTS:NAMES"));
    let is_known: Vec<_> =
        theirs.iter().map(|name| name.is_empty() || ours.contains(name)).collect();
    let added = is_known.iter().filter(|&&known| !known).count();
    if added == 0 {
        return Ok(());
    }
    let mut other = other.clone();
    for known in
        Known::all().iter().filter(|known| known.is_list() && known.key().starts_with("SUBJECTS:"))
    {
        other.edit_unchecked().remove_from_list(known.key(), &is_known)?;
        join_lists(c3d, &other, known.key(), [ours.len(), added])?;
    }
    if other.parameters().number("SUBJECTS:USES_PREFIXES") == Some(1.0) {
        c3d.edit_unchecked().put("SUBJECTS:USES_PREFIXES", true.to_parameter()?)?;
    }
    c3d.edit_unchecked().put("SUBJECTS:USED", (ours.len() + added).to_parameter()?)
}

/// Adds the other's plates after ours, with their channels numbered after ours.
pub(super) fn add_plates(c3d: &mut C3d<'_>, other: &C3d<'_>) -> Result<()> {
    let counts = [c3d.count_of(Items::Plates), other.count_of(Items::Plates)];
    if counts[1] == 0 {
        return Ok(());
    } else if counts[0] + counts[1] > 255 {
        return Err(error!(Limit, "the format can describe at most 255 force plates"));
    }
    for known in c3d.parameters().lists_of(Items::Plates) {
        let [ours, mut theirs] = [(&*c3d, counts[0]), (other, counts[1])]
            .map(|(file, plates)| PerPlate::of(file, &known, plates));
        if known.key() == "FORCE_PLATFORM:CHANNEL" {
            theirs
                .numbers
                .iter_mut()
                .filter(|number| **number > 0.0)
                .for_each(|number| *number += c3d.layout().channels as f64);
        }
        let rank = ours.item.len().max(theirs.item.len());
        let item: Vec<_> =
            (0..rank).map(|index| ours.extent(index).max(theirs.extent(index))).collect();
        if !ours.numbers.is_empty() || !theirs.numbers.is_empty() {
            let numbers = [ours.padded(&item, counts[0]), theirs.padded(&item, counts[1])].concat();
            c3d.edit_unchecked().put(
                known.key(),
                Data::numbers(numbers)
                    .with_dimensions(&[&item[..], &[counts[0] + counts[1]]].concat()),
            )?;
        }
    }
    if counts[0] == 0 {
        let (ours, theirs) = (c3d.layout(), other.layout());
        let zero = trial::baseline_frames(other.parameters())
            .map(|zero| trial::baseline_within(&zero, &theirs))
            .filter(|frames| !frames.is_empty());
        let in_our_frames =
            |frame: u32| ours.frame_at(theirs.frame_time((frame - theirs.first_frame) as usize));
        let ends = zero
            .and_then(|zero| Some([in_our_frames(*zero.start())?, in_our_frames(*zero.end())?]));
        c3d.edit_unchecked().put(
            "FORCE_PLATFORM:ZERO",
            Data::numbers(ends.filter(|[_, last]| *last >= ours.first_frame).unwrap_or([0, 0])),
        )?;
    }
    c3d.edit_unchecked().put_number("FORCE_PLATFORM:USED", (counts[0] + counts[1]) as f64)
}

/// A list with an item of up to two dimensions for each plate.
struct PerPlate {
    item: Vec<usize>,
    numbers: Vec<f64>,
}

impl PerPlate {
    fn of(c3d: &C3d<'_>, known: &Known, plates: usize) -> Self {
        let list = c3d.parameters().find(known.key()).filter(|_| plates > 0);
        let (numbers, stored) = (
            list.map(|list| list.all_numbers()).unwrap_or_default(),
            list.map(|list| list.shape()).unwrap_or_default(),
        );
        let item = match (known.item_dimensions(), known.key().ends_with("CHANNEL"), &stored[..]) {
            (Some(fixed), ..) => fixed.into(),
            _ if numbers.is_empty() => Vec::new(),
            (_, true, [all]) => vec![all / plates],
            (_, true, [rows, ..]) => vec![*rows],
            (_, false, [rows @ ..=12, columns, ..]) => vec![*rows, *columns],
            _ => vec![6, 6],
        };
        Self { item, numbers }
    }

    fn extent(&self, index: usize) -> usize {
        self.item.get(index).copied().unwrap_or(1)
    }

    /// The items of `plates` plates, each filled up with zeros to the dimensions `item`.
    fn padded(&self, item: &[usize], plates: usize) -> Vec<f64> {
        let [rows, columns] = [0, 1].map(|index| item.get(index).copied().unwrap_or(1));
        let cell = |index: usize| {
            let (row, column, plate) =
                (index % rows, index / rows % columns, index / (rows * columns));
            let stored = self.numbers.get(row + self.extent(0) * (column + self.extent(1) * plate));
            stored
                .filter(|_| row < self.extent(0) && column < self.extent(1))
                .copied()
                .unwrap_or(0.0)
        };
        (0..plates * rows * columns).map(cell).collect()
    }
}

/// Says which of the other's groups are not taken.
pub(super) fn note_the_rest(c3d: &mut C3d<'_>, other: &C3d<'_>) {
    const MERGED: [&str; 9] = [
        "POINT",
        "ANALOG",
        "ROTATION",
        "FORCE_PLATFORM",
        "EVENT",
        "EVENT_CONTEXT",
        "SUBJECTS",
        "TRIAL",
        "MANUFACTURER",
    ];
    let is_kept = |member: Parameter<'_>| {
        c3d.parameters().find(&member.key()).is_some_and(|own| {
            own.all_strings() == member.all_strings() && own.all_numbers() == member.all_numbers()
        })
    };
    let left = other.parameters().groups().filter(|group| {
        !MERGED.contains(&&*group.name().to_uppercase()) && !group.parameters().all(is_kept)
    });
    let left = text::listed(left.map(|group| group.name()));
    if !left.is_empty() {
        c3d.warn(finding!(
            PartRemoved,
            "the parameters in {left} of {} are not taken",
            name_of(other)
        ));
    }
}
