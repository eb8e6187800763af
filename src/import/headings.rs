//! Interprets one heading, such as `LHEE_X (mm)`: its name, its unit, its axis, and whether it is a
//! time.

use crate::data::PointKind;
use crate::geometry::LengthUnit;
use crate::text;

const TIME_WORDS: &[&str] = &["time", "t", "timestamp", "zeit", "temps", "tiempo"];
const FRAME_WORDS: &[&str] =
    &["frame", "frames", "framenumber", "frameno", "framenum", "frameindex", "frameid"];
/// Units that no kind of point has. These and the lists below are in lower case.
const SENSOR_UNITS: &[&str] = &[
    "v",
    "mv",
    "uv",
    "µv",
    "μv",
    "volt",
    "volts",
    "g",
    "mg",
    "gs",
    "mps",
    "mps2",
    "ms2",
    "ms-2",
    "dps",
    "mdps",
    "rps",
    "rpm",
    "hz",
    "t",
    "mt",
    "ut",
    "µt",
    "μt",
    "nt",
    "gauss",
    "mgauss",
    "tesla",
    "a.u.",
    "au",
    "raw",
    "lsb",
    "counts",
    "px",
    "pixel",
    "pixels",
    "kn",
    "kg",
    "kgf",
    "lb",
    "lbs",
    "lbf",
    "bw",
    "newton",
    "newtons",
    "pa",
    "hpa",
    "kpa",
    "a",
    "ma",
    "quaternion",
    "-",
    "n-m",
    "n-mm",
];
/// A label that contains one of these, such as `ShankGyro`, is not a position.
const OTHER_QUANTITY_STEMS: &[&str] = &[
    "accel", "gyro", "magnet", "gravity", "force", "grf", "moment", "torque", "power", "rotat",
    "orientat", "quatern", "euler", "angular", "veloc",
];
/// A label that has one of these as a whole word, such as `Acc_1`, is not a position. These are too
/// short to look for inside words.
const OTHER_QUANTITY_WORDS: &[&str] = &[
    "acc", "freeacc", "gyr", "mag", "magn", "grm", "rot", "ori", "quat", "angle", "angles", "ang",
    "omega", "vel", "speed",
];

pub(super) struct Heading {
    pub(super) column: usize,
    pub(super) name: String,
    pub(super) unit: String,
}

impl Heading {
    /// Reads `LHEE_X (mm)`, `LHEE_X [mm]` or `LHEE_X_mm` as a name and a unit.
    pub(super) fn new(column: usize, text: &str) -> Self {
        // This crate's CSV export puts an apostrophe before a label that a spreadsheet would take
        // for a formula.
        let text = text
            .strip_prefix('\'')
            .filter(|rest| rest.starts_with(['=', '+', '-', '@', '\t', '\r', '\n']))
            .unwrap_or(text);
        let split = bracketed(text).or_else(|| suffixed(text)).filter(|(name, _)| !name.is_empty());
        let (name, unit) = split.filter(|(_, unit)| axis_of(unit).is_none()).unwrap_or((text, ""));
        Self { column, name: name.trim().into(), unit: unit.trim().into() }
    }

    /// The name in lower case, without spaces or punctuation.
    pub(super) fn word(&self) -> String {
        self.name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
    }

    /// Reads `SOLEUS,uV` as a name and a unit, as Noraxon writes them.
    pub(super) fn with_unit_after_comma(self) -> Self {
        match self.name.rsplit_once(',') {
            Some((name, unit))
                if self.unit.is_empty() && !name.is_empty() && axis_of(unit.trim()).is_none() =>
            {
                Self { column: self.column, name: name.trim().into(), unit: unit.trim().into() }
            }
            _ => self,
        }
    }

    pub(super) fn is_frame(&self) -> bool {
        FRAME_WORDS.contains(&self.word().as_str())
    }

    pub(super) fn is_subframe(&self) -> bool {
        self.word() == "subframe"
    }

    pub(super) fn is_time(&self) -> bool {
        self.seconds().is_some()
            || self.unit.is_empty() && TIME_WORDS.contains(&self.word().as_str())
    }

