use std::ffi::OsString;

use nom_c3d::grammar::ElementType;
use nom_c3d::parameters::{Data, Known, Parameter, ToParameter};
use nom_c3d::{C3d, Error, ErrorKind, Result};

use super::arguments::{Force, Input, Output};
use super::terminal::note;

/// Set a parameter, adding it and its group if they are missing
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  c3dtool set walk.c3d SUBJECT:MASS 71.5 -o weighed.c3d\n  \
                        c3dtool set walk.c3d ANALOG:SCALE -0.9 --item Fz -o scaled.c3d\n  \
                        c3dtool set walk.c3d SEG:DATA_LIMITS -900 -900 0 900 900 2000 --type \
                        float --dims 3,2 -o limited.c3d")]
pub struct Set {
    #[command(flatten)]
    input: Input,
    #[arg(value_name = "GROUP:NAME")]
    key: String,
    /// The items, the first dimension varying fastest; a new parameter without any gets blanks or
    /// zeros
    #[arg(value_name = "VALUE", value_parser = unshield)]
    values: Vec<String>,
    /// Change only this item of a list: a point's or channel's label, or an index from 0
    #[arg(long, value_name = "INDEX|LABEL")]
    #[arg(conflicts_with_all = ["element_type", "dims"], requires = "values")]
    item: Option<String>,
    /// The type to store [default: the stored type, or else the one that the values suggest]
    #[arg(long = "type", value_name = "TYPE")]
    element_type: Option<Type>,
    /// The dimensions; for char, the first is the length of each string
    #[arg(long, value_delimiter = ',', value_name = "3,2")]
    dims: Option<Vec<usize>>,
    /// Set the description too
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = unshield)]
    description: Option<String>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Type {
    Char,
    Byte,
    Int,
    Float,
}

/// No real argument holds a NUL, so one in front can mark a value that looks like an option.
const SHIELD: char = '\0';

/// clap takes `-1e-3`, `-.5` and the axis `-Z` for options, and cannot be told otherwise without
/// taking `-o` for a value.
pub fn shield_values(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.collect();
    let is_value = |text: &&str| {
        text.strip_prefix('-')
            .is_some_and(|rest| rest.parse::<f64>().is_ok() || matches!(rest, "X" | "Y" | "Z"))
    };
    if arguments.get(1).is_some_and(|command| command == "set") {
        for argument in &mut arguments {
            if let Some(value) = argument.to_str().filter(is_value) {
                *argument = format!("{SHIELD}{value}").into();
            }
        }
    }
    arguments
}

fn unshield(argument: &str) -> Result<String, std::convert::Infallible> {
    Ok(argument.trim_start_matches(SHIELD).into())
}

impl Set {
    pub fn run(self) -> Result<()> {
        let notes = self.output.rewrite(&self.input, |c3d| {
            let is_list = c3d.parameters().find(&self.key).is_some_and(|stored| {
                !stored.is_locked() && !stored.dimensions().extents().is_empty()
            });
            let may_mean_one_item = is_list && self.item.is_none();
            let options =
                if may_mean_one_item { "--item INDEX|LABEL, or --force" } else { "--force" };
            self.force.run_offering(options, c3d, |c3d| self.edit(c3d))
        })?;
        for text in notes.iter() {
            note("note", text);
        }
        Ok(())
    }

    /// A label comes first, since channels are often called 1, 2 and so on.
    fn set_item(&self, c3d: &mut C3d<'_>, item: &str, data: &Data) -> Result<usize> {
        let by_label = c3d.edit().set_item(&self.key, item, data);
        match (by_label, item.trim_start_matches('#').parse::<usize>()) {
            (Err(error), Ok(index)) if error.kind() == ErrorKind::NotFound => {
                c3d.edit().set_item(&self.key, index, data)
            }
            (outcome, _) => outcome,
        }
    }

    fn edit(&self, c3d: &mut C3d<'_>) -> Result<Vec<String>> {
        let key = &self.key;
        let stored = c3d.parameters().find(&self.key);
        let is_new = stored.is_none();
        let data = self.data(stored, c3d.parameters().known(key))?;
        let mut notes = Vec::new();
        match (data, &self.item, &self.description) {
            (Some(data), Some(item), _) => {
                let index = self.set_item(c3d, item, &data)?;
                notes.push(format!("changed item #{index}, counted from 0"));
            }
            (Some(data), None, Some(description)) if is_new => {
                c3d.edit().add(key, data, description)?
            }
            (Some(data), None, _) => c3d.edit().set(key, data)?,
            (None, ..) => {}
        }
        if let Some(description) = self.description.as_ref().filter(|_| !is_new) {
            c3d.edit().describe(key, description)?;
        }

        let set = c3d.parameters().parameter(key)?;
        let added = is_new
            .then(|| format!("added {} as {}{}", set.key(), set.element_type(), set.dimensions()));
        let reads_negative = self.is_unsigned(set.element_type())
            && set.read::<Vec<i32>>().is_ok_and(|numbers| numbers.iter().any(|&number| number < 0));
        let unsigned = reads_negative.then(|| {
            format!(
                "{} is stored unsigned, which the file cannot record; read it with get --unsigned",
                set.key()
            )
        });
        let is_guessed_text =
            is_new && self.element_type.is_none() && set.element_type() == ElementType::Char;
        let as_text = (is_guessed_text
            && matches!(&self.values[..], [text] if has_trailing_zero(text)))
        .then(|| "it is text, so that its last 0 stays; give --type float for a number".into());
        Ok(notes.into_iter().chain(added).chain(unsigned).chain(as_text).collect())
    }

