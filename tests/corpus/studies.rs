//! `dump`, `apply` and `anonymise` on real files.

use std::collections::HashSet;

use nom_c3d::{Anonymiser, C3d};

use crate::for_each_file;
use crate::support::{assert_same_samples, reopened};

#[test]
#[ignore = "needs the corpus"]
#[cfg(feature = "toml")]
fn every_dump_round_trips() {
    for_each_file(|bytes, _| {
        crate::support::assert_dump_round_trips(&C3d::from_bytes(bytes).unwrap())
    });
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_loses_its_names_and_keeps_its_samples() {
    let mut names = 0;
    for_each_file(|bytes, _| {
        let original = C3d::from_bytes(bytes).unwrap();
        let mut c3d = original.clone();
        c3d.anonymise(&Anonymiser::new().name("Nobody")).unwrap();
        let (text, saved) =
            (String::from_utf8_lossy(&c3d.to_bytes().unwrap()).to_lowercase(), reopened(&c3d));
        for key in ["SUBJECTS:NAMES", "SUBJECT:NAME", "EVENT:SUBJECTS"] {
            assert!(
                saved
                    .get::<Vec<String>>(key)
                    .unwrap_or_default()
                    .iter()
                    .all(|name| name.is_empty() || name.starts_with("Nobody")),
                "{key}"
            );
            let is_telling = |name: &&String| {
                name.len() >= 7
                    && !["subject", "patient"]
                        .iter()
                        .any(|common| name.to_lowercase().contains(common))
            };
            for name in
                original.get::<Vec<String>>(key).unwrap_or_default().iter().filter(is_telling)
            {
                assert!(!text.contains(&name.to_lowercase()), "{name}");
                names += 1;
            }
        }
        assert_same_samples(&saved.read().unwrap(), &original.read().unwrap());
        let distinct = |c3d: &C3d<'_>| {
            c3d.points()
                .iter()
                .map(|point| (point.label().to_owned(), point.kind()))
                .collect::<HashSet<_>>()
                .len()
        };
        assert_eq!(distinct(&saved), distinct(&original));
    });
    assert!(names > 20);
}