    /// Whether this is Kistler's `abs time (s)`. It is separate from `is_time` because in other
    /// tables such a column can be the time of day.
    pub(super) fn is_absolute_time(&self) -> bool {
        self.word() == "abstime" && (self.unit.is_empty() || seconds_in(&self.unit) == Some(1.0))
    }

    /// If this is a column of times that states its unit, returns the length of that unit in
    /// seconds: 0.001 for `Time (ms)`.
    pub(super) fn seconds(&self) -> Option<f64> {
        let word = self.word();
        if !self.unit.is_empty() {
            // Delsys calls its time column `X [s]`.
            let is_named = TIME_WORDS.contains(&word.as_str()) || word == "x";
            return seconds_in(&self.unit).filter(|_| is_named);
        }
        let unit = ["timestamp", "time"].iter().find_map(|start| word.strip_prefix(start));
        if word == "seconds" { Some(1.0) } else { seconds_in(unit?) }
    }
}

/// Splits `LHEE_X (mm)` into the name and the text in brackets.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('（', '）'), ('［', '］')];
    let (open, close) = BRACKETS.into_iter().find(|&(_, close)| text.ends_with(close))?;
    let inside = text.strip_suffix(close)?;
    // The 0 in `A[0]` is an index, and not a unit.
    let is_unit = |unit: &str| !unit.contains(char::is_numeric) || unit.contains('/');
    inside
        .rsplit_once(&format!(" {open}"))
        .or_else(|| inside.rsplit_once(open).filter(|(_, unit)| is_unit(unit)))
}

/// Splits `LHEE_X_mm` into the name and the unit of length.
fn suffixed(text: &str) -> Option<(&str, &str)> {
    let (name, unit) = text.rsplit_once(['_', ' '])?;
    (matches!(unit, "mm" | "cm" | "m") && !label_and_axis_splits(name).is_empty())
        .then_some((name, unit))
}

fn seconds_in(unit: &str) -> Option<f64> {
    match unit.to_lowercase().as_str() {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => Some(1e-3),
        "us" | "µs" | "μs" | "usec" | "micros" | "microsecond" | "microseconds" => Some(1e-6),
        "ns" | "nsec" | "nanosecond" | "nanoseconds" => Some(1e-9),
        _ => None,
    }
}

/// The kind of point that has this unit; `None` for the unit of a sensor, such as `m/s2`.
pub(super) fn kind_of(unit: &str) -> Option<PointKind> {
    let lower = unit.to_lowercase();
    match lower.as_str() {
        "deg" | "degree" | "degrees" | "rad" | "radians" | "°" => Some(PointKind::Angle),
        "n" | "n/kg" => Some(PointKind::Force),
        "nmm" | "nm" | "nmm/kg" | "nm/kg" | "n.m" | "n.mm" | "n.m/kg" | "n.mm/kg" => {
            Some(PointKind::Moment)
        }
        "w" | "w/kg" => Some(PointKind::Power),
        sensor
            if SENSOR_UNITS.contains(&sensor)
                || sensor.contains(['/', '^', '²', '*', '%', '·']) =>
        {
            None
        }
        // An unknown unit is probably a length. As a marker, it makes the import ask for the unit,
        // which is better than silently making channels.
        _ => Some(PointKind::Marker),
    }
}

pub(super) fn without_brackets(cell: &str) -> &str {
    cell.trim_matches(['(', ')', '[', ']'])
}

/// Whether these cells are a row of units, such as `s,mV,mV`. Two thirds of them must be known
/// units, and none may look like a heading.
pub(super) fn are_units(cells: &[String]) -> bool {
    let filled = || cells.iter().filter(|cell| !cell.is_empty());
    let known = filled().filter(|cell| is_known_unit(without_brackets(cell))).count();
    // A heading such as `Time(s)` or `Left-EMG` is longer than a unit, or has brackets inside.
    let is_short = |cell: &String| {
        cell.chars().count() <= 12 && !without_brackets(cell).contains(['(', '[', '_'])
    };
    let names_the_clock = |cell: &String| {
        let heading = Heading::new(0, cell);
        heading.is_frame() || heading.is_time() && heading.seconds().is_none()
    };
    3 * known >= 2 * filled().count() && filled().all(is_short) && !filled().any(names_the_clock)
}

