//! A view of a run, as a value.

use super::focus::FocusPoint;
use super::paper_beside::PaperKind;
use crate::input::{Problem, nearest, printable};
use crate::view::camera::CameraPose;
use crate::view::filter::ViewFilter;
use crate::view::stage::Stage;
use crate::view::stage::selected::PartAddress;
use crate::window::engine::playback::REAL_PACE;
use crate::window::schedule::Tab;

#[derive(Clone, Debug, PartialEq)]
pub struct RunView {
    /// The greatest there is stands for the end.
    pub tick: u64,
    /// An exact camera, or else the named viewpoint.
    pub eye: Option<CameraPose>,
    pub viewpoint: String,
    pub follows_the_action: bool,
    pub focus: Option<FocusPoint>,
    pub part: Option<PartAddress>,
    pub filter: ViewFilter,
    pub follows_the_number: bool,
    /// With an exact camera: the axes that stay solid meanwhile. A viewpoint keeps its own subject so.
    pub solid: Vec<String>,
    pub paper: Option<PaperKind>,
    pub speed: usize,
    /// Without one, a part opens its own, and a run that has ended shows how.
    pub panel: Option<Tab>,
}

impl Default for RunView {
    fn default() -> Self {
        Self {
            tick: 0,
            eye: None,
            viewpoint: "engine".into(),
            follows_the_action: false,
            focus: None,
            part: None,
            filter: ViewFilter { tint: true, ..ViewFilter::default() },
            follows_the_number: true,
            solid: Vec::new(),
            paper: None,
            speed: REAL_PACE,
            panel: None,
        }
    }
}

impl RunView {
    /// Refuses a view that names what a machine does not have.
    pub fn check(&self, stage: &Stage) -> Result<(), Problem> {
        let misfit = |what: &str, name: &str| {
            Problem::new(format!("the link asks for {what} `{}`, and its engine has none", printable(name, 60)))
        };
        let names = stage.names();
        if let Some(name) = self.filter.isolate.iter().find(|name| names.part_or_assembly(name).is_empty()) {
            return Err(misfit("an assembly", name).hint(nearest(name, names.all())));
        }
        if let Some(name) = self.solid.iter().find(|name| stage.plan.floor.find(name).is_none()) {
            return Err(misfit("an axis", name));
        }
        if let Some(address) = self.part.as_ref().filter(|address| address.on(stage).is_none()) {
            return Err(misfit("a part", &address.part));
        }
        stage.viewpoint(&self.viewpoint, None).map(drop).ok_or_else(|| misfit("a viewpoint", &self.viewpoint))
    }
}
