//! The sample in the repository is what its code makes.

#[path = "../sample/walk.rs"]
mod walk;

#[test]
fn the_sample_is_up_to_date_and_free_of_findings() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("walk.c3d");
    walk::save(&path).unwrap();
    let (made, kept) = (nom_c3d::C3d::open(path).unwrap(), crate::support::sample());
    // Sines differ in their last bit from one platform to another.
    assert_eq!(made.diff(&kept, 0.01).unwrap(), []);
    assert_eq!(kept.check().unwrap(), []);
}
