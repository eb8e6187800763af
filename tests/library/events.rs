//! Events in the header and in the EVENT group.

use nom_c3d::C3d;
use nom_c3d::trial::Event;

use crate::support::raw::{Raw, floats, group, ints, parameter, reals};
use crate::support::reopened;

fn listed(c3d: &C3d<'_>) -> Vec<String> {
    c3d.events()
        .iter()
        .map(|event| {
            format!(
                "{} {:?} {}/{}",
                event.time(),
                event.frame().unwrap(),
                event.label(),
                event.context()
            )
        })
        .collect()
}

fn with_both_kinds() -> C3d<'static> {
    let mut raw = Raw::new(2, 1, 0, 1.0).word(151, 2);
    raw.header[304..312].copy_from_slice(&reals(&[0.5, 0.1]));
    raw.header[396..404].copy_from_slice(b"RHS LTO ");
    let times = parameter(3, "TIMES", 4, &[2, 2], &reals(&[0.0, 0.3, 1.0, 1.5]));
    raw.and(group(3, "EVENT"))
        .and(ints(3, "USED", &[2]))
        .and(times)
        .and(parameter(3, "LABELS", -1, &[2, 1], b"On"))
        .open()
}

#[test]
fn both_kinds_make_one_list_despite_missing_arrays() {
    assert_eq!(
        listed(&with_both_kinds()),
        ["0.1 11 LTO/", "0.3 31 On/", "0.5 51 RHS/", "61.5 6151 /"]
    );
}

#[test]
fn events_are_added_and_removed_in_either_place() {
    let mut c3d = with_both_kinds();
    c3d.add_event(&Event::new(0.2, "Foot Off").with_context("Left")).unwrap();
    assert_eq!(c3d.remove_events(|event| ["RHS", "On"].contains(&event.label())).unwrap(), 2);
    let c3d = reopened(&c3d);
    assert_eq!(listed(&c3d), ["0.1 11 LTO/", "0.2 21 Foot Off/Left", "61.5 6151 /"]);
    assert_eq!(c3d.parameters().parameter("EVENT:TIMES").unwrap().dimensions().extents(), [2, 2]);
    assert_eq!(c3d.get::<Vec<String>>("EVENT_CONTEXT:LABELS").unwrap(), ["Left"]);
}

#[test]
fn flat_times_are_pairs_or_bare_seconds_as_the_count_says() {
    let times = |used| {
        Raw::new(1, 1, 0, 1.0)
            .and(group(3, "EVENT"))
            .and(ints(3, "USED", &[used]))
            .and(floats(3, "TIMES", &[1.0, 2.0]))
            .open()
    };
    assert_eq!(
        [1, 2].map(|used| times(used).events().iter().map(Event::time).collect::<Vec<_>>()),
        [vec![62.0], vec![1.0, 2.0]]
    );
}

#[test]
fn more_than_255_events_continue() {
    let mut c3d = Raw::new(1, 1, 0, 1.0).open();
    (0..260)
        .for_each(|index| c3d.add_event(&Event::new(index.into(), format!("E{index}"))).unwrap());
    assert_eq!(listed(&reopened(&c3d))[259], "259 25901 E259/");
}
