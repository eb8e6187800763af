//! Work on many files at once, with the results in order.

use std::collections::VecDeque;
use std::sync::mpsc;

/// Saving mostly waits for the disk, so it is faster with more threads than there are cores.
pub const SAVING_THREADS: usize = 8;
/// The most jobs per thread that may be queued or waiting to be reported. This limits the memory
/// that results take while an earlier, slow file is still being worked on.
const PENDING_PER_THREAD: usize = 8;

/// Runs `work` on the jobs in parallel, and passes the results to `take` in the order of the jobs.
/// If there is only one job, or threads cannot be started, the calling thread does the work.
pub fn in_order<J: Send, R: Send>(
    jobs: impl Iterator<Item = J>,
    min_threads: usize,
    work: impl Fn(J) -> R + Sync,
    mut take: impl FnMut(R),
) {
    let mut jobs = jobs.peekable();
    let Some(first) = jobs.next() else { return };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).max(min_threads);
    let pool =
        jobs.peek().and_then(|_| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok());
    let jobs = [first].into_iter().chain(jobs);
    let Some(pool) = pool else {
        return jobs.map(work).for_each(take);
    };
    pool.in_place_scope_fifo(|scope| {
        let mut pending = VecDeque::new();
        for job in jobs {
            let (sender, receiver) = mpsc::sync_channel(1);
            let work = &work;
            scope.spawn_fifo(move |_| drop(sender.send(work(job))));
            pending.push_back(receiver);
            while let Some(oldest) = pending.front() {
                let must_wait = pending.len() >= PENDING_PER_THREAD * threads;
                let done = if must_wait { oldest.recv().ok() } else { oldest.try_recv().ok() };
                let Some(result) = done else { break };
                take(result);
                pending.pop_front();
            }
        }
        for result in pending.iter().flatten() {
            take(result);
        }
    });
}
