use nom_c3d::{C3d, Code, ErrorKind, Processor, Storage};

use crate::support::{assert_close, assert_same_samples, codes, reopened, six_forms};
use crate::{for_each_file, open};

fn has_nan_in_a_channel(c3d: &C3d<'_>) -> bool {
    c3d.read().unwrap().analog().values().iter().any(|value| value.is_nan())
}

#[test]
#[ignore = "needs the corpus"]
fn one_trial_converts_to_its_five_published_twins() {
    for ((processor, storage), twin) in six_forms().zip(["pi", "pr", "vi", "vr", "si", "sr"]) {
        let mut c3d = open("c3d.org/sample_01/Eb015pi.c3d");
        c3d.convert(processor, storage).unwrap();
        let (converted, twin) =
            (reopened(&c3d), open(&format!("c3d.org/sample_01/Eb015{twin}.c3d")));
        assert_eq!(converted.layout(), twin.layout());
        let (found, wanted) = (converted.read().unwrap(), twin.read().unwrap());
        assert_close(
            found.points().positions().as_flattened(),
            wanted.points().positions().as_flattened(),
            0.0,
        );
        assert_close(found.analog().values(), wanted.analog().values(), 0.0);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_change_of_processor_keeps_every_value() {
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let (layout, found) = (original.layout(), codes(&original));
        for processor in Processor::ALL {
            let mut c3d = original.clone();
            c3d.convert(processor, layout.storage()).unwrap();
            if processor == Processor::Dec
                && (found.contains(&Code::ResidualUnknown) || has_nan_in_a_channel(&original))
            {
                assert_eq!(c3d.to_bytes().unwrap_err().kind(), ErrorKind::Limit);
                continue;
            }
            let mut c3d = reopened(&c3d);
            assert_eq!(original.diff(&c3d, 0.0).unwrap(), []);
            assert_same_samples(&c3d.read().unwrap(), &original.read().unwrap());

            // DEC has one zero and no NaN, so only the IEEE processors can give every bit back.
            let is_ieee = processor != Processor::Dec && layout.processor() != Processor::Dec;
            if is_ieee && original.diagnostics().is_empty() {
                c3d.convert(layout.processor(), layout.storage()).unwrap();
                assert!(c3d.to_bytes().unwrap() == bytes);
            }
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn a_change_of_storage_stays_within_the_error_that_it_reports() {
    for_each_file(|bytes, _| {
        let mut c3d = C3d::from_bytes(bytes).unwrap();
        let (layout, before) = (c3d.layout(), c3d.read().unwrap());
        let other =
            if layout.storage() == Storage::Float { Storage::Integer } else { Storage::Float };
        if has_nan_in_a_channel(&c3d) {
            return assert_eq!(
                c3d.convert(layout.processor(), other).unwrap_err().kind(),
                ErrorKind::Limit
            );
        }
        let rounding = c3d.convert(layout.processor(), other).unwrap();
        let after = reopened(&c3d).read().unwrap();
        let step = after.layout().point_scale();
        assert!(rounding.positions() <= 0.5001 * step);
        assert_close(
            after.points().positions().as_flattened(),
            before.points().positions().as_flattened(),
            rounding.positions() + 0.01 * step,
        );
        let [found, wanted] =
            [&after, &before].map(|samples| samples.points().residuals().collect::<Vec<_>>());
        assert_close(&found, &wanted, rounding.residuals());
        assert!(after.points().camera_masks().eq(before.points().camera_masks()));
        for channel in 0..layout.analog_channels() {
            let [found, wanted] = [&after, &before]
                .map(|samples| samples.analog().channel(channel).unwrap().collect::<Vec<_>>());
            let (reach, error) = (
                wanted.iter().fold(0f32, |reach, value| reach.max(value.abs())),
                rounding.channels().get(channel).map_or(0.0, |&error| error),
            );
            assert!(error <= reach / 60000.0);
            assert_close(&found, &wanted, error + reach * 3e-7);
        }
    });
}

#[test]
#[ignore = "needs the corpus"]
fn a_crop_keeps_its_frames_and_their_events() {
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let (first, frames) = (original.layout().first_frame(), original.layout().frames() as u32);
        let kept = first + frames / 3..=first + 2 * frames / 3;
        let mut cropped = original.clone();
        cropped.crop(kept.clone()).unwrap();
        let cropped = reopened(&cropped);
        assert_eq!(cropped.layout().frame_numbers(), kept);
        assert_same_samples(
            &cropped.read().unwrap(),
            &original.select().frames(kept.clone()).read().unwrap(),
        );
        assert!(!codes(&cropped).contains(&Code::FrameCount));
        let events = |c3d: &C3d<'_>| {
            c3d.events()
                .iter()
                .map(|event| (event.frame().unwrap(), event.label().to_owned()))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            events(&cropped),
            Vec::from_iter(events(&original).into_iter().filter(|(frame, _)| kept.contains(frame)
                || !original.layout().frame_numbers().contains(frame)))
        );
    });
}

#[test]
#[ignore = "needs the corpus"]
fn adding_and_removing_columns_leaves_the_others() {
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let (layout, mut c3d) = (original.layout(), original.clone());
        let ramp: Vec<_> = (0..layout.frames() * layout.analog_per_frame().max(1))
            .map(|index| (index % 7) as f32 - 3.0)
            .collect();
        c3d.add_point("ADDED", &vec![[0.0; 3]; layout.frames()]).unwrap();
        c3d.add_channel("ADDED", &ramp).unwrap();
        let mut c3d = reopened(&c3d);
        assert_close(
            c3d.select().channels(["ADDED"]).read().unwrap().analog().values(),
            &ramp,
            1e-3,
        );
        c3d.remove_points(["ADDED"]).unwrap();
        c3d.remove_channels(["ADDED"]).unwrap();
        let c3d = reopened(&c3d);
        assert_same_samples(&c3d.read().unwrap(), &original.read().unwrap());
        assert_eq!((c3d.points(), c3d.channels()), (original.points(), original.channels()));
    });
}
