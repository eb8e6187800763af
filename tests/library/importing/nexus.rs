//! Exports of Nexus whose sections do not fit into one file as they stand.

use nom_c3d::Code;
use nom_c3d::data::PointKind;
use nom_c3d::import::Import;

use crate::assert_warned;
use crate::importing::{imported, samples_of, table};
use crate::support::{assert_no_errors, reopened};

const MARKERS: &str = "\
Trajectories
100
,,TOE,,
Frame,Sub Frame,X,Y,Z
,,mm,mm,mm
1,0,1,2,3
2,0,4,5,6

";

const OUTPUTS: &str = "\
Model Outputs
100
,,KneeForce,,,GroundReactionForce,,,ToeSpeed,,
Frame,Sub Frame,X,Y,Z,X,Y,Z,X,Y,Z
,,N/kg,N/kg,N/kg,N,N,N,mm/s,mm/s,mm/s
1,0,1,2,3,10,20,700,7,8,9
2,0,1,2,3,,,,4,5,6

";

/// Two frames of one channel, whose samples count from 1.
fn devices(rate: usize, label: &str) -> String {
    let per_frame = rate / 100;
    let rows: String = (0..2 * per_frame)
        .map(|row| format!("{},{},{}\n", row / per_frame + 1, row % per_frame, row + 1))
        .collect();
    format!("Devices\n{rate}\n,,Box\nFrame,Sub Frame,{label}\n,,V\n{rows}\n")
}

#[test]
fn an_output_in_another_unit_is_three_channels() {
    let mut c3d = table(&format!("{OUTPUTS}{MARKERS}")).unwrap();
    assert_eq!((c3d.points().len(), c3d.channels().len()), (2, 6));
    assert_eq!((c3d.channels()[2].unit(), c3d.channels()[3].unit()), ("N", "mm/s"));
    assert_eq!(samples_of(&c3d, "GroundReactionForce_Z"), [Some(700.0), None]);
    assert_warned(&mut c3d, Code::TableNote, "three channels: GroundReactionForce, ToeSpeed");
}

#[test]
fn beside_faster_devices_such_an_output_is_a_scalar_point() {
    let emg = devices(200, "EMG");
    let in_one_file = table(&format!("{emg}{OUTPUTS}{MARKERS}"));
    let in_two_files = imported(Import::new(), &[OUTPUTS.as_bytes(), emg.as_bytes()]);
    for mut c3d in [in_one_file.unwrap(), in_two_files.unwrap()] {
        assert_warned(&mut c3d, Code::TableNote, "scalar points");
        let c3d = reopened(&c3d);
        assert_no_errors(&c3d);
        assert_eq!((c3d.layout().analog_rate(), c3d.channels().len()), (200.0, 1));
        let points = c3d.points();
        let index = points.iter().position(|point| point.label() == "GroundReactionForce").unwrap();
        let force = &points[index];
        assert_eq!(
            (force.kind(), force.unit(), force.description()),
            (PointKind::Scalar, "", "In N")
        );
        let samples = c3d.read().unwrap();
        assert_eq!(samples.points().position(0, index), Some([10.0, 20.0, 700.0]));
        assert_eq!(samples.points().position(1, index), None);
        assert_eq!(samples.points().position(1, index + 1), Some([4.0, 5.0, 6.0]));
    }
}

#[test]
fn one_warning_names_all_that_the_sections_leave_out() {
    let section = |title: &str, names: &str| {
        format!("{title}\n100\n,,{names}\nFrame,Sub Frame,RX,RX,RX,RX\n,,deg\n1,0,1,1,1,1\n\n")
    };
    let text = section("Joints", "A,B,C,D") + &section("Segments", "D,E,F,G") + MARKERS;
    let warnings = table(&text).unwrap().take_warnings();
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].message().ends_with("left out: A, B, C, D, E, F, G"), "{warnings:?}");
}

#[test]
fn devices_at_a_second_rate_are_left_out_with_their_line_and_rate() {
    let text = devices(200, "EMG") + &devices(400, "Fz") + &devices(200, "Switch") + MARKERS;
    let mut c3d = table(&text).unwrap();
    assert_eq!((c3d.points().len(), c3d.layout().analog_rate()), (1, 200.0));
    assert_eq!(c3d.get::<Vec<String>>("ANALOG:LABELS").unwrap(), ["EMG", "Switch"]);
    assert_warned(&mut c3d, Code::TableAssumed, "line 11: this section of devices at 400 Hz");
}

#[test]
fn one_blank_row_stands_for_a_whole_frame_of_a_device() {
    let head = "Devices\n200\n,,Box\nFrame,Sub Frame,EMG\n,,V\n";
    let rows = "1,,\n2,,\n3,0,1\n3,1,2\n4,,\n5,0,3\n5,1,4\n6,,\n";
    let mut c3d = table(&format!("{head}{rows}")).unwrap();
    assert_eq!((c3d.layout().frame_numbers(), c3d.layout().point_rate()), (1..=6, 100.0));
    let values: Vec<_> = samples_of(&c3d, "EMG").iter().map(|value| value.unwrap_or(0.0)).collect();
    assert_eq!(values, [0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 0.0, 0.0, 3.0, 4.0, 0.0, 0.0]);
    assert_eq!(samples_of(&c3d, "EMG").iter().flatten().count(), 4);
    assert_eq!(c3d.take_warnings(), []);

    // A row with a value is one sample, and nothing says which of its frame.
    assert!(table(&format!("{head}1,0,9\n2,0,1\n2,1,2\n")).is_err());

    let mut silent = table(&format!("{head}1,,\n2,,\n\n{MARKERS}")).unwrap();
    assert_eq!((silent.layout().frames(), silent.channels().len()), (2, 0));
    assert_warned(&mut silent, Code::TableAssumed, "since it has no samples");
}

#[test]
fn devices_of_one_name_get_distinct_labels() {
    let twins = "Devices\n100\n,,Plate,Plate\nFrame,Sub Frame,Fz,Fz\n,,N,N\n1,0,1,2\n";
    let mut c3d = table(twins).unwrap();
    assert_eq!(samples_of(&c3d, "Plate.Fz"), [Some(1.0)]);
    assert_eq!(samples_of(&c3d, "Plate.Fz_2"), [Some(2.0)]);
    assert_eq!((c3d.channels()[1].unit(), c3d.channels()[1].description()), ("N", "Plate"));
    assert_warned(&mut c3d, Code::TableAssumed, "numbered: Plate.Fz_2");

    let sections = devices(200, "A") + &devices(200, "A") + &devices(200, "A_2");
    let labels: Vec<String> = table(&sections).unwrap().get("ANALOG:LABELS").unwrap();
    assert_eq!(labels, ["A", "A_3", "A_2"]);
}
