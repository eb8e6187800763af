//! `c3d.parameters`: a struct for each group, with a struct for each of its parameters.

use super::header::stored_text;
use super::level5::Array;
use crate::Diagnostic;
use crate::data::Layout;
use crate::export::{Format, names};
use crate::parameters::{Parameter, Parameters, keys};

const LAST_GROUP_ID: u8 = 127;

/// The parameters that ezc3d shows even if a file lacks them. Each row has the key, the value that
/// ezc3d fills in, and whether it shows the parameter as locked.
const ALWAYS_PRESENT: &[(&str, Fallback, bool)] = &[
    (keys::POINT_USED, Fallback::Numbers(&[0.0]), LOCKED),
    (keys::POINT_LABELS, Fallback::NoText, UNLOCKED),
    (keys::POINT_DESCRIPTIONS, Fallback::NoText, UNLOCKED),
    (keys::POINT_SCALE, Fallback::Numbers(&[-1.0]), LOCKED),
    (keys::POINT_UNITS, Fallback::NoText, UNLOCKED),
    (keys::POINT_RATE, Fallback::Numbers(&[0.0]), LOCKED),
    (keys::POINT_DATA_START, Fallback::Numbers(&[0.0]), LOCKED),
    (keys::POINT_FRAMES, Fallback::Numbers(&[0.0]), LOCKED),
    (keys::ANALOG_USED, Fallback::Numbers(&[0.0]), LOCKED),
    (keys::ANALOG_LABELS, Fallback::NoText, UNLOCKED),
    (keys::ANALOG_DESCRIPTIONS, Fallback::NoText, UNLOCKED),
    (keys::ANALOG_GEN_SCALE, Fallback::Numbers(&[1.0]), UNLOCKED),
    (keys::ANALOG_SCALE, Fallback::Numbers(&[]), UNLOCKED),
    (keys::ANALOG_OFFSET, Fallback::Numbers(&[]), UNLOCKED),
    (keys::ANALOG_UNITS, Fallback::NoText, UNLOCKED),
    (keys::ANALOG_RATE, Fallback::Numbers(&[0.0]), LOCKED),
    (keys::ANALOG_FORMAT, Fallback::NoText, UNLOCKED),
    (keys::ANALOG_BITS, Fallback::Numbers(&[]), UNLOCKED),
    (keys::PLATE_USED, Fallback::Numbers(&[0.0]), UNLOCKED),
    (keys::PLATE_TYPE, Fallback::Numbers(&[]), UNLOCKED),
    (keys::PLATE_ZERO, Fallback::Numbers(&[1.0, 0.0]), UNLOCKED),
    (keys::PLATE_CORNERS, Fallback::Numbers(&[]), UNLOCKED),
    (keys::PLATE_ORIGIN, Fallback::Numbers(&[]), UNLOCKED),
    (keys::PLATE_CHANNEL, Fallback::Numbers(&[]), UNLOCKED),
    (keys::PLATE_CAL_MATRIX, Fallback::Numbers(&[]), UNLOCKED),
];
const LOCKED: bool = true;
const UNLOCKED: bool = false;

#[derive(Clone, Copy)]
enum Fallback {
    NoText,
    Numbers(&'static [f64]),
}

/// A group. `name` is as stored, and may not be valid in MATLAB.
#[derive(Default)]
struct GroupEntry {
    name: String,
    description: String,
    is_locked: bool,
    parameters: Vec<ParameterEntry>,
}

/// A parameter. `name` is as stored, and may not be valid in MATLAB.
struct ParameterEntry {
    name: String,
    description: String,
    is_locked: bool,
    data: Array<'static>,
}

/// Adds a note to `notes` for the names that had to change to be valid in MATLAB.
pub(super) fn structure(
    parameters: &Parameters,
    layout: &Layout,
    notes: &mut Vec<Diagnostic>,
) -> Array<'static> {
    let mut groups = stored_groups(parameters);
    add_missing(&mut groups, parameters);
    correct_counts_and_rates(&mut groups, parameters, layout);

    let stored_names = groups.iter().map(|group| group.name.as_str());
    let (fields, renamed) = names::distinct(stored_names, "group", Format::Mat);
    notes.extend(renamed);
    let structures = groups.into_iter().map(|group| group.structure(notes));
    Array::structure(fields.into_iter().zip(structures))
}

/// The groups in the order of their IDs, as in ezc3d. Two groups with the same name become one,
/// because the library's lookup of `GROUP:NAME` searches both.
fn stored_groups(parameters: &Parameters) -> Vec<GroupEntry> {
    let mut groups: Vec<GroupEntry> = Vec::new();
    for id in 1..=LAST_GROUP_ID {
        let members: Vec<_> = parameters.with_id(id).map(ParameterEntry::of).collect();
        let group = match parameters.group_with_id(id) {
            Some(group) => GroupEntry {
                name: group.name().into(),
                description: stored_text(group.record().description().bytes()),
                is_locked: group.is_locked(),
                parameters: members,
            },
            None if members.is_empty() => continue,
            // The file has parameters with this ID, but no record of their group.
            None => GroupEntry { parameters: members, ..GroupEntry::named(&format!("GROUP_{id}")) },
        };
        match groups.iter_mut().find(|earlier| earlier.name == group.name) {
            Some(earlier) => earlier.parameters.extend(group.parameters),
            None => groups.push(group),
        }
    }
    groups
}

