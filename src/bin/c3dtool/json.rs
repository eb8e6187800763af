//! Values as JSON.

use std::io::{self, Write};

use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::Parameter;
use nom_c3d::{Diagnostic, Result};
use serde_json::{Value, json};

use super::advice;
use super::terminal::is_unsafe;

/// Writes a value without a line end. JSON allows some characters that are unsafe on a terminal,
/// such as DEL, so those are escaped too.
pub fn write(out: &mut impl Write, value: &Value) -> io::Result<()> {
    for run in value.to_string().split_inclusive(is_unsafe) {
        match run.chars().next_back().filter(|&last| is_unsafe(last)) {
            Some(last) => {
                write!(out, "{}\\u{:04x}", &run[..run.len() - last.len_utf8()], u32::from(last))?
            }
            None => out.write_all(run.as_bytes())?,
        }
    }
    Ok(())
}

pub fn write_line(out: &mut impl Write, value: &Value) -> io::Result<()> {
    write(out, value).and_then(|()| writeln!(out))
}

/// The shortest decimal number that reads back as the same float: 0.1, and not 0.10000000149. NaN
/// and infinity become null.
pub fn float(value: f32) -> Value {
    value.to_string().parse::<f64>().map_or(Value::Null, Value::from)
}

/// A single number or string as such, and any other value as a flat list in stored order.
pub fn value(parameter: &Parameter<'_>) -> Result<Value> {
    let mut items: Vec<Value> = match parameter.element_type() {
        ElementType::Char => {
            parameter.read::<Vec<String>>()?.into_iter().map(Value::from).collect()
        }
        ElementType::Float => parameter.read::<Vec<f32>>()?.into_iter().map(float).collect(),
        ElementType::Byte | ElementType::Int => {
            parameter.read::<Vec<i32>>()?.into_iter().map(Value::from).collect()
        }
    };
    let is_single = parameter.dimensions().extents().len()
        <= usize::from(parameter.element_type() == ElementType::Char);
    Ok(if is_single && items.len() == 1 { items.remove(0) } else { items.into() })
}

pub fn diagnostic(diagnostic: &Diagnostic) -> Value {
    json!({
        "code": diagnostic.code().name(),
        "severity": diagnostic.severity().to_string(),
        "offset": diagnostic.offset(),
        "place": diagnostic.place(),
        "message": diagnostic.message(),
        "advice": advice::for_code(diagnostic.code()),
    })
}
