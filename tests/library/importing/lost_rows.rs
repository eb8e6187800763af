//! Tables whose counters show that rows were lost.

use nom_c3d::ErrorKind::{Ambiguous, Invalid};
use nom_c3d::import::Import;
use nom_c3d::{C3d, Code, Remedy, Result};

use crate::importing::{imported, samples_of, table};
use crate::{assert_refused, assert_warned};

/// A table with these counts under `heading`, and a channel `A` that numbers its rows from 1.
fn counted(heading: &str, counts: impl IntoIterator<Item = i64>) -> String {
    let rows = counts.into_iter().zip(1..).map(|(count, row)| format!("{count},{row}\n"));
    format!("{heading},A\n{}", rows.collect::<String>())
}

fn at_60_hz(text: &str) -> Result<C3d<'static>> {
    imported(Import::new().rate(60.0), &[text.as_bytes()])
}

const TWO_LOST: [Option<f32>; 6] = [Some(1.0), Some(2.0), None, None, Some(3.0), Some(4.0)];

#[test]
fn lost_packets_are_gaps_at_the_rate_of_the_title() {
    let mut c3d = table(
        "sep=,\nDeviceTag:,thigh\nOutputRate:,60Hz\n2024,,\n\n\
         PacketCounter,SampleTimeFine,FreeAcc_X\n\
         7, 500000, 1\n8, 516667, 2\n11, 566668, 3\n12, 583335, 4\n",
    )
    .unwrap();
    assert_eq!((c3d.layout().analog_rate(), c3d.layout().frame_numbers()), (60.0, 1..=6));
    assert_eq!(samples_of(&c3d, "FreeAcc_X"), TWO_LOST);
    assert_warned(&mut c3d, Code::TableAssumed, "line 9: 2 rows from here on are missing");
}

#[test]
fn any_counter_shows_lost_rows_even_where_it_wraps() {
    for heading in ["PacketCounter (-)", "Frame", "Counter", "Sample #", "packet_id", "index", ""] {
        for counts in [
            [1, 2, 5, 6],
            [65_535, 0, 3, 4],
            [65_533, 65_534, 1, 2],
            [254, 255, 2, 3],
            [32_766, 32_767, -32_766, -32_765],
        ] {
            let mut c3d = at_60_hz(&counted(heading, counts)).unwrap();
            assert_eq!(samples_of(&c3d, "A"), TWO_LOST, "{heading} {counts:?}");
            assert_warned(&mut c3d, Code::TableAssumed, "line 4: 2 rows from here on are missing");
        }
    }
}

#[test]
fn a_recording_keeps_its_length_when_most_of_it_is_lost() {
    // 237 s, of which the first second and the last 84 arrive, and the counter wraps in between.
    let arrived = (0..60).chain(9180..14_220).map(|packet| (packet + 60_000) % 65_536);
    let c3d = at_60_hz(&counted("PacketCounter", arrived)).unwrap();
    let samples = samples_of(&c3d, "A");
    assert_eq!(samples.len(), 237 * 60);
    assert_eq!(samples[59..=60], [Some(60.0), None]);
    assert_eq!(samples[9179..=9180], [None, Some(61.0)]);
    assert_eq!(samples.last(), Some(&Some(5100.0)));
}

#[test]
fn a_sensors_clock_shows_lost_rows_in_either_unit() {
    let before_the_wrap = (1 << 32) - 20_000;
    for ticks in
        [[1000, 1167, 1667, 1833], [before_the_wrap, before_the_wrap + 16_667, 46_668, 63_335]]
    {
        let mut c3d = at_60_hz(&counted("SampleTimeFine", ticks)).unwrap();
        assert_eq!(samples_of(&c3d, "A"), TWO_LOST);
        assert_warned(&mut c3d, Code::TableAssumed, "missing by SampleTimeFine");
    }

    // A period of 166 or 167 ticks would put the rows after a long dropout in the wrong place.
    let ticks = (0..301).chain(1500..1801).map(|sample| (sample * 1000 + 3) / 6);
    assert_eq!(at_60_hz(&counted("SampleTimeFine", ticks)).unwrap().layout().frames(), 1801);

    let numbered_on_arrival = "PacketCounter,SampleTimeFine,A\n1,0,1\n2,100,2\n3,400,3\n4,500,4\n";
    assert_eq!(samples_of(&at_60_hz(numbered_on_arrival).unwrap(), "A"), TWO_LOST);
}

