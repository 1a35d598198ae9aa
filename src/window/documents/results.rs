//! Saving what a run has made: its table, its paper, its plot and its timing chart.

use bevy::prelude::*;

use crate::journal::documents::table::Table;
use crate::journal::documents::{notation, plot};
use crate::platform::AtomicFile;
use crate::window::engine::notation::ShownNotation;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::Step;
use crate::window::ui::dialogs::{DialogPurpose, FileChosen};
use crate::window::ui::notice::Notice;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, save.in_set(Step::Save));
}

fn save(
    mut chosen: MessageReader<FileChosen>,
    run: Res<CurrentRun>,
    shown: Res<ShownNotation>,
    mut notice: ResMut<Notice>,
) {
    for FileChosen(purpose, path) in chosen.read() {
        let timeline = &run.timeline;
        let title = run.timeline.engine().deck().title();
        let text = match *purpose {
            DialogPurpose::SaveTable(format) => {
                Table::new(title, timeline.log().past_rows().to_vec(), &timeline.progress().ledger).write_file(format)
            }
            DialogPurpose::SavePaper => timeline.log().paper(usize::MAX),
            DialogPurpose::SavePlot => plot::svg(title, timeline.lines()),
            DialogPurpose::SaveNotation => notation::svg::svg(title, &shown.notation),
            _ => continue,
        };
        let written = AtomicFile::new(path).and_then(|file| file.write(text.as_bytes()));
        notice.report(written.map(|()| format!("Saved {}.", path.display())));
    }
}
