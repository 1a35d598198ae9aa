//! What every part has in common, and how a system reaches the parts of one kind.

use bevy::ecs::change_detection::ContiguousMut;
use bevy::ecs::component::Mutable;
use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;

use crate::plan::JointAxis;

pub trait Part: Component<Mutability = Mutable> + Copy + PartialEq {
    /// How far it has moved in one way, in teeth or in strokes.
    fn travel(&self, joint_axis: JointAxis) -> f64;

    /// How it stands, in a sentence.
    fn state(&self) -> Option<&'static str> {
        None
    }

    fn is_out(&self) -> bool {
        false
    }

    /// A kind that is worked a whole stack at a time keeps no record of this: see `Gaps`.
    fn take_out(&mut self) {}
}

/// A part with two positions. One that is out stays out, and so passes nothing on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Throw {
    #[default]
    Rest,
    Thrown,
    Out,
}

impl Throw {
    /// Pushes it, or lets it back.
    #[inline]
    pub fn set(&mut self, thrown: bool) {
        let pushed = if thrown { Self::Thrown } else { Self::Rest };
        // It always writes, so that `rest_all` is vectorised. With an `if`, a profile shows the tick 4% slower.
        *self = if *self == Self::Out { Self::Out } else { pushed };
    }

    #[inline]
    pub fn is_thrown(self) -> bool {
        self == Self::Thrown
    }
}

/// Defines a part that is only a [`Throw`], with a sentence for it thrown and one for it at rest.
macro_rules! two_way_part {
    ($(#[$about:meta])* $name:ident, $thrown:literal, $rest:literal) => {
        $(#[$about])*
        #[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, bevy::prelude::Deref, bevy::prelude::DerefMut)]
        pub struct $name($crate::mechanism::parts::Throw);

        impl $crate::mechanism::parts::Part for $name {
            fn travel(&self, _: $crate::plan::JointAxis) -> f64 {
                self.is_thrown().into()
            }

            fn state(&self) -> Option<&'static str> {
                Some(if self.is_thrown() { $thrown } else { $rest })
            }

            fn is_out(&self) -> bool {
                self.0 == $crate::mechanism::parts::Throw::Out
            }

            fn take_out(&mut self) {
                self.0 = $crate::mechanism::parts::Throw::Out;
            }
        }
    };
}
pub(super) use two_way_part;

/// Lets the slice of each of these kinds of part be indexed as the plan's list of them is.
macro_rules! indexed_by {
    ($id:ty: $($part:ty),+) => {$(
        impl std::ops::Index<$id> for [$part] {
            type Output = $part;

            #[inline]
            fn index(&self, id: $id) -> &$part {
                &self[usize::from(id)]
            }
        }

        impl std::ops::IndexMut<$id> for [$part] {
            #[inline]
            fn index_mut(&mut self, id: $id) -> &mut $part {
                &mut self[usize::from(id)]
            }
        }
    )+};
}
pub(super) use indexed_by;

/// Lets a row of two-way parts fall back.
#[inline]
pub fn rest_all(parts: &mut [impl std::ops::DerefMut<Target = Throw>]) {
    for part in parts {
        part.set(false);
    }
}

/// Every part of one kind, in the order in which they were fitted. They share a table, so they are one
/// slice, and reaching for one that was never fitted is a panic.
#[derive(SystemParam)]
pub struct Parts<'w, 's, C: Component<Mutability = Mutable>>(Query<'w, 's, &'static mut C>);

impl<C: Component<Mutability = Mutable>> Parts<'_, '_, C> {
    #[inline]
    pub fn all(&mut self) -> &mut [C] {
        let table = self.0.contiguous_iter_mut().expect("parts are kept in tables").next();
        table.map_or(&mut [], |table| ContiguousMut::bypass_change_detection_split(table).0)
    }
}
