//! The Edit panel.
//!
//! | Module | Job |
//! |---|---|
//! | `panel` | Its buttons, and how it is shared out |
//! | `reference` | Cards and tables in brief, to stand beside what is being written |
//! | `rows_and_cards` | What a table is turned into, and which of that is running or pointed at |
//! | `text_box` | The text, with each error shown on its line |

mod panel;
pub mod reference;
pub mod rows_and_cards;
mod text_box;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins(panel::plugin);
}
