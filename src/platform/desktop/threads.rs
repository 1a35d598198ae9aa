//! Work on another core, and work that may panic.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::sync_channel;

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
