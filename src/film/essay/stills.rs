//! A picture of each step, and what it shows in words.

use std::collections::BTreeSet;

use image::codecs::jpeg::JpegEncoder;

use crate::film::picture::frames::{FrameFormat, StepView};
use crate::film::rehearsing::captions;
use crate::film::rehearsing::script::Script;
use crate::film::written::scene::Word;
use crate::input::Problem;
use crate::view::rendering::offscreen::Offscreen;

const JPEG_QUALITY: u8 = 82;
/// The width of a still on a phone, in points. Its labels must be read there.
const NARROWEST: f64 = 400.0;

pub struct StepStill {
    /// Of its file.
    pub name: String,
    pub size: [u32; 2],
    pub jpeg: Vec<u8>,
    pub description: String,
}

impl StepStill {
    /// It shows the step at its end.
    pub fn of(
        script: &mut Script,
        step: usize,
        format: FrameFormat,
        offscreen: &mut Offscreen,
    ) -> Result<Self, Problem> {
        let pixels_a_point = f64::from(format.size[0]) / NARROWEST;
        let view = StepView { step, running: 1.0, pixels_a_point: 0.8 * pixels_a_point, ..StepView::default() };
        let picture = script.step(view, format, None).still(offscreen, format.quality, format.samples)?;
        let mut jpeg = Vec::new();
        let encoded = JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY).encode_image(&picture);
        encoded.map_err(|error| Problem::new(format!("a still cannot be made into a JPEG: {error}")))?;
        Ok(Self { name: format!("{}.jpg", step + 1), size: format.size, jpeg, description: describe(script, step) })
    }
}

/// For one who cannot see it: what it is of, and what is written on it.
pub(super) fn describe(script: &mut Script, step: usize) -> String {
    let timed = &script.shots[step];
    let shot = &timed.shot;
    let whole_things = ["printer", "readers", "mill", "store", "barrel", "carriage"];
    let subject = match shot.view.as_deref() {
        None | Some("engine") if shot.isolate.is_empty() => "The whole engine.".into(),
        Some(view) if whole_things.contains(&view) => format!("The engine's {view}."),
        _ if shot.isolate.is_empty() => "Part of the engine, close up.".into(),
        _ => "A few of the engine's parts, by themselves.".into(),
    };
    let mut sentences = vec![subject];
    let coloured = |&word: &usize| {
        let Word { word, colour, .. } = &script.words[word];
        format!("{word} in {}", format!("{colour:?}").to_lowercase())
    };
    let named: BTreeSet<usize> = timed.caption.words().chain(timed.then.words()).collect();
    if !named.is_empty() {
        sentences.push(format!("It shows: {}.", named.iter().map(coloured).collect::<Vec<_>>().join(", ")));
    }
    if shot.table {
        sentences.push("Lovelace's table stands beside it, with the present row marked.".into());
    } else if shot.working {
        sentences.push("The sum is written out beside it, as on paper.".into());
    }
    let mut labels: Vec<&str> = shot.labels.iter().map(|label| &*label.text).filter(|text| !text.is_empty()).collect();
    labels.dedup();
    if !labels.is_empty() {
        sentences.push(format!("Labels: {}.", labels.join(", ")));
    }
    let in_shot = &timed.engines[0];
    let timeline = &mut script.runs[in_shot.run].timeline;
    timeline.seek(in_shot.end);
    for (name, shown) in shot.readouts.iter().map(|text| captions::readout(text)) {
        if let Ok(reading) = captions::reading(name, timeline, in_shot.start) {
            sentences.push(format!("{shown}: {reading}."));
        }
    }
    sentences.join(" ")
}
