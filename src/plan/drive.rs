//! The shafts, and their cams as they are cut from the plan's timing.

use super::file::Timing;

/// The main shaft turns once in this many ticks, whatever the engine is doing.
pub const TICKS_A_TURN: u8 = 20;

/// Each camshaft is coupled to the main shaft by a clutch of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Camshaft {
    Cycle,
    Carriage,
    /// It turns the spiral arms on, while the carriage's camshaft stands.
    Sweep,
    /// It winds the chains through a jump, while the cycle's camshaft stands.
    Winding,
}

impl Camshaft {
    pub const ALL: [Self; 4] = [Self::Cycle, Self::Carriage, Self::Sweep, Self::Winding];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// A cam and its follower. Each makes the stroke of its name; `Sweep` carries again, and `Wind` advances again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cam {
    Order,
    Gear,
    Unlock,
    Turn,
    Free,
    Lift,
    Carry,
    Sweep,
    Lower,
    Reset,
    Lock,
    Ungear,
    Advance,
    Wind,
}

impl Cam {
    pub const ALL: [Self; 14] = {
        use Cam::*;
        [Order, Gear, Unlock, Turn, Free, Lift, Carry, Sweep, Lower, Reset, Lock, Ungear, Advance, Wind]
    };

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn shaft(self) -> Camshaft {
        match self {
            Self::Free | Self::Lift | Self::Carry | Self::Lower | Self::Reset => Camshaft::Carriage,
            Self::Sweep => Camshaft::Sweep,
            Self::Wind => Camshaft::Winding,
            _ => Camshaft::Cycle,
        }
    }
}

/// What the cams do in one unit of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    /// A card is felt, and the barrel presses its studs against the levers.
    Order,
    /// Pinions rise into gear.
    Gear,
    Unlock,
    /// Giving off. The cam has a lobe for each figure, from 9 down to 1.
    Turn(u8),
    /// Pinions sink, so that a carry moves one wheel only, and the movable wires feel their wheels.
    Free,
    /// The warning levers rise, lifting wires and sectors.
    Lift,
    /// The sectors advance: all together, or one a tick as the spiral arms reach them.
    Carry,
    Lower,
    /// The warning levers are put back.
    Reset,
    Lock,
    /// Pinions sink, if they have not already.
    Ungear,
    /// The barrel turns and the cards move on.
    Advance,
    /// No follower is lifted.
    Dwell,
}

/// What rises at one step of a camshaft, if anything.
pub type Lobe = Option<(Cam, Stroke)>;

#[derive(Clone, Debug)]
pub struct Profiles {
    /// Step by step round each camshaft.
    pub lobes: [Vec<Lobe>; 4],
    /// The step of the cycle's camshaft after which the carriage's may take the drive.
    pub hand_over: u8,
}

impl Profiles {
    pub fn cut(timing: Timing) -> Self {
        let cut = |lobes: &[(Cam, Stroke)], units: u8| -> Vec<Lobe> {
            lobes.iter().copied().map(Some).chain(std::iter::repeat(None)).take(units.into()).collect()
        };
        let cycle = [
            cut(&[(Cam::Order, Stroke::Order)], timing.order),
            cut(&[(Cam::Gear, Stroke::Gear), (Cam::Unlock, Stroke::Unlock)], timing.gear),
            cut(&[9, 8, 7, 6, 5, 4, 3, 2, 1].map(|figure| (Cam::Turn, Stroke::Turn(figure))), 9),
            cut(&[(Cam::Lock, Stroke::Lock), (Cam::Ungear, Stroke::Ungear)], timing.lock - 1),
            cut(&[(Cam::Advance, Stroke::Advance)], 1),
        ];
        let carriage = [
            (Cam::Free, Stroke::Free),
            (Cam::Lift, Stroke::Lift),
            (Cam::Carry, Stroke::Carry),
            (Cam::Lower, Stroke::Lower),
            (Cam::Reset, Stroke::Reset),
        ];
        let sweep = cut(&[(Cam::Sweep, Stroke::Carry)], 1);
        let winding = cut(&[(Cam::Wind, Stroke::Advance)], 1);
        let lobes = [cycle.concat(), cut(&carriage, timing.carriage), sweep, winding];
        Self { lobes, hand_over: timing.order + timing.gear + 8 }
    }

    /// The step at which a camshaft stands between its turns.
    #[inline]
    pub fn last(&self, shaft: Camshaft) -> u8 {
        self.lobes[shaft as usize].len() as u8 - 1
    }
}
