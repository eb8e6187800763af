//! Plain tables under a title, and tables with several rows of headings.

use nom_c3d::ErrorKind::{Ambiguous, Unsupported};
use nom_c3d::{C3d, Code};

use crate::importing::{samples_of, table};
use crate::{assert_refused, assert_warned};

fn channels(c3d: &C3d<'_>) -> Vec<String> {
    c3d.channels().iter().map(|info| format!("{} [{}]", info.label(), info.unit())).collect()
}

#[test]
fn a_title_may_be_as_wide_as_its_table() {
    let title = "Export\nDevice:\tLeft\tLeft\tLeft\nRate (Hz):\t250.0\t250.0\t250.0\nName\t\n";
    let rows = "\tN\tN m\tN m\n0.000\t700\t1\t2\n0.004\t701\t1\t2\n";
    for title in [title, &title.replace(':', ""), ""] {
        for time in ["abs time (s)", "abs time", "Time"] {
            let c3d = table(&format!("{title}{time}\tFz\tMx\tMy\n{rows}")).unwrap();
            assert_eq!(channels(&c3d), ["Fz [N]", "Mx [N m]", "My [N m]"]);
            assert_eq!(c3d.layout().analog_rate(), 250.0);
            assert_eq!(samples_of(&c3d, "Fz"), [Some(700.0), Some(701.0)]);
        }
    }

    let mut two_plates = table(&format!("{title}abs time (s)\tFz\tMx\tMx\n{rows}")).unwrap();
    assert_warned(&mut two_plates, Code::LabelRepeated, "tells them apart: Mx");
}

#[test]
fn a_unit_follows_a_comma_if_that_of_the_time_does() {
    let title = "Recorder\nName,Squat\nFrequency,1500\n";
    let c3d = table(&format!("{title}\"Time,s\",\"VASTUS LT,uV\"\n0,-1\n0.001,2\n")).unwrap();
    assert_eq!(channels(&c3d), ["VASTUS LT [uV]"]);
    assert_eq!(c3d.layout().analog_rate(), 1000.0);
    assert_eq!(samples_of(&c3d, "VASTUS LT"), [Some(-1.0), Some(2.0)]);

    assert_eq!(channels(&table("Time;Plate 1,A\n0;1\n0.1;2\n").unwrap()), ["Plate 1,A []"]);
}

#[test]
fn a_title_gives_the_rate_only_if_it_is_clear() {
    let under = |title: &str| table(&format!("{title}\nA,B,C\n1,2,3\n4,5,6\n"));
    for title in [
        "OutputRate:,120Hz",
        "Tag: shin,OutputRate: 120,Filter: none",
        "# Sampling frequency = 120.000 Hz",
        "Rate (Hz):,120,120",
    ] {
        assert_eq!(under(title).unwrap().layout().analog_rate(), 120.0, "{title}");
    }
    for title in [
        "Frequency,120",
        "Heart rate (Hz):,2",
        "Sample rate: 1,000 Hz",
        "Sample rate: 1.000",
        "Sample rate: 2 kHz",
        "Rate (Hz):,120,240",
    ] {
        assert_refused(under(title), Ambiguous, "give the rate");
    }
}

#[test]
fn rows_that_start_with_text_may_stand_under_a_title() {
    let c3d = table("Walk 3\nWho,Time,Fz\nS01,0,1\nS01,0.01,2\n").unwrap();
    assert_eq!(samples_of(&c3d, "Fz"), [Some(1.0), Some(2.0)]);
}

#[test]
fn several_rows_of_headings_are_refused_for_that_cause() {
    let labelled = "scorer,me,me\nbodyparts,nose,nose\ncoords,x,y\n";
    for text in [
        format!("{labelled}clip/1.png,1.5,2.5\nclip/2.png,1.5,2.5\n"),
        format!("{labelled}clip/1.png,,\nclip/2.png,1.5,2.5\nclip/3.png,,\n"),
        format!("{labelled}0,1.5,2.5\n1,1.5,2.5\n"),
        "Joint,Hip,Knee\nTime,Angle,Angle\n0,1,2\n1,1,2\n".into(),
        ",Hip,Knee,Ankle\nTime,Flexion,Rotation,Power\n0,1,2,3\n1,1,2,3\n".into(),
        "Marker:,Heel,Heel,Heel\nTime,X,Y,Z\n0,1,2,3\n1,1,2,3\n".into(),
        "Time,Soleus\nseconds,microvolts\n0,1\n1,1\n".into(),
        "s,mV,mV\nTime,Soleus,Vastus\n0,1,2\n1,1,2\n".into(),
    ] {
        assert_refused(table(&text), Unsupported, "several header rows");
    }
}
