//! Exact arithmetic in num-rational: the oracle that the wheels are checked against, the fractions
//! that they approximate, and a Difference Engine's starting values. The mechanism never sees it.

mod accuracy;
mod differences;
pub mod meaning;
pub mod notation;
mod number_list;
mod oracle;
mod polynomial;
mod powers;
mod table_spec;
mod tabulation;
#[cfg(test)]
mod tests;

pub use differences::CrankTurn;
pub use oracle::Oracle;
pub use table_spec::TableSpec;
pub use tabulation::Tabulation;
