//! Turning an engine from the terminal: the tick limit, Ctrl-C, progress, and how it ended.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget};
use serde_json::{Map, Value, json};

use super::terminal::{Done, Failure, put, tell};
use crate::journal::duration;
use crate::mechanism::{Engine, Inspect, Outcome};
use crate::platform::signals;

/// Ticks between looks at the clock and at Ctrl-C.
const BATCH: u64 = 4096;

pub enum Ending {
    Engine(Outcome),
    TickLimit,
    Interrupted,
    Mismatch(String),
}

pub struct Runner {
    pub engine: Engine,
    max_ticks: u64,
    progress: ProgressBar,
    started: Instant,
}

impl Runner {
    pub fn new(engine: Engine, max_ticks: Option<u64>) -> Self {
        signals::wind_up_on_interrupt();
        let progress = ProgressBar::new_spinner();
        progress.set_draw_target(ProgressDrawTarget::stderr_with_hz(8));
        Self { engine, max_ticks: max_ticks.unwrap_or(u64::MAX), progress, started: Instant::now() }
    }

    /// Turns one tick, or says why not.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Ending> {
        let ticks = self.engine.ticks();
        if ticks.is_multiple_of(BATCH) && self.is_interrupted() {
            return Err(Ending::Interrupted);
        }
        if ticks < self.max_ticks && self.engine.tick() {
            return Ok(());
        }
        Err(self.engine.outcome().cloned().map_or(Ending::TickLimit, Ending::Engine))
    }

    fn is_interrupted(&self) -> bool {
        if self.started.elapsed() > Duration::from_secs(1) && !self.progress.is_hidden() {
            let time = duration(self.engine.seconds());
            self.progress.set_message(format!("{} cycles, {time} of the engine's time", self.engine.cycles()));
        }
        signals::is_interrupted()
    }

    pub fn put(&self, text: &str) -> Done {
        self.clear_progress(|| put(text))
    }

    pub fn tell(&self, text: impl std::fmt::Display) {
        self.clear_progress(|| tell(text));
    }

    fn clear_progress<T>(&self, write: impl FnOnce() -> T) -> T {
        if self.progress.message().is_empty() { write() } else { self.progress.suspend(write) }
    }

    /// The fields that every `--json` object has.
    pub fn summary(&self, ending: &Ending) -> Map<String, Value> {
        let outcome = ending.name();
        let load = self.engine.load();
        let rounded = |value: f64| (value * 1e4).round() / 1e4;
        let fields = [
            ("ticks", json!(self.engine.ticks())),
            ("cycles", json!(self.engine.cycles())),
            ("engine_seconds", json!(self.engine.seconds())),
            ("outcome", json!(outcome)),
            ("reason", json!(self.reason(ending))),
            ("peak_torque_newton_metres", json!(rounded(load.peak))),
            ("work_joules", json!(rounded(load.work))),
            ("hand_crank_seconds", json!(rounded(load.hand_seconds))),
        ];
        fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
    }

    fn reason(&self, ending: &Ending) -> Option<String> {
        let ticks = self.engine.ticks();
        match ending {
            Ending::Engine(Outcome::Finished) => None,
            Ending::Engine(Outcome::Halted(text)) => Some(text.clone()).filter(|text| !text.is_empty()),
            Ending::Engine(outcome) => Some(outcome.to_string()),
            Ending::TickLimit => Some(format!("stopped at the limit of {ticks} ticks")),
            Ending::Interrupted => Some(format!("interrupted at tick {ticks}")),
            Ending::Mismatch(what) => Some(what.clone()),
        }
    }

    pub fn end(self, ending: &Ending) -> Done {
        self.progress.finish_and_clear();
        let Some(reason) = self.reason(ending) else { return Ok(()) };
        match ending {
            Ending::Engine(outcome) if outcome.is_done() => tell(outcome),
            _ => return Err(Failure::Stopped(reason)),
        }
        Ok(())
    }
}

impl Ending {
    /// Whether the run ended as its deck meant it to.
    pub fn is_done(&self) -> bool {
        matches!(self, Self::Engine(outcome) if outcome.is_done())
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Engine(Outcome::Finished) => "finished",
            Self::Engine(Outcome::Halted(_)) => "halted",
            Self::Engine(Outcome::Jammed(_)) => "jammed",
            Self::Engine(Outcome::RanOff(_)) => "ran-off",
            Self::Engine(Outcome::Stalled(_)) => "stalled",
            Self::TickLimit => "tick-limit",
            Self::Interrupted => "interrupted",
            Self::Mismatch(_) => "mismatch",
        }
    }
}
