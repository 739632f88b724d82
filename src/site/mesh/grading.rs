//! Geometric refinement towards a singular corner (Szabó & Babuška 1991).
//!
//! Each element at the corner becomes a half-size copy of itself and the quads that wrap it. Only
//! edges that meet the corner are split, so the mesh stays conforming and the cost is local.

use std::collections::HashMap;

use super::polygon::{distance, midpoint};
use super::{Element, ElementKind, Grading, Mesh, Point};

/// Twenty halvings shrink an element a millionfold; more would only lose precision.
const MAX_RINGS: usize = 20;

/// Three or four quads meet at a corner, and each gains two a ring.
const ELEMENTS_PER_RING: f64 = 7.0;

/// The elements that one corner adds.
pub(super) fn estimate_elements(grading: Grading) -> f64 {
    let rings = (grading.near_wall / grading.smallest).log2().ceil();
    ELEMENTS_PER_RING * rings.clamp(0.0, MAX_RINGS as f64)
}

/// Refines a linear mesh until no edge at the node nearest to `corner` is longer than `smallest`.
pub(super) fn refine_towards(mesh: &mut Mesh, corner: Point, smallest: f64) {
    let gap = |node: &usize| distance(mesh.nodes[*node], corner);
    let Some(apex) = (0..mesh.nodes.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))) else { return };
    let mut fan = Vec::new();
    for (index, element) in mesh.elements.iter_mut().enumerate() {
        if let Some(position) = element.nodes.iter().position(|&node| node == apex) {
            element.nodes.rotate_left(position);
            fan.push(index);
        }
    }
    for _ in 0..MAX_RINGS {
        if fan.iter().all(|&element| mesh.longest_edge(element) <= smallest) {
            break;
        }
        let mut halfway = HashMap::new();
        for &element in &fan {
            shrink(mesh, element, &mut halfway);
        }
    }
}

/// Halves an element towards its first node and fills the gap with quads.
fn shrink(mesh: &mut Mesh, element: usize, halfway: &mut HashMap<usize, usize>) {
    let Element { nodes: outer, region, .. } = mesh.elements[element].clone();
    let apex = mesh.nodes[outer[0]];
    let mut inner = outer.clone();
    for node in &mut inner[1..] {
        let point = midpoint(apex, mesh.nodes[*node]);
        *node = *halfway.entry(*node).or_insert_with(|| mesh.add_node(point));
    }
    for k in 1..outer.len() - 1 {
        let nodes = vec![inner[k], outer[k], outer[k + 1], inner[k + 1]];
        mesh.elements.push(Element { kind: ElementKind::Quad4, nodes, region });
    }
    mesh.elements[element].nodes = inner;
}
