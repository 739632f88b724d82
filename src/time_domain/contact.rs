//! Penalty contact between the soil's nodes and the wall, with no tension and Coulomb's friction.
//!
//! A spring is as stiff as the soil's element beside it is in shear.
//! A dashpot beside each spring stops the chatter. It acts within the same limits, so it can
//! neither pull nor resist sliding.

use super::body::Body;
use super::grid::{Face, Grid, Touch};
use super::nodes::Nodes;
use super::properties::Properties;
use super::wall::{Amplitudes, Influence};

/// The dashpot's force over the spring's, for the same move in one step.
pub const DAMPING: f64 = 0.5;

pub struct Contacts {
    pub springs: Vec<Spring>,
    /// The force on each of the wall's shapes.
    pub on_wall: Amplitudes,
}

/// At one [`Touch`].
#[derive(Debug, Clone)]
pub struct Spring {
    pub slot: usize,
    pub wall: Influence,
    normal: [f64; 2],
    pub stiffness: f64,
    friction: f64,
    adhesion: f64,
    /// The elastic forces. The normal one is negative while there is a gap.
    elastic: [f64; 2],
    /// On the soil, in x and y.
    pub force: [f64; 2],
    /// The sum of that over this interval's steps.
    pub sum: [f64; 2],
}

impl Spring {
    fn new(touch: &Touch, properties: &Properties) -> Self {
        let length = touch.length();
        let (mut stiffness, mut friction, mut adhesion) = (0.0, 0.0, 0.0);
        for share in &touch.shares {
            let soil = &properties.elements[share.element];
            let (tangent, cohesion) = match touch.face {
                Face::Base => (soil.interface.base_friction, soil.interface.base_adhesion),
                Face::Back | Face::Front => (soil.interface.face_friction, 0.0),
            };
            stiffness += soil.elastic.shear_modulus * share.length / share.thickness;
            friction += tangent * share.length / length;
            adhesion += cohesion * share.length;
        }
        let (slot, wall, normal, zero) = (touch.slot, touch.wall, touch.normal, [0.0; 2]);
        Self {
            slot,
            wall,
            normal,
            stiffness,
            friction,
            adhesion,
            elastic: zero,
            force: zero,
            sum: zero,
        }
    }

    /// `parting` is the soil's move less the wall's.
    #[inline(always)]
    fn strain(&mut self, parting: [f64; 2]) {
        let [nx, ny] = self.normal;
        let closing = -self.stiffness * (parting[0] * nx + parting[1] * ny);
        let sliding = -self.stiffness * (parting[1] * nx - parting[0] * ny);
        self.elastic[0] += closing;
        let (mut normal, mut most) = (0.0, 0.0);
        if self.elastic[0] > 0.0 {
            normal = (self.elastic[0] + DAMPING * closing).max(0.0);
            most = self.friction * normal + self.adhesion;
        }
        let within = |force: f64| if force.abs() > most { most.copysign(force) } else { force };
        self.elastic[1] = within(self.elastic[1] + sliding);
        let shear = within(self.elastic[1] + DAMPING * sliding);
        self.force = [normal * nx - shear * ny, normal * ny + shear * nx];
    }
}

impl Contacts {
    pub fn new(grid: &Grid, properties: &Properties) -> Self {
        let springs = grid.touches.iter().map(|touch| Spring::new(touch, properties)).collect();
        Self { springs, on_wall: Amplitudes::default() }
    }

    pub fn restart_sums(&mut self) {
        self.springs.iter_mut().for_each(|spring| spring.sum = [0.0; 2]);
    }

    /// Finds the forces that follow from the last moves.
    #[inline(always)]
    pub fn press(&mut self, nodes: &Nodes, body: &Body) {
        let mut on_wall = Amplitudes::default();
        for spring in &mut self.springs {
            let [x, y] = body.move_at(&spring.wall);
            spring.strain([
                f64::from(nodes.moves[0][spring.slot]) - x,
                f64::from(nodes.moves[1][spring.slot]) - y,
            ]);
            let [x, y] = spring.force;
            spring.sum = [spring.sum[0] + x, spring.sum[1] + y];
            for (sum, influence) in on_wall[..body.count].iter_mut().zip(&spring.wall) {
                *sum -= x * influence[0] + y * influence[1];
            }
        }
        self.on_wall = on_wall;
    }

    #[inline(always)]
    pub fn push(&self, nodes: &mut Nodes) {
        for &Spring { slot, force, .. } in &self.springs {
            nodes.moves[0][slot] += nodes.compliances[slot] * force[0] as f32;
            nodes.moves[1][slot] += nodes.compliances[slot] * force[1] as f32;
        }
    }
}
