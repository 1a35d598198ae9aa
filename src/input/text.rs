//! Users' text, made fit to show.

/// At most `longest` characters of a user's text, with nothing that would command a terminal.
pub fn printable(text: &str, longest: usize) -> String {
    let plain = |c: char| match c {
        '\t' | '\n' => ' ',
        c if c.is_control() => '\u{fffd}',
        c => c,
    };
    let mut shown: String = text.chars().take(longest).map(plain).collect();
    if text.chars().nth(longest).is_some() {
        shown.push('…');
    }
    shown
}
