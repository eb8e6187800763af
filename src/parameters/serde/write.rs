//! Storing a struct in a group, or any value in a parameter.

use serde::ser::{self, Impossible, Serialize, Serializer};

use crate::geometry::{Axis, LengthUnit};
use crate::parameters::array::product;
use crate::parameters::data::Form;
use crate::parameters::{Data, Editor, Parameter, ToParameter};
use crate::report::error;
use crate::{Error, Result};

impl Editor<'_> {
    /// Stores a struct or a map in the group `key`, or any other value in the parameter `key`.
    /// Needs the `serde` feature.
    ///
    /// Only what differs changes. Stored types, widths, order and descriptions stay, as do the
    /// parameters that have no field. `None` removes a parameter that has a value. If any field is
    /// refused, none is stored.
    pub fn serialize(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        let tree = self.attempt(key, |_| value.serialize(TreeBuilder))?;
        self.all_or_nothing(|editor| match tree {
            _ if key.contains(':') => editor.store_tree(key, &tree),
            Tree::Fields(fields) => fields
                .iter()
                .try_for_each(|(name, field)| editor.store_tree(&format!("{key}:{name}"), field)),
            _ => editor.attempt(key, |_| Err(error!(Invalid, "a group takes a struct or a map"))),
        })
    }

    fn store_tree(&mut self, key: &str, tree: &Tree) -> Result<()> {
        self.attempt(key, |editor| {
            let stored = editor.parameters.find(key);
            let mut texts =
                stored.map(|stored| stored.all_strings()).unwrap_or_default().into_iter();
            let mut data = tree.to_data(&mut texts)?;
            if stored.is_some_and(|stored| reads_as(&stored, &data.shape()))
                && data.form != Form::Single
            {
                data.form = Form::List;
            }
            editor.update(key, data)
        })
    }
}

/// Whether the stored dimensions can stay for a value of this shape.
fn reads_as(stored: &Parameter<'_>, shape: &[usize]) -> bool {
    let sizes =
        |shape: &[usize]| Vec::from_iter((0..=shape.len()).map(|rank| product(&shape[..rank])));
    let own = stored.shape();
    let is_flat = own.iter().filter(|&&extent| extent != 1).count() <= 1;
    product(&own) == product(shape)
        && (is_flat || sizes(shape).iter().all(|size| sizes(&own).contains(size)))
}

/// What a value serialises to.
enum Tree {
    Value(Data),
    /// Text that has other spellings, with the test for them.
    Word(String, fn(&str, &str) -> bool),
    List(Vec<Tree>),
    Fields(Vec<(String, Tree)>),
}

impl Tree {
    /// A word keeps its spelling among the `stored` strings.
    fn to_data(&self, stored: &mut impl Iterator<Item = String>) -> Result<Data> {
        match self {
            Self::Value(data) => Ok(data.clone()),
            Self::Word(word, is_same) => stored
                .next()
                .filter(|old| is_same(old, word))
                .as_ref()
                .unwrap_or(word)
                .to_parameter(),
            Self::List(items) => {
                Data::stacked(items.iter().map(|item| item.to_data(stored)).collect::<Result<_>>()?)
            }
            Self::Fields(fields) => Data::stacked(
                fields.iter().map(|(_, item)| item.to_data(stored)).collect::<Result<_>>()?,
            ),
        }
    }
}

fn parse_alike<T: std::str::FromStr + PartialEq>(a: &str, b: &str) -> bool {
    a.parse::<T>().ok().zip(b.parse().ok()).map_or(a == b, |(a, b)| a == b)
}

fn unsupported<T>(what: &str) -> Result<T> {
    Err(error!(Unsupported, "a parameter cannot hold {what}"))
}

struct TreeBuilder;

macro_rules! values {
    ($($method:ident $given:ty => $stored:ty,)+) => {$(
        fn $method(self, value: $given) -> Result<Tree> {
            <$stored>::from(value).to_parameter().map(Tree::Value)
        }
    )+};
}

impl Serializer for TreeBuilder {
    type Ok = Tree;
    type Error = Error;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Impossible<Tree, Error>;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Impossible<Tree, Error>;

    values! {
        serialize_bool bool => bool, serialize_f32 f32 => f32, serialize_f64 f64 => f64,
        serialize_i8 i8 => i8, serialize_i16 i16 => i16, serialize_i32 i32 => i32,
        serialize_u8 u8 => u8, serialize_u16 u16 => u16, serialize_u32 u32 => u32,
        serialize_i64 i64 => i64, serialize_u64 u64 => u64, serialize_bytes &[u8] => Vec<u8>,
    }

    fn serialize_char(self, letter: char) -> Result<Tree> {
        self.serialize_str(&letter.to_string())
    }

    fn serialize_str(self, text: &str) -> Result<Tree> {
        Ok(Tree::Word(text.into(), str::eq))
    }

    fn serialize_none(self) -> Result<Tree> {
        None::<f32>.to_parameter().map(Tree::Value)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Tree> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<Tree> {
        unsupported("a unit")
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<Tree> {
        unsupported("a unit")
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<Tree> {
        Ok(Tree::Word(variant.into(), str::eq_ignore_ascii_case))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<Tree> {
        Ok(match (name, value.serialize(self)?) {
            ("Axis", Tree::Word(word, _)) => Tree::Word(word, parse_alike::<Axis>),
            ("LengthUnit", Tree::Word(word, _)) => Tree::Word(word, parse_alike::<LengthUnit>),
            (_, tree) => tree,
        })
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &T,
    ) -> Result<Tree> {
        unsupported("a variant with fields")
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant> {
        unsupported("a variant with fields")
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant> {
        unsupported("a variant with fields")
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts> {
        Ok(Parts::default())
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts> {
        Ok(Parts::default())
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Parts> {
        Ok(Parts::default())
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts> {
        Ok(Parts::default())
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Parts> {
        Ok(Parts::default())
    }
}

#[derive(Default)]
struct Parts {
    names: Vec<String>,
    items: Vec<Tree>,
}

macro_rules! lists {
    ($($list:ident $method:ident,)+) => {$(
        impl ser::$list for Parts {
            type Ok = Tree;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                item.serialize(TreeBuilder).map(|item| self.items.push(item))
            }

            fn end(self) -> Result<Tree> {
                Ok(Tree::List(self.items))
            }
        }
    )+};
}

lists! {
    SerializeSeq serialize_element,
    SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field,
}

impl ser::SerializeMap for Parts {
    type Ok = Tree;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let Tree::Word(name, _) = key.serialize(TreeBuilder)? else {
            return unsupported("a map whose keys are not text");
        };
        self.names.push(name);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        ser::SerializeSeq::serialize_element(self, item)
    }

    fn end(self) -> Result<Tree> {
        Ok(Tree::Fields(self.names.into_iter().zip(self.items).collect()))
    }
}

impl ser::SerializeStruct for Parts {
    type Ok = Tree;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        item: &T,
    ) -> Result<()> {
        ser::SerializeMap::serialize_entry(self, name, item)
    }

    fn end(self) -> Result<Tree> {
        ser::SerializeMap::end(self)
    }
}
