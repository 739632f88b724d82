//! Writes a site as ASCII MSH 2.2, the version that most programs read.

use super::boundaries::BOUNDARY_NAMES;
use super::file::{ELEMENT_TYPES, Shape};
use crate::site::mesh::Site;

/// The text of a file that [`Site::read_gmsh`] reads back to the same site.
pub fn to_msh(site: &Site) -> String {
    let mesh = &site.mesh;
    let curves = BOUNDARY_NAMES.iter().map(|name| (1, name.to_string()));
    let surfaces = mesh.regions.iter().map(|name| (2, name.replace(['"', '\n', '\r'], " ")));
    let names = curves.chain(surfaces).zip(1..);
    let names = names.map(|((dimension, name), tag)| format!("{dimension} {tag} \"{name}\""));
    let nodes = mesh.nodes.iter().zip(1..).map(|([x, y], tag)| format!("{tag} {x} {y} 0"));
    let lines =
        [&site.base, &site.left, &site.right].into_iter().zip(1..).flat_map(|(edges, group)| {
            edges.iter().map(move |&edge| element(false, group, &mesh.edge_nodes(edge)))
        });
    let first_surface = BOUNDARY_NAMES.len() + 1;
    let faces = mesh.elements.iter().map(|e| element(true, first_surface + e.region, &e.nodes));
    let elements = lines.chain(faces).zip(1..).map(|(element, tag)| format!("{tag} {element}"));
    let sections =
        [section("PhysicalNames", names), section("Nodes", nodes), section("Elements", elements)];
    format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{}", sections.concat())
}

fn element(is_face: bool, group: usize, nodes: &[usize]) -> String {
    let matches = |(_, shape, count): &&(i64, Shape, usize)| {
        *count == nodes.len() && matches!(shape, Shape::Face(_)) == is_face
    };
    let (number, ..) = ELEMENT_TYPES.iter().find(matches).expect("every element has a Gmsh type");
    let tags: Vec<String> = nodes.iter().map(|node| (node + 1).to_string()).collect();
    format!("{number} 2 {group} {group} {}", tags.join(" "))
}

fn section(name: &str, lines: impl Iterator<Item = String>) -> String {
    let lines: Vec<String> = lines.collect();
    format!("${name}\n{}\n{}\n$End{name}\n", lines.len(), lines.join("\n"))
}
