//! Any built trial reads back equal, and every way of reading it agrees.

use nom_c3d::{Arrays, Builder, C3d, Processor, Storage};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::config;
use crate::support::{assert_close, assert_same_samples, reopened, six_forms};

pub const SAMPLES_PER_FRAME: usize = 3;

#[derive(Clone, Debug)]
pub struct Trial {
    pub first_frame: u32,
    pub frames: usize,
    /// Points, channels and segments.
    pub counts: [usize; 3],
    pub positions: Vec<[f32; 3]>,
    residuals: Vec<f32>,
    cameras: Vec<u8>,
    pub analog: Vec<f32>,
    rotations: Vec<[[f32; 4]; 4]>,
}

pub fn forms() -> impl Strategy<Value = (Processor, Storage)> {
    select(six_forms().collect::<Vec<_>>())
}

pub fn trials() -> impl Strategy<Value = Trial> {
    let first_frames = prop_oneof![0..3u32, 65530..65540u32, Just(1_000_000)];
    let shapes = (
        first_frames,
        1..9usize,
        [1..5usize, 0..4usize, 0..3usize],
        select(vec![0.01f32, 10.0, 3e5]),
    );
    shapes.prop_flat_map(|(first_frame, frames, counts, reach)| {
        let seen = [-2000f32..2000.0, -2000f32..2000.0, 0f32..2000.0];
        let position = prop_oneof![4 => seen, 1 => Just([f32::NAN; 3])];
        let pose = prop::array::uniform4(prop::array::uniform4(-9f32..9.0));
        let matrix = prop_oneof![4 => pose, 1 => Just([[f32::NAN; 4]; 4])];
        let points = vec((position, 0f32..25.0, 0..128u8), frames * counts[0]);
        (
            points,
            vec(-reach..reach, frames * SAMPLES_PER_FRAME * counts[1]),
            vec(matrix, frames * 2 * counts[2]),
        )
            .prop_map(move |(points, analog, rotations)| {
                let (positions, residuals, cameras) = points.into_iter().collect();
                Trial {
                    first_frame,
                    frames,
                    counts,
                    positions,
                    residuals,
                    cameras,
                    analog,
                    rotations,
                }
            })
    })
}

impl Trial {
    fn builder(&self, (processor, storage): (Processor, Storage)) -> Builder {
        let labels =
            |stem: &'static str, count| (0..count).map(move |index| format!("{stem}{index}"));
        Builder::new(50.0)
            .format(processor, storage)
            .first_frame(self.first_frame)
            .points(labels("P", self.counts[0]))
            .channels(50.0 * SAMPLES_PER_FRAME as f32, labels("C", self.counts[1]))
            .rotations(100.0, labels("S", self.counts[2]))
    }

    pub fn build(&self, form: (Processor, Storage)) -> C3d<'static> {
        let arrays =
            Arrays::new().points(&self.positions).residuals(&self.residuals).cameras(&self.cameras);
        reopened(
            &self
                .builder(form)
                .build(arrays.analog(&self.analog).rotations(&self.rotations))
                .unwrap(),
        )
    }

    /// The same frames again and again, until they fill many blocks.
    fn repeated(&self, times: usize) -> Self {
        let (positions, residuals, cameras) = (
            self.positions.repeat(times),
            self.residuals.repeat(times),
            self.cameras.repeat(times),
        );
        Self {
            frames: self.frames * times,
            positions,
            residuals,
            cameras,
            analog: self.analog.repeat(times),
            rotations: self.rotations.repeat(times),
            ..*self
        }
    }
}

