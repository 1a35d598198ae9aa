//! The working, or Lovelace's table, on paper beside the engine.

use bevy::prelude::*;
use glam::DVec2;

use crate::film::rehearsing::script::StagedRun;
use crate::journal::explaining::listing::Listing;
use crate::journal::working::sum::WrittenSum;
use crate::view::camera::Area;
use crate::view::overlay::Overlay;
use crate::view::papers::{plate, working};
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::{Mode, Step};
use crate::window::ui::picture::PictureFormat;

/// In ticks: for how long one listing of the table serves.
const LISTED_AHEAD: u64 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaperKind {
    Working,
    Table,
}

impl PaperKind {
    pub const ALL: [Self; 2] = [Self::Working, Self::Table];

    pub fn label(self) -> &'static str {
        match self {
            Self::Working => "Show the working",
            Self::Table => "Show her table",
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::Working => "Each multiplication and division as on paper, line by line, read from the wheels",
            Self::Table => "The operations as on Lovelace's plate, with the live row and a brace round each loop",
        }
    }

    /// As a link has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Working => "working",
            Self::Table => "table",
        }
    }
}

#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub struct PaperBeside(pub Option<PaperKind>);

/// With the last tick that it serves for.
#[derive(Resource, Default)]
pub struct KeptListing(Option<(Listing, u64)>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PaperBeside>().init_resource::<KeptListing>();
    app.add_systems(Update, forget.run_if(on_message::<RunChanged>).in_set(Step::Follow));
    app.add_systems(Update, make_room.in_set(Step::Advance));
}

fn forget(mut run: ResMut<CurrentRun>, mut listing: ResMut<KeptListing>) {
    run.bypass_change_detection().working = default();
    listing.0 = None;
}

fn make_room(paper: Res<PaperBeside>, run: Res<CurrentRun>, mode: Res<State<Mode>>, mut format: ResMut<PictureFormat>) {
    let has_paper = paper.0.is_some() && run.stage.plan.mill.is_some() && *mode == Mode::Exploring;
    format.set_if_neq(PictureFormat { has_paper, ..*format });
}

/// With the pixels that one of its units takes.
pub fn place_of_paper(format: PictureFormat) -> (Area, f64) {
    /// In points. The badge is above it, and the key to the colours below.
    const MARGINS: DVec2 = DVec2::new(10.0, 44.0);
    const FULL_SIZE: DVec2 = DVec2::new(520.0, 560.0);
    let [room, _] = format.paper_and_subject();
    let margins = (MARGINS * format.pixels_a_point).min(room.size / 12.0);
    let area = Area { corner: room.corner + margins, size: room.size - 2.0 * margins };
    (area, (area.size / FULL_SIZE).min_element().max(0.6 * format.pixels_a_point))
}

impl PaperBeside {
    pub fn sum(self, run: &mut StagedRun) -> Option<WrittenSum> {
        self.0.filter(|kind| *kind == PaperKind::Working).and_then(|_| run.working.sum(&mut run.timeline, 0))
    }

    /// All but a sum, which is tied to the picture.
    pub fn draw(self, overlay: &mut Overlay, area: Area, unit: f64, run: &mut StagedRun, kept: &mut KeptListing) {
        if self.0 == Some(PaperKind::Working) {
            let why = match run.stage.plan.workings.is_empty() {
                true => "This plan does not say where its working can be read.",
                false => "The next multiplication or division will be written out here.",
            };
            return working::draw_blank(overlay, area, unit, why);
        }
        let tick = run.timeline.tick();
        let still_serves = kept.0.take().filter(|(_, last)| tick <= *last);
        let fresh = || (Listing::of(&mut run.timeline, tick + LISTED_AHEAD), tick + LISTED_AHEAD);
        let (listing, _) = kept.0.insert(still_serves.unwrap_or_else(fresh));
        plate::draw(overlay, area, unit, &listing.now(&run.timeline, 0));
    }
}
