//! Captions as WebVTT.

use super::script::TimedShot;

/// The titles and captions that fall between two times, counted from the first.
pub fn web_vtt(takes: &[TimedShot], [from, to]: [f64; 2]) -> String {
    let stamp = |seconds: f64| {
        let all = ((seconds.clamp(from, to) - from) * 1000.0).round() as u64;
        format!("{:02}:{:02}:{:02}.{:03}", all / 3_600_000, all / 60_000 % 60, all / 1000 % 60, all % 1000)
    };
    let plain = |text: &str| {
        crate::input::printable(text, usize::MAX).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
    };
    let cue = |take: &TimedShot| {
        let lines: Vec<String> = [&take.title, &take.caption]
            .into_iter()
            .filter(|text| !text.trim().is_empty())
            .map(|text| plain(text))
            .collect();
        let (start, end) = (stamp(take.start), stamp(take.start + take.seconds));
        (!lines.is_empty() && start != end).then(|| format!("\n{start} --> {end}\n{}\n", lines.join("\n")))
    };
    format!("WEBVTT\n{}", takes.iter().filter_map(cue).collect::<String>())
}
