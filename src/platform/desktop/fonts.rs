//! The three fonts, which are built in.

/// Sans, serif and monospaced.
pub fn files() -> [&'static [u8]; 3] {
    [dejavu::sans::regular(), dejavu::serif::regular(), dejavu::sans_mono::regular()]
}

pub fn are_whole() -> bool {
    true
}
