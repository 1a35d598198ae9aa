//! Exact arithmetic in num-rational: the oracle that the wheels are checked against, the fractions
//! that they approximate, and a Difference Engine's starting values. The mechanism never sees it.
//!
//! | Module | Job |
//! |---|---|
//! | `accuracy` | How far rounding in the numbers that were given can spoil a table |
//! | `curve` | Formulas that may have logarithms, sines and the like in them, and their precise values |
//! | `differences` | Tables of differences, on paper |
//! | `meaning` | The fraction that each number on the wheels stands for |
//! | `notation` | Formulas as people type and paste them |
//! | `number_list` | Lists of numbers as people type and paste them |
//! | `oracle` | The card language in big rationals, with no wheels: what the engine ought to get |
//! | `polynomial` | Polynomials in one variable, with exact coefficients |
//! | `powers` | Powers of ten, and rounding to them |
//! | `stretches` | Tabulating what is no polynomial, a stretch at a time |
//! | `table_spec` | What is to be tabulated |
//! | `tabulation` | The starting values that a Difference Engine's attendant works out by hand |

mod accuracy;
mod curve;
mod differences;
pub mod meaning;
pub mod notation;
mod number_list;
mod oracle;
mod polynomial;
pub mod powers;
mod stretches;
mod table_spec;
mod tabulation;
#[cfg(test)]
mod tests;

pub use differences::CrankTurn;
pub use oracle::Oracle;
pub use table_spec::TableSpec;
pub use tabulation::Tabulation;
