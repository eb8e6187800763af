//! A known force at a known point of a turned and shifted plate, with channels derived by statics.

use nom_c3d::ErrorKind::{Damaged, Unsupported};
use nom_c3d::data::PointInfo;
use nom_c3d::parameters::Array;
use nom_c3d::trial::Reaction;
use nom_c3d::{Arrays, Builder, C3d, Code};

use crate::assert_refused;
use crate::support::{assert_close, codes, reopened, sample};

type Vector = [f64; 3];

/// In the plate's axes, in millimetres from the centre of its surface.
const FORCE: Vector = [30.0, -50.0, -700.0];
const POINT: Vector = [80.0, -120.0, 0.0];
const FREE_MOMENT: f64 = 2500.0;
const CENTRE: Vector = [1000.0, 500.0, 20.0];
/// The plate's axes in the lab: turned, with z down.
const AXES: [Vector; 3] = [[0.6, 0.8, 0.0], [0.8, -0.6, 0.0], [0.0, 0.0, -1.0]];

fn in_lab(local: Vector, from: Vector) -> Vector {
    std::array::from_fn(|lab| {
        from[lab] + (0..3).map(|axis| local[axis] * AXES[axis][lab]).sum::<f64>()
    })
}

/// The moment of the load about a place of the plate.
fn moment_about(place: Vector) -> Vector {
    let ([x, y, z], [fx, fy, fz]) = (std::array::from_fn(|axis| POINT[axis] - place[axis]), FORCE);
    [y * fz - z * fy, z * fx - x * fz, x * fy - y * fx + FREE_MOMENT]
}

/// One sample on one plate, in a file whose unit is `millimetres` long.
fn plate(
    kind: i16,
    origin: Vector,
    channels: &[f64],
    unit: &str,
    millimetres: f64,
) -> C3d<'static> {
    let analog: Vec<_> = channels.iter().map(|&value| value as f32).collect();
    let builder = Builder::new(1.0)
        .points([PointInfo::new("A").with_unit(unit)])
        .channels(1.0, (0..channels.len()).map(|channel| channel.to_string()));
    let mut c3d =
        reopened(&builder.build(Arrays::new().points(&[[0.0; 3]]).analog(&analog)).unwrap());
    let corners = [[200.0, 300.0], [-200.0, 300.0], [-200.0, -300.0], [200.0, -300.0]]
        .map(|[x, y]| in_lab([x, y, 0.0], CENTRE).map(|mm| mm / millimetres));
    let mut editor = c3d.edit();
    editor.set("FORCE_PLATFORM:USED", 1).unwrap();
    editor.set("FORCE_PLATFORM:TYPE", [kind]).unwrap();
    editor.set("FORCE_PLATFORM:CORNERS", corners.as_flattened()).unwrap();
    editor.set("FORCE_PLATFORM:ORIGIN", origin.map(|mm| mm / millimetres)).unwrap();
    editor
        .set(
            "FORCE_PLATFORM:CHANNEL",
            Array::new(&[channels.len(), 1], (1..=channels.len()).collect()).unwrap(),
        )
        .unwrap();
    c3d
}

fn reaction(c3d: &C3d<'_>) -> Reaction {
    c3d.force_plates().remove(0).unwrap().read(c3d.select()).unwrap()[0]
}

#[track_caller]
fn assert_vector(found: Vector, wanted: Vector, tolerance: f32) {
    assert_close(&found.map(|value| value as f32), &wanted.map(|value| value as f32), tolerance);
}

#[track_caller]
fn assert_known_load(c3d: &C3d<'_>, millimetres: f64) {
    let (reaction, in_millimetres) =
        (reaction(c3d), |vector: Vector| vector.map(|value| value * millimetres));
    assert_vector(reaction.force(), in_lab(FORCE, [0.0; 3]), 1e-3);
    assert_vector(
        in_millimetres(reaction.centre_of_pressure().unwrap()),
        in_lab(POINT, CENTRE),
        1e-3,
    );
    assert_vector(in_millimetres(reaction.free_moment().unwrap()), [0.0, 0.0, -FREE_MOMENT], 0.1);
    assert_vector(in_millimetres(reaction.moment()), in_lab(moment_about([0.0; 3]), [0.0; 3]), 0.1);
}

