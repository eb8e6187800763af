//! A value on its way into a parameter.

use crate::Result;
use crate::grammar::{Description, ElementType};
use crate::report::error;

/// A value that is not yet stored: what [`ToParameter`](super::ToParameter) makes.
///
/// Unless told otherwise it takes the type and the shape that the parameter already has.
///
/// ```
/// use nom_c3d::grammar::ElementType;
/// use nom_c3d::parameters::{Data, Parameters};
///
/// let mut parameters = Parameters::new(Default::default());
/// let limits = Data::numbers([0, 0, 0, 900, 900, 2000]).with_type(ElementType::Float);
/// parameters.edit().set("SEG:DATA_LIMITS", limits.with_dimensions(&[3, 2]))?;
/// # Ok::<(), nom_c3d::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    pub(crate) elements: Elements,
    pub(crate) form: Form,
    /// The type that the caller asked for.
    pub(crate) element_type: Option<ElementType>,
    /// The type for a new parameter, if nobody asks for one.
    pub(crate) natural_type: ElementType,
    pub(crate) unsigned: bool,
    /// An int or byte takes the values of both signs, as in a copy, whose reader decides.
    pub(crate) any_sign: bool,
    /// An empty list that may stand for text or for numbers.
    pub(crate) any_kind: bool,
    /// The description for a new parameter.
    pub(crate) description: Option<Description<'static>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Elements {
    Blank,
    /// No parameter at all.
    Absent,
    Strings(Vec<Vec<u8>>),
    Numbers(Vec<f64>),
    /// Numbers that must not be rounded.
    Integers(Vec<f64>),
}

impl Elements {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Blank | Self::Absent => 0,
            Self::Strings(strings) => strings.len(),
            Self::Numbers(numbers) | Self::Integers(numbers) => numbers.len(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Single,
    List,
    /// A list whose items each have these dimensions.
    ListOf(Vec<usize>),
    Exactly(Vec<usize>),
}

impl Data {
    /// One string.
    pub fn string(text: &str) -> Self {
        Self::strings([text]).single()
    }

    /// A list of strings.
    pub fn strings(strings: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let strings = strings.into_iter().map(|text| text.as_ref().into()).collect();
        Self::list(Elements::Strings(strings), ElementType::Char)
    }

    /// One number; a new parameter stores it as a float.
    pub fn number(number: impl Into<f64>) -> Self {
        Self::numbers([number]).single()
    }

    /// A list of numbers; a new parameter stores them as floats.
    pub fn numbers(numbers: impl IntoIterator<Item: Into<f64>>) -> Self {
        Self::list(
            Elements::Numbers(numbers.into_iter().map(Into::into).collect()),
            ElementType::Float,
        )
    }

    /// No value yet: blanks or zeros, in whatever type and shape the parameter gets.
    pub fn blank() -> Self {
        Self::list(Elements::Blank, ElementType::Char).single()
    }

    /// Stores the value as this type, whatever the parameter had.
    #[must_use]
    pub fn with_type(self, element_type: ElementType) -> Self {
        Self { element_type: Some(element_type), ..self }
    }

    /// Stores the value with these dimensions, the fastest-varying first. For text, the first is
    /// the length of each string.
    #[must_use]
    pub fn with_dimensions(self, dimensions: &[usize]) -> Self {
        Self { form: Form::Exactly(dimensions.to_vec()), ..self }
    }

    /// Lets an int hold 0 to 65535 and a byte 0 to 255. The file cannot record this: read the
    /// value back through [`Parameter::unsigned`](super::Parameter::unsigned).
    #[must_use]
    pub fn unsigned(self) -> Self {
        Self { unsigned: true, ..self }
    }

    pub(crate) fn list(elements: Elements, natural_type: ElementType) -> Self {
        Self {
            elements,
            form: Form::List,
            element_type: None,
            natural_type,
            unsigned: false,
            any_sign: false,
            any_kind: false,
            description: None,
        }
    }

    /// The dimensions without the length of a string.
    pub(crate) fn shape(&self) -> Vec<usize> {
        let count = self.elements.len();
        match &self.form {
            Form::Single => Vec::new(),
            Form::List => vec![count],
            Form::ListOf(leading) => [leading, &[count / product(leading).max(1)][..]].concat(),
            Form::Exactly(extents) => extents
                .iter()
                .copied()
                .skip(matches!(self.elements, Elements::Strings(_)).into())
                .collect(),
        }
    }

    /// A list of values that have one shape, which becomes its leading dimensions.
    pub(crate) fn stacked(items: Vec<Self>) -> Result<Self> {
        let mut items = items.into_iter();
        let Some(first) = items.next() else {
            return Ok(Self { any_kind: true, ..Self::numbers([0; 0]) });
        };
        let leading = first.shape();
        if leading.contains(&0) && items.as_slice().iter().all(|item| item.shape() == leading) {
            // No count of values can tell how many empty lists there are.
            let extents = [leading, vec![items.len() + 1]].concat();
            return Ok(Self { any_kind: true, ..Self::numbers([0; 0]) }.with_dimensions(&extents));
        }
        let form = if leading.is_empty() { Form::List } else { Form::ListOf(leading.clone()) };
        let mut list = Self { form, ..first };
        for item in items {
            if item.shape() != leading {
                return Err(error!(
                    Invalid,
                    "the items of a list must have one shape, but {:?} follows {leading:?}",
                    item.shape()
                ));
            }
            list.natural_type =
                std::cmp::max_by_key(list.natural_type, item.natural_type, |kind| kind.size());
            list.elements = match (list.elements, item.elements) {
                (Elements::Strings(all), Elements::Strings(more)) => {
                    Elements::Strings(joined(all, more))
                }
                (Elements::Integers(all), Elements::Integers(more)) => {
                    Elements::Integers(joined(all, more))
                }
                (
                    Elements::Numbers(all) | Elements::Integers(all),
                    Elements::Numbers(more) | Elements::Integers(more),
                ) => Elements::Numbers(joined(all, more)),
                _ => {
                    return Err(error!(
                        Invalid,
                        "the items of a list must be all text or all numbers"
                    ));
                }
            };
        }
        match list.elements {
            Elements::Absent => Err(error!(Invalid, "a list cannot hold an item that is absent")),
            _ => Ok(list),
        }
    }

    pub(crate) fn single(self) -> Self {
        Self { form: Form::Single, ..self }
    }
}

fn joined<T>(mut all: Vec<T>, more: Vec<T>) -> Vec<T> {
    all.extend(more);
    all
}

/// How many elements these dimensions make.
pub(crate) fn product(extents: &[usize]) -> usize {
    extents.iter().fold(1, |product, &extent| product.saturating_mul(extent))
}
