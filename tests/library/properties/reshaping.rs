//! Any sequence of reshaping agrees with plain lists of columns.

use nom_c3d::C3d;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::config;
use super::trials::{SAMPLES_PER_FRAME, forms, trials};
use crate::support::{assert_close, assert_no_errors, reopened};

#[derive(Clone, Debug)]
enum Step {
    Crop(Index, Index),
    /// The flag chooses channels over points.
    Add(bool),
    Remove(bool, Index),
    Rename(bool, Index),
    Overwrite(bool, Index),
    Reopen,
}

fn steps() -> impl Strategy<Value = Step> {
    (0..6, any::<bool>(), any::<Index>(), any::<Index>()).prop_map(
        |(step, analog, a, b)| match step {
            0 => Step::Crop(a, b),
            1 => Step::Add(analog),
            2 => Step::Remove(analog, a),
            3 => Step::Rename(analog, a),
            4 => Step::Overwrite(analog, a),
            _ => Step::Reopen,
        },
    )
}

struct Column {
    label: String,
    /// Three numbers a frame, for a point and for a channel alike.
    values: Vec<f32>,
    /// 0 while the column has its first stored bits.
    tolerance: f32,
}

fn columns_of(c3d: &C3d<'_>) -> [Vec<Column>; 2] {
    let samples = c3d.read().unwrap();
    let column = |label: &str, values| Column { label: label.into(), values, tolerance: 0.0 };
    let (points, analog) = (samples.points(), samples.analog());
    [
        points
            .info()
            .iter()
            .map(|point| {
                column(point.label(), points.trajectory(point.label()).unwrap().flatten().collect())
            })
            .collect(),
        analog
            .info()
            .iter()
            .map(|channel| {
                column(channel.label(), analog.channel(channel.label()).unwrap().collect())
            })
            .collect(),
    ]
}

proptest! {
    #![proptest_config(config("proptest-regressions/reshaping.txt"))]

    #[test]
    fn reshaping_agrees_with_lists_of_columns(
        trial in trials(),
        form in forms(),
        steps in vec(steps(), 1..10),
    ) {
        let mut c3d = trial.build(form);
        let (mut model, mut first, mut frames) =
            (columns_of(&c3d), trial.first_frame, trial.frames);
        let (mut matrices, per_frame) =
            (c3d.read().unwrap().rotations().matrices().to_vec(), 2 * trial.counts[2]);
        for (number, step) in steps.into_iter().enumerate() {
            let label = format!("NEW{number}");
            let values: Vec<_> = (0..frames * SAMPLES_PER_FRAME)
                .map(|index| (index + number) as f32 * 0.137)
                .collect();
            match step {
                Step::Crop(a, b) => {
                    let (from, to) = (
                        a.index(frames).min(b.index(frames)),
                        a.index(frames).max(b.index(frames)),
                    );
                    c3d.crop(first + from as u32..=first + to as u32).unwrap();
                    model.iter_mut().flatten().for_each(|column| {
                        column.values = column.values[3 * from..3 * (to + 1)].into()
                    });
                    matrices = matrices[per_frame * from..per_frame * (to + 1)].into();
                    (first, frames) = (first + from as u32, to + 1 - from);
                }
                Step::Add(analog) => {
                    let rounding = if analog {
                        c3d.add_channel(&*label, &values)
                    } else {
                        c3d.add_point(&*label, values.as_chunks().0)
                    }
                    .unwrap();
                    let tolerance =
                        rounding.channels().iter().sum::<f32>() + rounding.positions() + 1e-5;
                    model[usize::from(analog)].push(Column { label, values, tolerance });
                }
                Step::Remove(analog, _) | Step::Rename(analog, _) | Step::Overwrite(analog, _)
                    if model[usize::from(analog)].is_empty() => {}
                Step::Remove(analog, at) => {
                    let columns = &mut model[usize::from(analog)];
                    let gone = [columns.remove(at.index(columns.len())).label];
                    if analog { c3d.remove_channels(gone) } else { c3d.remove_points(gone) }
                        .unwrap();
                }
                Step::Rename(analog, at) => {
                    let old = std::mem::replace(
                        &mut at.get_mut(&mut model[usize::from(analog)]).label,
                        label.clone(),
                    );
                    if analog {
                        c3d.rename_channel(old, &label)
                    } else {
                        c3d.rename_point(old, &label)
                    }
                    .unwrap();
                }
                Step::Overwrite(analog, at) => {
                    let column = at.get_mut(&mut model[usize::from(analog)]);
                    let rounding = if analog {
                        c3d.overwrite_channel(&column.label, &values)
                    } else {
                        c3d.overwrite_point(&column.label, values.as_chunks().0)
                    }
                    .unwrap();
                    (column.values, column.tolerance) = (
                        values,
                        rounding.channels().iter().sum::<f32>() + rounding.positions() + 1e-5,
                    );
                }
                Step::Reopen => c3d = reopened(&c3d),
            }
        }

        for c3d in [reopened(&c3d), c3d] {
            assert_no_errors(&c3d);
            prop_assert_eq!((c3d.layout().first_frame(), c3d.layout().frames()), (first, frames));
            for (found, wanted) in columns_of(&c3d).iter().zip(&model) {
                prop_assert!(
                    found
                        .iter()
                        .map(|column| &column.label)
                        .eq(wanted.iter().map(|column| &column.label))
                );
                found.iter().zip(wanted).for_each(|(found, wanted)| {
                    assert_close(&found.values, &wanted.values, wanted.tolerance)
                });
            }
            assert_close(
                c3d.read().unwrap().rotations().matrices().as_flattened().as_flattened(),
                matrices.as_flattened().as_flattened(),
                0.0,
            );
        }
    }
}
