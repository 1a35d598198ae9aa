//! Work on another core, and work that may panic.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::platform::clock::Deadline;

/// How soon a task that is no longer wanted notices, and how long a frame waits for one that is.
const SLICE: Duration = Duration::from_millis(50);
const GLANCE: Duration = Duration::from_millis(4);

/// Long work that does not hold the window. Dropping it ends the work.
pub struct Task<T> {
    done: Mutex<Receiver<T>>,
    thread: Option<JoinHandle<()>>,
    _wanted: Arc<()>,
}

impl<T: Send + 'static> Task<T> {
    /// `work` is called until it gives its result, and should give way at each deadline.
    pub fn start(mut work: impl FnMut(Deadline) -> Option<T> + Send + Sync + 'static) -> Self {
        let (sender, done) = sync_channel(1);
        let wanted = Arc::new(());
        let interest = Arc::downgrade(&wanted);
        let thread = std::thread::spawn(move || {
            let mut slices = std::iter::from_fn(|| (interest.strong_count() > 0).then(|| work(Deadline::after(SLICE))));
            if let Some(result) = slices.find_map(|result| result) {
                drop(sender.send(result));
            }
        });
        Self { done: done.into(), thread: Some(thread), _wanted: wanted }
    }

    /// To be called in every frame.
    pub fn poll(&mut self) -> Option<T> {
        if let Some(Err(panic)) = self.thread.take_if(|thread| thread.is_finished()).map(JoinHandle::join) {
            resume_unwind(panic);
        }
        self.done.get_mut().ok()?.recv_timeout(GLANCE).ok()
    }
}

/// Runs `produce` here, while `consume` takes what it sends on another thread. A send waits while two
/// are waiting, and says whether the consumer is still at work.
pub fn pipeline<Item: Send, Produced, Error: Send>(
    produce: impl FnOnce(&dyn Fn(Item) -> bool) -> Produced,
    consume: impl FnMut(Item) -> Result<(), Error> + Send,
) -> (Produced, Result<(), Error>) {
    let (sender, items) = sync_channel(2);
    std::thread::scope(|scope| {
        let consumer = scope.spawn(move || items.iter().try_for_each(consume));
        let produced = produce(&|item| sender.send(item).is_ok());
        drop(sender);
        (produced, consumer.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

/// For a library that panics where it should return an error. The panic's message is returned, and not printed.
pub fn catch_panic(work: impl FnOnce()) -> Result<(), String> {
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let done = catch_unwind(AssertUnwindSafe(work));
    std::panic::set_hook(usual_hook);
    done.map_err(|panic| panic.downcast_ref::<String>().cloned().unwrap_or_default())
}
