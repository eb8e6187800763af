//! The two traits and serde follow one set of rules, for built-in types and for a user's own.

use std::any::type_name;
use std::fmt::Debug;

use nom_c3d::grammar::{
    Description, Dimensions, ElementType, GroupId, GroupRecord, Name, ParameterRecord, Section,
    Value,
};
use nom_c3d::parameters::{Data, FromParameter, Parameter, Parameters, ToParameter};
use nom_c3d::{Axis, Error, Processor, Result};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{config, processors};

/// A user's type that wraps a built-in one, and implements only the two required methods.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
struct Own<T>(T);

impl<T: FromParameter> FromParameter for Own<T> {
    fn from_parameter(parameter: &Parameter<'_>) -> Result<Self> {
        parameter.read().map(Self)
    }
}

impl<T: ToParameter> ToParameter for Own<T> {
    fn to_parameter(&self) -> Result<Data> {
        self.0.to_parameter()
    }
}

/// Prints as the inner value does, so that the two can be compared.
impl<T: Debug> Debug for Own<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

/// A value of any stored type, with small dimensions that are often 0 or 1.
fn stored_values() -> impl Strategy<Value = Value<'static>> {
    let extents = vec(select(&[0, 1, 1, 2, 2, 3, 3, 4, 6][..]), 0..4);
    let element_types =
        [ElementType::Char, ElementType::Byte, ElementType::Int, ElementType::Float];
    (select(element_types.to_vec()), extents).prop_flat_map(|(element_type, extents)| {
        let dimensions = Dimensions::new(&extents).unwrap();
        let count = dimensions.count() as usize;
        let numbers: &[f64] = match element_type {
            ElementType::Char => {
                let text = vec(select(&b"XZ  "[..]), count);
                let value =
                    move |text| Value::new(Processor::Intel, element_type, dimensions, text);
                return text.prop_map(value).prop_map(Result::unwrap).boxed();
            }
            ElementType::Byte => &[0.0, 1.0, -1.0, 127.0, -128.0],
            ElementType::Int => &[0.0, 1.0, -1.0, 200.0, -200.0, 32767.0, -32768.0],
            ElementType::Float => &[0.0, 1.0, -1.0, 0.5, 70000.0, 1e19, -1e19, 3e38, f64::NAN],
        };
        // Mostly flags, so that long lists can be read as narrow types too.
        let numbers = prop_oneof![vec(select(&numbers[..2]), count), vec(select(numbers), count)];
        let value = move |numbers: Vec<f64>| {
            Value::from_numbers(Processor::Intel, element_type, dimensions, &numbers).unwrap()
        };
        numbers.prop_map(value).boxed()
    })
}

/// Parameters in which A:X has the value, if there is one.
fn parameters_with(processor: Processor, value: Option<Value<'static>>) -> Parameters {
    let id = GroupId::new(1).unwrap();
    let name = |name| Name::new(name).unwrap();
    let mut records =
        vec![GroupRecord::new(processor, id, name("A"), Description::default()).into()];
    if let Some(value) = value {
        let record = ParameterRecord::new(id, name("X"), value, Description::default());
        records.push(record.unwrap().into());
    }
    Section::new(processor, records).unwrap().into()
}

/// The answer as text, so that a NaN equals itself; `None` for a refusal.
fn answer<T: Debug>(read: Result<T>) -> Option<String> {
    read.ok().map(|value| format!("{value:?}"))
}

fn is_empty_list_of_other_kind<T>(parameter: &Parameter<'_>, error: &Error) -> bool {
    let message = error.to_string();
    type_name::<T>().starts_with("alloc::vec::Vec<")
        && parameter.read::<Vec<Own<String>>>().is_ok_and(|items| items.is_empty())
        && (message.ends_with("not as text") || message.ends_with("not as numbers"))
}

/// Reads A:X by the traits, by serde, and by serde as the field of a struct.
fn read_by_every_route<T>(parameters: &Parameters) -> Option<String>
where
    T: FromParameter + DeserializeOwned + Debug,
{
    #[derive(Deserialize)]
    struct Group<T> {
        x: T,
    }
    let parameter = parameters.parameter("A:X").unwrap();
    let by_traits = match parameters.get::<T>("A:X") {
        // The traits tell an empty list of text from one of numbers. serde cannot see the type of
        // the items, and both are released behaviour.
        Err(error) if is_empty_list_of_other_kind::<T>(&parameter, &error) => Some("[]".into()),
        read => answer(read),
    };
    let field = parameters.group("A").unwrap().deserialize().map(|group: Group<T>| group.x);
    let context = format!("{parameter:?} as {}", type_name::<T>());
    assert_eq!(by_traits, answer(parameter.deserialize::<T>()), "{context}");
    assert_eq!(by_traits, answer(field), "{context}");
    by_traits
}

