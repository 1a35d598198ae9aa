//! Under the store: choosing a column, and working the one that has been chosen.

pub mod bails;
mod bars;
mod keys;
mod site;