/// Finds the group called `name`, and adds an empty one if there is none.
fn group_named<'a>(groups: &'a mut Vec<GroupEntry>, name: &str) -> &'a mut GroupEntry {
    let index = groups.iter().position(|group| group.name == name).unwrap_or_else(|| {
        groups.push(GroupEntry::named(name));
        groups.len() - 1
    });
    &mut groups[index]
}

fn add_missing(groups: &mut Vec<GroupEntry>, parameters: &Parameters) {
    for &(key, fallback, is_locked) in ALWAYS_PRESENT {
        let (group, name) = key.split_once(':').unwrap_or_default();
        let group = group_named(groups, group);
        if group.parameters.iter().any(|entry| entry.name == name) {
            continue;
        }
        // C3D ignores letter case, and MATLAB does not. So a stored `Labels` is repeated as `LABELS`.
        let entry = match parameters.find(key) {
            Some(spelt_otherwise) => ParameterEntry::of(spelt_otherwise),
            None => ParameterEntry::of_fallback(fallback, is_locked),
        };
        group.parameters.push(ParameterEntry { name: name.into(), ..entry });
    }
}

/// Scripts size their loops by these parameters, so ezc3d makes them agree with the samples.
fn correct_counts_and_rates(groups: &mut Vec<GroupEntry>, stored: &Parameters, layout: &Layout) {
    let rate = f64::from(layout.rate);
    let analog_rate = if layout.channels > 0 { rate * layout.analog_per_frame as f64 } else { 0.0 };
    for (key, actual) in [
        (keys::POINT_USED, layout.points as f64),
        (keys::POINT_FRAMES, layout.frames as f64),
        (keys::POINT_RATE, rate),
        (keys::ANALOG_USED, layout.channels as f64),
        (keys::ANALOG_RATE, analog_rate),
    ] {
        let agrees = stored.number(key).is_some_and(|number| number as f32 == actual as f32);
        if agrees || actual == 0.0 {
            continue;
        }
        let (group, name) = key.split_once(':').unwrap_or_default();
        let entries = &mut group_named(groups, group).parameters;
        if let Some(entry) = entries.iter_mut().find(|entry| entry.name == name) {
            entry.data = Array::number(actual);
        }
    }
}

impl GroupEntry {
    fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    fn structure(self, notes: &mut Vec<Diagnostic>) -> Array<'static> {
        let stored_names = self.parameters.iter().map(|entry| entry.name.as_str());
        let (fields, renamed) = names::distinct(stored_names, "parameter", Format::Mat);
        notes.extend(renamed.map(|note| note.at(&self.name)));

        let about = Array::structure([
            ("DESCRIPTION", Array::text(&self.description)),
            ("IS_LOCKED", Array::number(self.is_locked)),
        ]);
        let mut members = vec![(names::GROUP_METADATA.to_owned(), about)];
        for (field, entry) in fields.into_iter().zip(self.parameters) {
            members.push((field, entry.structure()));
        }
        Array::structure(members)
    }
}

impl ParameterEntry {
    /// As in ezc3d, a record that continues a list, such as `LABELS2`, is a parameter of its own.
    fn of(parameter: Parameter<'_>) -> Self {
        let parameter = parameter.alone();
        let data = if parameter.is_text() {
            Array::texts(&parameter.shape(), &parameter.all_strings())
        } else if parameter.is_text_in_bytes() {
            let strings = parameter.all_strings();
            Array::texts(&[strings.len()], &strings)
        } else if parameter.key().starts_with(keys::ANALOG_OFFSET) {
            // ezc3d shows these as signed, even where ANALOG:FORMAT says otherwise.
            Array::doubles(&parameter.shape(), parameter.signed().all_numbers())
        } else {
            Array::doubles(&parameter.shape(), parameter.all_numbers())
        };
        Self {
            name: parameter.name().into(),
            description: stored_text(parameter.record().description().bytes()),
            is_locked: parameter.is_locked(),
            data,
        }
    }

    fn of_fallback(fallback: Fallback, is_locked: bool) -> Self {
        let data = match fallback {
            Fallback::NoText => Array::texts(&[0], &[]),
            Fallback::Numbers(numbers) => Array::doubles(&[numbers.len()], numbers.to_vec()),
        };
        Self { name: String::new(), description: String::new(), is_locked, data }
    }

    fn structure(self) -> Array<'static> {
        Array::structure([
            ("DESCRIPTION", Array::text(&self.description)),
            ("IS_LOCKED", Array::number(self.is_locked)),
            ("DATA", self.data),
        ])
    }
}
