//! Writes settings as TOML. A type, dimensions, description or lock is written only if reading the
//! TOML back would otherwise get it wrong.

use toml_edit::{Key, Value};

use super::parse::{data_of, with_given_type};
use super::{DESCRIPTION, LOCKED, VERBATIM, split_repeat};
use crate::grammar::ElementType;
use crate::parameters::data::{Elements, Form, product};
use crate::parameters::edit::Target;
use crate::parameters::settings::{GroupSettings, Setting};
use crate::parameters::{Data, Known, Settings};
use crate::{Processor, text};

/// A list that is wider than this is split over several lines.
const LINE_WIDTH: usize = 80;

impl Settings {
    /// The TOML that `c3dtool dump` prints. Needs the `toml` feature.
    pub fn to_toml(&self) -> String {
        self.groups.iter().map(table).collect::<Vec<_>>().join("\n")
    }
}

fn table(group: &GroupSettings) -> String {
    let mut lines = vec![format!("[{}]", spelt_key(&group.name))];
    let standard = Known::group_description(&group.name).unwrap_or_default();
    if let Some(description) = group.attributes.description_of(0).filter(|own| *own != standard) {
        lines.push(format!("{} = {}", spelt_key(DESCRIPTION), quoted(description)));
    }
    for (key, is_set) in
        [(LOCKED, group.attributes.locked == Some(true)), (VERBATIM, group.verbatim)]
    {
        if is_set {
            lines.push(format!("{} = true", spelt_key(key)));
        }
    }
    lines.extend(group.members.iter().map(|member| entry(&group.name, member)));
    lines.join("\n") + "\n"
}

fn entry(group: &str, member: &Setting) -> String {
    // Only the built-in schema may supply defaults, because the program that reads this TOML may
    // not declare the same rows.
    let known = Known::find(&format!("{group}:{}", member.name));
    // A name such as `.locked` or `A#2` would be misread, so it is written with `#1` added.
    let is_ambiguous = member.name.starts_with('.') || split_repeat(&member.name).0 != member.name;
    let key = spelt_key(&if member.repeat > 0 || is_ambiguous {
        format!("{}#{}", member.name, member.repeat + 1)
    } else {
        member.name.clone()
    });

    let value = member.data.as_ref().map(value);
    let mut fields = Vec::new();
    if let Some((data, value)) = member.data.as_ref().zip(value.as_ref()) {
        fields.extend(type_and_dims(data, value, known));
        fields.push(format!("value = {value}"));
    }
    match &member.attributes.descriptions[..] {
        [] => {}
        [only] if only == known.map_or("", Known::description) => {}
        [only] => fields.push(format!("description = {}", quoted(only))),
        several => fields.push(format!(
            "description = [{}]",
            several.iter().map(|text| quoted(text)).collect::<Vec<_>>().join(", ")
        )),
    }
    if let Some(locked) =
        member.attributes.locked.filter(|&locked| locked || known.is_some_and(Known::is_locked))
    {
        fields.push(format!("locked = {locked}"));
    }
    match value {
        Some(value) if fields.len() == 1 => format!("{key} = {value}"),
        _ => format!("{key} = {{ {} }}", fields.join(", ")),
    }
}

/// The `type` and `dims` fields that are needed to reproduce `data`. This is found by trial:
/// `value` is parsed and encoded as for a new parameter, and the result is compared with `data`.
fn type_and_dims(data: &Data, value: &str, known: Option<&Known>) -> Vec<String> {
    let element_type = data.element_type.unwrap_or(data.natural_type);
    let mut shape = data.shape();
    if let Some(last) = shape.last_mut() {
        *last = (*last).min(255);
    }
    let target = Target {
        processor: Processor::Intel,
        old: None,
        known: known.filter(|known| !known.varies).cloned(),
        unsigned: false,
    };
    let round_trips = |given_type: Option<ElementType>| {
        let read = value.parse().ok().and_then(|value: Value| data_of(&value).ok());
        let stored = read.and_then(|read| target.encode(&with_given_type(read, given_type)).ok());
        stored.is_some_and(|parts| {
            let extents = parts[0].dimensions().to_vec();
            let without_width = extents.iter().skip((element_type == ElementType::Char).into());
            parts[0].element_type() == element_type && without_width.eq(&shape)
        })
    };
    let typed = format!("type = \"{element_type}\"");
    match &data.form {
        _ if round_trips(None) => Vec::new(),
        Form::Exactly(extents) if !round_trips(Some(element_type)) => {
            vec![typed, format!("dims = {extents:?}")]
        }
        _ => vec![typed],
    }
}

fn value(data: &Data) -> String {
    let is_float = data.element_type.unwrap_or(data.natural_type) == ElementType::Float;
    let elements: Vec<_> = match &data.elements {
        Elements::Strings(strings) => {
            strings.iter().map(|string| quoted(&text::trimmed(string))).collect()
        }
        Elements::Numbers(numbers) if is_float => {
            numbers.iter().map(|number| float(number.value as f32)).collect()
        }
        Elements::Numbers(numbers) => {
            numbers.iter().map(|number| number.value.to_string()).collect()
        }
        Elements::Blank | Elements::Absent => Vec::new(),
    };
    let shape = data.shape();
    let fills_shape = product(&shape) == elements.len() && !elements.is_empty();
    let shape = if fills_shape { shape } else { vec![elements.len()] };
    nested(&elements, &shape, 0)
}

/// Writes `elements` as nested TOML lists, with the last dimension of `shape` as the outermost
/// list.
fn nested(elements: &[String], shape: &[usize], indent: usize) -> String {
    let Some((_, leading)) = shape.split_last() else { return elements[0].clone() };
    let items: Vec<_> =
        elements.chunks(product(leading)).map(|item| nested(item, leading, indent + 4)).collect();
    let in_one_line = format!("[{}]", items.join(", "));
    if indent + in_one_line.len() <= LINE_WIDTH && !in_one_line.contains('\n') {
        return in_one_line;
    }
    // Rows and strings get a line each, so that version control shows which one changed.
    let is_number = |item: &String| !item.starts_with(['[', '"', '\'']);
    let per_line = if items.iter().all(is_number) { 8 } else { 1 };
    let lines: Vec<_> = items
        .chunks(per_line)
        .map(|line| format!("{:indent$}    {},\n", "", line.join(", ")))
        .collect();
    format!("[\n{}{:indent$}]", lines.concat(), "")
}

/// The shortest text that reads back as the same `f32`. TOML parses to `f64` first, and rounding
/// twice can change the last bit; in that case the number is written with all its digits.
fn float(number: f32) -> String {
    let shortest = format!("{number:?}").to_lowercase();
    if number.is_nan() || shortest.parse::<f64>().is_ok_and(|wide| wide as f32 == number) {
        shortest
    } else {
        format!("{:?}", f64::from(number))
    }
}

fn spelt_key(name: &str) -> String {
    if name.contains(text::is_unsafe) { quoted(name) } else { Key::new(name).to_string() }
}

/// Quotes `text` as a TOML string on one line. Control characters are escaped, so that the dump is
/// safe to print to a terminal.
fn quoted(text: &str) -> String {
    if !text.contains(text::is_unsafe) {
        return Value::from(text).to_string();
    }
    let escape = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        _ if text::is_unsafe(letter) => format!("\\u{:04X}", u32::from(letter)),
        _ => letter.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
