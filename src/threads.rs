//! Runs work on another thread, or on the current one if the system refuses to start a thread.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};

/// Work that is running on another thread, or the result of work that has been done already.
pub(crate) enum Task<'scope, T> {
    Running(ScopedJoinHandle<'scope, T>),
    Done(T),
}

impl<'scope, T: Send + 'scope> Task<'scope, T> {
    pub(crate) fn start(
        scope: &'scope Scope<'scope, '_>,
        work: impl FnOnce() -> T + Send + 'scope,
    ) -> Self {
        // A failed spawn drops its closure. So `work` is kept in a shared slot, from which this
        // thread can still take it after a failure.
        let slot = Arc::new(Mutex::new(Some(work)));
        let run = move || {
            let work = slot.lock().unwrap_or_else(PoisonError::into_inner).take();
            work.expect("only one thread runs the work")()
        };
        match thread::Builder::new().spawn_scoped(scope, run.clone()) {
            Ok(thread) => Self::Running(thread),
            Err(_) => Self::Done(run()),
        }
    }

    /// Waits for the result. If the work panicked, the panic continues on this thread.
    pub(crate) fn finish(self) -> T {
        match self {
            Self::Running(thread) => {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Self::Done(outcome) => outcome,
        }
    }
}

/// The number of threads that can run at once, but no more than `most`.
pub(crate) fn cores(most: usize) -> usize {
    thread::available_parallelism().map_or(1, |cores| cores.get().min(most))
}
