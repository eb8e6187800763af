//! Properties that must hold for any input bytes. Both the fuzz targets and the hostile-input tests
//! check them.

use std::io::sink;

use nom_c3d::export::{Axis, Content, Export, Format};
use nom_c3d::trial::Event;
use nom_c3d::{C3d, ErrorKind, Explanation};

use super::{assert_repairs, assert_same_samples, record_bytes, reopened, six_forms};

/// Every way of reading gives a result or an error, and streaming agrees with reading whole.
pub fn decode(bytes: &[u8]) {
    let explained = Explanation::of_bytes(bytes).map(|explanation| explanation.to_string());
    let Ok(c3d) = C3d::from_bytes(bytes) else { return };
    assert!(explained.is_ok());
    for parameter in c3d.parameters().iter() {
        assert!(parameter.read::<Vec<f64>>().is_ok() != parameter.read::<Vec<String>>().is_ok());
    }
    let (samples, mut stream, mut frames) = (c3d.read().unwrap(), c3d.stream().unwrap(), 0);
    while let Some(block) = stream.next_block().unwrap() {
        frames += block.layout().frames();
    }
    assert_eq!(frames, samples.layout().frames());
    assert!(samples.points().positions().len() + samples.analog().values().len() <= bytes.len());
    for (content, format) in [
        (Content::Points, Format::Trc),
        (Content::Forces, Format::Mot),
        (Content::Rotations, Format::Npy),
        (Content::Trial, Format::Mat),
    ] {
        let exported =
            Export::new(&c3d, content).y_up(Axis::Z).remove_baseline().write_to(format, sink());
        assert!(exported.err().is_none_or(|error| error.kind() != ErrorKind::Io));
    }
    #[cfg(feature = "plot")]
    assert!(nom_c3d::export::Plot::new(&c3d).write_to(sink()).is_ok() || frames == 0);
}

/// Any file that opens is written back byte for byte.
pub fn rewrite(bytes: &[u8]) {
    if let Ok(c3d) = C3d::from_bytes(bytes) {
        assert!(c3d.to_bytes().unwrap() == bytes);
        assert_eq!(c3d.diff(&c3d, 0.0).unwrap(), []);
    }
}

/// Makes one edit, chosen by the input's last byte. Either the edit is refused and changes nothing,
/// or the saved file, if it can be saved, reopens with the edited samples and records.
pub fn edit(bytes: &[u8]) {
    let (Ok(original), Some(&choice)) = (C3d::from_bytes(bytes), bytes.last()) else { return };
    let (mut c3d, layout, size) = (original.clone(), original.layout(), usize::from(choice / 8));
    let (processor, storage) = six_forms().nth(size % 6).unwrap();
    let edited = match choice % 8 {
        0 => c3d.edit().set("FUZZ:TEXT", vec!["some text to make it grow"; 4 * size]),
        1 => c3d.edit().force().remove("POINT:LABELS"),
        2 => c3d.add_event(&Event::new(0.5, "Fuzz").with_context("Left")),
        3 => c3d.crop(layout.first_frame().saturating_add(size as u32 % 3)..).map(drop),
        4 => c3d.convert(processor, storage).map(drop),
        5 => c3d.remove_points([size % 3]),
        6 => c3d.remove_channels([size % 3]),
        _ => c3d
            .add_channel("FUZZ", &vec![1.5; layout.frames() * layout.analog_per_frame().max(1)])
            .map(drop),
    };
    if edited.is_err() {
        return assert!(c3d.to_bytes().unwrap() == bytes);
    }
    if let Err(error) = c3d.to_bytes() {
        return assert!(error.kind() == ErrorKind::Limit || !original.diagnostics().is_empty());
    }
    let saved = reopened(&c3d);
    assert_same_samples(&saved.read().unwrap(), &c3d.read().unwrap());
    // Saving may have to update these parameters and groups, so they are not compared.
    let upkeep = [
        "DATA_START",
        "USED",
        "FRAMES",
        "SCALE",
        "LONG_FRAMES",
        "ACTUAL_START_FIELD",
        "ACTUAL_END_FIELD",
        "POINT",
        "TRIAL",
    ];
    let records = |c3d: &C3d<'_>| {
        let records = c3d
            .parameters()
            .section()
            .records()
            .filter(|record| !upkeep.contains(&&*record.name().text().to_uppercase()));
        records.map(record_bytes).collect::<Vec<_>>()
    };
    assert_eq!(records(&saved), records(&c3d));
}

/// A repair either fails with a `Limit` error or passes `assert_repairs`.
pub fn repair(bytes: &[u8]) {
    let Ok(c3d) = C3d::from_bytes(bytes) else { return };
    c3d.check().unwrap();
    let mut repaired = c3d.clone();
    match repaired.repair().and_then(|_| repaired.to_bytes()) {
        Ok(_) => drop(assert_repairs(&c3d)),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}"),
    }
}

/// Reads the bytes as TOML settings, and as a table to import. Refused settings must change
/// nothing, and an imported table must give a file without errors. The last byte chooses the
/// import's options.
#[cfg(all(feature = "import", feature = "toml"))]
pub fn import(bytes: &[u8]) {
    use std::io::Write;

    if let Ok(settings) = nom_c3d::parameters::Settings::from_toml(bytes) {
        let mut c3d = super::sample();
        if c3d.apply(&settings).is_err() {
            assert!(c3d.to_bytes().unwrap() == super::SAMPLE);
        }
    }
    let mut table = tempfile::NamedTempFile::new().unwrap();
    table.write_all(bytes).unwrap();
    let import = match bytes.last().map_or(0, |choice| choice % 4) {
        1 => nom_c3d::import::Import::new()
            .rate(100.0)
            .length_unit(nom_c3d::trial::LengthUnit::Metres),
        _ => nom_c3d::import::Import::new(),
    };
    match import.read([table.path()]) {
        Ok(c3d) => {
            let saved = reopened(&c3d);
            super::assert_no_errors(&saved);
            assert_same_samples(&saved.read().unwrap(), &c3d.read().unwrap());
        }
        Err(error) => assert!(error.kind() != ErrorKind::Io && error.path() == Some(table.path())),
    }
}