proptest! {
    #![proptest_config(config("proptest-regressions/trials.txt"))]

    #[test]
    fn a_built_trial_reads_back_in_all_six_forms(trial in trials()) {
        for form @ (_, storage) in six_forms() {
            let c3d = trial.build(form);
            let (layout, samples) = (c3d.layout(), c3d.read().unwrap());
            prop_assert_eq!(
                (layout.processor(), layout.storage(), layout.frames(), layout.first_frame()),
                (form.0, storage, trial.frames, trial.first_frame)
            );
            let half_step =
                |step: f32| if storage == Storage::Integer { 0.505 * step } else { 0.0 };
            assert_close(
                samples.points().positions().as_flattened(),
                trial.positions.as_flattened(),
                half_step(layout.point_scale()),
            );
            for (index, (residual, cameras)) in samples
                .points()
                .residuals()
                .zip(samples.points().camera_masks())
                .enumerate()
                .filter(|(_, (residual, _))| !residual.is_nan())
            {
                // A residual is rounded to the float file's 0.1, then to this scale, and never to
                // 0.
                let most = if storage == Storage::Integer {
                    127.0 * layout.point_scale()
                } else {
                    f32::MAX
                };
                prop_assert!(
                    (residual - trial.residuals[index].min(most)).abs()
                        <= 0.1001 + 2.0 * half_step(layout.point_scale())
                );
                prop_assert_eq!(cameras, trial.cameras[index]);
            }
            for (channel, step) in
                c3d.get::<Vec<f32>>("ANALOG:SCALE").unwrap().into_iter().enumerate()
            {
                let given: Vec<_> =
                    trial.analog.iter().copied().skip(channel).step_by(trial.counts[1]).collect();
                assert_close(
                    &samples.analog().channel(channel).unwrap().collect::<Vec<_>>(),
                    &given,
                    half_step(step),
                );
            }
            assert_close(
                samples.rotations().matrices().as_flattened().as_flattened(),
                trial.rotations.as_flattened().as_flattened(),
                0.0,
            );
            let findings = c3d.check().unwrap();
            prop_assert_eq!(findings.len(), usize::from(trial.first_frame == 0), "{:?}", findings);
        }
    }

    #[test]
    fn a_change_of_processor_and_back_gives_the_same_bytes(
        trial in trials(),
        (from, storage) in forms(),
        (to, _) in forms(),
    ) {
        // A gap in the rotations is spelt with NaN, which DEC cannot bring back.
        let whole = Trial {
            rotations: trial
                .rotations
                .iter()
                .map(|matrix| matrix.map(|row| row.map(|cell| cell.max(-9.0))))
                .collect(),
            ..trial
        };
        let original = whole.build((from, storage));
        let mut c3d = original.clone();
        c3d.convert(to, storage).unwrap();
        let mut c3d = reopened(&c3d);
        assert_same_samples(&c3d.read().unwrap(), &original.read().unwrap());
        c3d.convert(from, storage).unwrap();
        prop_assert!(c3d.to_bytes().unwrap() == original.to_bytes().unwrap());
    }

    #[test]
    fn streamed_selected_and_whole_reads_agree(
        trial in trials(),
        form in forms(),
        times in 1..900usize,
        ends: [Index; 2],
        picks in vec(any::<Index>(), 0..4),
    ) {
        let trial = trial.repeated(times);
        let c3d = trial.build(form);
        let whole = c3d.read().unwrap();
        let (from, to) = (
            ends[0].index(trial.frames).min(ends[1].index(trial.frames)),
            ends[0].index(trial.frames).max(ends[1].index(trial.frames)),
        );
        let chosen = trial.counts.map(|count| {
            picks.iter().filter(|_| count > 0).map(|pick| pick.index(count)).collect::<Vec<_>>()
        });
        let numbers = trial.first_frame + from as u32..=trial.first_frame + to as u32;
        let selection = c3d
            .select()
            .frames(numbers.clone())
            .points(chosen[0].iter().map(|point| format!("p{point}")))
            .channels(chosen[1].clone())
            .rotations(chosen[2].clone());

        let (selected, mut stream) = (selection.read().unwrap(), selection.stream().unwrap());
        prop_assert_eq!(selected.layout().frame_numbers(), numbers.clone());
        for (of_whole, of_selected) in whole.frames().skip(from).zip(selected.frames()) {
            for frame in [of_selected, stream.next_frame().unwrap().unwrap()] {
                prop_assert_eq!(
                    (frame.number(), frame.time()),
                    (of_whole.number(), of_whole.time())
                );
                assert_close(
                    frame.positions().as_flattened(),
                    columns(of_whole.positions(), trial.counts[0], &chosen[0]).as_flattened(),
                    0.0,
                );
                assert_close(
                    frame.analog(),
                    &columns(of_whole.analog(), trial.counts[1], &chosen[1]),
                    0.0,
                );
                let matrices = columns(of_whole.rotations(), trial.counts[2], &chosen[2]);
                assert_close(
                    frame.rotations().as_flattened().as_flattened(),
                    matrices.as_flattened().as_flattened(),
                    0.0,
                );
                prop_assert_eq!(
                    frame.residual(0),
                    chosen[0].first().and_then(|&point| of_whole.residual(point))
                );
            }
        }
        prop_assert!(stream.next_frame().unwrap().is_none());

        stream.seek(*numbers.start()).unwrap();
        let mut blocks = Vec::new();
        while let Some(block) = stream.next_block().unwrap() {
            blocks.extend_from_slice(block.points().positions());
        }
        assert_close(blocks.as_flattened(), selected.points().positions().as_flattened(), 0.0);
    }
}

fn columns<T: Copy>(rows: &[T], count: usize, chosen: &[usize]) -> Vec<T> {
    rows.chunks(count.max(1)).flat_map(|row| chosen.iter().map(|&column| row[column])).collect()
}
