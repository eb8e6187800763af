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
    /// The parameter, such as SUBJECT:MASS, in any letter case
    #[arg(value_name = "GROUP:NAME")]
    key: String,
    /// The new value, or all items of a list, with the first dimension varying fastest. If there is
    /// none, a new parameter is filled with blanks or zeros
    #[arg(value_name = "VALUE", value_parser = unmark)]
    values: Vec<String>,
    /// Change only one item of a list, chosen by its point's or channel's label, or by an index
    /// from 0
    #[arg(long, value_name = "INDEX|LABEL")]
    #[arg(conflicts_with_all = ["element_type", "dims"], requires = "values")]
    item: Option<String>,
    /// The type to store [default: the stored type, or the first of int, float and char that holds
    /// the values]
    #[arg(long = "type", value_name = "TYPE")]
    element_type: Option<Type>,
    /// The dimensions; for char, the first is the length of each string
    #[arg(long, value_delimiter = ',', value_name = "3,2")]
    dims: Option<Vec<usize>>,
    /// Set the description too
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = unmark)]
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

/// Put in front of a value that looks like an option. No real argument can contain a NUL.
const VALUE_MARK: char = '\0';

/// Marks the negative values among the arguments of `set`, so that clap does not take them for
/// options. `unmark` restores them.
///
/// clap's `allow_negative_numbers` misses `-1e-3`, `-.5` and the axis `-Z`, and its
/// `allow_hyphen_values` would take `-o` for a value too.
pub fn mark_negative_values(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.collect();
    let is_value = |text: &&str| {
        text.strip_prefix('-')
            .is_some_and(|rest| rest.parse::<f64>().is_ok() || matches!(rest, "X" | "Y" | "Z"))
    };
    if arguments.get(1).is_some_and(|command| command == "set") {
        for argument in &mut arguments {
            if let Some(value) = argument.to_str().filter(is_value) {
                *argument = format!("{VALUE_MARK}{value}").into();
            }
        }
    }
    arguments
}

fn unmark(argument: &str) -> Result<String, std::convert::Infallible> {
    Ok(argument.trim_start_matches(VALUE_MARK).into())
}

impl Set {
    pub fn run(self) -> Result<()> {
        let notes = self.output.rewrite(&self.input, |c3d| {
            let is_list = c3d.parameters().find(&self.key).is_some_and(|stored| {
                !stored.is_locked() && !stored.dimensions().extents().is_empty()
            });
            let may_mean_one_item = is_list && self.item.is_none();
            let flags =
                if may_mean_one_item { "--item INDEX|LABEL, or --force" } else { "--force" };
            self.force.run_advising(flags, c3d, |c3d| self.edit(c3d))
        })?;
        for text in notes.iter() {
            note("note", text);
        }
        Ok(())
    }

    /// Changes one item, and returns its index. `item` is tried as a label before it is tried as an
    /// index, because channels are often labelled 1, 2 and so on.
    fn set_item(&self, c3d: &mut C3d<'_>, item: &str, data: &Data) -> Result<usize> {
        let by_label = c3d.edit().set_item(&self.key, item, data);
        match (by_label, item.trim_start_matches('#').parse::<usize>()) {
            (Err(error), Ok(index)) if error.kind() == ErrorKind::NotFound => {
                c3d.edit().set_item(&self.key, index, data)
            }
            (outcome, _) => outcome,
        }
    }

    /// Makes the edit, and returns the notes to print.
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

        notes.extend(self.notes_on_type(c3d.parameters().parameter(key)?, is_new));
        Ok(notes)
    }

    /// Tells the user which type was chosen for `stored`, and why it may read back unexpectedly.
    fn notes_on_type(&self, stored: Parameter<'_>, is_new: bool) -> Vec<String> {
        let key = stored.key();
        let element_type = stored.element_type();
        let mut notes = Vec::new();
        if is_new {
            notes.push(format!("added {key} as {element_type}{}", stored.dimensions()));
        }
        let has_negative = |numbers: Vec<i32>| numbers.iter().any(|&number| number < 0);
        if self.is_unsigned(element_type) && stored.read().is_ok_and(has_negative) {
            notes.push(format!(
                "{key} is stored unsigned, which the file cannot record; read it with get \
                 --unsigned"
            ));
        }
        let is_guessed_text =
            is_new && self.element_type.is_none() && element_type == ElementType::Char;
        if is_guessed_text && matches!(&self.values[..], [text] if has_trailing_zero(text)) {
            notes.push(
                "it is text, so that its last 0 stays; give --type float for a number".into(),
            );
        }
        notes
    }

    /// The value to store, in its type and dimensions. `None` if only the description is to change.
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
        let only_describes = self.description.is_some() && asked.is_none() && self.dims.is_none();
        let asks_for_empty = self.dims.as_ref().is_some_and(|dims| dims.contains(&0));
        let data = match (&self.values[..], element_type) {
            ([], _) if stored.is_some() && only_describes => return Ok(None),
            ([], _) if stored.is_some() && !asks_for_empty => {
                return Err(self.refusal(
                    "already has a value; give the new one, or remove the parameter first",
                ));
            }
            ([], _) => Data::blank(),
            ([text], ElementType::Char) => Data::string(text),
            (texts, ElementType::Char) => Data::strings(texts),
            ([text], _) => self.number(text, element_type)?.to_parameter()?,
            (texts, _) => {
                let numbers = texts.iter().map(|text| self.number(text, element_type));
                numbers.collect::<Result<Vec<_>>>()?[..].to_parameter()?
            }
        };
        let data = if self.is_unsigned(element_type) { data.unsigned() } else { data };
        let data = data.with_type(element_type);
        Ok(Some(match &self.dims {
            Some(dimensions) => data.with_dimensions(dimensions),
            None => data,
        }))
    }

    /// The type for a new parameter that is not a standard one. It is text if storing the values as
    /// numbers would change them, as for the ID 007, an ID of ten digits, or the version 2.10.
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

    /// Whether a value is too large for `element_type` when that is read as signed.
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

/// True for `2.10`, whose last 0 a float would lose. False for `2.0`, which is how people ask for a
/// float.
fn has_trailing_zero(text: &str) -> bool {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once('.').is_some_and(|(whole, fraction)| {
        is_digits(whole)
            && is_digits(fraction)
            && fraction.ends_with('0')
            && !fraction.trim_matches('0').is_empty()
    })
}