#[test]
fn a_sensors_clock_shows_a_dropout_that_the_counter_misses() {
    // The counter has 8 bits, so it skips 1 number where 257 packets were lost.
    let arrived = (0..100).chain(357..400);
    let rows: String =
        arrived.map(|packet| format!("{},{},{packet}\n", packet % 256, packet * 16_667)).collect();
    let mut c3d = at_60_hz(&format!("PacketCounter,SampleTimeFine,A\n{rows}")).unwrap();
    assert_eq!(samples_of(&c3d, "A")[356..=357], [None, Some(357.0)]);
    assert_warned(&mut c3d, Code::TableAssumed, "257 rows from here on are missing by Sample");
}

#[test]
fn a_sensors_clock_is_compared_with_the_rate() {
    let rows = "PacketCounter,SampleTimeFine,A\n1,0,1\n3,33334,2\n5,66668,3\n7,100002,4\n";
    let warnings_at = |rate: &str| {
        let mut warnings =
            table(&format!("// Update Rate: {rate}\n{rows}")).unwrap().take_warnings();
        warnings.retain(|warning| warning.remedy() == Some(Remedy::Rate));
        warnings
    };
    assert_eq!(warnings_at("60.0Hz"), []);
    assert!(warnings_at("100.0Hz")[0].message().contains("SampleTimeFine, steps at 60 Hz"));

    assert_refused(table(rows), Ambiguous, "SampleTimeFine suggests 60 Hz; give the rate");
    let either_unit = counted("SampleTimeFine", [0, 1000, 2000]);
    assert_refused(table(&either_unit), Ambiguous, "suggests 1000 Hz or 10 Hz");
    assert_eq!(at_60_hz(&counted("SampleTimeFine", 0..4)).unwrap().take_warnings(), []);
}

#[test]
fn a_counter_explains_a_jump_in_the_times() {
    for heading in ["Frame", "PacketCounter", "Sample"] {
        let text = format!("{heading},Time,A\n1,0,1\n2,0.01,2\n5,0.04,3\n6,0.05,4\n");
        let c3d = table(&text).unwrap();
        assert_eq!(c3d.layout().analog_rate(), 100.0);
        assert_eq!(samples_of(&c3d, "A"), TWO_LOST);
    }

    let rows: String = (0..300)
        .filter(|frame| !(100..103).contains(frame))
        .map(|frame| format!("{}\t{:.3}\t{frame}\t2\t3\n", frame + 1, f64::from(frame) / 150.0))
        .collect();
    let trc = format!("DataRate\tUnits\n150\tmm\nFrame#\tTime\tA\n\t\tX1\tY1\tZ1\n{rows}");
    let c3d = table(&trc).unwrap();
    let samples = c3d.read().unwrap();
    assert_eq!((c3d.layout().point_rate(), c3d.layout().frames()), (150.0, 300));
    assert_eq!(samples.points().position(102, 0), None);
    assert_eq!(samples.points().position(103, 0), Some([103.0, 2.0, 3.0]));

    let unexplained = "Frame,Time,A\n1,0,1\n2,0.0125,2\n3,0.05,3\n4,0.0625,4\n";
    assert_refused(table(unexplained), Ambiguous, "line 4: the times are uneven");
}

#[test]
fn a_lost_frame_is_a_gap_in_each_of_its_samples() {
    for text in [
        "Frame,A\n1,1\n1,2\n3,3\n3,4\n4,5\n4,6\n",
        "Frame,Time (ms),A\n1,0,1\n1,5,2\n3,20,3\n3,25,4\n4,30,5\n4,35,6\n",
    ] {
        let c3d = imported(Import::new().rate(200.0), &[text.as_bytes()]).unwrap();
        assert_eq!(samples_of(&c3d, "A").len(), 8);
        assert_eq!(samples_of(&c3d, "A")[..6], TWO_LOST);
    }
}

