//! The model's base: held, or on the dashpots of a half-space (Lysmer & Kuhlemeyer 1969).
//!
//! Motion is relative to the outcrop's, so dashpots on it also bring in the rising wave (Joyner &
//! Chen 1975). The reactions to gravity stay as they were, and vertical springs of G/R carry what
//! the wall later shifts of its weight. Both are centred in time, and so cannot shorten the step.

use super::grid::Grid;
use super::nodes::{Masses, Nodes};
use super::properties::Properties;

pub struct Base {
    /// Those that stand on the base.
    slots: Vec<usize>,
    supports: Vec<Support>,
    is_held: bool,
}

/// One footing on the half-space. Each pair is for x and y.
#[derive(Debug, Clone, Default)]
struct Support {
    slots: Vec<usize>,
    /// c dt/2m.
    drag: [f64; 2],
    /// k dt²/m.
    spring: [f64; 2],
    /// The move that the reaction to gravity takes away.
    reaction: [f64; 2],
    last_move: [f64; 2],
    displacement: [f64; 2],
}

impl Base {
    pub fn new(grid: &Grid, properties: &Properties, masses: &Masses, dt: f64) -> Self {
        let supports = grid.footings.iter().filter(|_| !grid.is_base_rigid).map(|footing| {
            let inertias = masses
                .inertias
                .each_ref()
                .map(|inertias| footing.slots.iter().map(|&slot| inertias[slot]).sum::<f64>());
            let mut support = Support { slots: footing.slots.clone(), ..Support::default() };
            for &(element, length) in &footing.shares {
                let rock = properties.half_space.unwrap_or(properties.elements[element].elastic);
                let velocities = [rock.shear_wave_velocity(), rock.pressure_wave_velocity()];
                for (axis, drag) in support.drag.iter_mut().enumerate() {
                    *drag += rock.density * velocities[axis] * length * dt / (2.0 * inertias[axis]);
                }
                let stiffness =
                    footing.distance.map_or(0.0, |distance| rock.shear_modulus / distance);
                support.spring[1] += stiffness * length * dt * dt / inertias[1];
            }
            support
        });
        let slots = grid.footings.iter().flat_map(|footing| footing.slots.clone()).collect();
        Self { slots, supports: supports.collect(), is_held: true }
    }

    /// Ends the stage of gravity. A rigid base stays held.
    pub fn release(&mut self) {
        self.is_held = self.supports.is_empty();
    }

    #[inline(always)]
    pub fn restrain(&mut self, nodes: &mut Nodes) {
        for (axis, moves) in nodes.moves.iter_mut().enumerate() {
            if self.is_held {
                for support in &mut self.supports {
                    support.reaction[axis] = moves[support.slots[0]].into();
                }
                self.slots.iter().for_each(|&slot| moves[slot] = 0.0);
                continue;
            }
            for support in &mut self.supports {
                let (drag, spring, last) =
                    (support.drag[axis], support.spring[axis], support.last_move[axis]);
                support.displacement[axis] += last;
                let free = f64::from(moves[support.slots[0]]) - support.reaction[axis];
                let pulled =
                    free - spring * support.displacement[axis] - (drag - spring / 4.0) * last;
                let next = (pulled / (1.0 + drag + spring / 4.0)) as f32;
                support.last_move[axis] = next.into();
                support.slots.iter().for_each(|&slot| moves[slot] = next);
            }
        }
    }
}
