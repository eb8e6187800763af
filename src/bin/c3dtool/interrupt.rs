//! Ctrl-C and SIGTERM while files are being saved. The first lets those that are open be finished,
//! and the second ends the program at once.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// The exit status that a signal has asked for, or 0.
static STATUS: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Until this is called, a signal ends the program as usual, which is right while nothing is saved.
pub fn defer() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let came_before = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            // As shells report it.
            let status = 128 + signal;
            // Where a handler cannot be set, the signal keeps its usual effect.
            let _ = flag::register_conditional_shutdown(signal, status, came_before.clone());
            let _ = flag::register(signal, came_before.clone());
            let _ = flag::register_usize(signal, STATUS.clone(), status as usize);
        }
    });
}

/// The exit status, once a signal has come.
pub fn status() -> Option<u8> {
    u8::try_from(STATUS.load(Ordering::SeqCst)).ok().filter(|&status| status != 0)
}
