//! Typed indices. Each list has an index type of its own, so that a place in one cannot be used in another.

use std::ops::Range;

pub use typed_index_collections::{TiSlice, TiVec};

/// Defines a type that can index a [`TiVec`].
macro_rules! index_type {
    ($(#[$about:meta])* $name:ident) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub usize);

        impl From<usize> for $name {
            #[inline]
            fn from(index: usize) -> Self {
                Self(index)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(index: $name) -> Self {
                index.0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(out)
            }
        }
    };
}
pub(crate) use index_type;

/// The indices in a range. Stable Rust can step only through ranges of its own types.
#[inline]
pub fn each<I: Copy + From<usize> + Into<usize>>(
    range: &Range<I>,
) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I> {
    (range.start.into()..range.end.into()).map(I::from)
}

/// Where something is in a list, to which it is added if it is new.
pub fn find_or_push<I: From<usize>, T: PartialEq>(list: &mut TiVec<I, T>, item: T) -> I {
    list.position(|other| *other == item).unwrap_or_else(|| list.push_and_get_key(item))
}
