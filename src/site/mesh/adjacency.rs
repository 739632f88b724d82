//! Which element lies across each edge.

use super::{Edge, Mesh};
use crate::{Error, Result};

pub struct Adjacency {
    /// For each node, the edges that start at it, each with the node at its end.
    leaving: Vec<Vec<(usize, Edge)>>,
}

impl Adjacency {
    /// Counter-clockwise neighbours run along their shared edge in opposite directions, so two
    /// edges in the same direction mean that elements overlap.
    pub fn new(mesh: &Mesh) -> Result<Self> {
        let mut leaving = vec![Vec::new(); mesh.nodes.len()];
        for edge in (0..mesh.elements.len()).flat_map(|element| mesh.edges_of(element)) {
            let [start, end] = mesh.edge_ends(edge);
            leaving[start].push((end, edge));
        }
        for (start, edges) in leaving.iter_mut().enumerate() {
            edges.sort_unstable_by_key(|(end, _)| *end);
            if edges.windows(2).any(|pair| pair[0].0 == pair[1].0) {
                let [x, y] = mesh.nodes[start];
                let cause = format!("the mesh is tangled: elements overlap at ({x:.3}, {y:.3})");
                return Err(Error::input(cause)
                    .with_remedy("check that no two surfaces cover the same ground, and remesh"));
            }
        }
        Ok(Self { leaving })
    }

    /// The edge that runs from one node to another.
    pub fn between(&self, start: usize, end: usize) -> Option<Edge> {
        let edges = &self.leaving[start];
        edges.binary_search_by_key(&end, |(end, _)| *end).ok().map(|found| edges[found].1)
    }

    /// The same edge as the neighbouring element sees it.
    pub fn across(&self, mesh: &Mesh, edge: Edge) -> Option<Edge> {
        let [start, end] = mesh.edge_ends(edge);
        self.between(end, start)
    }

    /// The edges that have no neighbour.
    pub fn free_edges(&self) -> Vec<Edge> {
        let free_from = |start: usize| {
            let edges = self.leaving[start].iter();
            edges.filter(move |(end, _)| self.between(*end, start).is_none()).map(|(_, edge)| *edge)
        };
        (0..self.leaving.len()).flat_map(free_from).collect()
    }
}
