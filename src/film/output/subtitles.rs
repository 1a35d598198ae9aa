//! A film's words as a file of their own: WebVTT or SubRip.

use crate::film::rehearsing::script::TimedShot;
use crate::film::written::passage::Passage;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum CaptionFormat {
    #[default]
    Vtt,
    Srt,
}

/// What is said between two times, which are in milliseconds.
struct Subtitle {
    times: [u64; 2],
    lines: Vec<String>,
}

impl CaptionFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Vtt => "vtt",
            Self::Srt => "srt",
        }
    }

    /// The titles and captions that fall between two times, counted from the first.
    pub fn write(self, timed_shots: &[TimedShot], between: [f64; 2]) -> String {
        let written = |(number, cue): (usize, Subtitle)| {
            let [start, end] = cue.times.map(|time| self.stamp(time));
            let text = self.escaped(&cue.lines.join("\n"));
            match self {
                Self::Vtt => format!("\n{start} --> {end}\n{text}\n"),
                Self::Srt => format!("{number}\n{start} --> {end}\n{text}\n\n"),
            }
        };
        let header = if self == Self::Vtt { "WEBVTT\n" } else { "" };
        header.to_owned() + &(1..).zip(cues(timed_shots, between)).map(written).collect::<String>()
    }

    fn stamp(self, milliseconds: u64) -> String {
        let point = if self == Self::Vtt { '.' } else { ',' };
        let seconds = milliseconds / 1000;
        format!("{:02}:{:02}:{:02}{point}{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60, milliseconds % 1000)
    }

    /// SubRip has no escapes, and players obey `<i>` and `{\an8}` in it. So each mark that could begin a tag or a
    /// time is given as its full-width twin.
    fn escaped(self, text: &str) -> String {
        match self {
            Self::Vtt => text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
            Self::Srt => {
                text.replace('<', "＜").replace('>', "＞").replace('{', "｛").replace('}', "｝").replace('\\', "＼")
            }
        }
    }
}

fn cues(timed_shots: &[TimedShot], [from, to]: [f64; 2]) -> impl Iterator<Item = Subtitle> {
    let cue = move |timed: &TimedShot, words: &Passage, times: [f64; 2]| {
        let choices = timed.shot.ask.as_ref().map(|question| question.choices.join(" · ")).unwrap_or_default();
        let lines = [&timed.title, &words.text(), &choices].map(|text| crate::input::printable(text, usize::MAX));
        let lines: Vec<String> = lines.into_iter().filter(|text| !text.trim().is_empty()).collect();
        let times = times.map(|seconds| ((seconds.clamp(from, to) - from) * 1000.0).round() as u64);
        (!lines.is_empty() && times[0] != times[1]).then_some(Subtitle { times, lines })
    };
    let of_shot = move |timed: &TimedShot| {
        let end = timed.start + timed.seconds;
        let then_begins = timed.then_begins().unwrap_or(end);
        [cue(timed, &timed.caption, [timed.start, then_begins]), cue(timed, &timed.then, [then_begins, end])]
    };
    timed_shots.iter().flat_map(of_shot).flatten()
}
