//! Two trials that differ in start, unit, storage, processor, column order and plates: merged,
//! appended, applied to each other and rebuilt. Every value follows from its label and its frame,
//! so nothing here relies on the crate's own guard.

use nom_c3d::data::{ChannelInfo, PointInfo, PointKind};
use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::{Known, Settings};
use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Arrays, Builder, C3d, Code, ErrorKind, Processor, Storage};
use proptest::prelude::*;
use proptest::sample::select;

use super::config;
use super::trials::forms;
use crate::assert_refused;
use crate::support::meaning::{Allowed, Meaning};
use crate::support::{assert_no_errors, reopened};

const FRAMES: u32 = 8;
const POINTS: [&str; 4] = ["HEEL", "TOE", "HIP", "Knee"];
const CHANNELS: [&str; 8] = ["Fx", "Fy", "Fz", "Mx", "My", "Mz", "Soleus", "Vastus"];

#[derive(Clone, Debug)]
struct Trial {
    /// Goes into every value, and into the vendor's parameters.
    seed: u8,
    prefix: &'static str,
    first_frame: u32,
    unit: LengthUnit,
    form: (Processor, Storage),
    /// Indexes into `POINTS` and `CHANNELS`.
    points: Vec<usize>,
    channels: Vec<usize>,
    /// In millimetres along X.
    plate_place: Option<f32>,
}

fn trials(seed: u8) -> impl Strategy<Value = Trial> {
    let order = |count: usize| Just(Vec::from_iter(0..count)).prop_shuffle();
    let units = select(vec![LengthUnit::Millimetres, LengthUnit::Metres, LengthUnit::Inches]);
    let places = select(vec![None, Some(0.0), Some(700.0)]);
    (1..6u32, units, forms(), order(4), order(8), places).prop_map(
        move |(first_frame, unit, form, points, channels, plate_place)| Trial {
            seed,
            prefix: "",
            first_frame,
            unit,
            form,
            points,
            channels,
            plate_place,
        },
    )
}

impl Trial {
    fn length(&self, millimetres: f32) -> f32 {
        millimetres / (1000.0 * self.unit.metres()) as f32
    }

    fn value(&self, column: usize, frame: u32) -> f32 {
        100.0 * (column + 1) as f32 + 7.0 * frame as f32 + 3.0 * f32::from(self.seed)
    }

    fn point(&self, index: usize) -> PointInfo {
        let point = PointInfo::new(format!("{}{}", self.prefix, POINTS[index]))
            .with_description(format!("About {}", POINTS[index]));
        match index {
            3 => point.with_kind(PointKind::Angle).with_unit("deg"),
            _ => point.with_unit(self.unit.to_string()),
        }
    }

    fn is_moment(&self, channel: usize) -> bool {
        self.plate_place.is_some() && (3..6).contains(&channel)
    }

    fn channel(&self, index: usize) -> ChannelInfo {
        ChannelInfo::new(format!("{}{}", self.prefix, CHANNELS[index]))
            .with_description(format!("About {}", CHANNELS[index]))
            .with_unit(if self.is_moment(index) { format!("N{}", self.unit) } else { "N".into() })
    }

