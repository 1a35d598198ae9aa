//! Quantities as people say them.

/// A length of time as people say it.
pub fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match (whole / 3600, whole / 60 % 60, whole % 60) {
        (0, 0, _) => format!("{seconds:.1} s"),
        (0, minutes, seconds) => format!("{minutes} min {seconds} s"),
        (hours, minutes, _) => format!("{hours} h {minutes} min"),
    }
}

/// A whole number with commas between its thousands. Any other text is left as it is.
pub fn in_thousands(number: &str) -> String {
    let figures = number.trim_start_matches(['-', '−']);
    if !figures.bytes().all(|figure| figure.is_ascii_digit()) {
        return number.into();
    }
    let groups: Vec<_> = figures.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{}{}", &number[..number.len() - figures.len()], groups.join(","))
}
