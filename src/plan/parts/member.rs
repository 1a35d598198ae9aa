//! The metal that stands between the mechanism's parts.

/// What a body is, if it is not its part itself but something that works it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    TurningRack,
    Fork,
    Nose,
    Notch,
    Pin,
    Slide,
    Clevis,
    Bracket,
    Latch,
    Lever,
    Dial,
    Shelf,
    Tappet,
}

impl Member {
    pub const ALL: [Self; 25] = {
        use Member::*;
        [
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
            TurningRack,
            Fork,
            Nose,
            Notch,
            Pin,
            Slide,
            Clevis,
            Bracket,
            Latch,
            Lever,
            Dial,
            Shelf,
            Tappet,
        ]
    };

    pub fn noun(self) -> &'static str {
        match self {
            Self::Rod => "rod",
            Self::BellCrank => "bell crank",
            Self::Spindle => "spindle",
            Self::Mitre => "mitre wheel",
            Self::Catch => "catch",
            Self::Bar => "working bar",
            Self::Bail => "bail",
            Self::Follower => "follower",
            Self::Gatherer => "gatherer",
            Self::Wheel => "wheel",
            Self::Drum => "drum",
            Self::Rack | Self::TurningRack => "rack",
            Self::Fork => "fork",
            Self::Nose => "nose",
            Self::Pin => "pin",
            Self::Slide => "slide",
            Self::Notch => "notch",
            Self::Clevis => "clevis",
            Self::Bracket => "bracket",
            Self::Latch => "latch",
            Self::Lever => "lever",
            Self::Dial => "dial",
            Self::Shelf => "shelf",
            Self::Tappet => "tappet",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Rod => "It takes a push in a straight line, from one bell crank to the next.",
            Self::BellCrank => "A bent lever. It rocks, and so takes a push round a corner.",
            Self::Spindle => "A light shaft, which takes a turn from one place to another.",
            Self::Mitre => "Two of these bevelled wheels take a turn round a corner.",
            Self::Catch => "Slipped in, it fills the gap between a cam's bail and a working bar.",
            Self::Bar => "A cam drives it, but only through a catch that is in.",
            Self::Bail => "A long bar that makes its cam's stroke in every cycle, past all the catches.",
            Self::Follower => "The cam's lobe pushes it out, and a spring brings it back.",
            Self::Gatherer => "Several rods bear on it, and it passes the push of any of them to one more.",
            Self::Wheel => "It passes a turn on, tooth for tooth.",
            Self::Drum => "It turns with its part, and its studs tell other parts how that stands.",
            Self::Rack => "It runs out to the needle that has gone through, and is then pushed home.",
            Self::TurningRack => {
                "A cam slides it nine teeth, which turn the sector on its axis's foot. Then it goes back."
            }
            Self::Fork => "It holds a part between its prongs, and moves it one way while leaving it free in another.",
            Self::Nose => "It can move only when what it rests on lets it.",
            Self::Pin => "On a hook it holds its arm up. On a ramp it slides that bar.",
            Self::Slide => "It carries one word a little way: yes, or no.",
            Self::Clevis => "A forked end, by which a rod is pinned to a lever.",
            Self::Bracket => "It stands out from the frame, and carries a pivot or a guide.",
            Self::Latch => "It holds the selector arms of one vertical, until the drum comes to that vertical.",
            Self::Lever => "It makes a long stroke of a short one.",
            Self::Dial => "It is geared to go once round for ten teeth of its wheel, and so shows that wheel's figure.",
            Self::Shelf => {
                "It reaches only part of the way round its spiral, and so lifts its cage's pinions only at some places."
            }
            Self::Tappet => "The pinions of one cage stand on it. It rises if the spiral has a shelf under its toe.",
            Self::Notch => "A feeler's nose can enter here, and nowhere else round the wheel.",
        }
    }
}