    fn file(&self) -> C3d<'static> {
        let mut positions = Vec::new();
        let mut analog = Vec::new();
        let mut poses = Vec::new();
        for frame in self.first_frame..self.first_frame + FRAMES {
            for &point in &self.points {
                let value = self.value(point, frame);
                positions.push([if point == 3 { value } else { self.length(value) }; 3]);
            }
            for &channel in &self.channels {
                let value = self.value(channel, frame);
                analog.push(if self.is_moment(channel) { self.length(value) } else { value });
            }
            let x = self.length(self.value(9, frame));
            poses.push([
                [1.0, 0.0, 0.0, x],
                [0.0, 1.0, 0.0, 0.0],
                [0.0, 0.0, 1.0, 0.0],
                [0.0, 0.0, 0.0, 1.0],
            ]);
        }
        let mut c3d = Builder::new(100.0)
            .first_frame(self.first_frame)
            .points(self.points.iter().map(|&index| self.point(index)))
            .channels(100.0, self.channels.iter().map(|&index| self.channel(index)))
            .rotations(100.0, [format!("{}Pelvis", self.prefix)])
            .events([Event::new(0.05, format!("Step {}", self.seed))])
            .build(Arrays::new().points(&positions).analog(&analog).rotations(&poses))
            .unwrap();
        self.describe(&mut c3d);
        c3d.convert(self.form.0, self.form.1).unwrap();
        let mut c3d = reopened(&c3d);
        c3d.declare(Known::new("LAB:DIAMETERS", ElementType::Int, "").per_point()).unwrap();
        c3d
    }

    fn describe(&self, c3d: &mut C3d<'_>) {
        let mut editor = c3d.edit();
        editor.set("LAB:DIAMETERS", &self.points).unwrap();
        editor.set("ANALOG:GAIN", &self.channels).unwrap();
        editor.add("LAB:ROOM", self.seed, "Where it was").unwrap();
        let Some(x) = self.plate_place else { return };
        let corners = [[300.0, -200.0], [-300.0, -200.0], [-300.0, 200.0], [300.0, 200.0]]
            .map(|[along, across]| [self.length(x + along), self.length(across), 0.0]);
        let number = |channel| 1 + self.channels.iter().position(|&own| own == channel).unwrap();
        editor.set("FORCE_PLATFORM:USED", 1).unwrap();
        editor.set("FORCE_PLATFORM:TYPE", [2]).unwrap();
        editor.set("FORCE_PLATFORM:CORNERS", [corners]).unwrap();
        editor.set("FORCE_PLATFORM:ORIGIN", [[0.0, 0.0, self.length(-40.0)]]).unwrap();
        editor.set("FORCE_PLATFORM:CHANNEL", [[0, 1, 2, 3, 4, 5].map(number)]).unwrap();
    }

    /// What `c3d`, a file of this trial, means in the unit of `first`.
    fn meaning_in(&self, c3d: &C3d<'_>, first: &Self) -> Meaning {
        let factor = (self.unit.metres() / first.unit.metres()) as f32;
        let mut meaning = Meaning::of(c3d);
        meaning.scale(|_| factor, &first.unit.to_string());
        for (channel, &index) in meaning.channels.iter_mut().zip(&self.channels) {
            if self.is_moment(index) {
                channel.unit = format!("N{}", first.unit);
                for value in &mut channel.values {
                    *value *= factor;
                }
            }
        }
        meaning
    }
}

/// Puts columns that are in the order `own` into the order `wanted`.
fn reorder<T: Clone>(columns: &mut Vec<T>, own: &[usize], wanted: &[usize]) {
    let place = |index: &usize| own.iter().position(|other| other == index).unwrap();
    *columns = wanted.iter().map(|index| columns[place(index)].clone()).collect();
}

/// Each column's item in the vendor's lists is its own index among the labels.
#[track_caller]
fn assert_lists_follow(c3d: &C3d<'_>, points: &[usize], channels: &[usize]) {
    assert_eq!(c3d.get::<Vec<usize>>("LAB:DIAMETERS").unwrap(), points);
    assert_eq!(c3d.get::<Vec<usize>>("ANALOG:GAIN").unwrap(), channels);
}

fn changes_of_meaning(c3d: &mut C3d<'_>) -> Vec<String> {
    let said =
        c3d.take_warnings().into_iter().filter(|warning| warning.code() == Code::MeaningChanged);
    said.map(|warning| warning.to_string()).collect()
}

