//! The table of up to 18 events in the file header.

use std::borrow::Cow;

use nom::combinator::map;
use nom::number::complete::be_u32;
use nom_derive::{Nom, Parse};

use crate::error::error;
use crate::float::generic_float;
use crate::{Float, Processor, Result, Writer, text};

const SLOTS: usize = 18;
/// The value of word 150 that says that labels have four characters.
const LONG_LABELS: u16 = 12345;

/// Words 150 to 234 of the header. The first `used` slots hold events.
#[derive(Clone, Debug, PartialEq, Eq, Nom)]
#[nom(GenericErrors, Complete, ExtraArgs(processor: Processor), SetEndian(processor.endianness()))]
pub(crate) struct EventTable {
    label_key: u16,
    used: u16,
    reserved: u16,
    #[nom(Count = "SLOTS", Parse = "generic_float(processor)")]
    times: Vec<Float>,
    #[nom(Count = "SLOTS")]
    flags: Vec<u8>,
    spare: u16,
    #[nom(Count = "SLOTS", Parse = "map(be_u32, u32::to_be_bytes)")]
    labels: Vec<[u8; 4]>,
}

/// An event in the header's table.
#[derive(Clone, Debug, PartialEq)]
pub struct HeaderEvent<'a> {
    time: f32,
    flag: u8,
    label: Cow<'a, str>,
}

impl HeaderEvent<'_> {
    /// The time in seconds.
    pub fn time(&self) -> f32 {
        self.time
    }

    /// The display flag, which programs use in different ways. The event is valid either way.
    pub fn flag(&self) -> u8 {
        self.flag
    }

    /// The label, of up to four characters.
    pub fn label(&self) -> &str {
        &self.label
    }
}

impl EventTable {
    pub(crate) fn write(&self, processor: Processor, out: &mut Writer) {
        out.word("event label key", processor, self.label_key);
        out.word("event count", processor, self.used);
        out.word("reserved", processor, self.reserved);
        for time in self.times.iter() {
            time.write("event time", out);
        }
        out.field("event flags", &self.flags, format_args!("{:?}", &self.flags[..self.count()]));
        out.word("reserved", processor, self.spare);
        for label in &self.labels {
            out.field("event label", label, format_args!("{:?}", text::trimmed(label)));
        }
    }

    pub(crate) fn empty(processor: Processor) -> Self {
        Self {
            label_key: LONG_LABELS,
            used: 0,
            reserved: 0,
            times: vec![Float::zero(processor); SLOTS],
            flags: vec![0; SLOTS],
            spare: 0,
            labels: vec![[0; 4]; SLOTS],
        }
    }

    pub(crate) fn is_overfull(&self) -> bool {
        usize::from(self.used) > SLOTS
    }

    fn count(&self) -> usize {
        if self.is_overfull() { 0 } else { self.used.into() }
    }

    /// The number of characters in a label: 4 if word 150 holds `LONG_LABELS`, and otherwise 2.
    ///
    /// Some programs store four characters without setting word 150. So the width is also 4 if, read
    /// that way, no event has a blank label.
    fn label_width(&self) -> usize {
        let all_labelled =
            || self.labels[..self.count()].iter().all(|label| !text::trimmed(label).is_empty());
        if self.label_key == LONG_LABELS || all_labelled() { 4 } else { 2 }
    }

    pub(crate) fn events(&self) -> impl Iterator<Item = HeaderEvent<'_>> {
        let labels = self.labels.as_flattened().chunks(self.label_width());
        labels.take(self.count()).enumerate().map(|(slot, label)| HeaderEvent {
            time: self.times[slot].get(),
            flag: self.flags[slot],
            label: text::trimmed(label),
        })
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = (f32, [u8; 4])> {
        self.times.iter().map(|time| time.get()).zip(self.labels.iter().copied())
    }

    /// Removes an event. The later events move down by one slot, as the user guide asks.
    pub(crate) fn remove(&mut self, processor: Processor, slot: usize) -> Result<()> {
        self.require_event(slot)?;
        let used = self.count();
        let width = self.label_width();
        let labels = &mut self.labels.as_flattened_mut()[slot * width..used * width];
        labels[..width].fill(0);
        labels.rotate_left(width);
        self.times[slot] = Float::zero(processor);
        self.flags[slot] = 0;
        self.times[slot..used].rotate_left(1);
        self.flags[slot..used].rotate_left(1);
        self.used -= 1;
        Ok(())
    }

    pub(crate) fn set_label(&mut self, slot: usize, label: &str) -> Result<()> {
        self.require_event(slot)?;
        let width = self.label_width();
        let mut bytes: Vec<u8> = label.bytes().filter(u8::is_ascii).collect();
        bytes.resize(width, b' ');
        self.labels.as_flattened_mut()[slot * width..][..width].copy_from_slice(&bytes);
        Ok(())
    }

    pub(crate) fn set_time(&mut self, slot: usize, time: Float) -> Result<()> {
        self.require_event(slot)?;
        self.times[slot] = time;
        Ok(())
    }

    fn require_event(&self, slot: usize) -> Result<()> {
        if slot >= self.count() {
            return Err(error!(NotFound, "the header has no event in slot {slot}"));
        }
        Ok(())
    }

    pub(crate) fn clear_unused(&mut self, processor: Processor) {
        let used = self.count();
        let width = self.label_width();
        self.used = used as u16;
        self.reserved = 0;
        self.spare = 0;
        self.times[used..].fill(Float::zero(processor));
        self.flags[used..].fill(0);
        self.labels.as_flattened_mut()[used * width..].fill(0);
    }

    pub(crate) fn convert(&mut self, to: Processor) -> Result<()> {
        let used = self.count();
        for (slot, time) in self.times.iter_mut().enumerate() {
            *time = match Float::new(to, to.flush_to_zero(time.get())) {
                // An unused slot holds leftover bytes, which should not stop a conversion.
                Err(_) if slot >= used => Float::zero(to),
                converted => converted
                    .map_err(|error| error.at(format_args!("header event {}", slot + 1)))?,
            };
        }
        Ok(())
    }
}
