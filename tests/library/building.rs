//! New files.

use nom_c3d::ErrorKind::{Invalid, Limit};
use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::parameters::Known;
use nom_c3d::{Arrays, Builder, C3d, Processor, Storage};

use crate::assert_refused;
use crate::support::{assert_same_samples, reopened, sample, six_forms};

#[test]
fn required_parameters_are_written_described_and_locked() {
    let c3d = reopened(
        &Builder::new(60.0)
            .channels(120.0, ["EMG"])
            .build(Arrays::new().analog(&[1.0, 2.0]))
            .unwrap(),
    );
    assert_eq!(c3d.check().unwrap(), []);
    assert_eq!(
        (c3d.get::<u8>("FORCE_PLATFORM:USED").unwrap(), c3d.get::<String>("POINT:UNITS").unwrap()),
        (0, "mm".into())
    );
    assert_eq!(c3d.parameters().section().header().reserved(), [0x01, 0x50]);
    for parameter in c3d.parameters().iter() {
        let known = Known::find(&parameter.key()).unwrap();
        assert_eq!(
            (&*parameter.description(), parameter.is_locked(), parameter.element_type()),
            (known.description(), known.is_locked(), known.element_type())
        );
    }
}

#[test]
fn many_labels_and_kinds_come_back() {
    let mut points: Vec<_> =
        (0..600).map(|index| PointInfo::new(format!("P{index}")).with_unit("m")).collect();
    points[400] = PointInfo::new("Knee")
        .with_kind(PointKind::Angle)
        .with_unit("deg")
        .with_description("Flexion");
    let builder = Builder::new(60.0)
        .points(points.clone())
        .channels(60.0, (0..300).map(|index| format!("C{index}")));
    let c3d = reopened(
        &builder
            .format(Processor::Dec, Storage::Integer)
            .build(Arrays::new().points(&[[0.5; 3]; 600]).analog(&[0.25; 300]))
            .unwrap(),
    );
    assert_eq!(
        (c3d.points(), c3d.channels()[299].label(), c3d.read().unwrap().analog().values()[299]),
        (points, "C299", 0.25)
    );
    assert_eq!(c3d.check().unwrap(), []);
}

#[test]
fn a_streamed_file_equals_a_built_one_beyond_65535_frames() {
    let (folder, positions) =
        (tempfile::tempdir().unwrap(), Vec::from_iter((0..70_000).map(|frame| [frame as f32; 3])));
    let path = folder.path().join("long.c3d");
    for (processor, storage) in six_forms() {
        let builder = Builder::new(100.0).points(["A"]).format(processor, storage);
        let mut writer = builder.create(&path).unwrap();
        positions.chunks(999).for_each(|some| writer.append(Arrays::new().points(some)).unwrap());
        assert_refused(writer.append(Arrays::new().analog(&[1.0])), Invalid, "long.c3d");
        writer.finish().unwrap();
        assert!(
            std::fs::read(&path).unwrap()
                == builder.build(Arrays::new().points(&positions)).unwrap().to_bytes().unwrap()
        );
    }
    let c3d = C3d::open(&path).unwrap();
    assert_eq!(
        (
            c3d.layout().frames(),
            c3d.header().unwrap().last_frame(),
            c3d.get::<u32>("POINT:FRAMES").unwrap()
        ),
        (70_000, 65535, 65535)
    );
    assert_eq!(
        (
            c3d.get::<u32>("POINT:LONG_FRAMES").unwrap(),
            c3d.get::<[u32; 2]>("TRIAL:ACTUAL_END_FIELD").unwrap()
        ),
        (70_000, [4464, 1])
    );
    assert_eq!(c3d.check().unwrap(), []);

    drop(Builder::new(100.0).create(folder.path().join("unfinished.c3d")).unwrap());
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn another_files_parameters_and_samples_make_the_same_file() {
    let (original, samples) = (sample(), sample().read().unwrap());
    let rebuilt =
        reopened(&Builder::from_parameters(original.parameters()).build(&samples).unwrap());
    assert_same_samples(&rebuilt.read().unwrap(), &samples);
    assert_eq!(original.diff(&rebuilt, 0.0).unwrap(), []);
    assert_refused(
        Builder::from_parameters(original.parameters()).channels(500.0, ["A"]).build(Arrays::new()),
        Invalid,
        "force plate 1 uses channel 2",
    );
}

#[test]
fn input_that_disagrees_with_itself_is_refused() {
    let (builder, one) = (Builder::new(100.0).points(["A", "B"]), [[0.0; 3]; 2]);
    assert_refused(
        builder.build(Arrays::new().points(&[[0.0; 3]; 3])),
        Invalid,
        "3 positions are no whole number of frames",
    );
    assert_refused(
        builder.clone().channels(250.0, ["C"]).build(Arrays::new()),
        Invalid,
        "not a whole multiple",
    );
    assert_refused(
        builder.clone().channels(200.0, ["C"]).build(Arrays::new().points(&one).analog(&[0.0; 4])),
        Invalid,
        "positions make 1 frames, but the analog values make 2",
    );
    assert_refused(
        builder.build(Arrays::new().points(&one).residuals(&[1.0])),
        Invalid,
        "1 residuals",
    );
    assert_refused(
        builder.build(Arrays::new().points(&one).residuals(&[1.0, 99.0])),
        Limit,
        "frame 1, point #1",
    );
    assert_refused(
        builder.build(Arrays::new().points(&one).cameras(&[128, 0])),
        Limit,
        "at most 7",
    );
    assert_refused(builder.clone().rate(0.0).build(Arrays::new()), Invalid, "above 0");
    assert_refused(
        builder
            .points([PointInfo::new("A").with_unit("mm"), PointInfo::new("B").with_unit("m")])
            .build(Arrays::new()),
        Invalid,
        "POINT:UNITS",
    );
}

#[test]
fn a_file_that_is_built_like_another_has_its_residuals_and_true_counts() {
    use crate::support::raw::{self, POINT, Raw};

    let mut model = crate::support::sample();
    let positions = model.read().unwrap().points().positions().to_vec();
    let residuals = vec![0.7; positions.len()];
    let cameras = vec![5; positions.len()];
    model
        .overwrite(Arrays::new().points(&positions).residuals(&residuals).cameras(&cameras))
        .unwrap();
    let samples = model.read().unwrap();
    let built = Builder::like(&model).residual_step(0.05).build(&samples).unwrap();
    assert_eq!(built.layout().point_scale().abs(), 0.05);
    let again = built.read().unwrap();
    assert!((again.points().residuals().next().unwrap() - 0.7).abs() < 1e-6);
    assert_eq!(again.points().camera_masks().next(), Some(5));

    let lacking = Raw::new(3, 2, 1, -0.5)
        .without(POINT, "USED")
        .without(POINT, "RATE")
        .without(POINT, "SCALE")
        .without(raw::ANALOG, "USED")
        .without(raw::ANALOG, "RATE")
        .open();
    let samples = lacking.read().unwrap();
    assert_eq!(Builder::like(&lacking).build(&samples).unwrap().layout(), lacking.layout());
}

#[test]
fn a_files_parameters_give_their_processor_and_residual_step() {
    let mut model = crate::support::sample();
    model.convert(Processor::Mips, Storage::Integer).unwrap();
    let samples = model.read().unwrap();
    let built = Builder::from_parameters(model.parameters()).build(&samples).unwrap().layout();
    assert_eq!(
        (built.processor(), built.point_scale().abs()),
        (Processor::Mips, model.layout().point_scale().abs())
    );
}
