//! Change of order and uniform refinement. Both follow the elements' own, possibly curved, edges.

use std::collections::HashMap;

use super::mapping::reference_nodes;
use super::{Edge, Element, ElementKind, Mesh, Point, Site, WallOutline};

/// The corners of the four children, as nodes of the quadratic parent. Child k holds the parent's
/// corner k in its own place k, so the parent's side k is side k of children k and k + 1.
const QUAD_CHILDREN: [&[usize]; 4] = [&[0, 4, 8, 7], &[4, 1, 5, 8], &[8, 5, 2, 6], &[7, 8, 6, 3]];
const TRIANGLE_CHILDREN: [&[usize]; 4] = [&[0, 3, 5], &[3, 1, 4], &[5, 4, 2], &[3, 4, 5]];

fn kind_of(corners: usize, order: usize) -> ElementKind {
    match (corners, order) {
        (3, 1) => ElementKind::Tri3,
        (3, _) => ElementKind::Tri6,
        (_, 1) => ElementKind::Quad4,
        _ => ElementKind::Quad9,
    }
}

impl Mesh {
    /// Gives each element the nodes that it lacks of a six-node triangle or a nine-node quad.
    /// `place` finds the position of a reference point of an element.
    fn elevate(&mut self, place: impl Fn(&Mesh, usize, Point) -> Point) {
        let mut middles = HashMap::with_capacity(2 * self.elements.len());
        for index in 0..self.elements.len() {
            let kind = self.elements[index].kind;
            let (corners, mut nodes) = (kind.corner_count(), self.elements[index].nodes.clone());
            for (local, &reference) in reference_nodes(kind).iter().enumerate().skip(nodes.len()) {
                let mut add = || self.add_node(place(self, index, reference));
                if local < 2 * corners {
                    let (a, b) = (nodes[local - corners], nodes[(local + 1) % corners]);
                    nodes.push(*middles.entry((a.min(b), a.max(b))).or_insert_with(add));
                } else {
                    nodes.push(add());
                }
            }
            self.elements[index].kind = kind_of(corners, 2);
            self.elements[index].nodes = nodes;
        }
    }

    fn elevate_in_place(&mut self) {
        self.elevate(|mesh, element, reference| mesh.position(&mesh.elements[element], reference));
    }

    /// Drops the nodes that no element uses, and returns the new index of each old node.
    pub(super) fn drop_unused_nodes(&mut self) -> Vec<Option<usize>> {
        let mut renumbered = vec![None; self.nodes.len()];
        let old = std::mem::take(&mut self.nodes);
        for node in self.elements.iter_mut().flat_map(|element| &mut element.nodes) {
            *node = *renumbered[*node].get_or_insert_with(|| {
                self.nodes.push(old[*node]);
                self.nodes.len() - 1
            });
        }
        renumbered
    }

    /// The order of the elements, which a mesh never mixes.
    pub fn order(&self) -> usize {
        self.elements.first().map_or(1, |element| element.kind.order())
    }

    /// Splits each element into four, which take its place in order. Old nodes keep their indices.
    fn refined(&self) -> Self {
        let mut parent = self.clone();
        parent.elevate_in_place();
        let children = |kind: ElementKind| match kind.corner_count() {
            3 => TRIANGLE_CHILDREN,
            _ => QUAD_CHILDREN,
        };
        let elements = parent.elements.iter().flat_map(|element| {
            children(element.kind).map(|corners| Element {
                kind: kind_of(corners.len(), 1),
                nodes: corners.iter().map(|&local| element.nodes[local]).collect(),
                region: element.region,
            })
        });
        let (nodes, regions) = (parent.nodes.clone(), parent.regions.clone());
        let mut fine = Self { nodes, elements: elements.collect(), regions };
        if self.order() == 2 {
            fine.elevate(|_, child, [s, t]| {
                let element = &parent.elements[child / 4];
                let corners = children(element.kind)[child % 4];
                let [o, along_s, along_t] = [0, 1, corners.len() - 1]
                    .map(|corner| reference_nodes(element.kind)[corners[corner]]);
                let within =
                    [0, 1].map(|k| o[k] + s * (along_s[k] - o[k]) + t * (along_t[k] - o[k]));
                parent.position(element, within)
            });
        }
        fine
    }
}

