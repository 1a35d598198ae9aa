//! The order of a tick.
//!
//! Each tick turns the crank (`shafts::turn_crank`), and that lifts the follower of at most one cam. The systems
//! in that cam's rows of [`table`] then run, from the top down. No others do, so most ticks run only one or two.
//! If the load is being measured, `load::add_up_work` follows them in every tick.

use bevy::ecs::prelude::*;
use bevy::ecs::system::BoxedSystem;

use super::calculating::{carriage, gearing, giving, play, spirals};
use super::control::{arms, chains, orders, reader, selector, unheld};
use super::output::{plotter, printer};
use crate::plan::drive::Cam;

/// When a row counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    /// At the first of the turning cam's nine lobes.
    FirstLobe,
    /// On a machine with this kind of carriage.
    Anticipating,
    Sequential,
    /// On a machine with play in its meshes.
    WithPlay,
    /// On a machine that has a spiral.
    WithSpirals,
    /// On a machine that has every `Holder`, or on one that lacks some.
    Held,
    Unheld,
    /// In the few cycles that have type wheels or jump counters in gear: see `Status::has_rare_work`.
    /// These rows come last for their cam.
    Rarely,
}

pub struct TickRow {
    pub cam: Cam,
    pub when: When,
    pub system: Box<dyn Fn() -> BoxedSystem>,
}

fn row<M>(cam: Cam, when: When, system: impl IntoSystem<(), (), M> + Copy + 'static) -> TickRow {
    TickRow { cam, when, system: Box::new(move || Box::new(IntoSystem::into_system(system))) }
}

/// The systems of every cam, in the order of a cycle.
#[rustfmt::skip]
pub fn table() -> Vec<TickRow> {
    use Cam::*;
    use When::*;
    vec![
        // Take the order.
        row(Order,   Always,       reader::press_card),          // if the barrels are at rest
        row(Order,   Always,       chains::steer),               // needles set the latches and the jump lever
        row(Order,   Always,       selector::select_column),     // they draw the selector bars, and a key falls
        row(Order,   Unheld,       unheld::drop_keys),
        row(Order,   Held,         arms::start_barrel),          // they let go an arm, which turns a barrel
        row(Order,   Unheld,       unheld::start_barrel),
        row(Order,   Always,       orders::give_orders),         // studs push levers, rods and catches
        row(Order,   Unheld,       unheld::give_orders_of_other_arms),
        row(Order,   Unheld,       unheld::retain_unordered),
        row(Order,   Unheld,       unheld::catch_wires),

        // Go into gear.
        row(Gear,    Always,       gearing::raise_pinions),
        row(Gear,    Always,       carriage::put_back_run_ups),
        row(Unlock,  Always,       gearing::unlock),             // and drop the fingers

        // Give off, in nine ticks.
        row(Turn,    FirstLobe,    giving::trace_trains),        // what is in gear with what
        row(Turn,    Always,       giving::give_off),            // one tooth, which may set warning levers
        row(Turn,    Unheld,       unheld::catch_noses),
        row(Turn,    Unheld,       unheld::catch_wires),
        row(Turn,    WithPlay,     play::add_slack),
        row(Turn,    Rarely,       chains::set_counters),
        row(Turn,    Rarely,       printer::move_type_racks),

        // Carry. These cams turn only in a cycle that adds or subtracts.
        row(Free,    Always,       gearing::lower_pinions),
        row(Free,    Always,       giving::come_to_rest),
        row(Free,    Anticipating, carriage::feel_for_nines),
        row(Lift,    Always,       carriage::lift),              // warning levers lift wires and sectors
        row(Carry,   Anticipating, carriage::carry_at_once),
        row(Carry,   Sequential,   carriage::sweep),             // the first cage
        row(Carry,   Unheld,       unheld::catch_noses),
        row(Carry,   Unheld,       unheld::catch_wires),
        row(Carry,   Rarely,       printer::move_type_racks),
        row(Sweep,   Sequential,   carriage::sweep),             // one more cage a tick, while a carry climbs
        row(Sweep,   Unheld,       unheld::catch_noses),
        row(Sweep,   Rarely,       printer::move_type_racks),
        row(Lower,   Always,       carriage::lower),
        row(Reset,   Always,       carriage::reset),

        // Lock, and leave gear.
        row(Lock,    Always,       gearing::lock),               // and raise the fingers
        row(Lock,    Always,       giving::come_to_rest),
        row(Lock,    WithPlay,     play::square_up),             // or jam
        row(Lock,    Rarely,       printer::move_type_racks),
        row(Ungear,  Always,       gearing::lower_pinions),
        row(Ungear,  WithSpirals,  spirals::turn_or_release),
        row(Ungear,  Always,       printer::strike),             // the type bar and the bell
        row(Ungear,  Always,       plotter::plot),

        // Move on.
        row(Advance, Held,         arms::turn_barrels),          // feelers feel, and an arm falls
        row(Advance, Unheld,       unheld::turn_barrels),
        row(Advance, Always,       orders::withdraw_orders),
        row(Advance, Always,       printer::put_back_strikers),
        row(Advance, WithSpirals,  spirals::put_back_pawls),
        row(Advance, Always,       chains::wind),                // if the barrels are at rest
        row(Wind,    Always,       chains::wind),                // one more card a tick, during a jump
    ]
}
