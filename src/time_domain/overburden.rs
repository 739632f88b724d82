//! The embedment that a wall gains as its toe sinks and the ground in front heaves.
//!
//! The mesh keeps its first shape, so that ground carries γ max(0, its heave + the toe's sinking)
//! as a load instead. Without it a toe on sand would go on sinking for ever finer meshes.

use super::body::Body;
use super::grid::Grid;
use super::nodes::Nodes;
use super::properties::Properties;
use super::wall::Influence;

#[derive(Debug, Clone, Default)]
pub struct Overburden {
    toe: Influence,
    pub patches: Vec<Patch>,
}

/// The ground that one node stands for.
#[derive(Debug, Clone)]
pub struct Patch {
    pub slot: usize,
    /// Of each metre of depth.
    weight: f64,
    /// Over the toe, since gravity.
    rise: f64,
}

impl Patch {
    /// Upwards.
    #[inline(always)]
    pub fn force(&self) -> f64 {
        -self.weight * self.rise.max(0.0)
    }
}

impl Overburden {
    pub fn new(grid: &Grid, properties: &Properties) -> Self {
        let Some((shapes, outline)) = grid.wall.as_ref().zip(grid.site.wall.as_ref()) else {
            return Self::default();
        };
        let patch = |&(slot, length, element): &(usize, f64, usize)| Patch {
            slot,
            weight: length * properties.elements[element].effective_unit_weight(),
            rise: 0.0,
        };
        Self {
            toe: shapes.at(&[(outline.toe, 1.0)]),
            patches: grid.apron.iter().map(patch).collect(),
        }
    }

    /// Adds the last moves.
    #[inline(always)]
    pub fn follow(&mut self, nodes: &Nodes, body: &Body) {
        let [_, toe] = body.move_at(&self.toe);
        for patch in &mut self.patches {
            patch.rise += f64::from(nodes.moves[1][patch.slot]) - toe;
        }
    }

    #[inline(always)]
    pub fn push(&self, nodes: &mut Nodes) {
        for patch in &self.patches {
            nodes.push(1, patch.slot, patch.force());
        }
    }
}
