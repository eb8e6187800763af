//! Setting a parameter without disturbing the bytes of values that are already equal.

use crate::parameters::data::{Elements, Form};
use crate::parameters::{Data, Editor, Parameter};
use crate::{Result, text};

impl Parameter<'_> {
    /// Whether this parameter already has the values, shape and type of `data`. Dimensions of size
    /// 1 are ignored.
    pub(crate) fn holds(&self, data: &Data) -> bool {
        let without_ones =
            |shape: Vec<usize>| Vec::from_iter(shape.into_iter().filter(|&extent| extent != 1));
        let takes_any_shape = matches!(data.form, Form::Single | Form::List);
        self.has_elements_of(data)
            && (takes_any_shape || without_ones(self.shape()) == without_ones(data.shape()))
            && data.element_type.is_none_or(|asked| asked == self.element_type())
    }

    /// Whether this parameter already has the strings or numbers of `data`, in any shape.
    pub(crate) fn has_elements_of(&self, data: &Data) -> bool {
        match &data.elements {
            Elements::Strings(strings) if self.is_text() => {
                let stored = self.all_strings();
                let given = Vec::from_iter(strings.iter().map(|string| text::trimmed(string)));
                // A parameter with no strings equals one empty string.
                stored == given || stored.is_empty() && data.form == Form::Single && given == [""]
            }
            Elements::Numbers(numbers) if !self.is_text() => {
                let stored = self.all_numbers();
                let mut pairs = numbers.iter().zip(&stored);
                stored.len() == numbers.len()
                    && pairs.all(|(new, &old)| new.equals_stored(self.element_type(), old))
            }
            other => other.len() == 0 && self.shape().contains(&0),
        }
    }
}

impl Editor<'_> {
    /// Like `set`, but does nothing if the parameter already holds `data`.
    pub(crate) fn update(&mut self, key: &str, data: Data) -> Result<()> {
        if self.parameters.find(key).is_some_and(|stored| stored.holds(&data)) {
            return Ok(());
        }
        self.update_with_shape(key, data)
    }

    /// Like `set`, but a string that has not changed keeps its stored encoding and padding.
    pub(crate) fn update_with_shape(&mut self, key: &str, mut data: Data) -> Result<()> {
        if let Some(stored) = self.parameters.find(key)
            && let Elements::Strings(strings) = &mut data.elements
            && !matches!(data.form, Form::Exactly(_))
        {
            for (new, old) in strings.iter_mut().zip(stored.padded_strings()) {
                if text::trimmed(new) == text::trimmed(old) {
                    *new = old.into();
                }
            }
        }
        self.set(key, data)
    }
}