const UNITS: [(&str, f64); 2] = [("mm", 1.0), ("m", 1000.0)];
/// From the sensors' origin to the centre of the surface.
const ORIGIN: Vector = [3.0, -2.0, -40.0];

fn force_and_moment(millimetres: f64) -> Vec<f64> {
    [FORCE, moment_about(ORIGIN.map(|mm| -mm)).map(|moment| moment / millimetres)].concat()
}

/// The forces at Kistler's four sensors, which lie at (±a, ±b) and 45 below the surface.
fn kistler(a: f64, b: f64) -> [f64; 8] {
    let ([mx, my, mz], [fx, fy, fz]) = (moment_about([0.0, 0.0, 45.0]), FORCE);
    let vertical = |x: f64, y: f64| (fz + y * mx / b - x * my / a) / 4.0;
    let (along_x, along_y) = (mz / (4.0 * b), mz / (4.0 * a));
    [
        fx / 2.0 - along_x,
        fx / 2.0 + along_x,
        fy / 2.0 + along_y,
        fy / 2.0 - along_y,
        vertical(1.0, 1.0),
        vertical(-1.0, 1.0),
        vertical(-1.0, -1.0),
        vertical(1.0, -1.0),
    ]
}

#[test]
fn type_1_gives_the_load_back() {
    for (unit, mm) in UNITS {
        assert_known_load(
            &plate(
                1,
                ORIGIN,
                &[FORCE, [POINT[0] / mm, POINT[1] / mm, FREE_MOMENT / mm]].concat(),
                unit,
                mm,
            ),
            mm,
        );
    }
}

#[test]
fn type_2_gives_the_load_back_with_either_sign_of_origin() {
    for ((unit, mm), sign) in UNITS.into_iter().flat_map(|unit| [(unit, 1.0), (unit, -1.0)]) {
        let c3d = plate(2, ORIGIN.map(|mm| sign * mm), &force_and_moment(mm), unit, mm);
        assert_known_load(&c3d, mm);
        assert_eq!(codes(&c3d).contains(&Code::PlateOrigin), sign < 0.0);
    }
}

#[test]
fn type_3_gives_the_load_back_with_either_sign_of_depth() {
    for ((unit, mm), depth) in UNITS.into_iter().flat_map(|unit| [(unit, -45.0), (unit, 45.0)]) {
        assert_known_load(&plate(3, [120.0, 200.0, depth], &kistler(120.0, 200.0), unit, mm), mm);
    }
    let without_distances = reaction(&plate(3, [0.0; 3], &kistler(120.0, 200.0), "mm", 1.0));
    assert_eq!(
        (without_distances.force()[2].round(), without_distances.centre_of_pressure()),
        (700.0, None)
    );
}

#[test]
fn type_3_takes_off_its_polynomial() {
    let mut c3d = plate(3, [120.0, 200.0, -45.0], &kistler(120.0, 200.0), "mm", 1.0);
    let terms = [1e-15, 2e-11, 3e-7, 4e-12, 5e-7, 0.01, 6e-16, 7e-11, 8e-8, 9e-12, 1e-6, -0.02];
    c3d.edit().set("FORCE_PLATFORM:FPCOPPOLY", terms).unwrap();
    let error = |p: &[f64], a: f64, b: f64| {
        (p[0] * b.powi(4) + p[1] * b * b + p[2]) * a.powi(3)
            + (p[3] * b.powi(4) + p[4] * b * b + p[5]) * a
    };
    let [x, y, _] = POINT;
    assert_vector(
        reaction(&c3d).centre_of_pressure().unwrap(),
        in_lab([x - error(&terms, x, y), y - error(&terms[6..], y, x), 0.0], CENTRE),
        1e-3,
    );
}

