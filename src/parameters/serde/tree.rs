//! Serialises any value into a tree of lists, numbers and strings. `write.rs` needs the whole tree
//! before it can choose the parameter's dimensions.

use serde::ser::{self, Impossible, Serialize, Serializer};

use crate::geometry::{Axis, LengthUnit};
use crate::parameters::{Data, ToParameter};
use crate::report::error;
use crate::{Error, Result};

pub(super) enum Tree {
    /// A number, a list of bytes, or `None`.
    Value(Data),
    /// A string, and a function that says whether a stored string means the same. An enum variant
    /// ignores letter case, for example.
    Text(String, fn(&str, &str) -> bool),
    /// A `Vec` or other sequence. When it is read back, the stored dimensions give its length.
    List(Vec<Tree>),
    /// An array or a tuple, whose type knows its length.
    Tuple(Vec<Tree>),
    /// The names and the values of a struct's fields.
    Struct(Vec<String>, Vec<Tree>),
    /// The keys and the values of a map.
    Map(Vec<String>, Vec<Tree>),
}

impl Tree {
    pub(super) fn of(value: &(impl Serialize + ?Sized)) -> Result<Self> {
        value.serialize(TreeBuilder)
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
    ($($method:ident $given:ty),+) => {$(
        fn $method(self, value: $given) -> Result<Tree> {
            value.to_parameter().map(Tree::Value)
        }
    )+};
}

impl Serializer for TreeBuilder {
    type Ok = Tree;
    type Error = Error;
    type SerializeSeq = Children;
    type SerializeTuple = Children;
    type SerializeTupleStruct = Children;
    type SerializeTupleVariant = Impossible<Tree, Error>;
    type SerializeMap = Children;
    type SerializeStruct = Children;
    type SerializeStructVariant = Impossible<Tree, Error>;

    values!(serialize_bool bool, serialize_f32 f32, serialize_f64 f64);
    values!(serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64);
    values!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64);
    values!(serialize_i128 i128, serialize_u128 u128, serialize_bytes &[u8]);

    fn serialize_char(self, letter: char) -> Result<Tree> {
        self.serialize_str(&letter.to_string())
    }

    fn serialize_str(self, text: &str) -> Result<Tree> {
        Ok(Tree::Text(text.into(), str::eq))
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
        Ok(Tree::Text(variant.into(), str::eq_ignore_ascii_case))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<Tree> {
        Ok(match (name, value.serialize(self)?) {
            ("Axis", Tree::Text(text, _)) => Tree::Text(text, parse_alike::<Axis>),
            ("LengthUnit", Tree::Text(text, _)) => Tree::Text(text, parse_alike::<LengthUnit>),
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

    fn serialize_seq(self, _: Option<usize>) -> Result<Children> {
        Ok(Children::default())
    }

    fn serialize_tuple(self, _: usize) -> Result<Children> {
        Ok(Children::default())
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Children> {
        Ok(Children::default())
    }

    /// serde writes a struct that has a flattened field as a map of unknown length.
    fn serialize_map(self, length: Option<usize>) -> Result<Children> {
        match length {
            Some(_) => Ok(Children::default()),
            None => Err(error!(
                Unsupported,
                "a struct with `flatten` could not be read back; write each struct to the group \
                 on its own, and give a hand-written map its length"
            )),
        }
    }

    /// Standard maps such as `BTreeMap` come through here, and flattened structs never do. So an
    /// unknown length is accepted here, unlike in `serialize_map`.
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<Tree> {
        let mut children = Children::default();
        for (key, value) in entries {
            ser::SerializeMap::serialize_entry(&mut children, &key, &value)?;
        }
        ser::SerializeMap::end(children)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Children> {
        Ok(Children::default())
    }
}

/// Collects the items of a list, or the fields of a struct or a map.
#[derive(Default)]
struct Children {
    names: Vec<String>,
    items: Vec<Tree>,
}

macro_rules! lists {
    ($($list:ident $method:ident $variant:ident,)+) => {$(
        impl ser::$list for Children {
            type Ok = Tree;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                item.serialize(TreeBuilder).map(|item| self.items.push(item))
            }

            fn end(self) -> Result<Tree> {
                Ok(Tree::$variant(self.items))
            }
        }
    )+};
}

lists! {
    SerializeSeq serialize_element List,
    SerializeTuple serialize_element Tuple,
    SerializeTupleStruct serialize_field Tuple,
}

impl ser::SerializeMap for Children {
    type Ok = Tree;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let Tree::Text(name, _) = key.serialize(TreeBuilder)? else {
            return unsupported("a map whose keys are not text");
        };
        self.names.push(name);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        ser::SerializeSeq::serialize_element(self, item)
    }

    fn end(self) -> Result<Tree> {
        Ok(Tree::Map(self.names, self.items))
    }
}

impl ser::SerializeStruct for Children {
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
        Ok(Tree::Struct(self.names, self.items))
    }
}
