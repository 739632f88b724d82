//! What can be said of a file without a case to name its materials.

use super::{MshFile, soundness};
use crate::Result;
use crate::site::mesh::{Element, Mesh, WALL};

impl MshFile {
    /// The named surfaces, less those that gather others, such as one of all the soil.
    pub fn likely_materials(&self) -> Vec<&str> {
        self.surfaces_apart().into_iter().map(|(name, _)| name).collect()
    }

    /// Refuses elements that no case could use: 3D, tangled or disconnected ones.
    pub fn check_body(&self) -> Result<()> {
        self.check_plane_faces()?;
        let nodes = self.nodes.iter().map(|&[x, y, _]| [x, y]).collect();
        let unnamed = |face: &super::file::Face| Element {
            kind: face.kind,
            nodes: face.nodes.clone(),
            region: 0,
        };
        let elements = self.faces.iter().map(unnamed).collect();
        let mut mesh = Mesh { nodes, elements, regions: vec!["a surface".into()] };
        for (name, faces) in self.surfaces_apart() {
            faces.iter().for_each(|&face| mesh.elements[face].region = mesh.regions.len());
            mesh.regions.push(name.into());
        }
        super::to_site::orient(&mut mesh);
        soundness::check(&mesh).map(drop)
    }

    /// The smallest named surfaces that share no element.
    fn surfaces_apart(&self) -> Vec<(&str, &[usize])> {
        let surfaces = self.groups.iter().filter(|((dimension, _), _)| *dimension == 2);
        let mut named: Vec<(&str, &[usize])> = surfaces
            .filter_map(|(_, group)| Some((group.name.as_deref()?, &group.members[..])))
            .map(|(name, faces)| (if name.eq_ignore_ascii_case(WALL) { WALL } else { name }, faces))
            .collect();
        named.sort_by_key(|(_, faces)| faces.len());
        let mut taken = vec![false; self.faces.len()];
        named.retain(|(_, faces)| {
            let is_apart = !faces.is_empty() && faces.iter().all(|&face| !taken[face]);
            faces.iter().for_each(|&face| taken[face] |= is_apart);
            is_apart
        });
        named
    }
}
