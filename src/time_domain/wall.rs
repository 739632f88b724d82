//! The wall as a rigid body with its lowest modes of bending. Elements of concrete would cut the
//! time step sixfold, and add nothing but modes far above any earthquake.
//!
//! The three rigid motions and the modes on a fixed underside (Craig & Bampton 1968) are combined
//! into shapes that are orthogonal in mass and in stiffness.

use std::collections::HashMap;

use nalgebra::{DMatrix, DVector, SymmetricEigen};

use crate::fem::{Base, Boundaries, Damping, Discretisation, Extras, Sides, Weights};
use crate::frequency_domain::solver::natural_modes;
use crate::site::material::Elastic;
use crate::site::mesh::polygon::distance;
use crate::site::mesh::{Edge, Element, Mesh, Point, Site, WallOutline};
use crate::{Error, Result};

const RIGID: usize = 3;
const MAX_BENDING: usize = 4;
pub const MAX_SHAPES: usize = RIGID + MAX_BENDING;

/// The displacement of one point in each shape.
pub type Influence = [[f64; 2]; MAX_SHAPES];
/// One number for each shape.
pub type Amplitudes = [f64; MAX_SHAPES];

/// Each has the wall's density as its mass.
#[derive(Debug, Clone)]
pub struct WallShapes {
    pub count: usize,
    /// One of the wall's elements, whose material is the wall's.
    pub element: usize,
    /// ω² over G/ρ.
    stiffnesses: Amplitudes,
    /// ∫ φ dA, which an even acceleration works on.
    pub participations: Influence,
    pub centroid: Point,
    /// The mean rotation in each shape, counter-clockwise.
    pub rotations: Amplitudes,
    /// By the site's node.
    at_nodes: HashMap<usize, Influence>,
}

impl WallShapes {
    /// Modes of bending are kept up to `max_omega`.
    pub fn new(
        site: &Site,
        outline: &WallOutline,
        material: Elastic,
        max_omega: f64,
    ) -> Result<Self> {
        let (body, nodes) = alone(site, outline);
        let boundaries = Boundaries {
            base: Base::Rigid,
            sides: Sides::Free,
            normal_spring: 0.0,
            tangential_spring: 0.0,
            spring_distance: None,
        };
        let model = Discretisation::new(body.with_order(2), boundaries, Extras::default())?;
        let (mesh, materials) = (&model.site.mesh, vec![material; model.elements.len()]);
        let weights = Weights {
            materials: &materials,
            half_space: None,
            added_masses: &[],
            damping: Damping::Hysteretic,
        };
        let mut modes = natural_modes(&model, &weights, MAX_BENDING)?;
        modes.retain(|mode| mode.omega <= max_omega);

        let count = RIGID + modes.len();
        let raw = DMatrix::from_fn(2 * mesh.nodes.len(), count, |row, shape| {
            let (axis, [x, y]) = (row % 2, mesh.nodes[row / 2]);
            match shape {
                0 | 1 => f64::from(axis == shape),
                2 => [-y, x][axis],
                _ => model
                    .numbering
                    .dof(row / 2, axis)
                    .map_or(0.0, |dof| modes[shape - RIGID].shape[dof]),
            }
        });
        let mut areas = vec![0.0; mesh.nodes.len()];
        for (element, matrices) in mesh.elements.iter().zip(&model.elements) {
            element
                .nodes
                .iter()
                .enumerate()
                .for_each(|(local, &node)| areas[node] += matrices.tributary_area(local));
        }
        let weighted =
            DMatrix::from_fn(raw.nrows(), count, |row, shape| areas[row / 2] * raw[(row, shape)]);
        let mass = raw.transpose() * &weighted;
        let per_modulus = material.density / material.shear_modulus;
        let stiffness =
            DMatrix::from_fn(count, count, |row, column| match row.checked_sub(RIGID) {
                Some(mode) if row == column => {
                    modes[mode].omega.powi(2) * per_modulus * mass[(row, row)]
                }
                _ => 0.0,
            });
        let unit = mass.cholesky().and_then(|factor| factor.l().try_inverse());
        let unit =
            unit.ok_or_else(|| Error::input("the wall has no mass to speak of").at_key("wall"))?;
        let eigen = SymmetricEigen::new(&unit * stiffness * unit.transpose());
        let combinations = unit.transpose() * eigen.eigenvectors;
        let (shapes, weighted) = (raw * &combinations, weighted * combinations);

        let weighted_nodes = || mesh.nodes.iter().zip(&areas);
        let centroid = [0, 1].map(|axis| {
            let moment: f64 = weighted_nodes().map(|(point, area)| area * point[axis]).sum();
            moment / areas.iter().sum::<f64>()
        });
        let polar_moment: f64 =
            weighted_nodes().map(|(&point, area)| area * distance(point, centroid).powi(2)).sum();
        let turning = DVector::from_fn(weighted.nrows(), |row, _| {
            let [x, y] = mesh.nodes[row / 2];
            [centroid[1] - y, x - centroid[0]][row % 2] / polar_moment
        });
        let rotations = weighted.transpose() * turning;

        let each = |value: &dyn Fn(usize, usize) -> f64| -> Influence {
            std::array::from_fn(|shape| {
                [0, 1].map(|axis| if shape < count { value(shape, axis) } else { 0.0 })
            })
        };
        let at_node = |(own, node): (usize, usize)| {
            (node, each(&|shape, axis| shapes[(2 * own + axis, shape)]))
        };
        Ok(Self {
            count,
            element: outline.base[0].element,
            stiffnesses: std::array::from_fn(|shape| {
                eigen.eigenvalues.get(shape).map_or(0.0, |value| value.max(0.0))
            }),
            participations: each(&|shape, axis| {
                weighted.column(shape).iter().skip(axis).step_by(2).sum()
            }),
            centroid,
            rotations: std::array::from_fn(|shape| rotations.get(shape).map_or(0.0, |turn| *turn)),
            at_nodes: nodes.into_iter().enumerate().map(at_node).collect(),
        })
    }

