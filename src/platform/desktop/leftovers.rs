//! What must not outlast the program, even when it is stopped too abruptly for anything to be dropped.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Leftover {
    File(PathBuf),
    Process(u32),
}

static LEFTOVERS: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());

fn all() -> MutexGuard<'static, Vec<Leftover>> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a leftover on the list for as long as it lives.
pub struct Listed(Leftover);

impl Listed {
    /// Makes the thing and lists it in one step, so that no sweep can come between.
    pub fn new<T, E>(make: impl FnOnce() -> Result<T, E>, name: impl Fn(&T) -> Leftover) -> Result<(T, Self), E> {
        let mut all = all();
        let made = make()?;
        all.push(name(&made));
        let listed = Self(name(&made));
        Ok((made, listed))
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        all().retain(|other| *other != self.0);
    }
}

/// Clears them all away, the latest first. Nothing more can be listed afterwards.
#[cfg(unix)]
pub fn sweep() {
    let all = all();
    for leftover in all.iter().rev() {
        match leftover {
            Leftover::File(path) => drop(std::fs::remove_file(path)),
            // SAFETY: these calls take no pointers but a null one, which `waitpid` allows.
            Leftover::Process(id) => unsafe {
                libc::kill(*id as libc::pid_t, libc::SIGKILL);
                libc::waitpid(*id as libc::pid_t, std::ptr::null_mut(), 0);
            },
        }
    }
    std::mem::forget(all);
}
