//! The buffer that productions write to. It can also label each field, for an annotated hex dump.

use std::fmt::Display;
use std::ops::Range;

use crate::Processor;

/// Collects the bytes that productions write.
///
/// ```
/// use nom_c3d_grammar::{ElementType, Writer};
///
/// let mut out = Writer::labelling();
/// ElementType::Float.write(&mut out);
/// assert_eq!((out.bytes(), out.fields()[0].range()), (&[4][..], 0..1));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Writer {
    bytes: Vec<u8>,
    fields: Option<Vec<Field>>,
}

/// One field that a [labelling](Writer::labelling) writer wrote: its place, its name and its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    range: Range<usize>,
    label: &'static str,
    meaning: String,
}

impl Writer {
    /// A writer that keeps only the bytes.
    pub fn new() -> Self {
        Self::default()
    }

    /// A writer that also keeps a [`Field`] for everything written, to make an annotated hex dump.
    pub fn labelling() -> Self {
        Self { bytes: Vec::new(), fields: Some(Vec::new()) }
    }

    /// Appends one field. `meaning` is formatted only by a labelling writer.
    pub fn field(&mut self, label: &'static str, bytes: &[u8], meaning: impl Display) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(bytes);
        if let Some(fields) = self.fields.as_mut().filter(|_| !bytes.is_empty()) {
            fields.push(Field {
                range: start..self.bytes.len(),
                label,
                meaning: meaning.to_string(),
            });
        }
    }

    /// The bytes written so far.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bytes written.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The fields written so far, if this writer is [labelling](Self::labelling).
    pub fn fields(&self) -> &[Field] {
        self.fields.as_deref().unwrap_or_default()
    }

    /// Appends a 16-bit word in the byte order of `processor`.
    pub(crate) fn word(&mut self, label: &'static str, processor: Processor, word: u16) {
        self.field(label, &processor.encode_word(word), word);
    }

    /// Appends bytes that mean nothing in the format, such as padding and reserved words.
    pub(crate) fn filler(&mut self, label: &'static str, bytes: &[u8]) {
        let dirty = self.is_labelling() && bytes.iter().any(|&byte| byte != 0);
        self.field(label, bytes, if dirty { "kept as found" } else { "zeros" });
    }

    pub(crate) fn is_labelling(&self) -> bool {
        self.fields.is_some()
    }
}

impl Field {
    /// The field's place in [`Writer::bytes`].
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The field's name in the grammar.
    pub fn label(&self) -> &'static str {
        self.label
    }

    /// The decoded value.
    pub fn meaning(&self) -> &str {
        &self.meaning
    }
}
