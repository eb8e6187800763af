//! Recognises the columns that count a table's rows, and follows a counter when it wraps around. A
//! counter that skips shows that rows were lost.

use super::headings::Heading;

/// Headings of columns that often count rows, in lower case and without spaces or punctuation.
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
    /// Frame numbers, which also say when the trial starts. Several rows may have the same number,
    /// since analog channels can be sampled several times a frame.
    Frames,
    /// A sensor's count of its packets, which starts anywhere.
    Packets,
    /// A column such as `Sample` or `Index`, which is treated as a counter only if its values step
    /// like one.
    Likely,
    /// Xsens's clock, `SampleTimeFine`. It counts microseconds in some files and tenths of a
    /// millisecond in others, so it can check a rate but cannot supply one.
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

/// Continues a count past the point where it wraps around: 65535, 0, 1 become 65535, 65536, 65537.
pub(super) struct WrappingCounter {
    kind: CounterKind,
    previous: f64,
    /// The sum of the cycles that the counter has completed.
    completed: f64,
}

impl WrappingCounter {
    pub(super) fn new(kind: CounterKind) -> Self {
        Self { kind, previous: f64::NAN, completed: 0.0 }
    }

    /// Takes each row's `stored` value in turn, and returns the count without wrapping.
    pub(super) fn count(&mut self, stored: f64) -> f64 {
        if stored < self.previous {
            self.completed += self.cycle_before(stored).unwrap_or(0.0);
        }
        if !stored.is_nan() {
            self.previous = stored;
        }
        stored + self.completed
    }

    /// The length of the cycle that ended between the previous value and `stored`. Returns `None`
    /// if the counter was far from the end of any cycle, as when two recordings were joined.
    fn cycle_before(&self, stored: f64) -> Option<f64> {
        CYCLES.into_iter().find(|&cycle| {
            // Xsens's packet counter is known to have 16 bits, and its radio link can drop out for
            // minutes, so that counter may wrap with a much longer step.
            let is_radio = self.kind == CounterKind::Packets && cycle == CYCLES[1];
            let longest_step = if is_radio { cycle / 2.0 } else { cycle / 16.0 };
            let step = stored + cycle - self.previous;
            self.previous < cycle && (1.0..=longest_step).contains(&step)
        })
    }
}
