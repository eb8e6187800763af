//! A value that is about to be stored in a parameter.

use super::convert::{Number, Sign};
use crate::Result;
use crate::grammar::{Description, ElementType};
use crate::report::error;

/// A value that is not yet stored: what [`ToParameter`](super::ToParameter) makes.
///
/// By default the value is stored in the type and shape that the parameter already has.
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
    /// The type that a new parameter gets if neither the caller nor the schema gives one.
    pub(crate) natural_type: ElementType,
    /// True for an empty list that may be meant as either text or numbers.
    pub(crate) is_untyped: bool,
    /// The description for a new parameter.
    pub(crate) description: Option<Description<'static>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Elements {
    /// Blanks or zeros, as many as the parameter takes.
    Blank,
    /// The parameter is to be removed.
    Absent,
    Strings(Vec<Vec<u8>>),
    Numbers(Vec<Number>),
}

impl Elements {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Blank | Self::Absent => 0,
            Self::Strings(strings) => strings.len(),
            Self::Numbers(numbers) => numbers.len(),
        }
    }
}

/// What the caller said about the dimensions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Single,
    /// A flat list. The stored dimensions are kept as far as the number of values allows.
    List,
    /// A list whose items each have these dimensions.
    ListOf(Vec<usize>),
    /// Exactly these dimensions. For text, the first is the length of each string.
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
        let numbers = numbers.into_iter().map(|number| Number::new(number.into())).collect();
        Self::list(Elements::Numbers(numbers), ElementType::Float)
    }

    /// An empty value: spaces for text or zeros for numbers, in whatever type and shape the
    /// parameter gets.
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

    /// Lets an int hold 0 to 65535 and a byte 0 to 255, as an unsigned Rust type does. The file
    /// cannot record this, so read the value back as an unsigned type, or through
    /// [`Parameter::unsigned`](super::Parameter::unsigned).
    #[must_use]
    pub fn unsigned(self) -> Self {
        self.with_sign(Sign::Unsigned)
    }

    pub(super) fn with_sign(mut self, sign: Sign) -> Self {
        if let Elements::Numbers(numbers) = &mut self.elements {
            for number in numbers {
                number.sign = sign;
            }
        }
        self
    }

    pub(crate) fn list(elements: Elements, natural_type: ElementType) -> Self {
        Self {
            elements,
            form: Form::List,
            element_type: None,
            natural_type,
            is_untyped: false,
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
            Form::Exactly(extents) => {
                let is_text = matches!(self.elements, Elements::Strings(_));
                extents.iter().copied().skip(is_text.into()).collect()
            }
        }
    }

    /// Joins values of the same shape into a list, which has one more dimension. Two `[3,4]` values
    /// give a `[3,4,2]`.
    pub(crate) fn stacked(items: Vec<Self>) -> Result<Self> {
        let mut items = items.into_iter();
        let Some(first) = items.next() else {
            return Ok(Self { is_untyped: true, ..Self::numbers([0; 0]) });
        };
        let leading = first.shape();
        if leading.contains(&0) && items.as_slice().iter().all(|item| item.shape() == leading) {
            // The length of a list of empty lists cannot be worked out from its number of values,
            // so the dimensions are stated explicitly.
            let extents = [leading, vec![items.len() + 1]].concat();
            return Ok(Self { is_untyped: true, ..Self::numbers([0; 0]) }.with_dimensions(&extents));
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
            match (&mut list.elements, item.elements) {
                (Elements::Strings(all), Elements::Strings(more)) => all.extend(more),
                (Elements::Numbers(all), Elements::Numbers(more)) => all.extend(more),
                _ => {
                    return Err(error!(
                        Invalid,
                        "the items of a list must be all text or all numbers"
                    ));
                }
            }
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

/// The number of elements in an array with these dimensions.
pub(crate) fn product(extents: &[usize]) -> usize {
    extents.iter().fold(1, |product, &extent| product.saturating_mul(extent))
}
