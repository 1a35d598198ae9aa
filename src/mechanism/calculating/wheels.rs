//! Gears, and the axes that they stand on.
//!
//! The gears of a stack lie side by side in their table, so sixteen are felt or turned at a time. These are the
//! hottest loops in a profile of the tick, which is why they use masks and SIMD in place of an `if`.

use std::ops::Range;

use bevy::ecs::prelude::*;
use wide::u8x16;

use crate::deck::Number;
use crate::mechanism::parts::{Part, indexed_by};
use crate::plan::dimensions::WHEEL_TEETH;
use crate::plan::floor::Stack;
use crate::plan::{JointAxis, Sense, StackId};

indexed_by!(StackId: Axis);

/// A figure wheel, a pinion, a sector wheel or a rack.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gear {
    tooth: u8,
}

impl Gear {
    pub(in crate::mechanism) fn at(tooth: u8) -> Self {
        Self { tooth }
    }

    /// The numeral at the index. A figure wheel has 0 to 9 three or more times round.
    #[inline]
    pub fn figure(&self) -> u8 {
        self.tooth % 10
    }

    /// The tooth at the index.
    pub fn tooth(&self) -> u8 {
        self.tooth
    }

    /// What a feeler knows.
    #[inline]
    pub(in crate::mechanism) fn stands_at(&self, notch: u8) -> bool {
        self.figure() == notch
    }

    /// What the feeler of a sign wheel detects: the odd figures are notched.
    pub(in crate::mechanism) fn shows_minus(&self) -> bool {
        matches!(self.figure(), 1 | 3 | 5 | 7 | 9)
    }

    #[inline]
    pub(in crate::mechanism) fn turn(&mut self, sense: Sense, teeth: u8) {
        self.tooth = match sense {
            Sense::On if self.tooth == teeth - 1 => 0,
            Sense::On => self.tooth + 1,
            Sense::Back => self.tooth.checked_sub(1).unwrap_or(teeth - 1),
        };
    }
}

impl Part for Gear {
    fn travel(&self, _: JointAxis) -> f64 {
        self.tooth.into()
    }
}

/// The figure from which one more tooth this way takes a wheel's nib past its warning lever.
#[inline]
pub fn brink(sense: Sense) -> u8 {
    if sense == Sense::On { 9 } else { 0 }
}

/// Some of a stack's cages, a bit for each, with cage 0 lowest.
pub type CageSet = u64;

#[inline]
pub fn cages(range: Range<usize>) -> CageSet {
    if range.is_empty() { 0 } else { (CageSet::MAX >> (64 - range.len())) << range.start }
}

#[inline]
pub fn each_cage(mut cages: CageSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (cages != 0).then(|| cages.trailing_zeros() as usize);
        cages &= cages.wrapping_sub(1);
        lowest
    })
}

const LANES: usize = 16;

/// For eight cages: a full byte for each that is in the set.
const SPREAD: [u64; 256] = {
    let mut spread = [0; 256];
    let mut set = 1;
    while set < 256 {
        spread[set] = spread[set >> 1] << 8 | if set & 1 == 1 { 0xff } else { 0 };
        set += 1;
    }
    spread
};

/// This loop becomes one load in every profile, which `array::map` does not.
#[inline(always)]
fn lanes(gears: &[Gear; LANES]) -> u8x16 {
    let mut teeth = [0; LANES];
    for (lane, gear) in gears.iter().enumerate() {
        teeth[lane] = gear.tooth;
    }
    u8x16::new(teeth)
}

#[inline(always)]
fn set_lanes(gears: &mut [Gear; LANES], teeth: u8x16) {
    let teeth = teeth.to_array();
    for (lane, gear) in gears.iter_mut().enumerate() {
        gear.tooth = teeth[lane];
    }
}

