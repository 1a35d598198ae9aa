//! Captions as WebVTT.

use crate::film::rehearsing::script::TimedShot;
use crate::film::written::passage::Passage;

/// The titles and captions that fall between two times, counted from the first.
pub fn web_vtt(timed_shots: &[TimedShot], [from, to]: [f64; 2]) -> String {
    let stamp = |seconds: f64| {
        let all = ((seconds.clamp(from, to) - from) * 1000.0).round() as u64;
        format!("{:02}:{:02}:{:02}.{:03}", all / 3_600_000, all / 60_000 % 60, all / 1000 % 60, all % 1000)
    };
    let plain = |text: &str| {
        crate::input::printable(text, usize::MAX).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
    };
    let cue = |timed: &TimedShot, words: &Passage, times: [f64; 2]| {
        let choices = timed.shot.ask.as_ref().map(|question| question.choices.join(" · ")).unwrap_or_default();
        let lines = [&timed.title, &words.text(), &choices].map(|text| plain(text));
        let lines: Vec<String> = lines.into_iter().filter(|text| !text.trim().is_empty()).collect();
        let [start, end] = times.map(stamp);
        (!lines.is_empty() && start != end).then(|| format!("\n{start} --> {end}\n{}\n", lines.join("\n")))
    };
    let cues = |timed: &TimedShot| {
        let end = timed.start + timed.seconds;
        let then_begins = timed.then_begins().unwrap_or(end);
        [cue(timed, &timed.caption, [timed.start, then_begins]), cue(timed, &timed.then, [then_begins, end])]
    };
    format!("WEBVTT\n{}", timed_shots.iter().flat_map(cues).flatten().collect::<String>())
}
