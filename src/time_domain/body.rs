//! The motion of the wall, as the amplitudes of its shapes.

use super::grid::Grid;
use super::properties::Properties;
use super::wall::{Amplitudes, Influence};

/// A flat site's has no shapes.
#[derive(Debug, Clone, Default)]
pub struct Body {
    pub count: usize,
    pub moves: Amplitudes,
    /// The sum of the moves that have been made in this interval.
    pub travel: Amplitudes,
    pub amplitudes: Amplitudes,
    /// The density, which is the mass of every shape.
    pub mass: f64,
    pub participations: Influence,
    /// ω dt.
    pub turns: Amplitudes,
    pub damping_ratio: f64,
    /// dt²/m.
    compliance: f64,
}

impl Body {
    pub fn new(grid: &Grid, properties: &Properties, dt: f64) -> Self {
        let Some(shapes) = &grid.wall else { return Self::default() };
        let material = properties.elements[shapes.element].elastic;
        Self {
            count: shapes.count,
            mass: material.density,
            participations: shapes.participations,
            turns: shapes.omegas(&material).map(|omega| omega * dt),
            damping_ratio: material.damping_ratio,
            compliance: dt * dt / material.density,
            ..Self::default()
        }
    }

    /// Of a point in this step.
    #[inline(always)]
    pub fn move_at(&self, influence: &Influence) -> [f64; 2] {
        let mut sum = [0.0; 2];
        for (&amplitude, [x, y]) in self.moves[..self.count].iter().zip(influence) {
            sum = [amplitude.mul_add(*x, sum[0]), amplitude.mul_add(*y, sum[1])];
        }
        sum
    }

    /// `fall` is what a free mass adds to its move, and `forces` act on the shapes.
    #[inline(always)]
    pub fn accelerate(&mut self, fall: [f64; 2], keep: f64, forces: &Amplitudes) {
        for (shape, force) in forces[..self.count].iter().enumerate() {
            let (last, turn, [x, y]) =
                (self.moves[shape], self.turns[shape], self.participations[shape]);
            self.travel[shape] += last;
            self.amplitudes[shape] += last;
            let change = x * fall[0] + y * fall[1] + self.compliance * force
                - turn * turn * self.amplitudes[shape];
            let drag = self.damping_ratio * turn;
            self.moves[shape] = ((keep - drag) * last + change) / (1.0 + drag);
        }
    }
}
