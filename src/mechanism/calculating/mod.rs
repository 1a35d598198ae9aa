//! The wheels, and all that turns them.
//!
//! | Module | Job |
//! |---|---|
//! | `carriage` | The two carriages |
//! | `gearing` | Going into gear and out of it: the pinions' lifters, the locks, and the fingers |
//! | `giving` | Giving off: fingers, needles and pawls turn the gear trains |
//! | `play` | Play in the meshes, and the wedge locks that take it out |
//! | `spirals` | The spirals, which choose the cages in which a bridge goes into gear |
//! | `trains` | The gear trains of one cycle |
//! | `wheels` | Gears, and the axes that they stand on |

pub mod carriage;
pub mod gearing;
pub mod giving;
pub mod play;
pub mod spirals;
pub mod trains;
pub mod wheels;
