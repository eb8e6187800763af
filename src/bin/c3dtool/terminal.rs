//! Everything that reaches a terminal: escaped text, warnings and progress.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use nom_c3d::{Diagnostic, Remedy, Severity};

/// Control characters, and those that reverse the direction of text, could disguise the output.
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

/// Writes one line, escaped.
macro_rules! say {
    ($out:expr, $($text:tt)+) => {
        writeln!($out, "{}", super::terminal::printable(format_args!($($text)+)).trim_end())
    };
}
pub(crate) use say;

pub fn note(kind: &str, message: impl Display) {
    // With standard error closed, there is nowhere left to report that.
    let _ = say!(io::stderr(), "{kind}: {message}");
}

/// Runs of one code, in the order in which each code first appears.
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

/// The library knows no flags, so the flags that a diagnostic advises are added here.
fn flags_for(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.remedy() {
        Some(Remedy::FootMarkers) => " (--left and --right)",
        Some(Remedy::Plates) => " (--plates)",
        Some(Remedy::Rate) => " (--rate)",
        Some(Remedy::RemoveBaseline) => " (--remove-baseline)",
        Some(Remedy::ForceThreshold) => " (--threshold)",
        _ => "",
    }
}

/// Diagnostics of one code as lines, with a long run cut short.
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

/// A bar on standard error, if that is a terminal and the work turns out to be long.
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

    /// Takes the bar away while `write` prints.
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
    /// Whether that is no error.
    pub goes_on_unread: bool,
}

impl Stdout {
    fn is_excused(&self, error: &io::Error) -> bool {
        self.goes_on_unread && error.kind() == io::ErrorKind::BrokenPipe
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match io::stdout().write(bytes) {
            Err(error) if self.is_excused(&error) => Ok(bytes.len()),
            outcome => outcome,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match io::stdout().flush() {
            Err(error) if self.is_excused(&error) => Ok(()),
            outcome => outcome,
        }
    }
}
