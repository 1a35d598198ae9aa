//! The limits on a shot's numbers, and how long it lasts if it does not say.

use std::ops::RangeInclusive;

use super::camera_moves::CameraStop;
use super::caption_style::{CAPTION_SIZES, CaptionStyle};
use super::scene::{Entrance, Shot};
use crate::input::Problem;
use crate::view::papers::formula;
use crate::view::stage::MOST_SPOTLIGHTS;

pub const LONGEST_SHOT: f64 = 3600.0;
pub const APERTURES: RangeInclusive<f64> = 0.7..=64.0;
pub const FOCAL_LENGTHS: RangeInclusive<f64> = 12.0..=400.0;
pub const EXPOSURES: RangeInclusive<f64> = -6.0..=6.0;
pub const DOLLY_FACTORS: RangeInclusive<f64> = 0.05..=20.0;
pub const ORBIT_DEGREES: RangeInclusive<f64> = -3600.0..=3600.0;
/// Of the cameras in a path, and of a shot's speeds.
const MOST_STOPS: usize = 64;
const LETTERS_A_SECOND: f64 = 15.0;
const USUAL_MOTION: f64 = 3.0;
/// Seconds in which to choose an answer.
const THINKING: f64 = 4.0;
/// Seconds. A caption is read while the engine begins to move, but for no longer than this.
const READING_WHILE_MOVING: f64 = 1.5;
/// Seconds to find a caption before reading it, and to finish with one afterwards.
const BEFORE_READING: f64 = 0.5;
const AFTER_READING: f64 = 0.8;
const LEAST_OPENING_PAUSE: f64 = 2.0;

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

/// A shot's seconds, and its pauses at the opening and the close.
/// The counts are of the letters that are shown before the engine stops, and after.
pub fn length(shot: &Shot, letters: [usize; 2], voice: Option<f64>) -> Result<(f64, (f64, f64)), ShotProblem> {
    if let Some(seconds) = shot.seconds {
        check_voice(voice.unwrap_or(0.0), seconds).map_err(|problem| ("voice".into(), problem))?;
        return Ok((seconds, shot.pause));
    }
    let [before, after] = letters.map(|count| count as f64 / LETTERS_A_SECOND);
    let moving = shot.moving.unwrap_or(if shot.to.is_empty() { 1.0 } else { USUAL_MOTION });
    let reading = (before - moving.min(READING_WHILE_MOVING) + BEFORE_READING).max(LEAST_OPENING_PAUSE);
    let thinking = if shot.ask.is_some() { THINKING } else { 0.0 };
    let (asked_opening, asked_closing) = shot.pause;
    let opening = (reading + thinking).max(asked_opening);
    let closing = (after + AFTER_READING).max(asked_closing);
    let unvoiced = opening + moving + closing;
    let Some(voice) = voice else { return Ok((unvoiced, (opening, closing))) };
    let asked = asked_opening + asked_closing + shot.moving.unwrap_or(0.0);
    if asked > voice {
        let problem =
            Problem::new(format!("the voice lasts {voice:.2} seconds, but `moving` and `pause` ask for {asked:.2}"));
        return Err(("voice".into(), problem.hint("shorten them, or give the shot `seconds`")));
    }
    // The engine moves for all that is left of the voice, unless that is limited or something is to be read afterwards.
    let spare = match shot.moving {
        Some(_) => voice - asked,
        None if shot.then.is_empty() => 0.0,
        None => (voice - asked) * (1.0 - moving / unvoiced),
    };
    let spare_at_opening = spare * opening / (opening + closing);
    Ok((voice, (asked_opening + spare_at_opening, asked_closing + spare - spare_at_opening)))
}

fn check_range(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), ShotProblem> {
    if range.contains(&value) {
        return Ok(());
    }
    let cause = format!("`{field}` must be from {} to {}, not {value}", range.start(), range.end());
    Err((field.into(), Problem::new(cause)))
}

fn check_cages(field: &str, cages: Option<(usize, usize)>) -> Result<(), ShotProblem> {
    cages.map_or(Ok(()), |(lowest, highest)| check_range(field, highest as f64, lowest as f64..=1000.0))
}

fn check_stop(stop: &CameraStop) -> Result<(), ShotProblem> {
    check_range("zoom", stop.zoom.unwrap_or(1.0), 0.05..=20.0)?;
    check_range("turn", stop.turn, -360.0..=360.0)?;
    check_range("tilt", stop.tilt, -90.0..=90.0)?;
    check_cages("cages", stop.cages)?;
    let mut of_eye =
        stop.eye.iter().flat_map(|eye| eye.target.into_iter().chain([eye.bearing, eye.tilt, eye.distance]));
    of_eye.try_for_each(|number| check_range("eye", number, -1e5..=1e5))
}

