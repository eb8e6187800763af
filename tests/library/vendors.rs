//! The exports of Nexus, Motive, QTM, Cortex and Xsens.

use nom_c3d::data::PointKind;
use nom_c3d::import::Import;
use nom_c3d::{C3d, Code, ErrorKind};

use crate::importing::{imported, table};
use crate::support::tables::{self, CORTEX, MOTIVE, NEXUS, QTM, QTM_HEADED, WORKSTATION, XSENS};
use crate::support::{assert_no_errors, reopened};
use crate::{assert_refused, assert_warned};

fn channel_labels(c3d: &C3d<'_>) -> Vec<String> {
    c3d.get("ANALOG:LABELS").unwrap()
}

#[test]
fn every_layout_gives_the_same_markers() {
    let numbered = QTM
        .replace("\n1.0,2.0,3.0,4", "\n1,0.00,1,2,3,4")
        .replace("\n1.0,2.0,3.0,0", "\n2,0.01,1,2,3,0");
    for text in [NEXUS, WORKSTATION, MOTIVE, QTM, QTM_HEADED, &numbered] {
        let c3d = reopened(&table(text).unwrap());
        let samples = c3d.read().unwrap();
        let of = |label| samples.points().trajectory(label).unwrap().collect::<Vec<_>>();
        assert_eq!(of("A"), [[1.0, 2.0, 3.0]; 2], "{text}");
        assert!(of("B")[0] == [4.0, 5.0, 6.0] && of("B")[1][0].is_nan(), "{text}");
        assert_eq!((c3d.layout().point_rate(), c3d.points()[0].unit()), (100.0, "mm"));
        assert_no_errors(&c3d);
    }
    assert_warned(&mut table(WORKSTATION).unwrap(), Code::TableAssumed, "mm is assumed");
    assert_warned(&mut table(MOTIVE).unwrap(), Code::TableNote, "Rigid Body Position");
}

#[test]
fn nexus_has_devices_outputs_and_events_in_one_file() {
    let mut c3d = table(NEXUS).unwrap();
    assert_eq!((c3d.layout().frame_numbers(), c3d.layout().analog_rate()), (5..=6, 200.0));
    assert_eq!(channel_labels(&c3d), ["Fx", "Fy", "Fz", "EMG - Voltage.1"]);
    assert_eq!(c3d.channels()[3].unit(), "µV");
    assert_eq!(c3d.read().unwrap().analog().values()[12..], [1.5, 2.0, -703.0, 0.25]);
    assert_eq!(c3d.points()[2].kind(), PointKind::Angle);
    assert_eq!((c3d.events()[0].label(), c3d.events()[0].frame()), ("Foot Strike", Some(6)));
    assert_warned(&mut c3d, Code::TableAssumed, "left out: Pelvis");
}

#[test]
fn a_section_may_start_anywhere_in_a_long_file() {
    let rows: String = (1..=120_000).map(|frame| format!("{frame},0,1.5,2.5,3.5\n")).collect();
    let section = |title, unit| {
        format!("{title}\n100\n,,A,,\nFrame,Sub Frame,X,Y,Z\n,,{unit},{unit},{unit}\n{rows}\n")
    };
    let c3d = table(&(section("Devices", "V") + &section("Trajectories", "mm"))).unwrap();
    let layout = c3d.layout();
    assert_eq!((layout.frames(), layout.points(), layout.analog_channels()), (120_000, 1, 3));
}

#[test]
fn sensors_get_their_rates_from_their_headers() {
    let cortex = table(CORTEX).unwrap();
    assert_eq!((cortex.layout().analog_rate(), cortex.channels().len()), (1000.0, 7));

    let mut xsens = table(XSENS).unwrap();
    assert_eq!((xsens.layout().analog_rate(), xsens.layout().frame_numbers()), (60.0, 1..=3));
    assert!(xsens.points().is_empty() && xsens.read().unwrap().analog().values()[5].is_nan());
    assert_warned(&mut xsens, Code::TableAssumed, "missing by their frame numbers");
}

#[test]
fn a_layout_as_spreadsheets_and_windows_save_it_gives_the_same_file() {
    for text in tables::ALL {
        let wanted = table(text).unwrap().to_bytes().unwrap();
        let continental =
            text.replace(',', ";").replace(".0", ",0").replace(".5", ",5").replace(".25", ",25");
        let padded = text.replace('\n', ",,,\r\n");
        let tabbed = text.replace(',', "\t");
        let utf16 = format!("\u{feff}{tabbed}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin = text.chars().map(|letter| letter as u8).collect();
        let texts = [continental, format!("\u{feff}{padded}"), tabbed].map(String::into_bytes);
        for bytes in texts.into_iter().chain([utf16, latin]) {
            let found = imported(Import::new(), &[&bytes]).unwrap().to_bytes().unwrap();
            assert!(found == wanted, "{}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn a_layout_that_is_not_read_is_named() {
    for (text, name) in [
        ("\ta.c3d\n\tA\n\tTARGET\n\tORIGINAL\nITEM\tX\n1\t0.5\n2\t0.5\n", "Visual3D"),
        ("DataType=Vec3\nendheader\ntime\tA\n0\t1,2,3\n", "Vec3"),
        ("Recorded at;noon\nFrames;1\n;;;A\nFrame;Sub Frame;Annotations;X\n0;0;;1\n", "Captury"),
    ] {
        assert_refused(table(text), ErrorKind::Unsupported, name);
    }
}
