//! What happened: mounting a job, following its events, seeking, checking, and Lovelace's table.

#[cfg(feature = "viewer")]
pub mod chart;
#[cfg(feature = "viewer")]
pub mod departure;
pub mod job;
pub mod ledger;
mod markup;
#[cfg(feature = "viewer")]
pub mod narration;
pub mod plot;
pub mod table;
#[cfg(test)]
mod tests;
#[cfg(feature = "viewer")]
pub mod timeline;
pub mod trace;
pub mod value;
pub mod verify;

/// A length of time as people say it.
pub fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match (whole / 3600, whole / 60 % 60, whole % 60) {
        (0, 0, _) => format!("{seconds:.1} s"),
        (0, minutes, seconds) => format!("{minutes} min {seconds} s"),
        (hours, minutes, _) => format!("{hours} h {minutes} min"),
    }
}
