//! The pieces of a body that have names, and the units into which bodies are built.

use crate::plan::StackId;

/// Some pieces of a body that have a name of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Feature {
    Teeth,
    WheelStud,
    Nib,
    Crown,
    Feeler,
    BarrelStud,
}

impl Feature {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Teeth => "teeth",
            Self::WheelStud | Self::BarrelStud => "stud",
            Self::Nib => "nib",
            Self::Crown => "crown",
            Self::Feeler => "feeler",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Teeth => {
                "There is one tooth for each numeral, so a gear that moves the wheel by a tooth changes its figure by one."
            }
            Self::WheelStud => {
                "A finger pushes on it to turn the wheel back to 0. The higher the figure, the sooner the finger meets it."
            }
            Self::Nib => {
                "It passes the warning lever just as the wheel goes from 9 to 0, and knocks the lever aside. So a carry is remembered."
            }
            Self::Crown => {
                "A low wall on the wheel, with a notch at each 9. The feeler rests against it, and can go in only at a notch."
            }
            Self::Feeler => {
                "A spring presses it against the wheel's crown. At a 9 it falls into a notch, and takes its movable wire into line."
            }
            Self::BarrelStud => {
                "When its row faces the levers, it presses one, and gives that order for one cycle. The studs are the mill's own program."
            }
        }
    }
}

/// Bodies that are built together and work on each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subassembly {
    /// The axes, pinions and carriages.
    #[default]
    Calculating,
    /// What is under the foot of one stack.
    Foot(StackId),
    Drive,
    /// The barrels, their rods, and the catches.
    Bank,
    Arms,
    Levers,
    Readers,
    Selectors,
    Outputs,
    /// One train of rods or spindles.
    Run(usize),
    Frame,
}
