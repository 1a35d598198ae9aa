//! The mark by which the frames of one film know each other, whichever compiler built the program.

use serde_json::json;

use crate::film::picture::frames::FrameFormat;
use crate::film::rehearsing::panel::ShotPanel;
use crate::film::rehearsing::script::{Script, StagedRun};
use crate::journal::job::Work;
use crate::view::Quality;

impl Script {
    /// A fingerprint of everything that a frame depends on. Neither `Debug` nor `Hash` has a fixed form,
    /// so it is taken of JSON.
    pub fn fingerprint(&self, format: FrameFormat, program_version: &str) -> String {
        let shots: Vec<_> = self.shots.iter().map(|timed| json!([timed.shot, timed.seconds])).collect();
        let fps = format.fps.as_whole().map_or_else(|| json!(format.fps.to_string()), |whole| json!(whole));
        let picture = json!([program_version, format.size, fps, format.quality == Quality::Fine, shots]);
        let mut hasher = blake3::Hasher::new();
        hasher.update(picture.to_string().as_bytes());
        if let Some(backdrop) = format.backdrop {
            hasher.update(backdrop.name().as_bytes());
        }
        if format.quality == Quality::Photo {
            hasher.update(json!([format.quality.name(), format.samples]).to_string().as_bytes());
        }
        if !format.has_text {
            hasher.update(b"no text");
        }
        for timed in &self.shots {
            if let Some(font) = timed.font {
                hasher.update(font.0.checksum().as_bytes());
            }
            if let Some(ShotPanel::Picture(picture)) = &timed.engines[0].panel {
                hasher.update(picture.checksum.as_bytes());
            }
        }
        for word in &self.words {
            hasher.update(json!(word).to_string().as_bytes());
        }
        for run in &self.runs {
            take_in(&mut hasher, run);
        }
        hasher.finalize().to_hex()[..32].into()
    }
}

fn take_in(hasher: &mut blake3::Hasher, run: &StagedRun) {
    let machine = &run.timeline.mounted.machine;
    let deck = &run.timeline.mounted.deck;
    let plan = &machine.plan;
    let options = &machine.options;
    let faults: Vec<String> = options.faults.iter().map(ToString::to_string).collect();
    let table = if let Work::Polynomial(spec) = &run.job.work { Some(spec) } else { None };
    let design = json!([plan.text, plan.size.figures, plan.size.columns, plan.carriage]);
    let whole = json!([run.label, design, faults, options.play, options.seed, table, deck.cards.len()]);
    hasher.update(whole.to_string().as_bytes());
    let by_hand = &run.job.by_hand;
    for done in by_hand.holes.iter().map(ToString::to_string).chain(by_hand.turns.iter().map(ToString::to_string)) {
        hasher.update(json!(done).to_string().as_bytes());
    }
    for card in deck.cards.keys() {
        hasher.update(json!([deck.text(card), deck.expanded(card)]).to_string().as_bytes());
    }
}
