//! How one shot gives way to the next, other than by moving the camera.

use crate::film::rehearsing::script::TimedShot;
use crate::film::written::scene::{Entrance, Shot};
use crate::view::ease;
use crate::view::filter::ViewFilter;

/// In seconds, before the film is stretched.
const FADE: f64 = 0.35;
const DISSOLVE: f64 = 1.0;
const PARTS_FADE: f64 = 0.8;
/// Of a short shot.
const LONGEST_PART: f64 = 0.45;

/// What is still seen of the last shot.
#[derive(Clone, Copy, PartialEq)]
pub enum Remnant {
    /// Its last frame.
    Picture,
    /// Its choice of parts, at this shot's tick and from this shot's camera.
    Parts,
}

/// 1, but less while a shot fades in, or fades out before the next.
pub fn brightness(shots: &[TimedShot], index: usize, progress: f64) -> f64 {
    let fades_in = |index: usize| shots.get(index).is_some_and(|timed| timed.shot.enter == Entrance::Fade);
    let faded_in_by = |progress: f64| ease(progress * shots[index].natural / FADE);
    let at_start = if index > 0 && fades_in(index) { faded_in_by(progress) } else { 1.0 };
    let at_end = if fades_in(index + 1) { faded_in_by(1.0 - progress) } else { 1.0 };
    at_start.min(at_end)
}

/// With its share of the picture.
pub fn remnant(shots: &[TimedShot], index: usize, progress: f64) -> Option<(Remnant, f64)> {
    let timed = &shots[index];
    let last = &shots[index.checked_sub(1)?];
    let (remnant, seconds) = match timed.shot.enter {
        Entrance::Dissolve => (Remnant::Picture, DISSOLVE),
        Entrance::Cut | Entrance::Glide if is_unbroken(last, timed) && !shows_the_same(&last.shot, &timed.shot) => {
            (Remnant::Parts, PARTS_FADE)
        }
        _ => return None,
    };
    let share = 1.0 - ease(progress * timed.natural / seconds.min(LONGEST_PART * timed.natural));
    (share > 0.0).then_some((remnant, share))
}

/// Whether the camera goes on from one to the other, on the same engines.
fn is_unbroken(last: &TimedShot, next: &TimedShot) -> bool {
    let runs = |timed: &TimedShot| timed.engines.iter().map(|in_shot| in_shot.run).collect::<Vec<_>>();
    let stays = last.shot.stops().last() == next.shot.stops().first();
    runs(last) == runs(next) && (next.shot.glides() || stays)
}

fn shows_the_same(one: &Shot, other: &Shot) -> bool {
    let parts = |shot: &Shot| (ViewFilter { explode: 0.0, tint: false, ..shot.filter() }, shot.follow);
    parts(one) == parts(other) && one.spotlight == other.spotlight
}
