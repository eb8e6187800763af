//! `c3dtool`, run as a user runs it.

mod anonymising;
mod commands;
mod failures;
mod manual;
mod many;
mod opensim;
mod publishing;
#[cfg(target_os = "linux")]
mod saving;
mod side_effects;
#[cfg(target_os = "linux")]
mod signals;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod transcripts;

use std::path::PathBuf;
use std::process::{Command, Output};

const TOOL: &str = env!("CARGO_BIN_EXE_c3dtool");

/// A scratch folder that holds the sample as `walk.c3d`.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("walk.c3d", support::SAMPLE);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Splits at blanks, except between double quotes.
    fn command(&self, line: &str) -> Command {
        let words = line.split('"').enumerate().flat_map(|(part, text)| {
            if part % 2 == 1 { vec![text] } else { text.split_whitespace().collect() }
        });
        let mut command = Command::new(TOOL);
        command.args(words).current_dir(self.0.path());
        command
    }

    /// Runs `script` in a shell, in which `"$0"` is the tool.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Output {
        Command::new("sh").args(["-c", script, TOOL]).current_dir(self.0.path()).output().unwrap()
    }

    /// Standard output and standard error, of a command that must end with this status.
    #[track_caller]
    fn run(&self, line: &str, status: i32) -> (String, String) {
        let Output { status: ended, stdout, stderr } = self.command(line).output().unwrap();
        let (stdout, stderr) =
            (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(ended.code(), Some(status), "{line}: {stdout}{stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    fn ok(&self, line: &str) -> String {
        self.run(line, 0).0
    }

    #[track_caller]
    fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(line)).unwrap()
    }

    #[track_caller]
    fn refused(&self, line: &str, words: &str) {
        let (stdout, stderr) = self.run(line, 1);
        assert!(stdout.is_empty() && stderr.contains(words), "{line}: {stdout}{stderr}");
    }
}
