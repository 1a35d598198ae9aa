//! Ctrl-C and its kin.
//!
//! A signal ends the program at once, and leaves no temporary file. A command that can wind up in
//! good order asks to hear the first one instead.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

/// The status of a command that was stopped early.
const STOPPED: i32 = 3;

static WINDS_UP: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on the first signal is only noted, for [`is_interrupted`].
pub fn wind_up_on_interrupt() {
    if !WINDS_UP.swap(true, Ordering::Relaxed) && cfg!(not(unix)) {
        let ctrl_c = signal_hook::consts::SIGINT;
        let _ = signal_hook::flag::register_conditional_shutdown(ctrl_c, STOPPED, INTERRUPTED.clone());
        let _ = signal_hook::flag::register(ctrl_c, INTERRUPTED.clone());
    }
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

#[cfg(not(unix))]
pub fn listen() {}

/// If no handler can be set, a signal simply ends the process.
#[cfg(unix)]
pub fn listen() {
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::low_level;

    /// `timeout` signals its child and then the whole group, and means only one signal by the two.
    const ECHO: Duration = Duration::from_millis(200);

    let heard = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new(heard) else { return };
    std::thread::spawn(move || {
        let mut first: Option<Instant> = None;
        // A file that grows past its limit fails to be written, and is reported as such.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            if let Some(first) = first {
                std::thread::sleep(ECHO.saturating_sub(first.elapsed()));
                super::leftovers::sweep();
                low_level::exit(STOPPED);
            }
            if signal == SIGQUIT || !WINDS_UP.load(Ordering::Relaxed) {
                super::leftovers::sweep();
                let _ = low_level::emulate_default_handler(signal);
            }
            first = Some(Instant::now());
            INTERRUPTED.store(true, Ordering::Relaxed);
        }
    });
}

/// Whether whoever started us, such as `nohup`, has asked that a signal be ignored.
#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
