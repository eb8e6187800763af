use std::io::Write;

use nom_c3d::Result;
use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::Parameter;

use super::arguments::Input;
use super::json;
use super::terminal::say;

/// Print only a parameter's value, with each item of a list on its own line
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c3dtool get walk.c3d POINT:RATE")]
pub struct Get {
    #[command(flatten)]
    input: Input,
    /// The parameter, in any letter case. A long list is printed whole, such as POINT:LABELS with
    /// LABELS2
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

/// The strings or numbers of a value, as text. Only very large and very small numbers get an
/// exponent.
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
