//! Moves the sides of a site outwards, by continuing the ground beside them as level layers.

use std::collections::HashMap;

use super::{Edge, Element, ElementKind, Site};

impl Site {
    /// The site with each side `factor` times as far from the wall.
    pub fn widened(&self, factor: f64) -> Self {
        self.with_columns(|distance, side| {
            let reach = (factor - 1.0) * distance;
            let size =
                side.iter().map(|edge| self.mesh.longest_edge(edge.element)).fold(0.0, f64::max);
            let count = (reach / size).ceil().max(1.0);
            vec![reach / count; count as usize]
        })
    }

    /// The site with each side at least `reach` from the wall, by columns that widen by `growth`.
    pub fn extended(&self, reach: f64, growth: f64) -> Self {
        self.with_columns(|mut distance, side| {
            let width = |edge: &Edge| self.mesh.area(edge.element) / self.mesh.edge_length(*edge);
            let mut width = side.iter().map(width).fold(0.0, f64::max);
            let next = || {
                width *= growth;
                (distance < reach).then(|| {
                    distance += width;
                    width
                })
            };
            std::iter::from_fn(next).collect()
        })
    }

    /// `widths` gives those of a side's new columns, from its distance to the wall and its edges.
    fn with_columns(&self, widths: impl Fn(f64, &[Edge]) -> Vec<f64>) -> Self {
        let mut site = self.clone();
        let toe = self.wall.as_ref().map_or(0.0, |wall| self.mesh.nodes[wall.toe][0]);
        let [(left, mut base), (right, behind)] =
            [(&self.left, toe, -1.0), (&self.right, 0.0, 1.0)].map(|(side, from, outward)| {
                let distance =
                    side.first().map(|&lowest| (self.mesh.edge_points(lowest)[0][0] - from).abs());
                site.extend_side(
                    side,
                    outward,
                    &distance.map(|distance| widths(distance, side)).unwrap_or_default(),
                )
            });
        base.reverse();
        base.extend(self.base.iter().chain(&behind));
        Self { left, right, base, ..site }
    }

    /// Gives the new side, and the new part of the base from the old side outwards.
    fn extend_side(
        &mut self,
        side: &[Edge],
        outward: f64,
        widths: &[f64],
    ) -> (Vec<Edge>, Vec<Edge>) {
        let (mut side, mut base) = (side.to_vec(), Vec::new());
        for width in widths {
            side = self.add_column(&side, outward * width);
            // A side runs upwards on the right and downwards on the left.
            base.push(Edge { element: side[0].element, side: if outward > 0.0 { 0 } else { 2 } });
        }
        (side, base)
    }

    /// Adds a quadrilateral beside each edge, and gives their far sides.
    fn add_column(&mut self, edges: &[Edge], width: f64) -> Vec<Edge> {
        let mesh = &mut self.mesh;
        let mut copies: HashMap<(usize, u8), usize> = HashMap::new();
        let mut far_sides = Vec::new();
        for &edge in edges {
            let near = mesh.edge_nodes(edge);
            let mut moved = |node: usize, halves: u8| {
                let [x, y] = mesh.nodes[node];
                let point = [x + width * f64::from(halves) / 2.0, y];
                *copies.entry((node, halves)).or_insert_with(|| mesh.add_node(point))
            };
            let (start, end) = (near[0], near[1]);
            let mut nodes = vec![start, moved(start, 2), moved(end, 2), end];
            let mut kind = ElementKind::Quad4;
            if let Some(&middle) = near.get(2) {
                nodes.extend([
                    moved(start, 1),
                    moved(middle, 2),
                    moved(end, 1),
                    middle,
                    moved(middle, 1),
                ]);
                kind = ElementKind::Quad9;
            }
            far_sides.push(Edge { element: mesh.elements.len(), side: 1 });
            mesh.elements.push(Element { kind, nodes, region: mesh.elements[edge.element].region });
        }
        far_sides
    }
}