#[test]
fn type_4_applies_its_matrix_in_column_order() {
    for (unit, mm) in UNITS {
        // Each output is twice its own voltage plus the next one's, so they solve from the last.
        let mut volts = force_and_moment(mm);
        (0..6).rev().for_each(|row| {
            volts[row] = (volts[row] - volts.get(row + 1).map_or(0.0, |next| next / 64.0)) / 2.0
        });
        let cell = |index: usize| {
            [2.0, 1.0 / 64.0].get((index / 6).wrapping_sub(index % 6)).copied().unwrap_or(0.0)
        };
        let mut c3d = plate(4, ORIGIN, &volts, unit, mm);
        assert_refused(c3d.force_plates().remove(0), nom_c3d::ErrorKind::NotFound, "CAL_MATRIX");
        c3d.edit()
            .set(
                "FORCE_PLATFORM:CAL_MATRIX",
                Array::new(&[6, 6, 1], (0..36).map(cell).collect()).unwrap(),
            )
            .unwrap();
        assert_known_load(&c3d, mm);
    }
}

#[test]
fn below_the_threshold_there_is_no_centre_of_pressure() {
    let c3d = plate(2, ORIGIN, &force_and_moment(1.0), "mm", 1.0);
    let at = |newtons| {
        c3d.force_plates().remove(0).unwrap().with_threshold(newtons).read(c3d.select()).unwrap()[0]
    };
    assert_eq!(
        [699.0, 701.0].map(|newtons| at(newtons).centre_of_pressure().is_some()),
        [true, false]
    );
    let unloaded = plate(2, ORIGIN, &[0.0; 6], "mm", 1.0);
    assert_eq!(
        unloaded
            .force_plates()
            .remove(0)
            .unwrap()
            .with_threshold(0.0)
            .reaction(&[0.0; 6])
            .free_moment(),
        None
    );
}

#[test]
fn the_baseline_comes_off_only_when_asked() {
    let mut c3d = sample();
    let drifted: Vec<_> =
        c3d.read().unwrap().analog().channel("Fz").unwrap().map(|force| force - 25.0).collect();
    c3d.overwrite_channel("Fz", &drifted).unwrap();
    let plate = c3d.force_plates().remove(0).unwrap();
    let levelled = plate.clone().without_baseline(c3d.select()).unwrap();
    assert_eq!(
        [plate, levelled].map(|plate| plate.read(c3d.select()).unwrap()[0].force()[2]),
        [25.0, 0.0]
    );

    c3d.edit().set("FORCE_PLATFORM:ZERO", [0, 0]).unwrap();
    assert_eq!(
        c3d.force_plates().remove(0).unwrap().without_baseline(c3d.select()).unwrap().diagnostics()
            [0]
        .code(),
        Code::PlateBaseline
    );
}

#[test]
fn a_plate_that_pulls_is_reported_and_can_be_reversed() {
    let c3d = plate(
        2,
        ORIGIN,
        &force_and_moment(1.0).iter().map(|value| -value).collect::<Vec<_>>(),
        "mm",
        1.0,
    );
    assert!(codes(&c3d).contains(&Code::PlateConvention));
    assert_vector(
        c3d.force_plates().remove(0).unwrap().reversed().read(c3d.select()).unwrap()[0].force(),
        in_lab(FORCE, [0.0; 3]),
        1e-3,
    );
}

#[test]
fn a_faulty_plate_is_an_error_of_its_own() {
    let mut c3d = sample();
    let corners: Vec<f32> = c3d.get("FORCE_PLATFORM:CORNERS").unwrap();
    let mut editor = c3d.edit();
    editor.set("FORCE_PLATFORM:USED", 5).unwrap();
    editor.set("FORCE_PLATFORM:TYPE", [2, 21, 2, 2]).unwrap();
    editor
        .set(
            "FORCE_PLATFORM:CHANNEL",
            [[1, 2, 3, 4, 5, 6], [1; 6], [1, 2, 3, 4, 5, 99], [1; 6]].concat(),
        )
        .unwrap();
    editor.set("FORCE_PLATFORM:CORNERS", [corners.repeat(3), vec![0.0; 12]].concat()).unwrap();
    let mut plates = c3d.force_plates().into_iter();
    assert_eq!(plates.next().unwrap().unwrap().centre(), [100.0, -100.0, 0.0]);
    assert_refused(
        plates.next().unwrap(),
        Unsupported,
        "force plate 2: FORCE_PLATFORM:TYPE: type 21",
    );
    assert_refused(plates.next().unwrap(), Damaged, "channel 99");
    assert_refused(plates.next().unwrap(), Damaged, "rectangle");
    assert_refused(plates.next().unwrap(), Damaged, "has no type");
}

