//! Parses TOML into settings, with errors that give the line, the column and the key.

use std::collections::HashSet;
use std::ops::Range;

use toml_edit::{Document, Item, TableLike, Value};
use toml_parser::lexer::TokenKind;

use super::text::text_of;
use super::{DESCRIPTION, LOCKED, VERBATIM, split_repeat};
use crate::grammar::ElementType;
use crate::parameters::convert::Sign;
use crate::parameters::data::Elements;
use crate::parameters::settings::{Attributes, GroupSettings, Setting};
use crate::parameters::{Data, Settings, ToParameter};
use crate::report::{error, finding};
use crate::{Diagnostic, Error, Result, text};

impl Settings {
    /// Reads TOML in UTF-8, UTF-16, or Windows-1252 where that is unmistakable. Needs the `toml`
    /// feature.
    ///
    /// # Errors
    /// It is not TOML of the [form](crate::guide::studies) that `dump` writes, or is beyond the
    /// [limits](crate::guide::limits). The error has the line, the column and the key.
    pub fn from_toml(toml: impl AsRef<[u8]>) -> Result<Self> {
        let (text, assumption) = text_of(toml.as_ref())?;
        let line_ends = text.match_indices('\n').map(|(end, _)| end + 1);
        let source =
            Source { text: &text, line_starts: [0].into_iter().chain(line_ends).collect() };
        let document = Document::parse(text.as_str())
            .map_err(|error| source.syntax_error(error.span(), error.message()))?;
        let mut settings = Self { diagnostics: Vec::from_iter(assumption), ..Self::default() };
        settings.diagnostics.extend(source.mangled_paths());
        for (name, item, span) in source.entries(document.as_table(), "")? {
            settings.groups.push(source.group(name, item, span)?);
        }
        Ok(settings)
    }
}

/// The TOML text, with the offset of each line so that errors can give a position.
struct Source<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
}

type Span = Option<Range<usize>>;

impl Source<'_> {
    /// The line and the column at which `span` starts, counted from 1.
    fn position(&self, span: &Span) -> (usize, usize) {
        let offset = span.as_ref().map_or(0, |span| span.start);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.text.get(self.line_starts[line - 1]..offset).unwrap_or_default();
        (line, before.chars().count() + 1)
    }

    fn at(&self, span: &Span, key: &str, error: Error) -> Error {
        let (line, column) = self.position(span);
        error.at(format!("line {line}, column {column}, {key}").trim_end_matches([',', ' ']))
    }

    /// The TOML parser does not say in which key a syntax error is, so the key is found by scanning
    /// the lines up to the error. Two common mistakes get a hint.
    fn syntax_error(&self, span: Span, cause: &str) -> Error {
        let end =
            self.line_starts.get(self.position(&span).0).map_or(self.text.len(), |&next| next);
        let mut group = "";
        let mut name = "";
        for line in self.text[..end].lines() {
            match (line.strip_prefix('['), line.split_once('=')) {
                (Some(header), _) if header.starts_with(char::is_alphabetic) => {
                    group = header.split(']').next().unwrap_or_default();
                    name = "";
                }
                (None, Some((key, _))) if !key.trim().starts_with(['#', '[']) => name = key.trim(),
                _ => {}
            }
        }
        let offset = span.as_ref().map_or(0, |span| span.start);
        let around = self.text.as_bytes().get(offset.saturating_sub(1)..offset + 2);
        let hint = match around {
            Some([b'0'..=b'9', b',', b'0'..=b'9']) => {
                "; TOML has no decimal comma, so write a point"
            }
            _ if self.text[..end].lines().last().is_some_and(|line| line.contains('\\')) => {
                "; a path with backslashes goes in single quotes"
            }
            _ => "",
        };
        self.at(&span, [group, name].join(":").trim_matches(':'), error!(Invalid, "{cause}{hint}"))
    }

    /// Warns of Windows paths in double quotes. TOML reads the `\n` and `\t` of `"C:\new\trials"`
    /// as a line feed and a tab.
    fn mangled_paths(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for token in toml_parser::Source::new(self.text).lex() {
            let span = token.span().start()..token.span().end();
            if token.kind() != TokenKind::BasicString {
                continue;
            }
            // `dump` writes control characters as `\u000A`, so a short escape was typed by hand.
            let quoted = self.text[span.clone()].replace("\\\\", "");
            if ["\\n", "\\t", "\\r", "\\b", "\\f", "\\e"]
                .iter()
                .any(|escape| quoted.contains(escape))
            {
                let warning = finding!(
                    TextEscaped,
                    "a backslash in {} makes a control character; if this is a path, put it in single quotes",
                    &self.text[span.clone()]
                );
                found.push(warning.at(format!("line {}", self.position(&Some(span)).0)));
            }
        }
        found
    }

    /// A table's keys and values. Keys that differ only in letter case are refused, because they
    /// would name the same parameter.
    fn entries<'t>(
        &self,
        table: &'t dyn TableLike,
        within: &str,
    ) -> Result<Vec<(&'t str, &'t Item, Span)>> {
        let mut seen = HashSet::new();
        let entry = |(name, item): (&'t str, &'t Item)| {
            let span = table.key(name).and_then(|key| key.span());
            match seen.insert(name.to_ascii_uppercase()) {
                true => Ok((name, item, span)),
                false => Err(self.at(
                    &span,
                    &format!("{within}{name}"),
                    error!(Invalid, "stands twice in its table, since letter case is ignored"),
                )),
            }
        };
        table.iter().map(entry).collect()
    }

    fn group(&self, name: &str, item: &Item, span: Span) -> Result<GroupSettings> {
        let no_table =
            || self.at(&span, name, error!(Invalid, "a parameter must come after a [GROUP] line"));
        let table = item.as_table_like().ok_or_else(no_table)?;
        let attributes =
            Attributes { position: Some(self.position(&span)), ..Attributes::default() };
        let mut group = GroupSettings { name: name.into(), attributes, ..GroupSettings::default() };
        for (own, item, span) in self.entries(table, &format!("{name}:"))? {
            let key = format!("{name}:{own}");
            let place = |error| self.at(&item.span(), &key, error);
            match own.to_lowercase().as_str() {
                DESCRIPTION => group.attributes.descriptions = texts(item).map_err(place)?,
                LOCKED => group.attributes.locked = Some(flag(item).map_err(place)?),
                VERBATIM => group.verbatim = flag(item).map_err(place)?,
                _ => group.members.push(self.member(own, item, &key, span)?),
            }
        }
        Ok(group)
    }

    fn member(&self, name: &str, item: &Item, key: &str, span: Span) -> Result<Setting> {
        let (name, repeat) = split_repeat(name);
        let attributes =
            Attributes { position: Some(self.position(&span)), ..Attributes::default() };
        let mut setting = Setting { name: name.into(), repeat, attributes, ..Setting::default() };
        let fields = match item.as_table_like() {
            Some(table) => self.entries(table, &format!("{key}."))?,
            None => vec![("value", item, span)],
        };
        let mut element_type = None;
        let mut dimensions = None;
        for (field, item, span) in fields {
            let place = |error| self.at(&item.span().or(span.clone()), key, error);
            let value = || {
                item.as_value().ok_or_else(|| error!(Invalid, "a table cannot be used as a value"))
            };
            match field.to_lowercase().as_str() {
                "value" => setting.data = Some(value().and_then(data_of).map_err(place)?),
                "type" => element_type = Some(type_of(item).map_err(place)?),
                "dims" => dimensions = Some(extents(item).map_err(place)?),
                "description" => setting.attributes.descriptions = texts(item).map_err(place)?,
                "locked" => setting.attributes.locked = Some(flag(item).map_err(place)?),
                _ => {
                    let fields = "value, type, dims, description and locked";
                    return Err(self.at(
                        &span,
                        key,
                        error!(Invalid, "{field:?} is none of {fields}"),
                    ));
                }
            }
        }
        if setting.data.is_none() && (element_type.is_some() || dimensions.is_some()) {
            setting.data = Some(Data::blank());
        }
        setting.data = setting.data.map(|data| with_given_form(data, element_type, dimensions));
        Ok(setting)
    }
}

