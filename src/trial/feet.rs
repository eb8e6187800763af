//! Which markers are on the left and the right foot.

use crate::Result;
use crate::data::{Pick, PointInfo, PointKind};

/// How the names of foot markers start, without the side, in Plug-in Gait and the conventional
/// gait model, Helen Hayes, IOR and CAST, Qualisys, OpenSim's models and markerless systems.
const HEELS: &[&str] = &["HEE", "HEL", "FCC", "CAL"];
const TOES: &[&str] = &[
    "TO", "TT", "MFH", "BIGTOE", "SMALLTOE", "HLX", "HALLUX", "MT", "MET", "FM", "SMH", "VMH",
    "1M", "2M", "5M", "D1M", "D5M", "FOREFOOT",
];
const OTHERS: &[&str] =
    &["ANK", "MAL", "LMAL", "MMAL", "FAL", "TAM", "FOO", "MIDFOOT", "FT", "VMB", "P1M", "P5M"];
/// These start like a part of the foot, and are none.
const FALSE_FRIENDS: &[&str] = &["CALF", "FME", "FTC", "TOP", "TOR", "TTC", "TTU"];

/// Indexes of points, for the left foot and then the right.
#[derive(Clone, Debug, Default)]
pub(crate) struct Feet {
    pub(crate) markers: [Vec<usize>; 2],
    pub(super) heels: [Vec<usize>; 2],
    pub(super) toes: [Vec<usize>; 2],
}

impl Feet {
    pub(crate) fn by_name(points: &[PointInfo]) -> Self {
        let mut feet = Self::default();
        for (index, point) in
            points.iter().enumerate().filter(|(_, point)| point.kind() == PointKind::Marker)
        {
            let starts_with =
                |part: &str, stems: &[&str]| stems.iter().any(|stem| part.starts_with(stem));
            let is_foot = |(_, part): &(usize, String)| {
                [HEELS, TOES, OTHERS].iter().any(|stems| starts_with(part, stems))
                    && !starts_with(part, FALSE_FRIENDS)
            };
            let Some((side, part)) = sides_and_parts(point.label()).into_iter().find(is_foot)
            else {
                continue;
            };
            feet.markers[side].push(index);
            feet.heels[side].extend(starts_with(&part, HEELS).then_some(index));
            feet.toes[side].extend(starts_with(&part, TOES).then_some(index));
        }
        feet
    }

    /// The same with these markers for one side, if any are given.
    pub(crate) fn with(
        mut self,
        side: usize,
        picks: &[Pick],
        points: &[PointInfo],
    ) -> Result<Self> {
        if !picks.is_empty() {
            self.markers[side] = picks
                .iter()
                .map(|pick| pick.among("point", points.iter().map(PointInfo::label)))
                .collect::<Result<_>>()?;
        }
        Ok(self)
    }
}

/// The ways to read a label as a side and a part of the body: `LHEE`, `L.Heel`, `heel_left`.
fn sides_and_parts(label: &str) -> Vec<(usize, String)> {
    let name = label.rsplit(':').next().unwrap_or_default().to_uppercase();
    let plain = |part: &str| part.replace(|letter: char| !letter.is_alphanumeric(), "");
    let mut readings = Vec::new();
    for (side, word) in [(0, "LEFT"), (1, "RIGHT"), (0, "L"), (1, "R")] {
        readings.extend(name.strip_prefix(word).map(|part| (side, plain(part))));
        // HEEL ends in L, so a last letter counts only if it is set apart.
        let is_apart = |part: &&str| {
            word.len() > 1
                || !part.ends_with(char::is_alphanumeric)
                || label.strip_suffix(word).is_some_and(|start| start.ends_with(char::is_lowercase))
        };
        readings.extend(name.strip_suffix(word).filter(is_apart).map(|part| (side, plain(part))));
    }
    readings
}
