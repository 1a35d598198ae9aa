//! One frame of a script. It depends on the time asked for, and on nothing that was drawn before.

use glam::DVec2;

use super::captions;
use super::layout::{FrameLayout, Pane};
use super::scene::Entrance;
use super::script::{EngineInShot, Script, StagedRun, TimedShot};
use crate::journal::timeline::{Timeline, Unit};
use crate::view::camera::{Area, CameraPose, Lens};
use crate::view::chart::{Grid, legend};
use crate::view::overlay::{Overlay, PANEL};
use crate::view::pacing::Pacing;
use crate::view::stage::{DrawRequest, Drawing};
use crate::view::{Quality, ease};

const FADE: f64 = 0.35;
const GLIDE: f64 = 1.8;

#[derive(Clone, Copy, Debug)]
pub struct FrameFormat {
    pub size: [u32; 2],
    pub fps: u32,
    pub quality: Quality,
}

#[derive(Default)]
pub struct FrameContents {
    pub drawings: Vec<Drawing>,
    pub overlay: Overlay,
}

/// The end of the cycle that a time falls in, or `last` if that comes first.
fn cycle_end(timeline: &mut Timeline, time: f64, last: u64) -> f64 {
    timeline.seek(time as u64);
    while !timeline.is_at(Unit::Cycle) && timeline.tick() < last && timeline.step() {}
    timeline.tick() as f64
}

impl Script {
    pub fn take_at(&self, seconds: f64) -> usize {
        self.shots.partition_point(|take| take.start <= seconds).saturating_sub(1)
    }

    /// The camera for each engine in view, and the page.
    fn lenses(&self, seconds: f64, size: DVec2) -> (Vec<Lens>, FrameLayout) {
        let lenses = |take: &TimedShot, part: f64, page: &FrameLayout| -> Vec<Lens> {
            let lens = |(turn, pane): (&EngineInShot, &Pane)| Lens {
                eye: take.eye(turn, part, pane.subject.size),
                viewport: pane.viewport,
                subject: pane.subject,
            };
            take.engines.iter().zip(&page.panes).map(lens).collect()
        };
        let index = self.take_at(seconds);
        let (take, page) = (&self.shots[index], FrameLayout::of(&self.shots[index], size));
        let mut now = lenses(take, take.part(seconds), &page);
        let last = index.checked_sub(1).map(|last| &self.shots[last]);
        if let Some(last) =
            last.filter(|last| take.shot.enter == Entrance::Glide && last.engines.len() == take.engines.len())
        {
            let part = ease(take.part(seconds) * take.shot.seconds / GLIDE.min(0.45 * take.shot.seconds));
            for (lens, from) in now.iter_mut().zip(lenses(last, 1.0, &FrameLayout::of(last, size))) {
                lens.eye = from.eye.toward(lens.eye, part);
                lens.subject = Area {
                    corner: from.subject.corner.lerp(lens.subject.corner, part),
                    size: from.subject.size.lerp(lens.subject.size, part),
                };
            }
        }
        (now, page)
    }

    /// `taken` is the camera of a user who has taken it over.
    pub fn frame(&mut self, seconds: f64, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let size = DVec2::from(format.size.map(f64::from));
        let (lenses, page) = self.lenses(seconds, size);
        let index = self.take_at(seconds);
        let take = &self.shots[index];
        let part = take.part(seconds);
        let charts: Vec<_> = take.engines.iter().filter_map(|turn| turn.chart.as_ref()).collect();
        let mut frame = FrameContents::default();
        for ((turn, pane), lens) in take.engines.iter().zip(&page.panes).zip(lenses) {
            let StagedRun { timeline, stage, label, .. } = &mut self.runs[turn.run];
            let (lens, time) = (Lens { eye: taken.unwrap_or(lens.eye), ..lens }, take.time(turn, part));
            let pacing = Pacing::at(take.pace(turn) / f64::from(format.fps));
            let shown = match pacing {
                Pacing::Lapsing => cycle_end(timeline, time, turn.end.max(turn.start.tick)),
                _ => time,
            };
            let pair = timeline.pair(shown);
            let mut filter = take.shot.filter();
            filter.explode *= ease(3.0 * part);
            let request = DrawRequest { timeline, pair: &pair, lens, filter: &filter, quality: format.quality, pacing };
            frame.drawings.push(stage.draw(&request));

            let overlay = &mut frame.overlay;
            let pointers = take.shot.labels.iter().zip(&turn.pointed).filter_map(|(label, body)| {
                let handle = stage.handle(&pair, ((*body)?, label.cage), lens.eye);
                Some((lens.project(handle)?, label.side, label.text.as_str()))
            });
            page.pointers(overlay, pane, pointers.collect());
            let read = |name: &String| captions::reading(name, timeline, turn.start).unwrap_or_default();
            page.readouts(
                overlay,
                pane,
                label,
                &take.shot.readouts.iter().map(|name| (name.as_str(), read(name))).collect::<Vec<_>>(),
            );
            if let Some(chart) = &turn.chart {
                let (inner, lettering) = (pane.panel.inset(12.0 * page.unit), 17.0 * page.unit);
                overlay.fill(pane.panel, PANEL);
                let grid =
                    Grid::new(Area { size: inner.size - DVec2::Y * 1.5 * lettering, ..inner }, &charts, lettering);
                grid.draw(overlay, chart, "", time - chart.start as f64);
                legend(
                    overlay,
                    Area::new(inner.corner.x, inner.end().y - lettering, inner.size.x, lettering),
                    lettering,
                );
            } else if take.shot.table {
                overlay.fill(pane.panel, PANEL);
                page.table(overlay, pane.panel, timeline.rows());
            }
        }
        page.words(&mut frame.overlay);

        let fades = |take: Option<&TimedShot>| take.is_some_and(|take| take.shot.enter == Entrance::Fade);
        let edges = [(index > 0 && fades(Some(take)), part), (fades(self.shots.get(index + 1)), 1.0 - part)];
        let light =
            edges.iter().filter(|edge| edge.0).map(|edge| ease(edge.1 * take.shot.seconds / FADE)).fold(1.0, f64::min);
        if light < 1.0 {
            frame.overlay.fill(Area { corner: DVec2::ZERO, size }, [10, 10, 12, (215.0 * (1.0 - light)) as u8]);
        }
        frame
    }
}
