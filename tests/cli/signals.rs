//! What a shell sees when a signal comes while files are being saved.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus, Stdio};

use crate::{Desk, TOOL};

const FILES: usize = 200;
const SAVE_ALL: &str = r#""$0" transform f* --shift-events 0.1 --in-place"#;

/// Runs a bash script that saves many files. Once the first is saved, `signal` goes to the shell
/// and the tool alike, as it does from a terminal. Gives how the script ended, and its output.
fn signalled(script: &str, signal: &str) -> (ExitStatus, String) {
    let desk = Desk::new();
    // Long names fill the pipe, so the run cannot end before the signal comes.
    let folder = vec!["f".repeat(250); 3].join("/");
    std::fs::create_dir_all(desk.path(&folder)).unwrap();
    for number in 0..FILES {
        let name = format!("{folder}/{number:0>200}.c3d");
        std::fs::hard_link(desk.path("walk.c3d"), desk.path(&name)).unwrap();
    }
    // The tests themselves may have been started with signals ignored, as by `nohup`.
    let mut child = Command::new("env")
        .args(["--default-signal", "bash", "-c", script, TOOL])
        .current_dir(desk.0.path())
        .process_group(0)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    let mut printed = String::new();
    output.read_line(&mut printed).unwrap();
    assert!(desk.shell(&format!("kill -{signal} -{}", child.id())).status.success());
    output.read_to_string(&mut printed).unwrap();
    let ended = child.wait().unwrap();
    assert_eq!(desk.path(&folder).read_dir().unwrap().count(), FILES, "a temporary file is left");
    (ended, printed)
}

#[test]
fn ctrl_c_stops_a_loop_in_bash() {
    let script = format!("for round in 1 2; do {SAVE_ALL}; echo went on; done");
    let (ended, printed) = signalled(&script, "INT");
    assert!(printed.ends_with("left as they were\n") && !printed.contains("went on"));
    assert_eq!(ended.signal(), Some(2));
}

#[test]
fn a_shell_shows_the_status_of_each_signal() {
    for (signal, status) in [("INT", 130), ("TERM", 143), ("HUP", 129)] {
        let (_, printed) = signalled(&format!("trap : {signal}; {SAVE_ALL}; echo $?"), signal);
        assert!(printed.ends_with(&format!("left as they were\n{status}\n")), "{signal}");
    }
}

#[test]
fn a_run_under_nohup_outlives_its_terminal() {
    let (ended, printed) = signalled(&format!("exec nohup {SAVE_ALL}"), "HUP");
    assert!(ended.success() && printed.ends_with(&format!("{FILES} done, 0 failed\n")));
}
