//! Gmsh's MSH files, versions 2.2 and 4.1, ASCII and binary (Gmsh reference manual, "MSH file
//! format").

mod boundaries;
mod cursor;
mod file;
mod inspect;
mod read;
mod soundness;
mod to_site;
mod version2;
mod version4;
mod write;

#[cfg(test)]
mod tests;

pub use file::MshFile;
pub use write::to_msh;
