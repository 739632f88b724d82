//! The ground and the wall: their materials, and the mesh that they fill.

pub mod material;
pub mod mesh;