#[test]
fn a_column_that_shows_no_loss_moves_no_row() {
    for text in [
        counted("Sample", [0, 250, 500, 750]),
        counted("Counter", [0, 0, 1, 1]),
        counted("Index", [0, 1, 0, 1]),
        counted("Counter", [3, 17, 40, 45]),
        counted("Steps", [1, 2, 5, 6]),
        counted("SampleTimeFine", [0, 167, 333, 500]),
        "Frame,Time,A\n1,0,1\n5,0.0167,2\n9,0.0333,3\n13,0.05,4\n".into(),
    ] {
        let mut c3d = at_60_hz(&text).unwrap();
        assert_eq!((c3d.layout().frames(), c3d.take_warnings()), (4, vec![]), "{text}");
    }

    let shared = (0..300).filter(|packet| packet % 3 != 0);
    let mut c3d = at_60_hz(&counted("Packet number", shared)).unwrap();
    assert_eq!(c3d.layout().frames(), 200);
    assert_warned(&mut c3d, Code::TableNote, "skips at regular intervals");
}

#[test]
fn rows_are_never_closed_up_silently() {
    for (text, words) in [
        (
            counted("Sample", [1, 2, 2, 5, 6]),
            "line 5: Sample skips 2 rows from here on, but it also",
        ),
        (counted("PacketCounter", [1, 2, 3, 1, 2]), "line 5: PacketCounter repeats or goes back"),
        (counted("Sample", [1, 2, 3, 4, 4_000_000_000]), "out of all proportion"),
        ("Frame,PacketCounter\n1,1\n2,2\n3,3\n4,7\n5,8\n".into(), "placed by the frame numbers"),
        ("Time,PacketCounter\n0,1\n1,2\n2,3\n3,7\n4,8\n".into(), "placed by the times"),
    ] {
        let mut c3d = at_60_hz(&text).unwrap();
        assert_eq!(c3d.layout().frames(), 5, "{text}");
        assert_warned(&mut c3d, Code::TableAssumed, words);
    }
    let out_of_order = counted("PacketCounter", [1, 2, 4, 3, 5]);
    assert_refused(at_60_hz(&out_of_order), Invalid, "line 5: PacketCounter repeats or goes back");
}

#[test]
fn a_counter_cannot_make_a_file_out_of_proportion_to_its_table() {
    for heading in ["PacketCounter", "Frame"] {
        let one_jump = counted(heading, [1, 2, i64::MAX]);
        let many_jumps = counted(heading, (0..2000).map(|row| row * 900));
        for text in [one_jump, many_jumps] {
            assert_refused(at_60_hz(&text), Invalid, "out of all proportion");
        }
    }
    let blank_frames: String = (2..2000).map(|frame| format!("{frame},\n")).collect();
    let text = format!("Frame,A\n{}{blank_frames}", "1,1\n".repeat(2000));
    assert_refused(at_60_hz(&text), Invalid, "most frames are blank");
}

#[test]
fn empty_rows_get_a_warning_if_nothing_places_the_later_rows() {
    for text in ["A,B\n1,1\n,\n,\n2,2\n", "A\tB\n1\t1\n\t\n2\t2\n", "A\n1\n\"\"\n2\n"] {
        let mut c3d = at_60_hz(text).unwrap();
        assert_eq!(samples_of(&c3d, "A"), [Some(1.0), Some(2.0)]);
        assert_warned(&mut c3d, Code::TableAssumed, "line 3: rows of empty cells are skipped");
    }
    for harmless in ["A,B\n1,1\n\n2,2\n", "A,B\n1,1\n2,2\n,\n", "Frame,A\n1,1\n,\n2,2\n"] {
        assert_eq!(at_60_hz(harmless).unwrap().take_warnings(), []);
    }
    let spelt_out = at_60_hz("A,B\n1,1\n2,2\nNaN,NaN\nNaN,NaN\n3,3\n4,4\n").unwrap();
    assert_eq!(samples_of(&spelt_out, "A"), TWO_LOST);
}