/// Which of these cages have a gear that stands at a figure. `gears` begins with cage 0.
#[inline(always)]
pub fn standing_at(gears: &[Gear], cages: CageSet, figure: u8, teeth: u8) -> CageSet {
    if teeth <= WHEEL_TEETH {
        let thirds = [u8x16::splat(figure), u8x16::splat(figure + 10), u8x16::splat(figure + 20)];
        let is_notched = |teeth: u8x16| teeth.cmp_eq(thirds[0]) | teeth.cmp_eq(thirds[1]) | teeth.cmp_eq(thirds[2]);
        return notched(gears, cages, figure, is_notched);
    }
    // A larger wheel has the same figures up to eight times round, so it is folded three times onto its first ten teeth.
    let fold = |teeth: u8x16, by: u8| teeth.min(teeth - u8x16::splat(by));
    notched(gears, cages, figure, |teeth| fold(fold(fold(teeth, 40), 20), 10).cmp_eq(u8x16::splat(figure)))
}

#[inline(always)]
fn notched(gears: &[Gear], cages: CageSet, figure: u8, is_notched: impl Fn(u8x16) -> u8x16) -> CageSet {
    let mut found = 0;
    let mut first = 0;
    while first < 64 && cages >> first != 0 {
        let Some(teeth) = gears[first..].first_chunk().map(lanes) else {
            let standing = each_cage(cages).filter(|&cage| gears[cage].stands_at(figure));
            return standing.fold(0, |found, cage| found | 1 << cage);
        };
        found |= (is_notched(teeth).move_mask() as CageSet) << first;
        first += LANES;
    }
    found & cages
}

/// Turns the gear of each of these cages by one tooth. `gears` begins with cage 0.
#[inline(always)]
pub fn turn(gears: &mut [Gear], cages: CageSet, sense: Sense, teeth: u8) {
    let [step, from, to] = if sense == Sense::On { [1, teeth - 1, 0] } else { [u8::MAX, 0, teeth - 1] };
    let mut first = 0;
    while first < 64 && cages >> first != 0 {
        let Some(chunk) = gears[first..].first_chunk_mut() else {
            for cage in each_cage(cages >> first) {
                gears[first + cage].turn(sense, teeth);
            }
            return;
        };
        let spread = |lowest: usize| SPREAD[usize::from((cages >> lowest) as u8)].to_le();
        let driven: u8x16 = bytemuck::cast([spread(first), spread(first + LANES / 2)]);
        let before = lanes(chunk);
        let comes_round = before.cmp_eq(u8x16::splat(from));
        let turned = comes_round.blend(u8x16::splat(to), before + u8x16::splat(step));
        set_lanes(chunk, driven.blend(turned, before));
        first += LANES;
    }
}

/// The wedges that stand between the teeth of an axis's wheels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wedges {
    #[default]
    Holding,
    Withdrawn,
    Stuck,
    Out,
}

/// An upright shaft. Its children are its gears, units first, and any sign wheel last; its `Name`
/// is the plan's, such as `V24` or `tail`.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Axis {
    pub(in crate::mechanism) wedges: Wedges,
}

impl Axis {
    /// Whether the wedges stand between the teeth of its wheels.
    #[inline]
    pub fn is_locked(&self) -> bool {
        matches!(self.wedges, Wedges::Holding | Wedges::Stuck)
    }
}

impl Part for Axis {
    fn travel(&self, _: JointAxis) -> f64 {
        (self.wedges == Wedges::Withdrawn).into()
    }

    fn state(&self) -> Option<&'static str> {
        Some(if self.is_locked() { "It is holding its wheel." } else { "It is withdrawn." })
    }

    fn is_out(&self) -> bool {
        self.wedges == Wedges::Out
    }
}

/// Reads a stack for the printer or for people, given the gear of each cage.
pub fn read(stack: &Stack, gear: impl Fn(usize) -> Gear) -> Number {
    let minus = stack.sign && gear(stack.figures()).shows_minus();
    Number::new(minus, (0..stack.figures()).map(|cage| gear(cage).figure()))
}
