//! The model's base and sides, from the physical curves of those names.

use std::collections::BTreeSet;

use super::MshFile;
use super::soundness::place;
use crate::site::mesh::adjacency::Adjacency;
use crate::site::mesh::site::sorted_along;
use crate::site::mesh::{Edge, Mesh, polygon};
use crate::{Error, Result};

pub const BOUNDARY_NAMES: [&str; 3] = ["base", "left", "right"];

/// Coordinates within this fraction of the model's size are level with each other.
const LEVEL: f64 = 1e-6;

/// The edges of `base`, `left` and `right`. `renumbered` maps the file's nodes to the mesh's.
pub fn find(
    file: &MshFile,
    mesh: &Mesh,
    adjacency: &Adjacency,
    renumbered: &[Option<usize>],
) -> Result<[Vec<Edge>; 3]> {
    let [low, high] = polygon::bounds(mesh.nodes.iter().copied());
    let tolerance = LEVEL * polygon::distance(low, high);
    let free = adjacency.free_edges();
    let [base, left, right] = BOUNDARY_NAMES.map(|name| -> Result<Vec<Edge>> {
        let edges = named_edges(file, name, |line| {
            let (a, b) = (renumbered[line[0]]?, renumbered[line[1]]?);
            adjacency.between(a, b).xor(adjacency.between(b, a))
        })?;
        let axis = usize::from(name == "base");
        let level = polygon::bounds(edges.iter().flat_map(|&edge| mesh.edge_points(edge)))[0][axis];
        let on_level = |edge: &Edge| {
            mesh.edge_points(*edge).iter().all(|point| (point[axis] - level).abs() <= tolerance)
        };
        let at = |edge: &Edge| place(mesh.edge_points(*edge)[0]);
        if let Some(edge) = edges.iter().find(|edge| name != "base" && !on_level(edge)) {
            return Err(Error::input(format!(
                "the curve `{name}` is not vertical at {}",
                at(edge)
            ))
            .with_remedy("draw each side as one vertical line, as its free-field column needs"));
        }
        if let Some(edge) = free.iter().find(|edge| on_level(edge) && !edges.contains(edge)) {
            return Err(Error::input(format!(
                "the curve `{name}` leaves out the edge at {}",
                at(edge)
            ))
            .with_remedy("add every curve of that boundary to the physical group"));
        }
        Ok(sorted_along(mesh, edges.into_iter().collect(), 1 - axis))
    });
    Ok([base?, left?, right?])
}

/// The edges of a physical curve, of which there is at least one.
fn named_edges(
    file: &MshFile,
    name: &str,
    outer_edge: impl Fn([usize; 2]) -> Option<Edge>,
) -> Result<BTreeSet<Edge>> {
    let named =
        |found: &Option<String>| found.as_ref().is_some_and(|n| n.eq_ignore_ascii_case(name));
    let groups = file.groups.iter().filter(|((dimension, _), g)| *dimension == 1 && named(&g.name));
    let lines = groups.flat_map(|(_, group)| &group.members).map(|&line| file.lines[line]);
    let edge_of = |line: [usize; 2]| {
        outer_edge(line).ok_or_else(|| {
            let [x, y, _] = file.nodes[line[0]];
            let cause =
                format!("the curve `{name}` leaves the mesh's outline at {}", place([x, y]));
            file.group_error(cause).with_remedy("check that every surface is in a physical group")
        })
    };
    let edges: BTreeSet<Edge> = lines.map(edge_of).collect::<Result<_>>()?;
    match edges.is_empty() {
        true => Err(file
            .group_error(format!("the physical curve `{name}` is missing"))
            .with_remedy("name the model's boundaries base, left and right with Physical Curve")),
        false => Ok(edges),
    }
}