impl Site {
    /// The same elements with linear (1) or quadratic (2) interpolation.
    pub fn with_order(mut self, order: usize) -> Self {
        match (self.mesh.order(), order) {
            (1, 2) => self.mesh.elevate_in_place(),
            (2, 1) => self.drop_middle_nodes(),
            _ => {}
        }
        self
    }

    fn drop_middle_nodes(&mut self) {
        for element in &mut self.mesh.elements {
            element.nodes.truncate(element.kind.corner_count());
            element.kind = kind_of(element.nodes.len(), 1);
        }
        let renumbered = self.mesh.drop_unused_nodes();
        if let Some(wall) = &mut self.wall {
            for node in [&mut wall.heel, &mut wall.toe, &mut wall.top] {
                *node = renumbered[*node].expect("heel, toe and top are corners of elements");
            }
        }
    }

    /// The site with every edge halved, which has about four times the degrees of freedom.
    pub fn refined(&self) -> Self {
        let halves = |&Edge { element, side }: &Edge| {
            let next = (side + 1) % self.mesh.elements[element].kind.corner_count();
            [side, next].map(|child| Edge { element: 4 * element + child, side })
        };
        let split = |edges: &[Edge]| edges.iter().flat_map(halves).collect::<Vec<_>>();
        let mesh = self.mesh.refined();
        let upwards = |edges: &[Edge]| super::site::sorted_along(&mesh, split(edges), 1);
        let (left, right) = (upwards(&self.left), upwards(&self.right));
        let wall = self.wall.as_ref().map(|wall| WallOutline {
            back: split(&wall.back),
            base: split(&wall.base),
            ..*wall
        });
        Self { base: split(&self.base), left, right, wall, mesh }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::site::mesh::layout::tests::{area_of, length, reference_wall, uniform};
    use crate::site::mesh::{Section, WALL, polygon};

    #[test]
    fn refinement_keeps_the_geometry_and_the_order_of_edges() {
        let mut layout = reference_wall();
        layout.section = layout.section.map(|section| Section { top_width: 0.0, ..section });
        for order in [1, 2] {
            let coarse = layout.mesh(&uniform(3.0, order)).unwrap();
            let fine = coarse.refined();
            assert_eq!(fine.mesh.elements.len(), 4 * coarse.mesh.elements.len());
            assert!((area_of(&fine, WALL) - 3.0 * 3.57).abs() < 1e-10);
            assert!((length(&fine, &fine.right) - 24.0).abs() < 1e-10);
            assert_eq!(fine.mesh.first_tangled(), None);
            assert_eq!(Site::from_blocks(fine.mesh.clone()).unwrap(), fine);
        }
    }

    #[test]
    fn refinement_follows_a_curved_edge() {
        let mut nodes = reference_nodes(ElementKind::Quad8)[..8].to_vec();
        nodes[4] = [0.5, -0.1];
        let element = Element { kind: ElementKind::Quad8, nodes: (0..8).collect(), region: 0 };
        let fine = Mesh { nodes, elements: vec![element], regions: vec!["soil".into()] }.refined();
        let quarter = fine.nodes[fine.elements[0].nodes[4]];
        assert!(polygon::distance(quarter, [0.25, -0.075]) < 1e-14);
        assert_eq!(fine.nodes.len(), 25);
    }

    #[test]
    fn lowering_the_order_undoes_raising_it() {
        let linear = reference_wall().mesh(&uniform(3.0, 1)).unwrap();
        let again = linear.clone().with_order(2).with_order(1);
        assert_eq!(again.dofs(), linear.dofs());
        assert_eq!(again.mesh.nodes[again.wall.unwrap().top], [0.0, 6.0]);
    }
}
