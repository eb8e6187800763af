use std::io::Write;

use nom_c3d::Result;
use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::Parameter;

use super::arguments::Input;
use super::json;
use super::terminal::say;

/// Print a parameter's bare value, a line for each item
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool get walk.c3d POINT:RATE")]
pub struct Get {
    #[command(flatten)]
    input: Input,
    /// In any letter case; a list takes in its continuations
    #[arg(value_name = "GROUP:NAME")]
    key: String,
    /// Read integers and bytes as unsigned
    #[arg(long)]
    unsigned: bool,
    /// Print the value as JSON
    #[arg(long)]
    json: bool,
}

impl Get {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let c3d = self.input.open()?;
        let parameter = c3d.parameters().parameter(&self.key)?;
        let parameter = if self.unsigned { parameter.unsigned() } else { parameter };
        if self.json {
            return Ok(json::write_line(out, &json::value(&parameter)?)?);
        }
        for item in items(&parameter)? {
            say!(out, "{item}")?;
        }
        Ok(())
    }
}

pub fn items(parameter: &Parameter<'_>) -> Result<Vec<String>> {
    let spell = |number: f32| {
        if number == 0.0 || (1e-6..1e15).contains(&number.abs()) {
            number.to_string()
        } else {
            format!("{number:e}")
        }
    };
    match parameter.element_type() {
        ElementType::Char => parameter.read(),
        _ => Ok(parameter.read::<Vec<f32>>()?.into_iter().map(spell).collect()),
    }
}