fn is_known_unit(text: &str) -> bool {
    // The only units with a blank are those of moments, such as `N m`.
    if text.contains(' ') {
        return kind_of(&text.replace(' ', ".")) == Some(PointKind::Moment);
    }
    kind_of(text) != Some(PointKind::Marker)
        || text.parse::<LengthUnit>().is_ok()
        || seconds_in(text).is_some()
}

/// The kind of a gait model's output, by the end of a label such as `LKneeAngles`.
pub(super) fn kind_of_output(label: &str) -> Option<PointKind> {
    let ends = [
        ("Angles", PointKind::Angle),
        ("Angle", PointKind::Angle),
        ("Force", PointKind::Force),
        ("Moment", PointKind::Moment),
        ("Power", PointKind::Power),
    ];
    let follows_a_joint =
        |end| label.strip_suffix(end).is_some_and(|joint| joint.ends_with(char::is_alphanumeric));
    ends.into_iter().find(|(end, _)| follows_a_joint(*end)).map(|(_, kind)| kind)
}

/// Whether a label says acceleration, force, rotation or the like.
pub(super) fn names_other_quantity(label: &str) -> bool {
    let lower = label.to_lowercase();
    OTHER_QUANTITY_STEMS.iter().any(|stem| lower.contains(stem))
        || words_of(label).iter().any(|word| OTHER_QUANTITY_WORDS.contains(&word.as_str()))
}

pub(super) fn names_a_centre_of_pressure(label: &str) -> bool {
    let lower = label.to_lowercase();
    let is_cop = |word: &str| matches!(word, "cop" | "lcop" | "rcop" | "cofp" | "pressure");
    lower.split(|letter: char| !letter.is_alphabetic()).any(is_cop)
        || words_of(label).iter().any(|word| is_cop(word))
}

/// The words of a label in lower case: `FreeAcc_1` gives `free` and `acc`.
fn words_of(label: &str) -> Vec<String> {
    text::words(label).iter().map(|word| word.to_lowercase()).collect()
}

fn axis_of(letter: &str) -> Option<usize> {
    ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(letter))
}

/// A heading split into a label and an axis, such as `LHEE` and X for `LHEE_X`.
pub(super) struct LabelAndAxis<'a> {
    pub(super) label: &'a str,
    pub(super) axis: usize,
    /// Whether a separator or bracket divides the label from the axis. True for `A_X`, and false
    /// for `AX`.
    pub(super) has_separator: bool,
}

/// Every way to split a heading such as `A_X`, `AX`, `X_A`, `A (X)` or `A[0]`. There can be two, as
/// for `X_Y`.
pub(super) fn label_and_axis_splits(name: &str) -> Vec<LabelAndAxis<'_>> {
    const SEPARATORS: [char; 5] = ['_', '.', ' ', ':', '-'];
    let mut splits = Vec::new();
    if let Some((label, inside)) = bracketed(name)
        && let Some(axis) = axis_of(inside)
    {
        splits.push(LabelAndAxis { label, axis, has_separator: true });
    }
    for (axis, letters) in [['X', 'x'], ['Y', 'y'], ['Z', 'z']].into_iter().enumerate() {
        if let Some(stem) = name.strip_suffix(letters) {
            let label = stem.strip_suffix(SEPARATORS).unwrap_or(stem);
            splits.push(LabelAndAxis { label, axis, has_separator: stem.ends_with(SEPARATORS) });
        }
        let after = name.strip_prefix(letters).and_then(|rest| rest.strip_prefix(SEPARATORS));
        if let Some(label) = after.or_else(|| name.strip_suffix(&format!("[{axis}]"))) {
            splits.push(LabelAndAxis { label, axis, has_separator: true });
        }
    }
    splits
}
