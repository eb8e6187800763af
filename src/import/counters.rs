//! Columns that count a table's rows, and so can show that rows were lost.

use super::headings::Heading;

/// Headings that often count rows, in lower case and without blanks or signs.
const LIKELY_NAMES: &[&str] = &[
    "counter",
    "framecount",
    "framecounter",
    "index",
    "nseq",
    "packet",
    "packetid",
    "packetindex",
    "packetno",
    "packetnum",
    "packetnumber",
    "sample",
    "samplecount",
    "sampleid",
    "sampleindex",
    "sampleno",
    "samplenum",
    "samplenumber",
    "samples",
    "seq",
    "seqno",
    "seqnum",
    "sequence",
    "sequencenumber",
];

/// A counter of 8, 16 or 32 bits starts again after this many numbers.
const CYCLES: [f64; 3] = [256.0, 65_536.0, 4_294_967_296.0];

#[derive(Clone, Copy)]
pub(super) struct Counter {
    pub(super) column: usize,
    pub(super) kind: CounterKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CounterKind {
    /// Frame numbers, which also say when the trial starts. Rows of channels may share a frame.
    Frames,
    /// A sensor's count of its packets, which starts anywhere.
    Packets,
    /// A column such as `Sample` or `Index`, which is a counter only if its values bear that out.
    Likely,
    /// A sensor's clock. Xsens counts microseconds or tenths of a millisecond under one heading,
    /// so the ticks show lost rows, but not the rate.
    Ticks,
}

impl CounterKind {
    pub(super) fn of(heading: &Heading) -> Option<Self> {
        let has_no_unit = matches!(heading.unit.as_str(), "" | "-" | "#");
        match heading.word().as_str() {
            _ if heading.is_frame() => Some(Self::Frames),
            "packetcounter" | "packetcount" | "samplecounter" => Some(Self::Packets),
            "sampletimefine" => Some(Self::Ticks),
            word if has_no_unit && LIKELY_NAMES.contains(&word) => Some(Self::Likely),
            _ => None,
        }
    }
}

/// Lets a count go on where the stored number wraps: 65535, 0, 1 become 65535, 65536, 65537.
pub(super) struct Unwrapper {
    kind: CounterKind,
    previous: f64,
    /// The sum of the cycles that the counter has completed.
    completed: f64,
}

impl Unwrapper {
    pub(super) fn new(kind: CounterKind) -> Self {
        Self { kind, previous: f64::NAN, completed: 0.0 }
    }

    pub(super) fn count(&mut self, stored: f64) -> f64 {
        if stored < self.previous {
            self.completed += self.cycle_before(stored).unwrap_or(0.0);
        }
        if !stored.is_nan() {
            self.previous = stored;
        }
        stored + self.completed
    }

    /// The cycle that ended between the previous number and `stored`. `None` if the counter was
    /// too far from the end of any cycle, as when two recordings were joined.
    fn cycle_before(&self, stored: f64) -> Option<f64> {
        CYCLES.into_iter().find(|&cycle| {
            // A radio link can drop out for minutes, and its counter is known to have 16 bits.
            let is_radio = self.kind == CounterKind::Packets && cycle == CYCLES[1];
            let longest_step = if is_radio { cycle / 2.0 } else { cycle / 16.0 };
            let step = stored + cycle - self.previous;
            self.previous < cycle && (1.0..=longest_step).contains(&step)
        })
    }
}
