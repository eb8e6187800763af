//! Copies a C3D file, and changes one parameter that holds a single number.
//!
//! ```sh
//! cargo run --example set_number -- walk.c3d SUBJECT MASS 71.5 changed.c3d
//! ```

use std::error::Error;
use std::{env, fs};

use nom_c3d_grammar::{Value, Writer, find_section, section};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [input, group, name, number, output] = &arguments[..] else {
        return Err("usage: set_number INPUT GROUP NAME NUMBER OUTPUT".into());
    };

    let mut file = fs::read(input)?;
    let range = find_section(&file)?;
    let (_, mut section) = section(&file[range.clone()]).map_err(nom_c3d_grammar::Error::from)?;

    // The new value has the type and the dimensions of the old one, so the samples need not move.
    let (index, parameter) = section.find_parameter(group, name)?;
    let old = parameter.value();
    let numbers = [number.parse()?];
    let new = Value::from_numbers(old.processor(), old.element_type(), old.dimensions(), &numbers)?;
    section.replace(index, parameter.clone().with_value(new)?)?;

    // Only a damaged record, whose old value was cut short, can make the section grow.
    if section.size() != range.len() {
        return Err("the parameter is damaged, and the section has no room to mend it".into());
    }
    let mut out = Writer::new();
    section.write(&mut out);
    file[range].copy_from_slice(out.bytes());
    fs::write(output, file)?;
    Ok(())
}
