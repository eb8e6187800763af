//! `dump` and `apply`.

use nom_c3d::ErrorKind::{Invalid, Limit, Locked, Mismatch};
use nom_c3d::parameters::Settings;
use nom_c3d::{C3d, Code, Processor, Storage};
use proptest::prelude::*;

use crate::support::meaning::assert_adds_no_error;
use crate::support::raw::{self, ANALOG, POINT, Raw, floats, ints, parameter, text};
use crate::support::{SAMPLE, assert_dump_round_trips, reopened, sample};
use crate::{assert_refused, assert_warned};

fn toml(text: &str) -> Settings {
    Settings::from_toml(text).unwrap()
}

/// This is a stored format: what it says here must stay readable, and mean the same.
const STORED: &str = r##"[SUBJECT]
".description" = "The walker"
MASS = 71.5
NAME = { value = "S01", description = "As on the consent form", locked = true }

[Lab]
".locked" = true
".verbatim" = true
"Shoe size" = { type = "byte", value = [42, 43] }
"Shoe size#2" = [[1.0, nan], [-inf, 1e-30]]
NONE = { type = "float", dims = [3, 0], value = [] }

["#9"]
LOST = 'C:\data'
"##;

#[test]
fn the_stored_form_reads_and_writes_as_it_stands() {
    let template = reopened(&toml(STORED).to_template(Processor::Mips).unwrap());
    assert!(template.header().is_none() && template.to_bytes().unwrap().starts_with(&[1, 0x50]));
    assert_eq!(template.get::<[u8; 2]>("LAB:SHOESIZE").unwrap(), [42, 43]);
    assert_eq!(Settings::from_parameters(template.parameters()).to_toml(), STORED);
}

#[test]
fn people_may_type_and_save_it_their_way() {
    let text = "# Größe\r\n[subject]\r\nmass = 80\r\nname = \"Åsa\"\r\n";
    let western: Vec<_> = text.chars().map(|letter| letter as u8).collect();
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), western, utf16] {
        let mut c3d = sample();
        assert_eq!(
            c3d.apply(&Settings::from_toml(bytes).unwrap()).unwrap(),
            ["SUBJECT:MASS", "SUBJECT:NAME"]
        );
        assert_eq!(c3d.get::<String>("SUBJECT:NAME").unwrap(), "Åsa");
    }
    assert_refused(
        Settings::from_toml(b"[A]\nB = \"\xc8\xe2\xe0\xed\""),
        Invalid,
        "line 2: the text is not Unicode",
    );
    assert_refused(Settings::from_toml(vec![b' '; (8 << 20) + 1]), Limit, "8 MB");
}

#[test]
fn a_mistake_has_its_line_column_and_key() {
    for (text, words) in [
        ("[A]\nB = 71,5", "line 2, column 7, A:B"),
        ("[A]\n\nB = [1, \"x\"]", "line 3, column 5, A:B"),
        ("[A]\nB = { valeu = 1 }", "line 2, column 7, A:B"),
        ("[A]\nb = 1\nB = 2", "line 3, column 1, A:B: stands twice"),
        ("B = 1", "line 1, column 1, B"),
    ] {
        assert_refused(Settings::from_toml(text), Invalid, words);
    }
    assert_refused(
        sample().apply(&toml("[SUBJECT]\nMASS = \"heavy\"")),
        Mismatch,
        "(line 2, column 1)",
    );
}

#[test]
fn what_does_not_fit_changes_nothing() {
    let mut c3d = sample();
    for (text, kind) in [
        ("[POINT]\nRATE = 50", Locked),
        ("[ANALOG]\nSCALE = [1, 2]", Locked),
        ("[ANALOG]\nSCALE = [1, 2, 3, 4, 5, 6, 7, 8]", Mismatch),
        ("[FORCE_PLATFORM]\nUSED = 2", Mismatch),
        ("[FORCE_PLATFORM]\nCHANNEL = [[1, 2, 3, 4, 5, 9]]", Mismatch),
    ] {
        assert_refused(c3d.apply(&toml(&format!("[SUBJECT]\nMASS = 1\n{text}"))), kind, "line 4");
        assert!(c3d.to_bytes().unwrap() == SAMPLE);
    }
    assert_refused(
        c3d.with_force(|c3d| c3d.apply(&toml("[ANALOG]\nSCALE = [1, 2]"))),
        Mismatch,
        "7 channels",
    );
}

#[test]
fn another_trial_gives_all_but_the_shape_of_its_data() {
    let mut source = sample();
    source.crop(..=195).unwrap();
    source.edit().set("FORCE_PLATFORM:ORIGIN", [1, 2, -3]).unwrap();
    source.convert(Processor::Dec, Storage::Float).unwrap();
    let mut c3d = sample();
    assert_eq!(
        c3d.apply(&Settings::from_parameters(source.parameters())).unwrap(),
        ["FORCE_PLATFORM:ORIGIN"]
    );
    let warnings = c3d.take_warnings();
    assert_eq!((warnings[0].code(), warnings[0].place()), (Code::NotTaken, Some("POINT:FRAMES")));
    assert_eq!(c3d.get::<[i8; 3]>("FORCE_PLATFORM:ORIGIN").unwrap(), [1, 2, -3]);
}

