//! Handles labels that a table has more than once, as when two force plates have the same name.

use std::collections::{HashMap, HashSet};

use super::columns::Columns;
use crate::data::ChannelInfo;
use crate::report::finding;
use crate::{Diagnostic, text};

/// Makes repeated labels distinct by appending a number. It skips any number that would give a
/// label which the table already has.
struct Numbering {
    in_table: HashSet<String>,
    /// For each label that was seen, the number of its latest use.
    uses: HashMap<String, usize>,
    new_labels: Vec<String>,
}

impl Numbering {
    fn new<'a>(labels: impl Iterator<Item = &'a str>) -> Self {
        let in_table = labels.map(String::from).collect();
        Self { in_table, uses: HashMap::new(), new_labels: Vec::new() }
    }

    /// Returns `None` for the first `Fz`, `Fz_2` for the second, and so on.
    fn new_label(&mut self, label: &str) -> Option<String> {
        let number = self.uses.entry(label.into()).or_insert(0);
        *number += 1;
        if *number == 1 || label.is_empty() {
            return None;
        }
        while self.in_table.contains(&format!("{label}_{number}")) {
            *number += 1;
        }
        let numbered = format!("{label}_{number}");
        self.new_labels.push(numbered.clone());
        Some(numbered)
    }
}

/// Numbers the repeated labels in a Vicon export, and returns a warning if there were any. The
/// sections are merged later, and a merge refuses a label that two sections have.
pub(super) fn number_repeats(mut sections: Vec<&mut Columns>) -> Option<Diagnostic> {
    let mut points = Numbering::new(sections.iter().flat_map(|columns| point_labels(columns)));
    let mut channels = Numbering::new(sections.iter().flat_map(|columns| channel_labels(columns)));
    for columns in &mut sections {
        for triple in &mut columns.triples {
            if let Some(label) = points.new_label(&triple.label) {
                triple.label = label;
            }
        }
        for channel in &mut columns.channels {
            let old = &channel.info;
            if let Some(label) = channels.new_label(old.label()) {
                channel.info = ChannelInfo::new(label)
                    .with_unit(old.unit())
                    .with_description(old.description());
            }
        }
    }
    let new_labels = text::listed(points.new_labels.iter().chain(&channels.new_labels));
    (!new_labels.is_empty()).then(|| {
        finding!(
            TableAssumed,
            "several columns have the same label, so the later ones are numbered: {new_labels}"
        )
    })
}

/// Returns a warning if several points, or several channels, have the same label.
pub(super) fn repeats(columns: &Columns) -> Option<Diagnostic> {
    let mut repeated = repeated_among(point_labels(columns));
    repeated.extend(repeated_among(channel_labels(columns)));
    (!repeated.is_empty()).then(|| {
        finding!(
            LabelRepeated,
            "several columns have the same label, so only their order tells them apart: {}",
            text::listed(repeated)
        )
    })
}

fn repeated_among<'a>(labels: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut uses = HashMap::new();
    let mut repeated = Vec::new();
    for label in labels.filter(|label| !label.is_empty()) {
        let count = uses.entry(label).or_insert(0);
        *count += 1;
        if *count == 2 {
            repeated.push(label);
        }
    }
    repeated
}

fn point_labels(columns: &Columns) -> impl Iterator<Item = &str> {
    columns.triples.iter().map(|triple| triple.label.as_str())
}

/// The labels of the channels, except for further columns of times. Delsys repeats its time column
/// before every channel, which needs no warning.
fn channel_labels(columns: &Columns) -> impl Iterator<Item = &str> {
    let channels = columns.channels.iter();
    let samples = channels.filter(|channel| !columns.other_times.contains(&channel.column));
    samples.map(|channel| channel.info.label())
}
