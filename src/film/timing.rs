//! The limits on a shot's numbers, and how long it lasts if it does not say.

use super::scene::{Move, Shot};
use crate::input::Problem;

pub const LONGEST_SHOT: f64 = 3600.0;
const LETTERS_A_SECOND: f64 = 15.0;
const USUAL_MOTION: f64 = 3.0;
/// Seconds in which to choose an answer.
const THINKING: f64 = 4.0;

/// A problem, with the word in the shot that is at fault.
pub type ShotProblem = (String, Problem);

pub fn check_voice(voice: f64, shot: f64) -> Result<(), Problem> {
    /// Encoders add about this much silence.
    const PADDING: f64 = 0.06;

    if voice <= shot + PADDING {
        return Ok(());
    }
    Err(Problem::new(format!("the voice lasts {voice:.2} seconds, which is longer than its shot's {shot:.2}"))
        .hint("leave out `seconds`, and the shot lasts as long as its voice"))
}

/// A shot's seconds and its pauses. The counts are of the letters that are shown before the engine stops, and after.
pub fn length(shot: &Shot, letters: [usize; 2], voice: Option<f64>) -> Result<(f64, (f64, f64)), ShotProblem> {
    if let Some(seconds) = shot.seconds {
        check_voice(voice.unwrap_or(0.0), seconds).map_err(|problem| ("voice".into(), problem))?;
        return Ok((seconds, shot.pause));
    }
    let [before, after] = letters.map(|count| count as f64 / LETTERS_A_SECOND);
    let moving = shot.moving.unwrap_or(if shot.to.is_empty() { 1.0 } else { USUAL_MOTION });
    let waiting = (before - moving.min(1.5) + 0.5).max(2.0) + if shot.ask.is_some() { THINKING } else { 0.0 };
    let pause = (waiting.max(shot.pause.0), (after + 0.8).max(shot.pause.1));
    let Some(voice) = voice else { return Ok((pause.0 + moving + pause.1, pause)) };
    let asked = shot.pause.0 + shot.pause.1 + shot.moving.unwrap_or(0.0);
    if asked > voice {
        let problem =
            Problem::new(format!("the voice lasts {voice:.2} seconds, but `moving` and `pause` ask for {asked:.2}"));
        return Err(("voice".into(), problem.hint("shorten them, or give the shot `seconds`")));
    }
    // The engine moves for all that is left of the voice, unless that is limited or something is to be read afterwards.
    let spare = match shot.moving {
        Some(_) => voice - asked,
        None if shot.then.is_empty() => 0.0,
        None => (voice - asked) * (1.0 - moving / (pause.0 + moving + pause.1)),
    };
    let first = spare * pause.0 / (pause.0 + pause.1);
    Ok((voice, (shot.pause.0 + first, shot.pause.1 + spare - first)))
}

pub fn check_numbers(shot: &Shot) -> Result<(), ShotProblem> {
    let (moved, swung) = match shot.camera {
        Move::Dolly(factor) => (factor, 0.0),
        Move::Orbit(degrees) => (1.0, degrees),
        _ => (1.0, 0.0),
    };
    let seconds = shot.seconds.unwrap_or(LONGEST_SHOT);
    let mut limits = vec![
        ("seconds", seconds, 0.01, LONGEST_SHOT),
        ("moving", shot.moving.unwrap_or(1.0), 0.01, LONGEST_SHOT),
        ("zoom", shot.zoom.unwrap_or(1.0), 0.05, 20.0),
        ("Dolly", moved, 0.05, 20.0),
        ("Orbit", swung, -3600.0, 3600.0),
        ("turn", shot.turn, -360.0, 360.0),
        ("tilt", shot.tilt, -90.0, 90.0),
        ("explode", shot.explode, 0.0, 1.0),
        ("pause", shot.pause.0, 0.0, seconds),
        ("pause", shot.pause.1, 0.0, seconds - shot.pause.0),
    ];
    limits.extend(
        shot.part.into_iter().flat_map(|(first, last)| [("part", first, 0.0, 1.0), ("part", last, first, 1.0)]),
    );
    let runs = [("cages", shot.cages), ("cut", shot.cut)];
    limits.extend(
        runs.into_iter().filter_map(|(field, run)| run.map(|(first, last)| (field, last as f64, first as f64, 1000.0))),
    );
    let eye = shot.eye.iter().flat_map(|eye| eye.target.into_iter().chain([eye.bearing, eye.tilt, eye.distance]));
    limits.extend(eye.map(|number| ("eye", number, -1e5, 1e5)));
    match limits.into_iter().find(|(_, value, least, most)| !(*least..=*most).contains(value)) {
        Some((field, value, least, most)) => {
            Err((field.into(), Problem::new(format!("`{field}` must be from {least} to {most}, not {value}"))))
        }
        None if shot.seconds.is_some() && shot.moving.is_some() => {
            Err(("moving".into(), Problem::new("give only one of `seconds` and `moving`")))
        }
        None if shot.seconds.is_some() && !shot.then.is_empty() && shot.pause.1 == 0.0 => {
            let problem = Problem::new("there is no time to read `then`");
            Err(("then".into(), problem.hint("give the shot a `pause` at its end, or leave out `seconds`")))
        }
        None => Ok(()),
    }
}
