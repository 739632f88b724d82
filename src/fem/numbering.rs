//! Numbers the degrees of freedom in the order of their elimination, and finds which are coupled.

use std::sync::Arc;

use nalgebra_sparse::pattern::SparsityPattern;

use crate::linalg::Elimination;
use crate::{Error, Result};

#[derive(Debug)]
pub struct Numbering {
    /// The node of rank r holds degrees of freedom 2r (horizontal) and 2r + 1. A held node has no
    /// rank.
    ranks: Vec<Option<usize>>,
    /// Which ranks share an element.
    pub graph: Arc<SparsityPattern>,
    pub elimination: Arc<Elimination>,
}

impl Numbering {
    /// `cells` holds the nodes of each element.
    pub fn new(cells: &[&[usize]], held: &[bool]) -> Result<Self> {
        let mut counter = 0..;
        let unordered: Vec<_> =
            held.iter().map(|&held| if held { None } else { counter.next() }).collect();
        let graph = graph(cells, &unordered)?;
        let (elimination, order) = Elimination::of_plane_graph(&graph)?;
        let ranks: Vec<_> = unordered.iter().map(|index| index.map(|index| order[index])).collect();
        let graph = Arc::new(self::graph(cells, &ranks)?);
        Ok(Self { ranks, graph, elimination: Arc::new(elimination) })
    }

    pub fn dof_count(&self) -> usize {
        2 * self.graph.major_dim()
    }

    #[inline]
    pub fn rank(&self, node: usize) -> Option<usize> {
        self.ranks[node]
    }

    #[inline]
    pub fn dof(&self, node: usize, axis: usize) -> Option<usize> {
        self.ranks[node].map(|rank| 2 * rank + axis)
    }

    /// Where the block that couples two ranks of one element is stored.
    pub fn slot(&self, row: usize, column: usize) -> usize {
        self.graph.major_offsets()[row]
            + self.graph.lane(row).partition_point(|&rank| rank < column)
    }
}

fn graph(cells: &[&[usize]], ranks: &[Option<usize>]) -> Result<SparsityPattern> {
    let count = ranks.iter().flatten().count();
    let ranks_of = |element: usize| cells[element].iter().filter_map(|&n| ranks[n]);
    let mut incidence: Vec<(usize, usize)> = (0..cells.len())
        .flat_map(|element| ranks_of(element).map(move |rank| (rank, element)))
        .collect();
    incidence.sort_unstable();

    let (mut offsets, mut indices, mut lane) = (vec![0], Vec::new(), Vec::new());
    for around_node in incidence.chunk_by(|a, b| a.0 == b.0) {
        lane.extend(around_node.iter().flat_map(|&(_, element)| ranks_of(element)));
        lane.sort_unstable();
        lane.dedup();
        indices.append(&mut lane);
        offsets.push(indices.len());
    }
    SparsityPattern::try_from_offsets_and_indices(count, count, offsets, indices)
        .map_err(|_| Error::input("the mesh has a node that belongs to no element"))
}
