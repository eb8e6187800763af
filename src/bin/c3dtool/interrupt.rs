//! Handles Ctrl-C, SIGTERM and SIGHUP while files are being saved. After the first signal, the
//! program finishes the files that it is working on, and then dies of that signal. A second Ctrl-C
//! or SIGTERM ends it at once.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The number of the signal that came, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on, records a signal instead of dying at once. Call this before saving anything.
pub fn defer() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let came_before = Arc::new(AtomicBool::new(false));
        // Where a handler cannot be set, the signal keeps its usual effect.
        for signal in [SIGINT, SIGTERM] {
            let _ = if can_die_of_a_signal() {
                flag::register_conditional_default(signal, came_before.clone())
            } else {
                flag::register_conditional_shutdown(signal, 128 + signal, came_before.clone())
            };
            let _ = flag::register(signal, came_before.clone());
            let _ = flag::register_usize(signal, SIGNAL.clone(), signal as usize);
        }
        #[cfg(unix)]
        defer_hangup();
    });
}

/// A terminal that closes can send SIGHUP twice, once through the shell and once through the
/// kernel. So a second SIGHUP does not cut the save short, as a second Ctrl-C does.
#[cfg(unix)]
fn defer_hangup() {
    use std::io::IsTerminal;

    use signal_hook::consts::SIGHUP;

    // `nohup` starts the program with SIGHUP ignored, and a handler would undo that. If the system
    // does not list the ignored signals, look at standard error instead: under `nohup` it is never
    // a terminal.
    let is_ignored = match ignored_signals() {
        Some(mask) => mask & (1 << (SIGHUP - 1)) != 0,
        None => !std::io::stderr().is_terminal(),
    };
    if !is_ignored {
        let _ = flag::register_usize(SIGHUP, SIGNAL.clone(), SIGHUP as usize);
    }
}

/// A bit for each signal that this process ignores, the lowest for signal 1. `None` on systems
/// other than Linux.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// False on Windows, where a process cannot be ended by a signal, and for process 1 of a container,
/// which Linux protects from signals that it does not handle.
fn can_die_of_a_signal() -> bool {
    cfg!(unix) && std::process::id() != 1
}

/// Once a signal has come, the status that a shell shows for it, such as 130 for Ctrl-C.
pub fn status() -> Option<u8> {
    match SIGNAL.load(Ordering::SeqCst) {
        0 => None,
        signal => Some(128 + signal as u8),
    }
}

/// Ends the program by the signal that came, where the system allows that. An exit with the same
/// status would tell bash that the program had dealt with the Ctrl-C, and a loop would go on.
pub fn die_of_the_signal() {
    if can_die_of_a_signal() {
        let _ = low_level::emulate_default_handler(SIGNAL.load(Ordering::SeqCst) as c_int);
    }
}