/// The answers for `T` alone and in lists of every form.
fn read_in_every_form<T>(parameters: &Parameters) -> Vec<Option<String>>
where
    T: FromParameter + DeserializeOwned + Debug,
{
    vec![
        read_by_every_route::<T>(parameters),
        read_by_every_route::<Vec<T>>(parameters),
        read_by_every_route::<[T; 2]>(parameters),
        read_by_every_route::<Vec<[T; 3]>>(parameters),
        read_by_every_route::<Vec<Vec<T>>>(parameters),
        read_by_every_route::<[[T; 3]; 2]>(parameters),
        read_by_every_route::<Vec<[[T; 2]; 2]>>(parameters),
        read_by_every_route::<Vec<Vec<[T; 2]>>>(parameters),
    ]
}

/// Writes `value` over `old` by both routes. Whatever is written, every route reads back.
fn write_and_read<T>(processor: Processor, old: &Option<Value<'static>>, value: T)
where
    T: FromParameter + ToParameter + Serialize + DeserializeOwned + Debug,
{
    let mut by_traits = parameters_with(processor, old.clone());
    let mut by_serde = by_traits.clone();
    let outcomes = [by_traits.edit().set("A:X", &value), by_serde.edit().serialize("A:X", &value)];
    for (parameters, outcome) in [by_traits, by_serde].iter().zip(outcomes) {
        match outcome {
            Ok(()) => assert_eq!(read_by_every_route::<T>(parameters), Some(format!("{value:?}"))),
            Err(error) => assert!(old.is_some(), "a new parameter refused {value:?}: {error}"),
        }
    }
}

proptest! {
    #![proptest_config(config("proptest-regressions/conversions.txt"))]

    #[test]
    fn get_and_deserialize_give_the_same_answer_or_both_refuse(values in vec(stored_values(), 8)) {
        for value in values {
            let parameters = &parameters_with(Processor::Mips, Some(value));
            macro_rules! alone {
                ($($wanted:ty),+) => {$(
                    read_by_every_route::<$wanted>(parameters);
                    read_by_every_route::<Vec<$wanted>>(parameters);
                )+};
            }
            alone!(i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize, f32, f64, bool, Axis);
            read_by_every_route::<Option<u8>>(parameters);
            read_by_every_route::<Option<Axis>>(parameters);
            read_by_every_route::<Option<[f32; 2]>>(parameters);

            let numbers = read_in_every_form::<u8>(parameters);
            prop_assert_eq!(numbers, read_in_every_form::<Own<u8>>(parameters));
            let strings = read_in_every_form::<String>(parameters);
            prop_assert_eq!(strings, read_in_every_form::<Own<String>>(parameters));
        }
    }

    #[test]
    fn what_was_written_reads_back(
        processor in processors(),
        old in option::of(stored_values().prop_filter("DEC must hold it", |value| {
            value.numbers().all(|number| Processor::Dec.holds(number as f32))
        })),
        number in select(&[0, 1, -1, 127, 128, -129, 255, 256, 32767, 32768, 65535, 65536][..]),
        bytes in prop_oneof![9 => vec(any::<u8>(), 0..7), 1 => vec(any::<u8>(), 300)],
        words in vec("[aå]{0,3}", 0..4),
    ) {
        macro_rules! numbers {
            ($($number:ty),+) => {$(
                if let Some(number) = num_traits::cast::<i32, $number>(number) {
                    write_and_read(processor, &old, number);
                }
            )+};
        }
        numbers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
        write_and_read(processor, &old, number as f32 / 2.0);
        write_and_read(processor, &old, f64::from(number));
        write_and_read(processor, &old, number > 0);
        write_and_read(processor, &old, Axis::NegativeY);
        write_and_read(processor, &old, words.concat());

        write_and_read(processor, &old, Vec::from_iter(bytes.iter().copied().map(Own)));
        write_and_read(processor, &old, bytes.as_chunks::<3>().0.to_vec());
        write_and_read(processor, &old, vec![words.clone(); 2]);
        write_and_read(processor, &old, Vec::from_iter(words.iter().cloned().map(Own)));
        write_and_read(processor, &old, bytes);
        write_and_read(processor, &old, words);
    }
}