fn check_path(shot: &Shot) -> Result<(), ShotProblem> {
    if shot.path.len() == 1 || shot.path.len() > MOST_STOPS {
        return Err(("path".into(), Problem::new(format!("a path needs from 2 to {MOST_STOPS} cameras"))));
    }
    if !shot.path.is_empty() && shot.own_stop() != CameraStop::default() {
        let problem = Problem::new("a shot with a `path` has no camera of its own");
        let advice = "move its `view`, `cages`, `frame`, `eye`, `turn`, `tilt` and `zoom` into the path";
        return Err(("path".into(), problem.hint(advice)));
    }
    shot.stops().iter().try_for_each(check_stop)
}

fn check_speeds(speeds: &[f64]) -> Result<(), ShotProblem> {
    speeds.iter().try_for_each(|&speed| check_range("speeds", speed, 0.0..=1e6))?;
    let is_sound = (2..=MOST_STOPS).contains(&speeds.len()) && speeds.iter().any(|&speed| speed >= 1e-6);
    if speeds.is_empty() || is_sound {
        return Ok(());
    }
    let problem = Problem::new(format!("`speeds` needs from 2 to {MOST_STOPS} numbers, and not all of them 0"));
    Err((
        "speeds".into(),
        problem.hint("`[1, 1, 20]` holds one speed for half the time, and then gathers to 20 times that"),
    ))
}

pub fn check_captions(style: CaptionStyle) -> Result<(), ShotProblem> {
    check_range("size", style.size.unwrap_or(1.0), CAPTION_SIZES)
}

fn check_panel(shot: &Shot) -> Result<(), ShotProblem> {
    let asked: Vec<&str> = shot.panels().collect();
    // Released scenes may have those two together, and get the chart.
    if let [first, .., last] = asked[..]
        && asked != ["chart", "table"]
    {
        let problem = Problem::new(format!("there is no room for both `{first}` and `{last}` beside the engine"));
        return Err((last.into(), problem.hint("give each a shot of its own")));
    }
    if shot.formula.chars().count() > formula::LONGEST {
        return Err((
            "formula".into(),
            Problem::new(format!("a formula can have at most {} letters", formula::LONGEST)),
        ));
    }
    if shot.panel.is_some() && asked.is_empty() {
        let problem = Problem::new("`panel` is the size of what stands beside the engine, and nothing does");
        return Err(("panel".into(), problem.hint("add `chart`, `table`, `working`, `formula` or `picture`")));
    }
    shot.panel.map_or(Ok(()), |share| check_range("panel", share, 0.2..=0.8))
}

pub fn check_numbers(shot: &Shot) -> Result<(), ShotProblem> {
    for (field, given) in [("seconds", shot.seconds), ("moving", shot.moving), ("glide", shot.glide)] {
        if let Some(seconds) = given {
            check_range(field, seconds, 0.01..=LONGEST_SHOT)?;
        }
    }
    let of_the_camera = [
        ("aperture", shot.lens.aperture, APERTURES),
        ("millimetres", shot.lens.millimetres, FOCAL_LENGTHS),
        ("exposure", shot.exposure, EXPOSURES),
    ];
    for (field, given, range) in of_the_camera {
        given.map_or(Ok(()), |value| check_range(field, value, range))?;
    }
    if shot.spotlight.len() > MOST_SPOTLIGHTS {
        let problem = Problem::new(format!("a shot can have at most {MOST_SPOTLIGHTS} spotlights"));
        return Err((
            "spotlight".into(),
            problem.hint("name an assembly, such as `carriage`, to light many parts with one"),
        ));
    }
    check_range("Dolly", shot.camera.dolly(), DOLLY_FACTORS)?;
    check_range("Orbit", shot.camera.orbit(), ORBIT_DEGREES)?;
    check_path(shot)?;
    check_panel(shot)?;
    check_captions(shot.captions)?;
    check_speeds(&shot.speeds)?;
    check_range("explode", shot.explode, 0.0..=1.0)?;
    let seconds = shot.seconds.unwrap_or(LONGEST_SHOT);
    let (opening, closing) = shot.pause;
    check_range("pause", opening, 0.0..=seconds)?;
    check_range("pause", closing, 0.0..=seconds - opening)?;
    if let Some((first, last)) = shot.part {
        check_range("part", first, 0.0..=1.0)?;
        check_range("part", last, first..=1.0)?;
    }
    check_cages("cut", shot.cut)?;
    if shot.glide.is_some() && matches!(shot.enter, Entrance::Fade | Entrance::Dissolve) {
        return Err(("glide".into(), Problem::new("a shot cannot both glide in and fade in, or dissolve")));
    }
    if shot.seconds.is_some() && shot.moving.is_some() {
        return Err(("moving".into(), Problem::new("give only one of `seconds` and `moving`")));
    }
    if shot.seconds.is_some() && !shot.then.is_empty() && closing == 0.0 {
        let problem = Problem::new("there is no time to read `then`");
        return Err(("then".into(), problem.hint("give the shot a `pause` at its end, or leave out `seconds`")));
    }
    Ok(())
}