/// Each signal is twice its own channel plus a 64th of the next, so they solve from the last.
fn with_matrix(kind: i16, origin: Vector, signals: &[f64], channels: usize) -> C3d<'static> {
    let mut volts = [signals, &vec![3.0; channels - signals.len()]].concat();
    (0..signals.len()).rev().for_each(|row| {
        volts[row] = (volts[row] - volts.get(row + 1).map_or(0.0, |next| next / 64.0)) / 2.0
    });
    let cell = |index: usize| {
        [2.0, 1.0 / 64.0]
            .get((index / signals.len()).wrapping_sub(index % signals.len()))
            .copied()
            .unwrap_or(0.0)
    };
    let matrix = Array::new(
        &[signals.len(), channels, 1],
        (0..signals.len() * channels).map(cell).collect(),
    );
    let mut c3d = plate(kind, origin, &volts, "mm", 1.0);
    c3d.edit().set("FORCE_PLATFORM:CAL_MATRIX", matrix.unwrap()).unwrap();
    c3d
}

fn one_of_each_type() -> [C3d<'static>; 7] {
    let paired @ [x12, x34, y14, y23, z1, z2, z3, z4] = kistler(120.0, 200.0);
    let separate = [x12 - 5.0, y14 - 7.0, z1, 5.0, 9.0, z2, x34 - 2.0, y23 - 9.0, z3, 2.0, 7.0, z4];
    let sensors = [120.0, 200.0, -45.0];
    [
        plate(1, ORIGIN, &[FORCE, [POINT[0], POINT[1], FREE_MOMENT]].concat(), "mm", 1.0),
        plate(2, ORIGIN, &force_and_moment(1.0), "mm", 1.0),
        plate(3, sensors, &paired, "mm", 1.0),
        with_matrix(4, ORIGIN, &force_and_moment(1.0), 6),
        with_matrix(5, ORIGIN, &force_and_moment(1.0), 8),
        with_matrix(6, sensors, &separate, 12),
        with_matrix(7, sensors, &paired, 8),
    ]
}

#[test]
fn every_type_gives_the_load_back_also_in_another_unit_and_merged() {
    let mut all = plate(2, ORIGIN, &force_and_moment(1.0), "mm", 1.0);
    for (mut c3d, kind) in one_of_each_type().into_iter().zip(nom_c3d::trial::PlateType::all()) {
        assert_eq!(c3d.force_plates().remove(0).unwrap().type_number(), kind.number());
        assert_known_load(&c3d, 1.0);
        let metres = nom_c3d::Transform::new().length_unit(nom_c3d::trial::LengthUnit::Metres);
        c3d.transform(&metres.add_prefix(format!("T{}:", kind.number()))).unwrap();
        assert_known_load(&reopened(&c3d), 1000.0);
        all.merge(&c3d).unwrap();
    }
    let all = reopened(&all);
    assert_eq!(all.force_plates().len(), 8);
    for plate in all.force_plates() {
        let centre = plate.unwrap().read(all.select()).unwrap()[0].centre_of_pressure().unwrap();
        assert_vector(centre, in_lab(POINT, CENTRE), 1e-2);
    }
}

#[test]
fn the_polynomial_follows_the_unit() {
    let mut c3d = plate(3, [120.0, 200.0, -45.0], &kistler(120.0, 200.0), "mm", 1.0);
    c3d.edit()
        .set("FORCE_PLATFORM:FPCOPPOLY", [1e-15, 2e-11, 3e-7, 4e-12, 5e-7, 0.01].repeat(2))
        .unwrap();
    let before = reaction(&c3d).centre_of_pressure().unwrap();
    c3d.transform(&nom_c3d::Transform::new().length_unit(nom_c3d::trial::LengthUnit::Metres))
        .unwrap();
    assert_vector(
        reaction(&c3d).centre_of_pressure().unwrap().map(|metres| metres * 1000.0),
        before,
        1e-2,
    );
}