/// Applies a setting's `type` and `dims` to its value.
fn with_given_form(
    mut data: Data,
    element_type: Option<ElementType>,
    dimensions: Option<Vec<usize>>,
) -> Data {
    // `[]` parses as an empty list of numbers.
    if element_type == Some(ElementType::Char) && data.elements == Elements::Numbers(Vec::new()) {
        data.elements = Elements::Strings(Vec::new());
    }
    let data = with_given_type(data, element_type);
    let Some(mut extents) = dimensions else { return data };
    // A letter that took one byte in Windows-1252 takes more in UTF-8, so a dumped string may no
    // longer fit its dumped width.
    if let Elements::Strings(strings) = &data.elements {
        let longest = strings.iter().map(Vec::len).max().unwrap_or(0);
        if longest > extents.first().copied().unwrap_or(1) {
            extents.splice(..extents.len().min(1), [longest]);
        }
    }
    data.with_dimensions(&extents)
}

/// Applies a setting's `type`. A byte or an int then accepts both the signed and the unsigned
/// range, because a dump may show either.
pub(super) fn with_given_type(data: Data, element_type: Option<ElementType>) -> Data {
    match element_type {
        Some(element_type) => data.with_type(element_type).with_sign(Sign::Either),
        None => data,
    }
}

pub(super) fn data_of(value: &Value) -> Result<Data> {
    match value {
        Value::String(text) => {
            let strings = Elements::Strings(vec![text::encode(text.value()).into()]);
            Ok(Data::list(strings, ElementType::Char).single())
        }
        Value::Integer(whole) => whole.value().to_parameter(),
        Value::Float(number) => number.value().to_parameter(),
        Value::Boolean(flag) => flag.value().to_parameter(),
        Value::Datetime(date) => date.value().to_string().to_parameter(),
        Value::Array(items) => Data::stacked(items.iter().map(data_of).collect::<Result<_>>()?),
        Value::InlineTable(_) => Err(error!(Invalid, "a table cannot be used as a value")),
    }
}

fn flag(item: &Item) -> Result<bool> {
    item.as_bool().ok_or_else(|| error!(Invalid, "this must be true or false"))
}

fn texts(item: &Item) -> Result<Vec<String>> {
    let texts = match item.as_array() {
        Some(list) => list.iter().map(|text| text.as_str().map(Into::into)).collect(),
        None => item.as_str().map(|text| vec![text.into()]),
    };
    texts.ok_or_else(|| error!(Invalid, "a description must be text in quotes"))
}

fn type_of(item: &Item) -> Result<ElementType> {
    let all = [ElementType::Char, ElementType::Byte, ElementType::Int, ElementType::Float];
    let named = all.into_iter().find(|kind| {
        item.as_str().is_some_and(|name| name.eq_ignore_ascii_case(&kind.to_string()))
    });
    named
        .ok_or_else(|| error!(Invalid, "the type must be \"char\", \"byte\", \"int\" or \"float\""))
}

fn extents(item: &Item) -> Result<Vec<usize>> {
    let extents = item.as_array().and_then(|list| {
        list.iter().map(|extent| u8::try_from(extent.as_integer()?).ok().map(usize::from)).collect()
    });
    extents.ok_or_else(|| error!(Invalid, "dims must be a list of whole numbers from 0 to 255"))
}
