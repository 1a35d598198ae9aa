//! Asking the user for a file's name.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::layout::{FreeArea, Region};
use crate::input::TABLE_ENDING;
use crate::journal::documents::table::TableFormat;
use crate::platform::dialogs::{Answer, NameDialog};
use crate::platform::files;
use crate::window::presentation::Presentation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DialogPurpose {
    Open,
    SaveDeck,
    SaveScene,
    SaveTable(TableFormat),
    SavePaper,
    SavePlot,
    SaveNotation,
    Screenshot,
    Record,
    /// For the shot of this number.
    Voice(usize),
}

#[derive(Message)]
pub struct AskForFile(pub DialogPurpose);

#[derive(Message)]
pub struct FileChosen(pub DialogPurpose, pub PathBuf);

impl FileChosen {
    pub fn path_for(&self, purpose: DialogPurpose) -> Option<&Path> {
        (self.0 == purpose).then_some(&self.1)
    }
}

/// What the deck in the editor is called, so that its file can be named after it.
#[derive(Resource, Default)]
pub struct DeckName {
    pub name: String,
    pub is_table: bool,
}

#[derive(Resource, Default)]
pub struct OpenDialog(Option<(NameDialog, DialogPurpose)>);

impl OpenDialog {
    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<AskForFile>()
        .add_message::<FileChosen>()
        .init_resource::<OpenDialog>()
        .init_resource::<DeckName>();
    app.add_systems(
        EguiPrimaryContextPass,
        (open, show).chain().in_set(Region::Dialogs).run_if(resource_equals(Presentation::Whole)),
    );
}

/// A name that is safe on any system, and that no file has yet.
fn free_name(wanted: &str, ending: &str) -> String {
    const LONGEST: usize = 60;
    let stem = wanted.strip_suffix(ending).unwrap_or(wanted);
    let stem: String =
        stem.chars().filter(|letter| letter.is_alphanumeric() || " -_".contains(*letter)).take(LONGEST).collect();
    let stem = if stem.trim().is_empty() { "deck" } else { stem.trim() };
    let mut names =
        [format!("{stem}{ending}")].into_iter().chain((2..).map(|number| format!("{stem} {number}{ending}")));
    names.find(|name| !files::exists(Path::new(name))).expect("the names have no end")
}

fn open(mut requests: MessageReader<AskForFile>, mut dialog: ResMut<OpenDialog>, deck: Res<DeckName>) {
    for &AskForFile(purpose) in requests.read() {
        let deck = free_name(&deck.name, if deck.is_table { TABLE_ENDING } else { ".ae" });
        let (title, name) = match purpose {
            DialogPurpose::Open => ("Open a table, a deck, a scene or a plan", None),
            DialogPurpose::SaveDeck => ("Save the deck", Some(deck.as_str())),
            DialogPurpose::SaveScene => ("Save the scene", Some("scene.ron")),
            DialogPurpose::SaveTable(TableFormat::Svg) => ("Save the table", Some("table.svg")),
            DialogPurpose::SaveTable(_) => ("Save the table", Some("table.csv")),
            DialogPurpose::SavePaper => ("Save what is printed", Some("paper.txt")),
            DialogPurpose::SavePlot => ("Save the plot", Some("plot.svg")),
            DialogPurpose::SaveNotation => ("Save the chart", Some("timing.svg")),
            DialogPurpose::Voice(_) => ("Choose a sound file", None),
            DialogPurpose::Screenshot => ("Save a screenshot", Some("engine.png")),
            DialogPurpose::Record => ("Record a film", Some("film.mp4")),
        };
        dialog.0 = Some((NameDialog::new(title, name), purpose));
    }
}

fn show(mut free: ResMut<FreeArea>, mut open: ResMut<OpenDialog>, mut chosen: MessageWriter<FileChosen>) {
    let Some((dialog, purpose)) = &mut open.0 else { return };
    match dialog.show(&free.context()) {
        Answer::NotYet => return,
        Answer::Chosen(path) => _ = chosen.write(FileChosen(*purpose, path)),
        Answer::Cancelled => {}
    }
    open.0 = None;
}

#[cfg(test)]
#[test]
fn a_deck_is_offered_its_own_name_unless_that_is_taken_or_unsafe() {
    let offered = [("product", ".ae"), ("../a<b>.ae", ".ae"), ("§", ".ae"), ("Cargo.toml", ".toml")];
    assert_eq!(
        offered.map(|(name, ending)| free_name(name, ending)),
        ["product.ae", "ab.ae", "deck.ae", "Cargo 2.toml"]
    );
}
