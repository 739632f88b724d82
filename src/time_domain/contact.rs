//! Penalty contact between the soil's nodes and the wall, with no tension and Coulomb's friction.
//!
//! A spring is as stiff as the soil's element beside it, in compression and in shear. A dashpot
//! beside each spring stops the chatter. It acts within the same limits, so it can neither pull nor
//! resist sliding.
//!
//! Friction that follows the normal force at once is ill-posed, and flutters at the scale of the
//! mesh. Here it follows with a short lag (Prakash & Clifton 1993; Ranjith & Rice 2001), and still
//! ends as soon as the contact opens.

use super::body::Body;
use super::grid::Grid;
use super::nodes::Nodes;
use super::properties::{Properties, Soil};
use super::soil_cells::Face;
use super::touches::Touch;
use super::wall::{Amplitudes, Influence};

/// The dashpot's force over the spring's, for the same move in one step.
pub const DAMPING: f64 = 0.25;
/// In s, by which friction lags behind the normal force.
const FRICTION_LAG: f64 = 3e-3;

pub struct Contacts {
    pub springs: Vec<Spring>,
    /// The force on each of the wall's shapes.
    pub on_wall: Amplitudes,
    /// The fraction of its way that a lagged force covers in a step.
    lag_rate: f64,
}

/// At one [`Touch`].
#[derive(Debug, Clone, Default)]
pub struct Spring {
    pub slot: usize,
    wall: Influence,
    /// From the wall's centroid.
    arm: [f64; 2],
    normal: [f64; 2],
    normal_stiffness: f64,
    shear_stiffness: f64,
    friction: f64,
    adhesion: f64,
    /// Negative while there is a gap.
    elastic_normal: f64,
    elastic_shear: f64,
    lagged_normal: f64,
    /// On the soil, in x and y.
    pub force: [f64; 2],
    /// The sum of that over this interval's steps.
    pub sum: [f64; 2],
}

impl Spring {
    pub fn new(touch: &Touch, properties: &Properties) -> Self {
        let Touch { slot, wall, arm, normal, .. } = *touch;
        let mut spring = Self { slot, wall, arm, normal, ..Self::default() };
        for share in &touch.shares {
            let Soil { elastic, interface, .. } = properties.elements[share.element];
            let (tangent, adhesion) = match touch.face {
                Face::Base => (interface.base_friction, interface.base_adhesion),
                Face::Back | Face::Front => (interface.face_friction, 0.0),
            };
            let slenderness = share.length / share.thickness;
            spring.shear_stiffness += elastic.shear_modulus * slenderness;
            spring.normal_stiffness +=
                elastic.density * elastic.pressure_wave_velocity().powi(2) * slenderness;
            spring.friction += tangent * share.length / touch.length();
            spring.adhesion += adhesion * share.length;
        }
        spring
    }

    /// Springs in x and in y that are together no softer than this one.
    pub fn diagonal_bound(&self) -> [f64; 2] {
        let [x, y] = self.normal.map(f64::abs);
        let extra = (self.normal_stiffness - self.shear_stiffness) * (x + y);
        [self.shear_stiffness + extra * x, self.shear_stiffness + extra * y]
    }

    /// The soil's move less the wall's.
    #[inline(always)]
    pub fn parting(&self, nodes: &Nodes, body: &Body, shortening: f64) -> [f64; 2] {
        let [x, y] = body.move_at(&self.wall);
        [
            f64::from(nodes.moves[0][self.slot]) - x + shortening * self.arm[0],
            f64::from(nodes.moves[1][self.slot]) - y + shortening * self.arm[1],
        ]
    }

    #[inline(always)]
    fn strain(&mut self, parting: [f64; 2], lag_rate: f64) {
        let [nx, ny] = self.normal;
        let closing = -self.normal_stiffness * (parting[0] * nx + parting[1] * ny);
        let sliding = -self.shear_stiffness * (parting[1] * nx - parting[0] * ny);
        self.elastic_normal += closing;
        let is_closed = self.elastic_normal > 0.0;
        let normal =
            if is_closed { (self.elastic_normal + DAMPING * closing).max(0.0) } else { 0.0 };
        self.lagged_normal += lag_rate * (normal - self.lagged_normal);
        let most = if is_closed { self.friction * self.lagged_normal + self.adhesion } else { 0.0 };
        let within = |force: f64| if force.abs() > most { most.copysign(force) } else { force };
        self.elastic_shear = within(self.elastic_shear + sliding);
        let shear = within(self.elastic_shear + DAMPING * sliding);
        self.force = [normal * nx - shear * ny, normal * ny + shear * nx];
    }
}

impl Contacts {
    pub fn new(grid: &Grid, properties: &Properties, dt: f64) -> Self {
        Self {
            springs: grid.touches.iter().map(|touch| Spring::new(touch, properties)).collect(),
            on_wall: Amplitudes::default(),
            lag_rate: -(-dt / FRICTION_LAG).exp_m1(),
        }
    }

    pub fn restart_sums(&mut self) {
        self.springs.iter_mut().for_each(|spring| spring.sum = [0.0; 2]);
    }

    /// Finds the forces that follow from the last moves.
    #[inline(always)]
    pub fn press(&mut self, nodes: &Nodes, body: &Body) {
        let (mut on_wall, mut along_arms) = (Amplitudes::default(), 0.0);
        let shortening = body.shortening();
        for spring in &mut self.springs {
            spring.strain(spring.parting(nodes, body, shortening), self.lag_rate);
            let [x, y] = spring.force;
            spring.sum = [spring.sum[0] + x, spring.sum[1] + y];
            along_arms += x * spring.arm[0] + y * spring.arm[1];
            for (sum, influence) in on_wall[..body.count].iter_mut().zip(&spring.wall) {
                *sum -= x * influence[0] + y * influence[1];
            }
        }
        // A force along its arm has no moment until the wall has tilted.
        let moment = body.tilt() * along_arms;
        for (sum, rotation) in on_wall.iter_mut().zip(body.rotations) {
            *sum += moment * rotation;
        }
        self.on_wall = on_wall;
    }

    #[inline(always)]
    pub fn push(&self, nodes: &mut Nodes) {
        for &Spring { slot, force, .. } in &self.springs {
            nodes.push(0, slot, force[0]);
            nodes.push(1, slot, force[1]);
        }
    }
}
