//! Warnings for edits that are allowed, but whose effect may surprise.

use crate::parameters::{Editor, Known};
use crate::report::finding;
use crate::{Diagnostic, text};

impl Editor<'_> {
    /// For a key that is about to be added: the name that it may be a misspelling of.
    pub(super) fn misspelling(&self, key: &str) -> Option<Diagnostic> {
        let (key, parameters) = (key.to_uppercase(), &*self.parameters);
        let (group, name) = key.split_once(':')?;
        if parameters.known(&key).is_some() {
            return None;
        }
        let known = parameters.schema().into_iter().map(|known| known.key().to_owned());
        let keys: Vec<_> =
            parameters.iter().map(|other| other.key().to_uppercase()).chain(known).collect();
        let pairs = || keys.iter().filter_map(|key| key.split_once(':'));
        let is_near = |other: &&str, wanted: &str| {
            let stem = |name: &str| {
                name.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_owned()
            };
            // TRIAL1 beside TRIAL2 is a series, not a slip.
            wanted.len() > 2
                && stem(other) != stem(wanted)
                && strsim::osa_distance(other, wanted) <= 1 + usize::from(wanted.len() > 7)
        };
        let nearest_name = |group: &str| {
            let names = pairs().filter(|pair| pair.0 == group).map(|pair| pair.1);
            text::nearest(name, names.filter(|other| *other == name || is_near(other, name)))
        };
        let meant = if pairs().any(|pair| pair.0 == group) || parameters.group(group).is_ok() {
            let in_twin = || {
                pairs()
                    .find(|pair| pair.1 == name && is_near(&pair.0, group))
                    .map(|pair| format!("{}:{name}", pair.0))
            };
            nearest_name(group).map(|name| format!("{group}:{name}")).or_else(in_twin)?
        } else {
            let group = text::nearest(
                group,
                pairs().map(|pair| pair.0).filter(|other| is_near(other, group)),
            )?;
            format!("{group}:{}", nearest_name(group).unwrap_or(name))
        };
        Some(finding!(NameNearMiss, "is a new name; did you mean {meant}?").at(key.clone()))
    }

    /// For a key whose value has changed: what now means something else.
    pub(super) fn effect_of_value(&self, key: &str) -> Option<Diagnostic> {
        let link = self.link.as_ref()?;
        let finding = match Known::find(key)?.key() {
            "POINT:UNITS" => finding!(
                MeaningChanged,
                "only the unit's name changed; the coordinates are not converted"
            ),
            "POINT:SCALE" => finding!(
                MeaningChanged,
                "the stored numbers stay, so every {} changed its size",
                if link.shape.is_float { "residual" } else { "position and residual" }
            ),
            "POINT:RATE" | "ANALOG:RATE" => {
                let listed = self.parameters.numbers("EVENT:TIMES").len().div_ceil(2);
                let listed = listed
                    .min(self.parameters.count("EVENT:USED").map_or(listed, |used| used as usize));
                let events =
                    Some(listed + link.header.events().count()).filter(|&count| count > 0)?;
                finding!(
                    MeaningChanged,
                    "the frames have new times, and the old times of {} now fall on other frames",
                    text::counted(events, "event")
                )
            }
            _ => return None,
        };
        Some(finding.at(key))
    }

    /// For a key that is about to be removed or renamed.
    pub(super) fn effect_of_loss(&self, key: &str) -> Option<Diagnostic> {
        let shape = self.link.as_ref()?.shape;
        let cause = match Known::find(key)?.key() {
            "ANALOG:SCALE" | "ANALOG:OFFSET" | "ANALOG:GEN_SCALE" | "ANALOG:FORMAT"
                if shape.channels > 0 =>
            {
                "the analog channels may have other values"
            }
            "POINT:UNITS" if shape.points > 0 => "programs take the coordinates for millimetres",
            _ => return None,
        };
        Some(finding!(MeaningChanged, "without it {cause}").at(key))
    }
}
