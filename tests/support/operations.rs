//! Every operation that changes or exports a trial, each with its expected effect on the trial's
//! `Meaning`.

use nom_c3d::data::PointKind;
use nom_c3d::export::Axis;
use nom_c3d::parameters::Settings;
use nom_c3d::trial::{Event, LengthUnit};
use nom_c3d::{Anonymiser, Builder, C3d, Code, Result, Rounding, Transform};

use super::exports::check_exports;
use super::meaning::{Allowed, Channel, Meaning, Point, assert_adds_no_error};
use super::resampling::rebuild_at_another_rate;
use super::{reopened, six_forms};

/// A variant's numbers choose a column, a frame, or one of the six combinations of processor and
/// storage. They wrap around, so any number is valid.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Set,
    Convert(usize),
    Crop(usize, usize),
    RenamePoint(usize),
    RenameChannel(usize),
    DropPoint(usize),
    DropChannel(usize),
    AddPoint,
    AddChannel,
    OverwritePoint(usize),
    OverwriteChannel(usize),
    AddEvent(usize),
    RemoveEvent(usize),
    Turn(usize),
    Renumber(usize),
    ShiftEvents,
    Merge(usize),
    Append,
    Import,
    Apply,
    Anonymise,
    Repair,
    Rebuild(usize),
    RebuildAtAnotherRate(usize),
    Export,
}

impl Operation {
    pub fn all(a: usize, b: usize) -> Vec<Self> {
        use Operation::*;
        vec![
            Set,
            Convert(a),
            Crop(a, b),
            RenamePoint(a),
            RenameChannel(a),
            DropPoint(a),
            DropChannel(a),
            AddPoint,
            AddChannel,
            OverwritePoint(a),
            OverwriteChannel(a),
            AddEvent(a),
            RemoveEvent(a),
            Turn(a),
            Renumber(a),
            ShiftEvents,
            Merge(a),
            Append,
            Import,
            Apply,
            Anonymise,
            Repair,
            Rebuild(a),
            RebuildAtAnotherRate(a),
            Export,
        ]
    }

    /// Runs the operation, and returns whether it succeeded and its result could be saved. A
    /// refused operation must change nothing. A saved result must have the expected `Meaning`, and
    /// `check` must find no new error in it.
    pub fn check(self, c3d: &mut C3d<'static>) -> bool {
        let (bytes, mut wanted) = (c3d.to_bytes().unwrap(), Meaning::of(c3d));
        let mut changed = c3d.clone();
        match self.run(&mut changed, &mut wanted) {
            Ok(allowed) if changed.to_bytes().is_ok() => {
                // None of these operations may cause a warning of an unintended change.
                let mut said = changed.take_warnings();
                said.retain(|warning| warning.code() == Code::MeaningChanged);
                assert_eq!(said, [], "{self:?}");
                let saved = reopened(&changed);
                assert_adds_no_error(&[c3d], &saved);
                *c3d = saved;
                Meaning::of(c3d).assert_is(&wanted, &allowed);
                true
            }
            Ok(_) => false,
            Err(error) => {
                assert!(changed.to_bytes().unwrap() == bytes, "{self:?}: {error}");
                false
            }
        }
    }

