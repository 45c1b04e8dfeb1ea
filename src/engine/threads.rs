//! Runs a simulation's chunks on native threads. `www/simulation.js` does the same in a browser.

use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{self, Scope};

use crate::scenario::Error;
use crate::simulation::{Job, Progress};

/// So many summaries may wait for each thread, and so many bytes of them for a merge.
const QUEUE: usize = 4;
const BATCH_BYTES: usize = 1 << 20;

pub fn cores() -> u32 {
    thread::available_parallelism().map_or(1, |cores| cores.get() as u32)
}

/// The merged summary of all chunks. Each thread builds its own copy of the job with `rebuild`.
pub fn run_all(
    job: &Job,
    rebuild: &(impl Fn() -> Result<Option<Job>, Error> + Sync),
    workers: u32,
    progress: &mut dyn FnMut(Progress),
) -> Vec<u8> {
    let chunks = job.chunks();
    let workers = workers.min(chunks);
    thread::scope(|scope| {
        let start = |first: u32| start_thread(scope, rebuild, (first..chunks).step_by(workers as usize));
        let queues: Vec<_> = (0..workers).map(|first| (workers > 1).then(|| start(first))).collect();
        let (mut summaries, mut done) = (Vec::new(), 0);
        let mut merged_bytes = 0;
        for (chunk, queue) in (0..chunks).zip(queues.iter().cycle()) {
            // Where there is no thread, or the system would not start one, this thread does the work.
            let received = queue.as_ref().and_then(|queue| queue.recv().ok());
            summaries.extend(received.unwrap_or_else(|| job.run_chunk(chunk)));
            if summaries.len() > merged_bytes + BATCH_BYTES {
                summaries = job.merge(&summaries);
                merged_bytes = summaries.len();
            }
            done += job.size_of(chunk);
            progress(job.progress(done));
        }
        job.merge(&summaries)
    })
}

fn start_thread<'scope>(
    scope: &'scope Scope<'scope, '_>,
    rebuild: &'scope (impl Fn() -> Result<Option<Job>, Error> + Sync),
    mut chunks: impl Iterator<Item = u32> + Send + 'scope,
) -> Receiver<Vec<u8>> {
    let (sender, receiver) = sync_channel(QUEUE);
    let work = move || {
        let job = rebuild().ok()??;
        chunks.try_for_each(|chunk| sender.send(job.run_chunk(chunk))).ok()
    };
    thread::Builder::new().spawn_scoped(scope, work).ok();
    receiver
}
