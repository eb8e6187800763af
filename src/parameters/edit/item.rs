//! A user's edit of one item of a list.

use crate::Result;
use crate::parameters::convert::{Number, Sign};
use crate::parameters::data::{Elements, Form, product};
use crate::parameters::{Data, Editor, Item, Parameter, Pick, ToParameter};
use crate::report::error;

impl Editor<'_> {
    /// Changes one item of a list, and gives its index. The other items keep their bytes.
    ///
    /// An item is what one index of the last dimension selects: one label, one scale, or the twelve
    /// numbers of one plate's corners. Give `item` as an index from 0. In a list with one item per
    /// point or channel, you can also give that point's or channel's label.
    ///
    /// ```
    /// # let mut c3d = nom_c3d::C3d::open("tests/sample/walk.c3d")?;
    /// c3d.edit().set_item("ANALOG:SCALE", "Fz", -1.0)?;
    /// assert_eq!(c3d.get::<Vec<f32>>("ANALOG:SCALE")?[1..4], [1.0, -1.0, 1.0]);
    /// # Ok::<(), nom_c3d::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is no such list or item, the list is locked, or the value does not fit an item.
    pub fn set_item(
        &mut self,
        key: &str,
        item: impl Into<Pick>,
        value: impl ToParameter,
    ) -> Result<usize> {
        self.attempt(key, |editor| {
            let list = editor.parameters.parameter(key)?;
            let labels = editor.item_labels(&list);
            let index = item.into().among("item", labels.iter().map(String::as_str))?;
            let data = editor.with_item(&list, index, value.to_parameter()?)?;
            editor.store(key, &data, None).map(|()| index)
        })
    }

    /// The labels by which the items of `list` can be picked, blank where an item has none. They
    /// are those of the points or channels, or else the list's own strings.
    fn item_labels(&self, list: &Parameter<'_>) -> Vec<String> {
        let per_item = self.locks().items_of(&list.key());
        let own_group = list.group().map(|group| group.name().into_owned()).unwrap_or_default();
        let group = per_item.map_or(&*own_group, |(items, _)| items.group());
        let mut labels = self.parameters.strings(&format!("{group}:LABELS"));
        let stored = stored_count(list) / item_size(list);
        if per_item.is_none() && labels.len() != stored {
            labels = if item_size(list) == 1 { list.all_strings() } else { Vec::new() };
        }
        labels.resize(stored.max(per_item.map_or(0, |(_, count)| count)), String::new());
        labels
    }

    /// The whole of `list`, with the item at `index` replaced. A list that is too short is padded.
    fn with_item(&self, list: &Parameter<'_>, index: usize, item: Data) -> Result<Data> {
        fn spliced<T: Clone>(mut all: Vec<T>, index: usize, item: &[T], blank: T) -> Vec<T> {
            let place = index * item.len()..(index + 1) * item.len();
            all.resize(all.len().max(place.end), blank);
            all[place].clone_from_slice(item);
            all
        }
        let size = item_size(list);
        if item.elements.len() != size {
            return Err(error!(
                Invalid,
                "an item has {size} values, but {} were given",
                item.elements.len()
            ));
        }
        let fill = match self.parameters.blank_item(&list.key()) {
            Item::Numbers(blank) => blank[0],
            Item::Text(_) => 0.0,
        };
        let elements = match (&item.elements, holds_text(list)) {
            (Elements::Strings(strings), true) => {
                let all = list.padded_strings().map(Vec::from).collect();
                Elements::Strings(spliced(all, index, strings, Vec::new()))
            }
            (Elements::Numbers(numbers), false) => {
                // The other items are read and written with the sign of the new one.
                let is_unsigned = numbers.iter().all(|number| number.sign == Sign::Unsigned);
                let list = if is_unsigned { list.unsigned() } else { *list };
                let sign = if is_unsigned { Sign::Unsigned } else { Sign::Usual };
                let others = list.all_numbers().into_iter();
                let others = others.map(|value| Number { sign, ..Number::new(value) }).collect();
                Elements::Numbers(spliced(others, index, numbers, Number::new(fill)))
            }
            (_, true) => return Err(list.mismatch("numbers")),
            (_, false) => return Err(list.mismatch("text")),
        };
        let element_type =
            list.is_text_in_bytes().then_some(item.natural_type).or(item.element_type);
        Ok(Data { elements, form: Form::List, element_type, ..item })
    }
}

fn holds_text(list: &Parameter<'_>) -> bool {
    list.is_text() || list.is_text_in_bytes()
}

fn stored_count(list: &Parameter<'_>) -> usize {
    if holds_text(list) { list.padded_strings().count() } else { list.all_numbers().len() }
}

/// The number of strings or numbers in one item. The schema is trusted over the stored dimensions,
/// because some programs store a list as `[n,1]`, or leave out the last dimension if it is 1.
fn item_size(list: &Parameter<'_>) -> usize {
    let known = list.known().filter(|known| known.items().is_some() && !known.varies);
    let dimensions = known.and_then(|known| known.item_dimensions()).map(Vec::from);
    product(&dimensions.unwrap_or_else(|| list.item_dimensions())).max(1)
}