proptest! {
    #![proptest_config(config("proptest-regressions/pairs.txt"))]

    #[test]
    fn merging_keeps_both_trials(first in trials(1), second in trials(2)) {
        let second = Trial { prefix: "B:", ..second };
        let mut c3d = first.file();
        let other = second.file();
        let mut wanted = Meaning::of(&c3d);
        let mut added = second.meaning_in(&other, &first);
        let start = first.first_frame.max(second.first_frame);
        let count = (first.first_frame.min(second.first_frame) + FRAMES - start) as usize;
        wanted.keep_frames((start - first.first_frame) as usize, count);
        added.keep_frames((start - second.first_frame) as usize, count);
        wanted.points.extend(added.points);
        wanted.channels.extend(added.channels);
        wanted.segments.extend(added.segments);
        wanted.plates.extend(added.plates);
        wanted.events.extend(added.events);
        wanted.vendors.remove("LAB:DIAMETERS");

        c3d.merge(&other).unwrap();
        assert_no_errors(&reopened(&c3d));
        prop_assert_eq!(changes_of_meaning(&mut c3d), [""; 0]);
        Meaning::of(&reopened(&c3d)).assert_is(&wanted, &Allowed::default());
        let points = [first.points, second.points].concat();
        assert_lists_follow(&c3d, &points, &[first.channels, second.channels].concat());
    }

    #[test]
    fn appending_keeps_both_trials_in_their_order(first in trials(1), second in trials(2)) {
        let mut c3d = first.file();
        if first.plate_place != second.plate_place {
            assert_refused(c3d.append(&second.file()), ErrorKind::Mismatch, "FORCE_PLATFORM");
        }
        let second = Trial { plate_place: first.plate_place, ..second };
        let other = second.file();
        let mut wanted = Meaning::of(&c3d);
        let mut added = second.meaning_in(&other, &first);
        reorder(&mut added.points, &second.points, &first.points);
        reorder(&mut added.channels, &second.channels, &first.channels);
        let delay = f64::from(first.first_frame + FRAMES - second.first_frame) / 100.0;
        wanted.append(added, delay);

        c3d.append(&other).unwrap();
        assert_no_errors(&reopened(&c3d));
        prop_assert_eq!(changes_of_meaning(&mut c3d), [""; 0]);
        Meaning::of(&reopened(&c3d)).assert_is(&wanted, &Allowed::default());
        assert_lists_follow(&c3d, &first.points, &first.channels);
    }

    #[test]
    fn another_trial_of_the_same_lab_changes_no_meaning(first in trials(1), second in trials(2)) {
        let second = Trial { plate_place: first.plate_place, ..second };
        let mut c3d = first.file();
        let mut wanted = Meaning::of(&c3d);
        wanted.vendors.remove("LAB:ROOM");
        let mut source = second.file();
        // The calibration belongs to the stored samples; that is the next property's matter.
        source.edit().remove("ANALOG:SCALE").unwrap();
        source.edit().remove("ANALOG:OFFSET").unwrap();
        let settings = Settings::from_parameters(source.parameters());

        c3d.apply(&settings).unwrap();
        prop_assert_eq!(changes_of_meaning(&mut c3d), [""; 0]);
        Meaning::of(&reopened(&c3d)).assert_is(&wanted, &Allowed::default());
        assert_lists_follow(&c3d, &first.points, &first.channels);
        prop_assert_eq!(c3d.get::<u8>("LAB:ROOM").unwrap(), 2);
    }

    #[test]
    fn applying_any_trial_keeps_the_meaning_or_says_so(first in trials(1), second in trials(2)) {
        let mut c3d = first.file();
        let mut wanted = Meaning::of(&c3d);
        wanted.vendors.remove("LAB:ROOM");
        c3d.apply(&Settings::from_parameters(second.file().parameters())).unwrap();
        assert_no_errors(&reopened(&c3d));
        let said = changes_of_meaning(&mut c3d).join("\n");
        let found = Meaning::of(&reopened(&c3d));
        let mut plates_may_differ = said.contains("plate 1");
        for (old, new) in wanted.channels.iter_mut().zip(&found.channels) {
            if said.contains(&old.label) || said.contains(" more ") {
                *old = new.clone();
                plates_may_differ = true;
            }
        }
        if plates_may_differ {
            wanted.plates.clone_from(&found.plates);
        }
        found.assert_is(&wanted, &Allowed::default());
    }

    #[test]
    fn rebuilding_carries_each_column_by_its_label(trial in trials(1), order in trials(2), kept in 1..5usize) {
        let c3d = trial.file();
        let points = &order.points[..kept];
        let point_labels: Vec<_> = points.iter().map(|&index| POINTS[index]).collect();
        let channel_labels: Vec<_> = order.channels.iter().map(|&index| CHANNELS[index]).collect();
        let samples = c3d.select().points(point_labels.clone()).channels(channel_labels.clone()).read().unwrap();
        let mut wanted = Meaning::of(&c3d);
        reorder(&mut wanted.points, &trial.points, points);
        reorder(&mut wanted.channels, &trial.channels, &order.channels);
        wanted.vendors.remove("LAB:DIAMETERS");

        let builder = Builder::from_parameters(c3d.parameters()).points(point_labels).channels(100.0, channel_labels);
        let mut rebuilt = builder.build(&samples).unwrap();
        prop_assert_eq!(rebuilt.take_warnings(), []);
        Meaning::of(&reopened(&rebuilt)).assert_is(&wanted, &Allowed::default());
        assert_lists_follow(&rebuilt, points, &order.channels);
    }
}
