//! A plugin for each `Tab`.
//!
//! | Module | Job |
//! |---|---|
//! | `answer` | The end of a run: a way to skip to it, and the answer with its fraction |
//! | `barrel` | The barrel that has control, and its studs |
//! | `cards` | The three chains, and the deck's text with the present card marked |
//! | `editor` | Writing tables and decks |
//! | `film` | Screenshots, and making or changing a scene |
//! | `finder` | Finding a part by its name |
//! | `inspector` | What a part is, how it stands, and why it moves |
//! | `machine` | Changing the machine |
//! | `numbers` | What the wheels show, and the deck's data |
//! | `paper` | What the printer and the plotter have made |
//! | `pasteboard` | One card in the hand |
//! | `shot_details` | One shot in the Film panel: its lens, its camera's move and its labels |
//! | `shot_list` | The Film panel's shots, each with its picture |
//! | `table` | Lovelace's table, as far as the engine has come |
//! | `timing` | A timing chart of the cycles round about the present one |

mod answer;
mod barrel;
mod cards;
pub mod editor;
mod film;
mod finder;
mod inspector;
mod machine;
mod numbers;
mod paper;
pub mod pasteboard;
mod shot_details;
mod shot_list;
mod table;
mod timing;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((inspector::plugin, cards::plugin, numbers::plugin, barrel::plugin, table::plugin, timing::plugin));
    app.add_plugins((paper::plugin, editor::plugin, machine::plugin, film::plugin, pasteboard::plugin, finder::plugin));
}
