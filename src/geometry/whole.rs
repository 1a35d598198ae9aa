//! Every body of a machine. A new kind of body goes in the list here.

use super::{Bodies, axes, carriage, controls, framing, outputs, readers};
use crate::plan::Plan;

impl Bodies {
    pub fn of(plan: &Plan) -> Self {
        let mut all = Self::default();
        // Locks find room among the carriages, and the frame is built round all the rest.
        for add in [carriage::add, axes::add, controls::add, readers::add, outputs::add, framing::add] {
            add(&mut all, plan);
        }
        all
    }
}
