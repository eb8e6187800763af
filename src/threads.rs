//! Work on another thread where the system grants one, and on this thread where it does not.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};

/// Work that was started, or is done already.
pub(crate) enum Task<'scope, T> {
    Running(ScopedJoinHandle<'scope, T>),
    Done(T),
}

impl<'scope, T: Send + 'scope> Task<'scope, T> {
    pub(crate) fn start(
        scope: &'scope Scope<'scope, '_>,
        work: impl FnOnce() -> T + Send + 'scope,
    ) -> Self {
        // A thread that fails to start drops its closure, so the work waits where both can reach
        // it.
        let waiting = Arc::new(Mutex::new(Some(work)));
        let run = move || {
            let work = waiting.lock().unwrap_or_else(PoisonError::into_inner).take();
            work.expect("the work is run either there or here")()
        };
        match thread::Builder::new().spawn_scoped(scope, run.clone()) {
            Ok(thread) => Self::Running(thread),
            Err(_) => Self::Done(run()),
        }
    }

    pub(crate) fn finish(self) -> T {
        match self {
            Self::Running(thread) => {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Self::Done(outcome) => outcome,
        }
    }
}

/// The threads that can run at once, up to `most`.
pub(crate) fn cores(most: usize) -> usize {
    thread::available_parallelism().map_or(1, |cores| cores.get().min(most))
}
