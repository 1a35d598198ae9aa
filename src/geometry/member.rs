//! The metal that stands between the mechanism's parts, and the units into which it is built.

/// What a body is, if it is not its part itself but something that works it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Rod,
    BellCrank,
    Spindle,
    Mitre,
    Catch,
    Bar,
    Bail,
    Follower,
    Gatherer,
    Wheel,
    Drum,
    Rack,
    Fork,
    Nose,
    Notch,
    Pin,
    Slide,
}

impl Member {
    /// Its name, and what it is for.
    pub fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Rod => ("rod", "It takes a push from one bell crank to the next."),
            Self::BellCrank => ("bell crank", "It rocks, and so takes a push round a corner."),
            Self::Spindle => ("spindle", "It takes a turn from one pair of mitre wheels to the next."),
            Self::Mitre => ("mitre wheel", "Two of them take a turn round a corner."),
            Self::Catch => ("catch", "Slipped in, it fills the gap between a cam's bail and a working bar."),
            Self::Bar => ("working bar", "A cam drives it, but only through a catch that is in."),
            Self::Bail => ("bail", "It makes its cam's stroke in every cycle, past all the catches."),
            Self::Follower => ("follower", "The cam's lobe pushes it out, and a spring brings it back."),
            Self::Gatherer => ("gatherer", "Several rods bear on it, and it passes their word to one more."),
            Self::Wheel => ("wheel", "It passes a turn on."),
            Self::Drum => ("drum", "It turns with its part, and its studs tell other parts how that stands."),
            Self::Rack => ("rack", "It runs out to the needle that has gone through, and is then pushed home."),
            Self::Fork => ("fork", "It slides a part along its shaft, and leaves it free to turn."),
            Self::Nose => ("nose", "It can move only when what it rests on lets it."),
            Self::Pin => ("pin", "On a hook it holds its arm up. On a ramp it slides that bar."),
            Self::Slide => ("slide", "It carries one word a little way: yes, or no."),
            Self::Notch => ("notch", "A feeler's nose can enter here, and nowhere else round the wheel."),
        }
    }
}

/// Bodies that are built together and work on each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    /// The axes, pinions and carriages.
    #[default]
    Calculating,
    /// What is under the foot of one stack.
    Foot(usize),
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
