//! What the user has set outside the page.

use super::page;

pub fn hears_dropped_files() -> bool {
    true
}

pub fn adapter_name() -> Option<String> {
    None
}

pub fn asks_for_least_limits() -> bool {
    false
}

/// The address of the site that a copied link should lead to.
pub fn site_address() -> Option<String> {
    Some(page::window().location().href().ok()?.split('#').next()?.into())
}

fn is_so(query: &str) -> bool {
    page::window().match_media(query).ok().flatten().is_some_and(|answer| answer.matches())
}

pub fn prefers_reduced_motion() -> bool {
    is_so("(prefers-reduced-motion: reduce)")
}

pub fn is_worked_with_fingers() -> bool {
    is_so("(pointer: coarse)")
}
