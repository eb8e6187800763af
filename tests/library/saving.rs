//! Opening and saving.

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering};

use nom_c3d::ErrorKind::{Damaged, Limit, NotC3d};
use nom_c3d::{C3d, Processor, Storage};

use crate::assert_refused;
use crate::support::raw::{Raw, reals};
use crate::support::{SAMPLE, assert_no_errors, assert_same_samples, reopened, sample, small_file};

#[test]
fn growing_the_section_moves_the_data_and_its_pointers() {
    let bytes = small_file(Processor::Mips, Storage::Integer);
    let original = C3d::from_bytes(&bytes).unwrap();
    let mut c3d = original.clone();
    c3d.edit().set("A:NOTES", vec!["x".repeat(100); 60]).unwrap();
    let grown = reopened(&c3d);
    let places = |c3d: &C3d<'_>| {
        let blocks = c3d.parameters().section().header().blocks().into();
        [
            blocks,
            c3d.header().unwrap().data_block(),
            c3d.get("POINT:DATA_START").unwrap(),
            c3d.get("ROTATION:DATA_START").unwrap(),
        ]
    };
    let added = (c3d.to_bytes().unwrap().len() - bytes.len()) as u16 / 512;
    assert!(added >= 3);
    assert_eq!(places(&grown), places(&original).map(|block| block + added));
    assert_same_samples(&grown.read().unwrap(), &original.read().unwrap());
    assert_no_errors(&grown);
}

#[test]
fn a_template_reads_edits_and_writes() {
    let section = &SAMPLE[512..512 * (usize::from(sample().header().unwrap().data_block()) - 1)];
    for reserved in [[1, 0x50], [0, 0]] {
        let bytes = [&reserved, &section[2..]].concat();
        let mut template = C3d::from_bytes(&bytes).unwrap();
        assert!(template.header().is_none() && template.to_bytes().unwrap() == bytes);
        template.edit().set("A:NOTES", vec!["x".repeat(100); 20]).unwrap();
        template.edit().force().set("POINT:USED", 3).unwrap();
        template.convert(Processor::Dec, Storage::Float).unwrap();
        let template = reopened(&template);
        assert_eq!(
            (template.get::<f32>("POINT:RATE").unwrap(), template.get::<u8>("POINT:USED").unwrap()),
            (100.0, 3)
        );
    }
}

struct Watched<'a>(Cursor<&'a [u8]>, &'a AtomicU64);

impl Read for Watched<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out).inspect(|_| _ = self.1.fetch_max(self.0.position(), Ordering::Relaxed))
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn reading_parameters_does_not_read_the_data() {
    let furthest = AtomicU64::new(0);
    let c3d = C3d::from_reader(Watched(Cursor::new(SAMPLE), &furthest)).unwrap();
    assert_eq!((c3d.events().len(), c3d.diagnostics().len()), (6, 0));
    assert_eq!(
        furthest.load(Ordering::Relaxed),
        512 * (u64::from(c3d.header().unwrap().data_block()) - 1)
    );
}

#[test]
fn other_files_get_a_plain_message() {
    assert_refused(C3d::from_bytes(b""), NotC3d, "is empty");
    assert_refused(C3d::from_bytes(b"APPLE,1\nPEAR,2\n"), NotC3d, "text file");
    assert_refused(
        C3d::from_bytes(b"version https://git-lfs.example/spec/v1\n"),
        NotC3d,
        "Git LFS",
    );
    assert_refused(C3d::from_bytes(&[0; 2000]), NotC3d, "only zeros");
    assert_refused(C3d::from_bytes(b"PK\x03\x04\x14\0\0\0"), NotC3d, "not a C3D file");
    assert_refused(C3d::open(env!("CARGO_MANIFEST_DIR")), NotC3d, "is a directory");
    for length in 2..512 * (usize::from(sample().header().unwrap().data_block()) - 1) {
        assert_refused(C3d::from_bytes(&SAMPLE[..length]), Damaged, "cut short");
    }
    assert_refused(C3d::from_bytes(&SAMPLE[..100]), Damaged, "ends inside its 512-byte header");
    assert_refused(C3d::from_bytes(&SAMPLE[..514]), Damaged, "ends before its parameters");
    assert_refused(C3d::from_bytes(&SAMPLE[..600]), Damaged, "ends inside its parameters");
}

#[test]
fn a_save_that_fails_midway_leaves_the_target_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("old.c3d");
    std::fs::write(&target, SAMPLE).unwrap();
    let mut c3d = Raw::new(2, 0, 1, -1.0).starting(&reals(&[f32::INFINITY])).open();
    c3d.convert(Processor::Dec, Storage::Float).unwrap();
    assert_refused(c3d.save(&target), Limit, "frame 1, channel #0");
    assert!(std::fs::read(&target).unwrap() == SAMPLE);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn a_save_in_place_follows_a_link_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file.c3d"), folder.path().join("link.c3d"));
    std::fs::write(&file, SAMPLE).unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("file.c3d", &link).unwrap();

    let mut c3d = C3d::open(&link).unwrap();
    c3d.edit().set("A:NOTES", vec!["x".repeat(100); 20]).unwrap();
    c3d.save(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(C3d::open(&file).unwrap().parameters().find("A:NOTES").is_some());
    assert_same_samples(&c3d.read().unwrap(), &sample().read().unwrap());
}
