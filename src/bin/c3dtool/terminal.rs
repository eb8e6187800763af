//! Everything that reaches a terminal: escaped text, warnings and progress.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use nom_c3d::{Diagnostic, Severity};

use super::advice::flags_for;

/// Whether a character could disguise the output. That is true of control characters, and of those
/// that change the direction of text.
pub fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for letter in text.to_string().chars() {
        if is_unsafe(letter) { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown
}

/// Like `writeln!`, but escapes unsafe characters and drops trailing spaces.
macro_rules! say {
    ($out:expr, $($text:tt)+) => {
        writeln!($out, "{}", super::terminal::printable(format_args!($($text)+)).trim_end())
    };
}
pub(crate) use say;

/// Prints a line to standard error. `kind` is "note", "warning" or "error".
pub fn note(kind: &str, message: impl Display) {
    // If standard error is closed, there is nowhere to report the failure.
    let _ = say!(io::stderr(), "{kind}: {message}");
}

/// Groups the diagnostics by code, in the order in which each code first appears.
pub fn grouped(diagnostics: &[Diagnostic]) -> Vec<Vec<&Diagnostic>> {
    let mut groups: Vec<Vec<&Diagnostic>> = Vec::new();
    for diagnostic in diagnostics {
        match groups.iter_mut().find(|group| group[0].code() == diagnostic.code()) {
            Some(group) => group.push(diagnostic),
            None => groups.push(vec![diagnostic]),
        }
    }
    groups
}

/// A line for each of the first few diagnostics in a group, and one that counts the rest.
fn lines_of(group: &[&Diagnostic]) -> Vec<String> {
    const SHOWN: usize = 4;
    let code = group[0].code();
    let shown =
        group.iter().take(SHOWN).map(|found| format!("{found}{} [{code}]", flags_for(found)));
    let rest = (group.len() > SHOWN).then(|| format!("and {} more [{code}]", group.len() - SHOWN));
    shown.chain(rest).collect()
}

pub fn warning_lines(diagnostics: &[Diagnostic]) -> Vec<String> {
    grouped(diagnostics).iter().flat_map(|group| lines_of(group)).collect()
}

pub fn warn(file: &Path, diagnostics: &[Diagnostic]) {
    for group in grouped(diagnostics) {
        let kind = if group[0].severity() == Severity::Note { "note" } else { "warning" };
        for line in lines_of(&group) {
            note(kind, format_args!("{}: {line}", file.display()));
        }
    }
}

/// A progress bar on standard error. It appears only on a terminal, and only after 0.3 s.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(unit: &str) -> Self {
        let style = ProgressStyle::with_template(&format!(
            "{{bar:40}} {{pos}}/{{len}} {unit}, {{eta}} left"
        ));
        Self(
            ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        )
    }

    pub fn show(&self, done: usize, total: usize) {
        if self.0.elapsed() > Duration::from_millis(300) {
            self.0.set_length(total as u64);
            self.0.set_position(done as u64);
        }
    }

    /// Hides the bar while `write` prints.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        if self.0.length().is_some() { self.0.suspend(write) } else { write() }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.0.length().is_some() {
            self.0.finish_and_clear();
        }
    }
}

/// Standard output, which may be a pipe that its reader closes early.
pub struct Stdout {
    /// If true, output to a closed pipe is discarded instead of being an error.
    pub ignores_closed_pipe: bool,
}

impl Stdout {
    fn is_ignored(&self, error: &io::Error) -> bool {
        self.ignores_closed_pipe && error.kind() == io::ErrorKind::BrokenPipe
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match io::stdout().write(bytes) {
            Err(error) if self.is_ignored(&error) => Ok(bytes.len()),
            outcome => outcome,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match io::stdout().flush() {
            Err(error) if self.is_ignored(&error) => Ok(()),
            outcome => outcome,
        }
    }
}

/// `1 file`, or `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