/// The sample with BTS's groups for a patient and their results, and two groups of a lab's own.
fn patient(weight: f32) -> C3d<'static> {
    let mut c3d = sample();
    let groups = format!(
        "Antropometria = {{ '.verbatim' = true, PESO = {weight} }}\nSPATIOTEMP.CADENCE = {weight}\n\
         CLINIC.WEIGHT = {weight}\nCLINIC.ROOM = 4\nCAMERAS.COUNT = 8"
    );
    c3d.apply(&toml(&groups)).unwrap();
    reopened(&c3d)
}

#[test]
fn another_patients_measurements_and_results_come_only_by_name() {
    let source = Settings::from_parameters(patient(66.5).parameters());
    let mut c3d = patient(92.5);
    assert_eq!(c3d.apply(&source).unwrap(), ["CLINIC:WEIGHT"]);
    assert_eq!(c3d.get::<f32>("Antropometria:PESO").unwrap(), 92.5);
    assert_warned(&mut c3d, Code::NotTaken, "Antropometria:PESO, SPATIOTEMP:CADENCE");

    c3d.apply(&source.only(["antropometria"]).unwrap()).unwrap();
    assert_eq!(c3d.get::<f32>("Antropometria:PESO").unwrap(), 66.5);
}

#[test]
fn a_replaced_value_in_an_unknown_group_is_a_warning_unless_it_was_asked_for() {
    let warnings = |mut c3d: C3d<'_>, source: &Settings| -> Vec<String> {
        c3d.apply(source).unwrap();
        let mut said = c3d.take_warnings();
        said.retain(|warning| warning.code() == Code::UnknownReplaced);
        said.iter().map(ToString::to_string).collect()
    };
    let source = Settings::from_parameters(patient(66.5).parameters());
    let said = warnings(patient(92.5), &source);
    assert!(said.len() == 1 && said[0].ends_with("subject: CLINIC (WEIGHT)"), "{said:?}");

    // Nothing is replaced in a file that has the same values, or none.
    assert_eq!(warnings(patient(66.5), &source), [""; 0]);
    assert_eq!(warnings(sample(), &source), [""; 0]);
    assert_eq!(warnings(patient(92.5), &source.only(["CLINIC"]).unwrap()), [""; 0]);
    assert_eq!(warnings(patient(92.5), &toml("CLINIC.WEIGHT = 66.5")), [""; 0]);
}

#[test]
fn another_trial_adds_no_error() {
    let plain = Raw::new(2, 1, 2, 1.0);
    let without_channels = Raw::new(2, 1, 0, 1.0);
    let format = |value| text(ANALOG, "FORMAT", value);
    let unsigned = plain.clone().with(ints(ANALOG, "OFFSET", &[32768; 2])).and(format("UNSIGNED"));
    let misspelt = plain.clone().without(ANALOG, "OFFSET").and(ints(ANALOG, "OFFSETS", &[3; 2]));
    let slow =
        plain.clone().with(ints(POINT, "RATE", &[50])).with(floats(ANALOG, "RATE", &[100.0]));
    for (target, source) in [
        (&plain, slow),
        (&plain, without_channels.clone().with(floats(ANALOG, "GEN_SCALE", &[0.0]))),
        (&plain, without_channels.clone().with(parameter(ANALOG, "GEN_SCALE", 4, &[0], &[]))),
        (&unsigned, without_channels.clone().and(format(" "))),
        (&misspelt, without_channels),
    ] {
        let before = target.open();
        let mut c3d = before.clone();
        let settings = Settings::from_parameters(source.open().parameters());
        c3d.with_force(|c3d| c3d.apply(&settings)).unwrap();
        assert_adds_no_error(&[&before], &reopened(&c3d));
        assert_eq!(c3d.read().unwrap().analog().values(), before.read().unwrap().analog().values());
    }
}

fn records() -> impl Strategy<Value = Vec<u8>> {
    let shapes = (prop::sample::select(vec![-1i8, 1, 2, 4]), prop::collection::vec(0..3u8, 0..3));
    (2..6i8, "[AB]{1,2}|[a.#1 :é\"]{1,3}|LABELS2?", shapes, any::<[u8; 16]>()).prop_map(
        |(id, name, (kind, dimensions), bytes)| {
            let size = dimensions.iter().product::<u8>() * kind.unsigned_abs();
            raw::parameter(id, &name, kind, &dimensions, &bytes[..size.into()])
        },
    )
}

proptest! {
    #![proptest_config(crate::properties::config("proptest-regressions/applying.txt"))]

    #[test]
    fn a_dump_changes_no_byte_of_its_file_and_fills_an_empty_template(
        records in prop::collection::vec(records(), 0..8),
    ) {
        let file = Raw::new(1, 1, 1, 1.0).and(raw::group(3, "Odd")).and(raw::group(4, "ODD"));
        assert_dump_round_trips(&records.into_iter().fold(file, Raw::and).open());
    }
}

#[test]
fn a_long_list_is_dumped_as_one() {
    let mut c3d = crate::support::sample();
    c3d.edit().set("LAB:LONG", vec![7; 300]).unwrap();
    let toml = Settings::from_parameters(c3d.parameters()).to_toml();
    assert!(toml.contains("LONG =") && !toml.contains("LONG2"), "{toml}");
}
