//! The engine's sound in the window.

use super::*;
use crate::window::engine::sound::Sound;
use crate::window::modes::learning::lesson::Learn;

impl Window {
    /// All that the speaker is given from now until nothing moves.
    fn hears(&mut self, message: impl Message) -> Vec<f32> {
        self.0.state_mut().world_mut().write_message(message);
        let mut heard = Vec::new();
        for frame in 0.. {
            self.0.step();
            heard.extend(&self.get::<Sound>().samples);
            if frame > 4 && !self.get::<Busy>().0 {
                break;
            }
        }
        heard
    }
}

fn loudest(samples: &[f32]) -> f32 {
    samples.iter().copied().fold(0.0, f32::max)
}

#[test]
fn playing_and_stepping_are_heard_and_seeking_is_not() {
    let mut window = Window::on("carry");
    assert_eq!(window.hears(Transport::Seek(200)), [0.0; 0]);
    assert_eq!(window.hears(Transport::StepBack(crate::journal::seeking::timeline::StepUnit::Tick)), [0.0; 0]);
    let played = window.hears(Transport::PlayFrom(0));
    let seconds = window.get::<CurrentRun>().timeline.engine().seconds();
    assert!(loudest(&played) > 0.2 && (played.len() as f64) < 48_000.0 * (seconds + 1.0));
    window.go_to(&[Moment::Start, Moment::Vertical("sum".into()), Moment::Before(Phase::Carry)]);
    assert!(loudest(&window.hears(Transport::StepOn(crate::journal::seeking::timeline::StepUnit::Tick))) > 0.2);
}

#[test]
fn a_film_and_a_lesson_are_heard_too() {
    let scene = r#"(version: 2, engine: (machine: "small", deck: "carry"), shots: [(seconds: 3, to: [End])])"#;
    let mut window = Window::on("carry");
    let live = window.hears(Intent::BuiltIn(AssetKind::Scenes, Source::new("scene", scene)));
    let mut script = Script::read(&Source::new("scene", scene), Ok).unwrap();
    let mut mixer = Default::default();
    let recorded = (0..600).flat_map(|block| crate::film::audio::sound_track::block(&mut script, &mut mixer, block));
    assert!(loudest(&live) > 0.05 && recorded.map(|sides| sides[0]).eq(live));

    window.send(Intent::BuiltIn(AssetKind::Lessons, AssetKind::Lessons.get("wheel").unwrap())).click("Next");
    assert!(loudest(&window.hears(Learn::Turn)) > 0.05);
}

#[test]
fn the_mute_is_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let start = || Window::keeping_in(folder.path(), "small", "carry");
    assert_eq!(start().click("Mute").hears(Transport::PlayFrom(200)), [0.0; 0]);
    assert_eq!(start().hears(Transport::PlayFrom(200)), [0.0; 0]);
    assert!(loudest(&start().press(Key::M).hears(Transport::PlayFrom(200))) > 0.1);
}
