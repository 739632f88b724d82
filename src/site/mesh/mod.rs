//! Plane meshes of a wall and its site.
//!
//! The heel is the origin, the backfill lies at x > 0 and y points up.

mod adjacency;
mod blocks;
pub mod gmsh;
mod grading;
mod layout;
mod levels;
mod mapping;
mod mesher;
mod outline;
pub mod polygon;
mod refine;
mod section;
mod site;
mod sizing;
mod topology;
mod widen;

pub use layout::{Layer, Layout, WALL, check_dofs, near_field};
pub use polygon::Point;
pub use section::{Section, Slab};
pub use site::{Site, WallOutline};
pub use sizing::{BaseGrading, Grading, MAX_DOFS, Sizing};
pub use topology::{Edge, Element, ElementKind, Mesh};
