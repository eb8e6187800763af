//! Public tables, and the feet of public trials.

use nom_c3d::C3d;
use nom_c3d::export::OpenSim;
#[cfg(feature = "import")]
use nom_c3d::import::Import;
use nom_c3d::trial::Foot;

use crate::for_each_file;

/// The right values stand in a table in the README beside the files.
#[test]
#[ignore = "needs the corpus"]
#[cfg(feature = "import")]
fn every_public_table_gives_its_values() {
    let (folder, mut tables) = (crate::path("../tables"), 0);
    for row in std::fs::read_to_string(folder.join("README.md"))
        .unwrap()
        .lines()
        .filter(|line| line.starts_with("| `"))
    {
        let [_, name, _, shape, clock, sum, ..] =
            row.split('|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        let (import, path) = (Import::new(), [folder.join(name.trim_matches('`'))]);
        let clock = clock.split_once(", ").and_then(|(rate, first)| {
            Some((rate.parse::<f32>().ok()?, first.parse::<u32>().ok()?))
        });
        assert_eq!(import.read(&path).is_ok(), clock.is_some(), "{name}");
        tables += 1;
        let Ok(sum) = sum.parse::<f64>() else { continue };
        let samples = if clock.is_some() { import } else { import.rate(25.0) }
            .read(&path)
            .unwrap()
            .read()
            .unwrap();
        let layout = samples.layout();
        assert_eq!(
            format!("{} x {}", layout.frames(), layout.points() + layout.analog_channels()),
            shape,
            "{name}"
        );
        assert!(
            clock.is_none_or(|clock| clock == (layout.point_rate(), layout.first_frame())),
            "{name}"
        );
        let values =
            samples.points().positions().as_flattened().iter().chain(samples.analog().values());
        let found: f64 =
            values.filter(|value| !value.is_nan()).map(|value| f64::from(value.abs())).sum();
        assert!((found / sum - 1.0).abs() < 1e-5, "{name}");
    }
    assert!(tables >= 17);
}

#[test]
#[ignore = "needs the corpus"]
#[cfg(all(feature = "csv", feature = "import"))]
fn every_exported_csv_comes_back() {
    use nom_c3d::export::{Content, Export};
    use nom_c3d::trial::LengthUnit;

    let folder = tempfile::tempdir().unwrap();
    let (path, mut tables) = (folder.path().join("table.csv"), 0);
    let numbers = |c3d: &C3d<'_>, content| {
        let samples = c3d.read().unwrap();
        let values = match content {
            Content::Points => samples.points().positions().as_flattened(),
            _ => samples.analog().values(),
        };
        values.iter().map(|&value| (!value.is_nan()).then_some(value)).collect::<Vec<_>>()
    };
    for_each_file(|bytes, _| {
        let c3d = C3d::from_bytes(bytes).unwrap();
        let lacks_unit = c3d.points().iter().any(|point| point.unit().is_empty());
        let given = lacks_unit.then_some(LengthUnit::Millimetres);
        let import = given.into_iter().fold(Import::new(), Import::length_unit);
        for content in [Content::Points, Content::Analog] {
            let original = numbers(&c3d, content);
            // One row shows no rate.
            if original.is_empty() || c3d.layout().frames() == 1 {
                continue;
            }
            Export::new(&c3d, content).save(&path).unwrap();
            let back = import.read([&path]).unwrap();
            assert!(numbers(&back, content) == original, "{content:?}");
            let (start, length) = (c3d.layout().frame_time(0), c3d.layout().duration());
            assert!((back.layout().frame_time(0) - start).abs() < 1e-5 * length, "{content:?}");
            assert!((back.layout().duration() / length - 1.0).abs() < 1e-5, "{content:?}");
            tables += 1;
        }
    });
    assert!(tables > 200, "{tables}");
}

#[test]
#[ignore = "needs the corpus"]
fn the_feet_agree_with_the_labelled_strikes() {
    let (folder, mut agreed, mut open) = (tempfile::tempdir().unwrap(), 0, 0);
    for_each_file(|bytes, _| {
        let c3d = C3d::from_bytes(bytes).unwrap();
        let Ok(files) =
            c3d.vertical().and_then(|up| OpenSim::new(&c3d, up.axis()).save(&folder, "trial"))
        else {
            return;
        };
        for contact in files.contacts() {
            for event in c3d
                .events()
                .iter()
                .filter(|event| (event.time() - contact.times().start).abs() < 0.05)
            {
                let side = match (event.label(), event.context()) {
                    ("Foot Strike", "Left") | ("LHS", _) => Foot::Left,
                    ("Foot Strike", "Right") | ("RHS", _) => Foot::Right,
                    _ => continue,
                };
                match contact.foot() {
                    Foot::Left | Foot::Right => {
                        assert_eq!(contact.foot(), side);
                        agreed += 1;
                    }
                    _ => open += 1,
                }
            }
        }
    });
    println!("{agreed} contacts agree with their strike, and {open} have no foot");
    assert!(agreed >= 20 && open < agreed / 4);
}
