//! Through serde, what is written reads back equal, and what is read writes back unchanged.

use std::collections::BTreeMap;

use nom_c3d::parameters::Parameters;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

use super::{config, processors};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Shoe {
    Barefoot,
    RunningShoe,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(transparent)]
struct Count(u16);

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Place {
    x: i16,
    code: u16,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Session {
    body_mass: Option<f32>,
    #[serde(rename = "N", alias = "NUMBER")]
    count: Count,
    colour: [u8; 3],
    grid: Vec<Vec<i16>>,
    places: Vec<Place>,
    shoes: Vec<Shoe>,
    #[serde(default)]
    notes: Vec<Vec<String>>,
    is_static: bool,
    #[serde(skip)]
    scratch: u8,
}

fn grids<S: Strategy + Clone>(cells: S) -> impl Strategy<Value = Vec<Vec<S::Value>>> {
    (1..4usize).prop_flat_map(move |width| vec(vec(cells.clone(), width), 0..4))
}

prop_compose! {
    fn sessions()(
        body_mass in option::of(1.0..200.0f32),
        count in any::<u16>(),
        colour in any::<[u8; 3]>(),
        grid in grids(-2..3i16),
        places in vec((any::<i16>(), any::<u16>()), 0..3),
        shoes in vec(prop::sample::select(vec![Shoe::Barefoot, Shoe::RunningShoe]), 0..3),
        notes in grids("[aå]{0,2}"),
        is_static in any::<bool>(),
    ) -> Session {
        let places = places.into_iter().map(|(x, code)| Place { x, code }).collect();
        Session { body_mass, count: Count(count), colour, grid, places, shoes, notes, is_static, scratch: 0 }
    }
}

proptest! {
    #![proptest_config(config("proptest-regressions/serde.txt"))]

    #[test]
    fn each_value_reads_back_whatever_stood_there(processor in processors(), sessions in vec(sessions(), 1..4)) {
        let mut parameters = Parameters::new(processor);
        // The smallest types, in which an unsigned field needs the sign's bit.
        parameters.edit().set("LAB:N", 1).unwrap();
        parameters.edit().set("LAB:COLOUR", [1u8; 3]).unwrap();
        parameters.edit().set("LAB:GRID", [1]).unwrap();
        parameters.edit().set("LAB:SHOES", [""]).unwrap();
        parameters.edit().set("LAB:NOTES", [""]).unwrap();
        for session in sessions {
            parameters.edit().serialize("LAB", &session).unwrap();
            let read: Session = parameters.group("LAB").unwrap().deserialize().unwrap();
            prop_assert_eq!(&read, &session);

            let before = parameters.section().clone();
            parameters.edit().serialize("LAB", &read).unwrap();
            prop_assert_eq!(parameters.section(), &before);
            let map: BTreeMap<String, serde_json::Value> = parameters.group("LAB").unwrap().deserialize().unwrap();
            parameters.edit().serialize("LAB", &map).unwrap();
            prop_assert_eq!(parameters.section(), &before);
        }
    }
}
