//! What the engine is made of, and the light that it stands in. Nothing here touches the graphics adapter.
//!
//! | Module | Job |
//! |---|---|
//! | `daylight` | What is seen in each direction from the middle of the room |
//! | `environment` | That light as a map, blurred for each roughness and divided into lamps |
//! | `furniture` | What stands along the walls |
//! | `grain` | The marks of the lathe, the file and the years, as one texture |
//! | `materials` | The one table of colours and roughnesses, for the shaders and for glTF |
//! | `room` | The walls and the ceiling, as meshes |
//! | `sampling` | Where each sample of a photograph is taken: in the pixel, on the lens and in time |

pub mod daylight;
pub mod environment;
pub mod furniture;
pub mod grain;
pub mod materials;
pub mod room;
pub mod sampling;
