//! Charles Babbage's Analytical Engine as a working machine: what you see turning is what computes.
//!
//! A [`Machine`] is a design, a [`Deck`] is cards prepared for it, and an [`Engine`] turns the one
//! through the other, a tooth a tick. [`MechanismPlugin`] puts the same parts in your own Bevy app.
//!
//! ```
//! use babbage::{Deck, DeckOptions, Engine, Machine, MachineOptions};
//!
//! let machine = Machine::new(&MachineOptions::default())?;
//! let cards = "N1 6\nN2 7\n*\nL1\nL2\nS3\nP";
//! let deck = Deck::parse("answer", cards, machine.size(), &DeckOptions::default())?;
//! let mut engine = Engine::new(&machine, deck);
//! assert_eq!(engine.run(10_000), "42\n");
//! assert_eq!(engine.column(3).unwrap().figures(), [2, 4]);
//! # Ok::<(), babbage::Problems>(())
//! ```

#![warn(missing_docs)]
// Without the viewer or the command line, what only they use is still built, but never called.
#![cfg_attr(not(feature = "viewer"), allow(dead_code))]
#![cfg_attr(any(without_command_line, target_family = "wasm"), allow(dead_code, unused_imports))]

// Each module depends only on those above it.
mod index;

mod platform;

mod input;

mod deck;

mod plan;

mod geometry;

mod exact;

mod mechanism;

mod journal;

#[cfg(feature = "viewer")]
mod view;

#[cfg(feature = "viewer")]
mod film;

#[cfg(feature = "viewer")]
mod window;

#[cfg(not(any(target_family = "wasm", without_command_line)))]
mod cli;

#[cfg(all(feature = "viewer", not(target_family = "wasm")))]
#[doc(hidden)]
pub mod probes;

#[cfg(test)]
mod fuzz;

#[cfg(not(any(target_family = "wasm", without_command_line)))]
#[doc(hidden)]
pub use crate::cli::command_line;
pub use crate::deck::{Deck, DeckOptions, Number, Setting, Size};
pub use crate::input::{Encoding, Problem, Problems};
pub use crate::mechanism::{
    Axis, BellRang, Engine, EnginePart, Gear, MechanismControl, MechanismPlugin, MechanismSystems, Outcome, Plotted,
    Printed, Stopped,
};
pub use crate::plan::{CarriageKind, Fault, Machine, MachineOptions};
#[cfg(all(feature = "viewer", target_family = "wasm"))]
#[doc(hidden)]
pub use crate::window::open_page;