    pub fn omegas(&self, material: &Elastic) -> Amplitudes {
        self.stiffnesses.map(|stiffness| stiffness.sqrt() * material.shear_wave_velocity())
    }

    pub fn bending_modes(&self) -> usize {
        self.count - RIGID
    }

    /// At a point that is given as weights on the wall's nodes.
    pub fn at(&self, stencil: &[(usize, f64)]) -> Influence {
        let sum = |shape: usize, axis: usize| {
            stencil.iter().map(|(node, weight)| weight * self.at_nodes[node][shape][axis]).sum()
        };
        std::array::from_fn(|shape| [sum(shape, 0), sum(shape, 1)])
    }
}

/// The wall as a site of its own, standing on its underside, with the number that each of its nodes
/// has in the whole site.
fn alone(site: &Site, outline: &WallOutline) -> (Site, Vec<usize>) {
    let (mut nodes, mut numbers, mut places) = (Vec::new(), HashMap::new(), HashMap::new());
    let mut elements = Vec::new();
    for (index, element) in
        site.mesh.elements.iter().enumerate().filter(|(_, of)| of.region == outline.region)
    {
        let mut own = |&node: &usize| {
            *numbers.entry(node).or_insert_with(|| {
                nodes.push(node);
                nodes.len() - 1
            })
        };
        places.insert(index, elements.len());
        elements.push(Element {
            kind: element.kind,
            nodes: element.nodes.iter().map(&mut own).collect(),
            region: 0,
        });
    }
    let base =
        outline.base.iter().map(|edge| Edge { element: places[&edge.element], ..*edge }).collect();
    let points = nodes.iter().map(|&node| site.mesh.nodes[node]).collect();
    let mesh = Mesh { nodes: points, elements, regions: vec![String::new()] };
    (Site { mesh, base, left: Vec::new(), right: Vec::new(), wall: None }, nodes)
}
