//! A small picture of each shot of the Film panel's scene.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use bevy::prelude::*;
use egui::{ColorImage, TextureHandle};

use super::draft_rehearsal::{Rehearsed, is_editing};
use super::offscreen_jobs::{JobDrawn, JobPurpose, OffscreenJob, OffscreenJobs};
use crate::film::picture::frames::{FrameFormat, StepView};
use crate::film::rehearsing::script::{Script, TimedShot};
use crate::film::written::scene::Shot;
use crate::view::Quality;
use crate::window::modes::screening::Screening;
use crate::window::schedule::Step;

const FORMAT: FrameFormat = FrameFormat::new([256, 144], 30, Quality::Draft);

enum Thumbnail {
    Ordered,
    JobDrawn(ColorImage),
    Loaded(TextureHandle),
}

/// They are kept by what they show, so that a new caption or a new order draws none again.
#[derive(Resource, Default)]
pub struct Thumbnails {
    by_shot: Vec<u64>,
    pictures: HashMap<u64, Thumbnail>,
    /// The shots whose pictures are in sight, and have not been ordered.
    wanted: Vec<usize>,
}

impl Thumbnails {
    pub fn get(&mut self, context: &egui::Context, shot: usize) -> Option<egui::TextureId> {
        let Some(picture) = self.pictures.get_mut(self.by_shot.get(shot)?) else {
            self.wanted.push(shot);
            context.request_repaint();
            return None;
        };
        if let Thumbnail::JobDrawn(image) = picture {
            *picture =
                Thumbnail::Loaded(context.load_texture("shot", std::mem::take(image), egui::TextureOptions::LINEAR));
        }
        if let Thumbnail::Loaded(texture) = picture { Some(texture.id()) } else { None }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Thumbnails>();
    app.add_systems(
        Update,
        (take_stock.run_if(on_message::<Rehearsed>), collect, order.run_if(is_editing)).chain().in_set(Step::Open),
    );
}

fn key(script: &Script, timed: &TimedShot) -> u64 {
    let seen = Shot {
        title: String::new(),
        caption: String::new(),
        then: String::new(),
        seconds: None,
        voice: None,
        ..timed.shot.clone()
    };
    let engines: Vec<_> =
        timed.engines.iter().map(|turn| (&script.runs[turn.run].job, turn.start.tick, turn.end)).collect();
    let mut hasher = DefaultHasher::new();
    format!("{seen:?} {engines:?} {:?}", timed.words).hash(&mut hasher);
    hasher.finish()
}

fn take_stock(script: Res<Screening>, mut thumbnails: ResMut<Thumbnails>) {
    let Thumbnails { by_shot, pictures, .. } = &mut *thumbnails;
    *by_shot = script.shots.iter().map(|timed| key(&script, timed)).collect();
    pictures.retain(|key, _| by_shot.contains(key));
}

fn order(script: Option<ResMut<Screening>>, mut thumbnails: ResMut<Thumbnails>, mut jobs: ResMut<OffscreenJobs>) {
    let wanted = std::mem::take(&mut thumbnails.wanted).first().copied().filter(|_| jobs.is_empty());
    let (Some(mut script), Some(step)) = (script.filter(|script| script.is_draft), wanted) else { return };
    let Some(&key) = thumbnails.by_shot.get(step) else { return };
    let frame = script.step(StepView { step, running: 0.5, ..default() }, FORMAT, None);
    jobs.push_back(OffscreenJob { frame, format: FORMAT, purpose: JobPurpose::Thumbnail(key) });
    thumbnails.pictures.insert(key, Thumbnail::Ordered);
}

fn collect(mut drawn: MessageReader<JobDrawn>, mut thumbnails: ResMut<Thumbnails>) {
    for JobDrawn(order, image) in drawn.read() {
        if let (JobPurpose::Thumbnail(key), Ok(image)) = (&order.purpose, image) {
            let pixels = ColorImage::from_rgba_unmultiplied(FORMAT.size.map(|side| side as usize), image);
            thumbnails.pictures.insert(*key, Thumbnail::JobDrawn(pixels));
        }
    }
}
