//! Checks that users' elements form one body without folds or cracks. Places are in the file's
//! axes.

use crate::site::mesh::adjacency::Adjacency;
use crate::site::mesh::{Mesh, Point, polygon};
use crate::{Error, Result};

/// A node within this fraction of an edge's length from it lies on it.
const ON_EDGE: f64 = 1e-6;

const JOIN_SURFACES: &str = "let neighbouring surfaces share their curves (in Gmsh: Coherence)";

pub fn place([x, y]: Point) -> String {
    format!("({x:.3}, {y:.3})")
}

pub fn check(mesh: &Mesh) -> Result<Adjacency> {
    if let Some(element) = mesh.first_tangled() {
        let place = place(mesh.centre(element));
        let cause = format!("the mesh is tangled: the element at {place} is folded or has no area");
        return Err(Error::input(cause).with_remedy("remesh with smaller elements there"));
    }
    let adjacency = Adjacency::new(mesh)?;
    check_connected(mesh, &adjacency)?;
    check_uncracked(mesh, &adjacency)?;
    Ok(adjacency)
}

fn check_connected(mesh: &Mesh, adjacency: &Adjacency) -> Result<()> {
    let mut reached = vec![false; mesh.elements.len()];
    let mut pending = vec![0];
    while let Some(element) = pending.pop() {
        if !std::mem::replace(&mut reached[element], true) {
            let across = mesh.edges_of(element).filter_map(|edge| adjacency.across(mesh, edge));
            pending.extend(across.map(|edge| edge.element));
        }
    }
    let Some(apart) = reached.iter().position(|reached| !reached) else { return Ok(()) };
    let [first, second] = [0, apart].map(|element| {
        let material = &mesh.regions[mesh.elements[element].region];
        format!("`{material}` at {}", place(mesh.centre(element)))
    });
    Err(Error::input(format!("the mesh is disconnected: {second} is not joined to {first}"))
        .with_remedy(JOIN_SURFACES))
}

/// A doubled or hanging node lies on a free edge without being one of its ends.
fn check_uncracked(mesh: &Mesh, adjacency: &Adjacency) -> Result<()> {
    // Sorting along a skew line keeps the search short on horizontal and vertical boundaries alike.
    let along = |[x, y]: Point| 0.8 * x + 0.6 * y;
    let free = adjacency.free_edges();
    let mut nodes: Vec<usize> = free.iter().map(|&edge| mesh.edge_ends(edge)[0]).collect();
    nodes.sort_by(|&a, &b| along(mesh.nodes[a]).total_cmp(&along(mesh.nodes[b])));
    for edge in free {
        let ([start, end], length) = (mesh.edge_points(edge), mesh.edge_length(edge));
        let margin = ON_EDGE * length;
        let [from, to] =
            [along(start).min(along(end)) - margin, along(start).max(along(end)) + margin]
                .map(|limit| nodes.partition_point(|&node| along(mesh.nodes[node]) < limit));
        let others = nodes[from..to].iter().filter(|node| !mesh.edge_ends(edge).contains(node));
        let on_edge = |&point: &Point| {
            polygon::turn([start, end, point]).abs() <= margin * length
                && polygon::distance(point, polygon::midpoint(start, end)) <= length / 2.0 + margin
        };
        if let Some(point) = others.map(|&node| mesh.nodes[node]).find(on_edge) {
            return Err(Error::input(format!(
                "the mesh is disconnected along a crack at {}: elements touch without sharing \
                 nodes",
                place(point)
            ))
            .with_remedy(JOIN_SURFACES));
        }
    }
    Ok(())
}
