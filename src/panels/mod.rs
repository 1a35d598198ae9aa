//! The window. `Explorer` holds everything that the user can change and knows nothing of Bevy;
//! `window` carries it, and each other file is one panel or one control.

mod barrel;
mod breakpoints;
mod cards;
mod causes;
mod clock;
mod display;
mod editor;
mod explorer;
mod files;
mod guide;
mod inspector;
mod keys;
mod menus;
mod numbers;
mod paper;
mod rig;
mod scene;
mod studio;
mod table;
#[cfg(test)]
mod tests;
mod theatre;
mod theme;
mod transport;
mod typeahead;
mod window;
mod workshop;

pub use explorer::Explorer;
pub use window::open_window;
