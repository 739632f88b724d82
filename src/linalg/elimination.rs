//! The order in which degrees of freedom are eliminated, as a tree of dense fronts (Duff & Reid
//! 1983).

use faer::Side;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use nalgebra_sparse::pattern::SparsityPattern;

use super::front::Front;
use crate::{Error, Result};

/// Fronts of up to so many nodes merge if that stores no more than this fraction of zeros.
/// Solves are bound by memory, so this is stricter than faer's default.
const MERGING: [(usize, f64); 3] = [(4, 1.0), (16, 0.2), (usize::MAX, 0.05)];

/// Depends on the pattern alone, so that one serves every frequency and every sample.
#[derive(Debug)]
pub struct Elimination {
    pub(super) fronts: Vec<Front>,
    /// Front by front, in rising order.
    borders: Vec<u32>,
    pub(super) size: usize,
}

impl Elimination {
    pub fn dense(size: usize) -> Self {
        let front = Front { pivots: 0..size, border: 0..0, children: vec![] };
        Self { fronts: vec![front], borders: vec![], size }
    }

    #[inline(always)]
    pub(super) fn border(&self, front: &Front) -> &[u32] {
        &self.borders[front.border.clone()]
    }

    /// Orders the nodes of a symmetric graph by approximate minimum degree and gives the rank of
    /// each. The node of rank r holds degrees of freedom 2r and 2r + 1.
    pub fn of_plane_graph(graph: &SparsityPattern) -> Result<(Self, Vec<usize>)> {
        let nodes = graph.major_dim();
        let (offsets, indices) = (graph.major_offsets(), graph.minor_indices());
        let pattern = SymbolicSparseColMatRef::new_checked(nodes, nodes, offsets, None, indices);
        let parameters = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            supernodal_params: SymbolicSupernodalParams { relax: Some(&MERGING) },
            ..Default::default()
        };
        let symbolic =
            factorize_symbolic_cholesky(pattern, Side::Upper, SymmetricOrdering::Amd, parameters)
                .map_err(|cause| {
                Error::other(format!("cannot order the degrees of freedom: {cause}"))
            })?;
        let (SymbolicCholeskyRaw::Supernodal(tree), Some(order)) =
            (symbolic.raw(), symbolic.perm())
        else {
            return Ok((Self::dense(2 * nodes), (0..nodes).collect()));
        };

        let starts = tree.supernode_begin();
        let mut borders = Vec::new();
        let mut fronts: Vec<Front> = (0..tree.n_supernodes())
            .map(|index| {
                let (first, coupled) = (borders.len(), tree.supernode(index).pattern().iter());
                borders.extend(coupled.flat_map(|&rank| [2 * rank as u32, 2 * rank as u32 + 1]));
                borders[first..].sort_unstable();
                let pivots = 2 * starts[index]..2 * tree.supernode_end()[index];
                Front { pivots, border: first..borders.len(), children: vec![] }
            })
            .collect();
        for child in 0..fronts.len() {
            if let Some(&next) = borders[fronts[child].border.clone()].first() {
                let parent = starts.partition_point(|start| 2 * start <= next as usize) - 1;
                fronts[parent].children.push(child);
            }
        }
        Ok((Self { fronts, borders, size: 2 * nodes }, order.arrays().1.to_vec()))
    }
}
