//! Inputs on which a fuzz target once failed. Each is named after its fault.

#[test]
fn every_finding_passes() {
    let findings: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzz-findings"))
            .unwrap()
            .collect();
    assert!(!findings.is_empty());
    for finding in findings {
        let path = finding.unwrap().path();
        println!("{}", path.display());
        crate::hostile::exercise_all(&std::fs::read(path).unwrap());
    }
}
