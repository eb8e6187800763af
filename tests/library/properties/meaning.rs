//! Any run of operations keeps a trial's meaning, except for what was asked or reported, and adds no
//! error that `check` finds.

use nom_c3d::data::{PointInfo, PointKind};
use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::Data;
use nom_c3d::trial::Event;
use nom_c3d::{Arrays, Builder, C3d, Processor, Storage};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::config;
use super::trials::forms;
use crate::support::operations::Operation;
use crate::support::raw::{self, reals, words};
use crate::support::{reopened, sample};

const FRAMES: usize = 12;

/// A step on the sample's plate, with residuals, an angle, a segment, locks and events, some of
/// which are in the header on the user guide's clock.
fn trial(first_frame: u32, (processor, storage): (Processor, Storage)) -> C3d<'static> {
    let (sample, start) = (sample(), f64::from(first_frame.max(1) - 1) / 100.0);
    let step = sample.select().frames(90..90 + FRAMES as u32).read().unwrap();
    let residuals: Vec<_> = (0..7 * FRAMES).map(|index| (index % 9) as f32 * 0.3).collect();
    let cameras: Vec<_> = (0..7 * FRAMES).map(|index| (index % 128) as u8).collect();
    let pose = [
        [0.0, -1.0, 0.0, 10.0],
        [1.0, 0.0, 0.0, 20.0],
        [0.0, 0.0, 1.0, 900.0],
        [0.0, 0.0, 0.0, 1.0],
    ];
    let (poses, mut points) = ([pose; FRAMES], sample.points());
    points[4] = PointInfo::new("Knee").with_kind(PointKind::Angle).with_unit("deg");
    let arrays = Arrays::new().points(step.points().positions()).analog(step.analog().values());
    let mut c3d = Builder::from_parameters(sample.parameters())
        .first_frame(first_frame)
        .points(points)
        .rotations(100.0, ["Pelvis"])
        .events([Event::new(start + 0.02, "Early"), Event::new(start + 0.09, "Late")])
        .build(arrays.residuals(&residuals).cameras(&cameras).rotations(&poses))
        .unwrap();
    c3d.edit().lock("SUBJECT:MASS").unwrap();

    let mut bytes = c3d.to_bytes().unwrap();
    bytes[300..302].copy_from_slice(&words(&[2]));
    bytes[304..312].copy_from_slice(&reals(&[0.01, 0.1]));
    bytes[396..404].copy_from_slice(b"RHS LTO ");
    let mut c3d = raw::open(bytes);
    c3d.convert(processor, storage).unwrap();
    reopened(&c3d)
}

/// Ways in which real writers describe their channels.
#[derive(Clone, Copy, Debug)]
enum Channels {
    Plain,
    Unsigned,
    /// An offset of -32768, which a float file means as +32768 whatever its `ANALOG:FORMAT` says.
    MidpointOffset,
    /// There are none, and `ANALOG:SCALE` is a placeholder of the wrong type.
    Placeholders,
}

impl Channels {
    const ALL: &[Self] = &[Self::Plain, Self::Unsigned, Self::MidpointOffset, Self::Placeholders];

    fn given_to(self, mut c3d: C3d<'static>) -> nom_c3d::Result<C3d<'static>> {
        match self {
            Self::Plain => {}
            Self::Unsigned => {
                c3d.edit().force().set("ANALOG:FORMAT", "UNSIGNED")?;
                c3d.edit().set_item("ANALOG:OFFSET", "EMG", 32768)?;
            }
            Self::MidpointOffset => {
                c3d.edit().force().set("ANALOG:FORMAT", "SIGNED")?;
                c3d.edit().set_item("ANALOG:OFFSET", "EMG", -32768)?;
            }
            Self::Placeholders => {
                c3d.edit().set("FORCE_PLATFORM:USED", 0)?;
                c3d.remove_channels(0..7)?;
                c3d.edit().set("ANALOG:SCALE", Data::numbers([0]).with_type(ElementType::Int))?;
            }
        }
        Ok(reopened(&c3d))
    }
}

fn operations() -> impl Strategy<Value = Operation> {
    (0..60usize, 0..60usize).prop_flat_map(|(a, b)| select(Operation::all(a, b)))
}

proptest! {
    #![proptest_config(config("proptest-regressions/meaning.txt"))]

    #[test]
    fn operations_keep_the_meaning(
        first_frame in select(vec![0, 1, 5, 501, 70_000]),
        form in forms(),
        channels in select(Channels::ALL),
        operations in vec(operations(), 1..5),
    ) {
        let mut c3d = channels.given_to(trial(first_frame, form)).unwrap();
        for operation in operations {
            operation.check(&mut c3d);
        }
    }
}

#[test]
fn every_operation_is_done_on_such_a_trial() {
    for operation in Operation::all(6, 3) {
        assert!(operation.check(&mut trial(501, Default::default())), "{operation:?}");
    }
}

#[test]
fn every_operation_suits_each_way_to_describe_channels() {
    for channels in Channels::ALL {
        for storage in [Storage::Integer, Storage::Float] {
            let c3d = channels.given_to(trial(1, (Processor::Intel, storage))).unwrap();
            let mut done = 0;
            for operation in Operation::all(13, 3) {
                println!("{channels:?}, {storage:?}, {operation:?}");
                done += usize::from(operation.check(&mut c3d.clone()));
            }
            assert!(done >= 20, "{channels:?}, {storage:?}: {done}");
        }
    }
}
