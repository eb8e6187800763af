//! The commands that the manual shows must print what it shows.
//!
//! A `console` block is a transcript. Each line that starts with `$ ` runs in a shell, and the
//! lines after it are what the command prints, warnings included. A line of `...` stands for any
//! number of lines. All blocks of a page run in order in one folder, which starts with `walk.c3d`.

use std::path::Path;
use std::process::Command;

use crate::{Desk, TOOL};

struct Step<'a> {
    command: &'a str,
    output: Vec<&'a str>,
}

fn steps_of(page: &str) -> Vec<Step<'_>> {
    let mut steps = Vec::new();
    for block in page.split("```console\n").skip(1) {
        assert!(block.starts_with("$ "), "a console block must start with a command: {block}");
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => steps.push(Step { command, output: Vec::new() }),
                None => steps.last_mut().unwrap().output.push(line),
            }
        }
    }
    steps
}

fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => {
            (0..=printed.len()).any(|skipped| lines_match(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && lines_match(rest, &printed[1..]),
    }
}

/// Standard output and standard error together, as a terminal shows them.
fn printed_by(command: &str, desk: &Desk) -> String {
    let tool_folder = Path::new(TOOL).parent().unwrap();
    let path = format!("{}:{}", tool_folder.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1; {command}"));
    shell.env("PATH", path).current_dir(desk.path(""));
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
fn every_transcript_shows_the_real_output() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages = vec![root.join("README.md")];
    for folder in ["src/guide", "grammar-notes"] {
        for entry in root.join(folder).read_dir().unwrap() {
            pages.push(entry.unwrap().path());
        }
    }

    let mut commands_run = 0;
    let mut stale = String::new();
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        let desk = Desk::new();
        for Step { command, output } in steps_of(&text) {
            let printed = printed_by(command, &desk);
            let lines: Vec<_> = printed.lines().map(str::trim_end).collect();
            if !lines_match(&output, &lines) {
                stale += &format!("{}: this prints\n$ {command}\n{printed}\n", page.display());
            }
            commands_run += 1;
        }
    }
    assert!(stale.is_empty(), "{stale}");
    assert!(commands_run > 0);
}

#[test]
fn only_dots_stand_for_other_lines() {
    assert!(lines_match(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!lines_match(&["a", "...", "c"], &["a", "b", "c", "d"]));
    assert!(!lines_match(&["a", "b"], &["a"]));
}
