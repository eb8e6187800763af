//! Comparing by meaning.

use nom_c3d::parameters::Data;
use nom_c3d::{C3d, Processor, Storage};

use crate::support::raw::{ANALOG, POINT, Raw, floats, ints, text};
use crate::support::{reopened, sample};

fn differences(other: &C3d<'_>, tolerance: f32) -> Vec<String> {
    sample().diff(other, tolerance).unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn order_ids_case_padding_types_and_processor_do_not_count() {
    let plain =
        Raw::new(3, 1, 1, 1.0).and(text(POINT, "UNITS", "mm")).and(ints(ANALOG, "BITS", &[12]));
    let mut other = Raw::new(3, 1, 1, 1.0).and(text(POINT, "units", "mm\0\0")).and(floats(
        ANALOG,
        "BITS",
        &[12.0],
    ));
    other.records.reverse();
    other.records.iter_mut().for_each(|record| record[1] = (record[1] as i8 * 9) as u8);
    let mut other = other.open();
    other.convert(Processor::Dec, Storage::Integer).unwrap();
    assert_eq!(plain.open().diff(&reopened(&other), 0.0).unwrap(), []);
}

#[test]
fn parameters_added_removed_and_changed_are_named() {
    let mut c3d = sample();
    c3d.edit().set("SUBJECT:MASS", 71.5).unwrap();
    c3d.edit().set("SUBJECT:NOTES", Data::strings(vec!["moves the data"; 100])).unwrap();
    c3d.edit().remove("POINT:X_SCREEN").unwrap();
    let wanted = [
        "POINT:X_SCREEN: removed (\"+X\")",
        "SUBJECT:MASS: changed from 70 to 71.5",
        "SUBJECT:NOTES: added ([\"moves the data\", \"moves the data\", \"moves the data\", ... \
         100 items])",
    ];
    assert_eq!(differences(&reopened(&c3d), 0.0), wanted);
}

#[test]
fn the_largest_difference_is_placed_and_a_tolerance_hides_no_gap() {
    let mut c3d = sample();
    let mut heel: Vec<_> = c3d.read().unwrap().points().trajectory("RHEE").unwrap().collect();
    (heel[80][2], heel[81][2], heel[9]) = (40.5, 40.25, [f32::NAN; 3]);
    c3d.overwrite_point("RHEE", &heel).unwrap();
    let gap =
        "point positions: 1 samples are gaps in one file only, the first at frame 10, \"RHEE\"";
    assert_eq!(
        differences(&c3d, 0.0),
        [
            "point positions: the largest difference is 0.5, at frame 81, \"RHEE\"; 2 samples \
             differ",
            gap
        ]
    );
    assert_eq!(differences(&c3d, 0.5), [gap]);
}

#[test]
fn frames_go_by_number_and_columns_by_label() {
    let mut c3d = sample();
    c3d.crop(2..).unwrap();
    c3d.remove_points(["SACR"]).unwrap();
    let found = differences(&c3d, 0.0);
    assert_eq!(
        found[..3],
        [
            "first frame: changed from 1 to 2",
            "frames: changed from 200 to 199",
            "points: changed from 7 to 6"
        ]
    );
    assert!(found.iter().all(|line| !line.contains("largest")));
}
