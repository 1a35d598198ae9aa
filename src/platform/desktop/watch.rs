//! Hearing that another program has changed a file.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use notify::{Config, Event, PollWatcher, RecursiveMode, Watcher};

use super::files;
use crate::platform::clock::Deadline;

/// Editors save in several steps, so a change counts only when the file has been left alone this long.
const SETTLING: Duration = Duration::from_millis(120);
const POLLING: Duration = Duration::from_millis(400);

pub struct FileWatch {
    settles: Arc<Mutex<Option<Deadline>>>,
    _watcher: Box<dyn Watcher + Send + Sync>,
}

impl FileWatch {
    /// It is the folder that is watched, since many editors put a new file in the old one's place.
    pub fn new(path: &Path) -> Option<Self> {
        let file = files::true_path(path)?;
        let folder = file.parent()?.to_owned();
        let settles: Arc<Mutex<Option<Deadline>>> = Arc::default();
        let noted = settles.clone();
        let hear = move |event: notify::Result<Event>| {
            let is_change = event.is_ok_and(|event| !event.kind.is_access() && event.paths.contains(&file));
            if let (true, Ok(mut settles)) = (is_change, noted.lock()) {
                *settles = Some(Deadline::after(SETTLING));
            }
        };
        let start = |mut watcher: Box<dyn Watcher + Send + Sync>| {
            watcher.watch(&folder, RecursiveMode::NonRecursive).ok().map(|()| watcher)
        };
        // The system has only so many watches to give.
        let native = notify::recommended_watcher(hear.clone()).ok().and_then(|watcher| start(Box::new(watcher)));
        let polling = || start(Box::new(PollWatcher::new(hear, Config::default().with_poll_interval(POLLING)).ok()?));
        Some(Self { settles, _watcher: native.or_else(polling)? })
    }

    /// Whether the file has been written since this last said so.
    pub fn has_changed(&self) -> bool {
        self.settles.lock().is_ok_and(|mut settles| settles.take_if(|deadline| deadline.has_passed()).is_some())
    }
}
