//! The lessons as web pages, which together make one essay. assets/web/lesson.js brings each to life.
//!
//! | Module | Job |
//! |---|---|
//! | `markup` | The HTML of a lesson, and of the list of them |
//! | `stills` | A picture of each step, and what it shows in words |

pub mod markup;
pub mod stills;
#[cfg(test)]
mod tests;
