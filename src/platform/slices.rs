//! Long work that can be done a slice at a time, as it must be in a page, which has one thread. It is written
//! as an `async` function that awaits nothing but `pause`.

use bevy::platform::cell::SyncCell;
use bevy::tasks::futures::check_ready;
pub use bevy::tasks::futures_lite::future::yield_now as pause;

use super::clock::Deadline;

/// Does it all at once.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = Box::pin(work);
    loop {
        if let Some(result) = check_ready(&mut work) {
            return result;
        }
    }
}

/// Each call goes on to the first pause after its deadline, and the last gives the result.
pub fn sliced<T>(work: impl Future<Output = T> + Send) -> impl FnMut(Deadline) -> Option<T> + Send + Sync {
    let mut work = SyncCell::new(Box::pin(work));
    move |deadline| loop {
        let result = check_ready(work.get());
        if result.is_some() || deadline.has_passed() {
            return result;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    async fn count_to_three() -> usize {
        let mut count = 0;
        while count < 3 {
            pause().await;
            count += 1;
        }
        count
    }

    #[test]
    fn work_gives_way_at_each_pause_once_its_deadline_has_passed() {
        let deadline = Deadline::after(Duration::ZERO);
        while !deadline.has_passed() {}
        let mut work = sliced(count_to_three());
        assert_eq!([(); 4].map(|()| work(deadline)), [None, None, None, Some(3)]);
        assert_eq!(sliced(count_to_three())(Deadline::NEVER), Some(3));
        assert_eq!(finish(count_to_three()), 3);
    }
}
