use crate::open;

/// The median distance, along the floor, from the centre of pressure to the nearest low marker.
fn distance_to_the_foot(name: &str, plate: usize) -> f64 {
    let c3d = open(name);
    let (plate, samples) = (c3d.force_plates().remove(plate).unwrap(), c3d.read().unwrap());
    let mut distances = Vec::new();
    for frame in samples.frames() {
        let Some(centre) =
            plate.clone().with_threshold(200.0).reaction(frame.analog()).centre_of_pressure()
        else {
            continue;
        };
        let distance = |position: &[f32; 3]| {
            let offset: [f64; 3] =
                std::array::from_fn(|axis| f64::from(position[axis]) - centre[axis]);
            let height: f64 =
                offset.iter().zip(plate.normal()).map(|(offset, up)| offset * up).sum();
            (height < 150.0).then(|| {
                (offset.iter().map(|offset| offset * offset).sum::<f64>() - height * height).sqrt()
            })
        };
        distances.extend(frame.positions().iter().filter_map(distance).reduce(f64::min));
    }
    distances.sort_by(f64::total_cmp);
    distances[distances.len() / 2]
}

#[test]
#[ignore = "needs the corpus"]
fn the_centre_of_pressure_lies_under_the_foot() {
    for (name, plate) in [
        ("c3d.org/sample_28/dynamic.C3D", 0),
        ("c3d.org/sample_03/gait-raw.c3d", 1),
        ("c3d.org/sample_10/TYPE-3.c3d", 0),
        ("btk/Gait.c3d", 1),
        // Type 3 with a positive depth, which ezc3d mirrors about the plate's centre.
        ("c3d.org/sample_26/Capture0003.c3d", 1),
        ("c3d.org/sample_26/Capture0008_Standing.c3d", 0),
    ] {
        let millimetres = distance_to_the_foot(name, plate);
        assert!(millimetres < 80.0, "{name}: {millimetres} mm");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_faulty_plate_leaves_the_others_usable() {
    let usable = |name| open(name).force_plates().iter().map(Result::is_ok).collect::<Vec<_>>();
    assert_eq!(usable("c3d.org/sample_11/evart.c3d"), [false, false, true, true]);
    assert_eq!(usable("btk/shd01.c3d"), [true, false]);
    assert_eq!(usable("recent/FP_Type1.c3d"), [true, false, false, false]);
}