    /// `None` if only the description is to change.
    fn data(&self, stored: Option<Parameter<'_>>, known: Option<Known>) -> Result<Option<Data>> {
        let asked = self.element_type.map(|asked| match asked {
            Type::Char => ElementType::Char,
            Type::Byte => ElementType::Byte,
            Type::Int => ElementType::Int,
            Type::Float => ElementType::Float,
        });
        let standard = known.filter(Known::has_fixed_type).map(|known| known.element_type());
        let settled = asked.or(stored.map(|stored| stored.element_type())).or(standard);
        let element_type = settled.unwrap_or_else(|| self.suggested_type());
        let data = match (&self.values[..], element_type) {
            ([], _)
                if stored.is_some()
                    && asked.is_none()
                    && self.dims.is_none()
                    && self.description.is_some() =>
            {
                return Ok(None);
            }
            ([], _)
                if stored.is_some()
                    && !self.dims.as_ref().is_some_and(|dims| dims.contains(&0)) =>
            {
                return Err(self.refusal(
                    "already has a value; give the new one, or remove the parameter first",
                ));
            }
            ([], _) => Data::blank(),
            ([text], ElementType::Char) => Data::string(text),
            (texts, ElementType::Char) => Data::strings(texts),
            (texts, _) => match &texts
                .iter()
                .map(|text| self.number(text, element_type))
                .collect::<Result<Vec<_>>>()?[..]
            {
                [number] => number.to_parameter()?,
                numbers => numbers.to_parameter()?,
            },
        };
        let data = if self.is_unsigned(element_type) { data.unsigned() } else { data };
        let data = data.with_type(element_type);
        Ok(Some(match &self.dims {
            Some(dimensions) => data.with_dimensions(dimensions),
            None => data,
        }))
    }

    /// Text, if storing the values as numbers would change them: an ID of 007 or of ten digits, or
    /// the version 2.10.
    fn suggested_type(&self) -> ElementType {
        let is_number = |text: &String| {
            let has_leading_zero = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
            let is_too_long =
                text.parse::<i128>().is_ok_and(|whole| whole.unsigned_abs() > 1 << 24);
            text.parse::<f64>().is_ok_and(f64::is_finite) && !has_leading_zero && !is_too_long
        };
        match &self.values[..] {
            [text] if has_trailing_zero(text) => ElementType::Char,
            values if values.is_empty() || !values.iter().all(is_number) => ElementType::Char,
            values if values.iter().all(|text| text.parse::<i16>().is_ok()) => ElementType::Int,
            _ => ElementType::Float,
        }
    }

    fn is_unsigned(&self, element_type: ElementType) -> bool {
        let largest_signed = match element_type {
            ElementType::Byte => i8::MAX.into(),
            ElementType::Int => i16::MAX.into(),
            ElementType::Char | ElementType::Float => f64::INFINITY,
        };
        self.values.iter().any(|text| text.parse().is_ok_and(|number: f64| number > largest_signed))
    }

    fn number(&self, text: &str, element_type: ElementType) -> Result<f64> {
        let number: f64 = text.trim().parse().map_err(|_| {
            self.refusal(&format!(
                "the type is {element_type}, and {text:?} is not a number; give --type char to \
                 store text"
            ))
        })?;
        if number.is_finite() {
            Ok(number)
        } else {
            Err(self.refusal(&format!("{text} is not a finite number")))
        }
    }

    fn refusal(&self, cause: &str) -> Error {
        Error::new(ErrorKind::Invalid, format!("{}: {cause}", self.key)).in_file(&self.input.file)
    }
}

/// True of `2.10`, and not of `2.0`, which is how people ask for a float.
fn has_trailing_zero(text: &str) -> bool {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once('.').is_some_and(|(whole, fraction)| {
        is_digits(whole)
            && is_digits(fraction)
            && fraction.ends_with('0')
            && !fraction.trim_matches('0').is_empty()
    })
}