    fn run(self, c3d: &mut C3d<'static>, wanted: &mut Meaning) -> Result<Allowed> {
        let layout = c3d.layout();
        let (frames, first) = (layout.frames().max(1), layout.first_frame());
        let (point, channel) = (
            |index| index % layout.points().max(1),
            |index| index % layout.analog_channels().max(1),
        );
        let fresh = format!("NEW{}_{}", layout.points(), layout.analog_channels());
        let mut rounding = Rounding::default();
        match self {
            Self::Set => c3d.edit().set("NOTES:LONG", vec!["long enough to move the data"; 40])?,
            Self::Convert(form) => {
                let (processor, storage) = six_forms().nth(form % 6).unwrap();
                rounding = c3d.convert(processor, storage)?;
            }
            Self::Crop(skipped, count) => {
                let skipped = skipped % frames;
                let count = 1 + count % (frames - skipped);
                let kept = first + skipped as u32..first + (skipped + count) as u32;
                c3d.crop(kept.clone())?;
                let said: Vec<_> =
                    c3d.take_warnings().iter().map(|warning| warning.code()).collect();
                assert!(!said.contains(&Code::MeaningChanged));
                wanted.keep_frames(skipped, count);
                if said.contains(&Code::EventsRemoved) {
                    let is_lost =
                        |frame| layout.frame_numbers().contains(&frame) && !kept.contains(&frame);
                    wanted.events.retain(|event| !layout.frame_at(event.0).is_some_and(is_lost));
                }
                if said.contains(&Code::ClockMoved) {
                    wanted.shift_times(-1.0 / f64::from(layout.point_rate()));
                }
            }
            Self::RenamePoint(index) => {
                c3d.rename_point(point(index), &fresh)?;
                wanted.points[point(index)].label = fresh;
            }
            Self::RenameChannel(index) => {
                c3d.rename_channel(channel(index), &fresh)?;
                wanted.channels[channel(index)].label = fresh;
            }
            Self::DropPoint(index) => {
                c3d.remove_points([point(index)])?;
                wanted.points.remove(point(index));
            }
            Self::DropChannel(index) => {
                c3d.remove_channels([channel(index)])?;
                wanted.channels.remove(channel(index));
            }
            Self::AddPoint => {
                rounding =
                    c3d.add_point(fresh.as_str(), &vec![[0.5, 1.0, -1.5]; layout.frames()])?;
                let unit = c3d.points()[layout.points()].unit().into();
                let samples = vec![Some(([0.5, 1.0, -1.5], 0.0, 0)); layout.frames()];
                wanted.points.push(Point {
                    label: fresh,
                    description: String::new(),
                    unit,
                    kind: PointKind::Marker,
                    samples,
                });
            }
            Self::AddChannel => {
                let values: Vec<_> = (0..layout.frames() * layout.analog_per_frame().max(1))
                    .map(|sample| sample as f32 / 7.0)
                    .collect();
                rounding = c3d.add_channel(fresh.as_str(), &values)?;
                wanted.channels.push(Channel {
                    label: fresh,
                    description: String::new(),
                    unit: String::new(),
                    values,
                });
            }
            Self::OverwritePoint(index) => {
                let mut positions: Vec<_> =
                    c3d.read()?.points().trajectory(point(index))?.collect();
                positions.iter_mut().take(1).for_each(|position| *position = [0.3, 0.7, -0.9]);
                rounding = c3d.overwrite_point(point(index), &positions)?;
                wanted.points[point(index)]
                    .samples
                    .iter_mut()
                    .take(1)
                    .for_each(|sample| *sample = Some(([0.3, 0.7, -0.9], 0.0, 0)));
            }
            Self::OverwriteChannel(index) => {
                let mut values: Vec<_> = c3d.read()?.analog().channel(channel(index))?.collect();
                let is_of_plate = c3d
                    .force_plates()
                    .iter()
                    .flatten()
                    .any(|plate| plate.channels().contains(&channel(index)));
                values.iter_mut().take(usize::from(!is_of_plate)).for_each(|value| *value = 1e4);
                rounding = c3d.overwrite_channel(channel(index), &values)?;
                wanted.channels[channel(index)].values = values;
            }
            Self::AddEvent(frame) => {
                let time = layout.frame_time(frame % frames);
                c3d.add_event(&Event::new(time, "Added").with_context("Left"))?;
                wanted.events.push((time, "Left Added".into()));
            }
            Self::RemoveEvent(index) => {
                let chosen = c3d
                    .events()
                    .get(index % wanted.events.len().max(1))
                    .map(|event| format!("{} {}", event.context(), event.label()));
                c3d.remove_events(|event| {
                    chosen == Some(format!("{} {}", event.context(), event.label()))
                })?;
                wanted.events.retain(|event| Some(&event.1) != chosen.as_ref());
            }
            Self::Turn(choice) => {
                let unit =
                    [LengthUnit::Metres, LengthUnit::Millimetres, LengthUnit::Inches][choice % 3];
                c3d.with_force(|c3d| {
                    c3d.transform(&Transform::new().length_unit(unit).y_up(Axis::Z))
                })?;
                let own = wanted.unit.parse().unwrap_or(LengthUnit::Millimetres);
                wanted.turn();
                wanted.scale(
                    |old| (old.parse().unwrap_or(own).metres() / unit.metres()) as f32,
                    &unit.to_string(),
                );
                // The plates' channels are accepted as they are. Comparing the plates' loads shows
                // whether they were converted correctly.
                let of_plates: Vec<_> = c3d.get("FORCE_PLATFORM:CHANNEL").unwrap_or_default();
                for (index, new) in Meaning::of(c3d)
                    .channels
                    .into_iter()
                    .enumerate()
                    .filter(|(index, _)| of_plates.contains(&(index + 1)))
                {
                    wanted.channels[index] = new;
                }
            }
            Self::Renumber(choice) => {
                c3d.with_force(|c3d| {
                    c3d.transform(&Transform::new().first_frame([0, 1, 40, 65_530][choice % 4]))
                })?;
                wanted.shift_times(c3d.layout().frame_time(0) - layout.frame_time(0));
            }
            Self::ShiftEvents => {
                c3d.with_force(|c3d| c3d.transform(&Transform::new().shift_events(0.01)))?;
                if c3d.take_warnings().iter().any(|warning| warning.code() == Code::MeaningChanged)
                {
                    wanted.events = Meaning::of(c3d).events;
                } else {
                    wanted.events.iter_mut().for_each(|event| event.0 += 0.01);
                }
            }
            Self::Merge(form) => {
                let (mut other, (processor, storage)) =
                    (c3d.clone(), six_forms().nth(form % 6).unwrap());
                other.with_force(|other| {
                    other.transform(&Transform::new().add_prefix(format!("{fresh}:")))
                })?;
                other.convert(processor, storage)?;
                other.to_bytes()?;
                c3d.merge(&other)?;
                let mut added = Meaning::of(&other);
                // Both files have the same unit, and the merged file spells it as the first does.
                added
                    .points
                    .iter_mut()
                    .zip(&wanted.points)
                    .for_each(|(new, old)| new.unit.clone_from(&old.unit));
                wanted.points.extend(added.points);
                wanted.channels.extend(added.channels);
                wanted.segments.extend(added.segments);
                wanted.plates.extend(added.plates);
                let said: Vec<_> =
                    c3d.take_warnings().iter().map(|warning| warning.code()).collect();
                assert!(!said.contains(&Code::MeaningChanged));
                let is_rounded = said.contains(&Code::ResidualRounded);
                return Ok(Allowed {
                    residuals: if is_rounded { c3d.layout().point_scale() } else { 0.0 },
                    ..Allowed::default()
                });
            }
            Self::Append => {
                c3d.append(&c3d.clone())?;
                let mut again = wanted.clone();
                again.events.retain(|event| {
                    layout
                        .frame_at(event.0)
                        .is_some_and(|frame| layout.frame_numbers().contains(&frame))
                });
                let is_there = |event: &(f64, String)| {
                    wanted.events.iter().any(|old| {
                        old.1 == event.1 && (old.0 - event.0 - layout.duration()).abs() < 1e-5
                    })
                };
                again.events.retain(|event| !is_there(event));
                wanted.append(again, layout.duration());
            }
            Self::Import => {
                #[cfg(all(feature = "csv", feature = "import"))]
                super::exports::check_import(c3d, wanted);
            }
            Self::Apply => {
                let mut source = c3d.parameters().clone();
                source.edit().set("LAB:ROOM", 4)?;
                c3d.apply(&Settings::from_parameters(&source))?;
            }
            Self::Anonymise => {
                let done = c3d.anonymise(&Anonymiser::new())?;
                let is_reported = |key: &str| {
                    done.changes().iter().any(|change| change.to_uppercase().starts_with(key))
                };
                let after = Meaning::of(c3d);
                for (point, new) in wanted.points.iter_mut().zip(after.points) {
                    if is_reported("POINT:LABELS") {
                        point.label = new.label;
                    }
                    if is_reported("POINT:DESCRIPTIONS") {
                        point.description = new.description;
                    }
                }
                for (channel, new) in wanted.channels.iter_mut().zip(after.channels) {
                    if is_reported("ANALOG:LABELS") {
                        channel.label = new.label;
                    }
                    if is_reported("ANALOG:DESCRIPTIONS") {
                        channel.description = new.description;
                    }
                }
                if is_reported("ROTATION:LABELS") {
                    for (segment, new) in wanted.segments.iter_mut().zip(after.segments) {
                        segment.0 = new.0;
                    }
                }
                wanted.vendors.retain(|key, _| {
                    !is_reported(key)
                        && !is_reported(&format!("{}: ", key.split(':').next().unwrap()))
                });
            }
            Self::Repair => drop(c3d.repair()?),
            Self::Rebuild(skipped) => {
                // `from_parameters` knows nothing of the header. Skip a file whose parameters do
                // not tell everything: a damaged one, or one with header events or a frame 0.
                if !c3d.diagnostics().is_empty()
                    || c3d.header().unwrap().events().next().is_some()
                    || first == 0
                {
                    return Ok(Allowed::default());
                }
                let samples = c3d.select().frames(first + (skipped % frames) as u32..).read()?;
                let mut rebuilt = Builder::from_parameters(c3d.parameters()).build(&samples)?;
                assert_eq!(rebuilt.take_warnings(), []);
                *c3d = reopened(&rebuilt);
                wanted.keep_frames(skipped % frames, frames - skipped % frames);
                wanted.give_markers_a_unit();
            }
            Self::RebuildAtAnotherRate(choice) => rebuild_at_another_rate(c3d, wanted, choice)?,
            Self::Export => check_exports(c3d, wanted),
        }
        Ok(Allowed {
            positions: rounding.positions(),
            residuals: rounding.residuals(),
            channels: rounding.channels().into(),
        })
    }
}
