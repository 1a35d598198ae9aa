//! Cutting the shelves of a spiral.

use std::ops::Range;

use super::error::PlanError;
use crate::plan::file::SpiralPattern;

/// For each place of a spiral: the cages that it lifts, a bit for each.
pub fn shelves(pattern: SpiralPattern, cages: usize) -> Result<Vec<u64>, PlanError> {
    let set = |range: Range<usize>| range.fold(0, |set, cage| set | 1 << cage);
    PlanError::check("the cages of a spiral", cages, 2..=usize::from(u8::MAX))?;
    Ok(match pattern {
        SpiralPattern::Below => (0..cages).map(|place| set(0..place)).collect(),
        SpiralPattern::From => (0..cages).map(|place| set(place..cages)).collect(),
        SpiralPattern::Groups(size) => {
            PlanError::check("the cages in a group", size, 1..=cages)?;
            let groups = (0..cages / size).map(|group| set(group * size..(group + 1) * size));
            [set(0..cages)].into_iter().chain(groups).collect()
        }
    })
}

/// The cages that are lifted at some place.
pub fn served(shelves: &[u64]) -> Range<usize> {
    let all = shelves.iter().fold(0, |all, lifted| all | lifted);
    0..(u64::BITS - all.leading_zeros()) as usize
}
