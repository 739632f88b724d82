//! All that follows from the mesh and its boundaries, and the assembly of a system from it.

use std::sync::Arc;

use num_complex::Complex64;
use rayon::prelude::*;

use super::boundary::BoundaryTerms;
use super::element::ElementMatrices;
use super::numbering::Numbering;
use super::response::ResponseTerms;
use super::{
    Attachment, Base, Boundaries, Damping, Entry, Kind, Probe, Sides, SparseOperator, System, Term,
    Weights, boundary, response,
};
use crate::site::mesh::{Edge, Element, Mesh, Site};
use crate::{Error, Result};

pub struct Discretisation {
    pub site: Site,
    pub boundaries: Boundaries,
    pub numbering: Numbering,
    pub elements: Vec<ElementMatrices>,
    pub boundary: BoundaryTerms,
    pub responses: ResponseTerms,
    /// The inertia of every node under a unit input acceleration.
    pub load: Vec<Entry>,
    /// For each element, where the block of each pair of its free nodes is stored.
    slots: Vec<Vec<u32>>,
}

impl Discretisation {
    pub fn new(site: Site, boundaries: Boundaries, probes: &[Probe]) -> Result<Self> {
        let mesh = &site.mesh;
        let mut held = vec![false; mesh.nodes.len()];
        if boundaries.base == Base::Rigid {
            nodes_of(mesh, &site.base).into_iter().for_each(|node| held[node] = true);
        }
        let (numbering, elements) = rayon::join(|| Numbering::new(mesh, &held), || integrate(mesh));
        let (numbering, elements) = (numbering?, elements?);

        let slots_of = |element: &Element| {
            let ranks = || element.nodes.iter().filter_map(|&node| numbering.rank(node));
            let numbering = &numbering;
            ranks()
                .flat_map(|row| ranks().map(move |column| numbering.slot(row, column) as u32))
                .collect()
        };
        let (slots, responses) = rayon::join(
            || mesh.elements.iter().map(slots_of).collect(),
            || response::Builder::build(&site, &numbering, &elements, probes),
        );
        let boundary = boundary::Builder::build(&site, &boundaries, &numbering);

        let mut load = Vec::new();
        for (index, (element, matrices)) in mesh.elements.iter().zip(&elements).enumerate() {
            for (local, &node) in element.nodes.iter().enumerate() {
                if let Some(dof) = numbering.dof(node, 0) {
                    let inertia = -matrices.tributary_area(local);
                    load.push(Entry::new(dof, 0, index, Kind::Mass, inertia));
                }
            }
        }
        let responses = responses?;
        Ok(Self { site, boundaries, numbering, elements, boundary, responses, load, slots })
    }

    pub fn height(&self) -> f64 {
        let levels = || self.site.mesh.nodes.iter().map(|[_, y]| *y);
        levels().fold(f64::NEG_INFINITY, f64::max) - levels().fold(f64::INFINITY, f64::min)
    }

    /// The degrees of freedom that are free to move.
    pub fn degrees_of_freedom(&self) -> usize {
        let on_rollers = match self.boundaries.sides {
            Sides::Roller => {
                self.dofs_on(&[&self.site.left[..], &self.site.right].concat()).len() / 2
            }
            Sides::Viscoelastic | Sides::Free => 0,
        };
        self.numbering.dof_count() - on_rollers
    }

    /// Those of the base and, unless the sides are free, their vertical ones; in rising order.
    /// Level ground beyond a viscoelastic side moves only sideways, as on rollers.
    pub fn held_in_free_vibration(&self) -> Vec<usize> {
        let mut held = self.dofs_on(&self.site.base);
        let has_level_ground_beyond = match self.boundaries.sides {
            Sides::Viscoelastic | Sides::Roller => true,
            Sides::Free => false,
        };
        if has_level_ground_beyond {
            let sides = self.dofs_on(&[&self.site.left[..], &self.site.right].concat());
            held.extend(sides.into_iter().filter(|dof| dof % 2 == 1));
        }
        held.sort_unstable();
        held
    }

    /// The degrees of freedom of the nodes of some edges, in rising order.
    fn dofs_on(&self, edges: &[Edge]) -> Vec<usize> {
        let ranks =
            nodes_of(&self.site.mesh, edges).into_iter().filter_map(|n| self.numbering.rank(n));
        let mut dofs: Vec<_> = ranks.flat_map(|rank| [2 * rank, 2 * rank + 1]).collect();
        dofs.sort_unstable();
        dofs.dedup();
        dofs
    }

    /// `weights` holds one material for each element.
    pub fn assemble(&self, weights: &Weights) -> System<SparseOperator> {
        let free_field = &self.boundary.free_field;
        let row_count = self.responses.row_count();
        let by_level =
            self.boundary.coupling.iter().map(|&e| Entry { row: e.column, column: e.row, ..e });
        let (operator, (coupling, outputs, load)) = rayon::join(
            || self.operator(weights),
            || {
                (
                    Attachment::assemble(by_level, free_field.level_count, weights),
                    Attachment::assemble(
                        self.responses.entries.iter().copied(),
                        row_count,
                        weights,
                    ),
                    weights.inertia(&self.load, self.numbering.dof_count()),
                )
            },
        );
        let feedthrough = weights.inertia(&self.responses.feedthrough, row_count);
        let translation = (self.boundaries.base != Base::Rigid)
            .then(|| [Complex64::ONE, Complex64::ZERO].repeat(load.len() / 2));
        let free_field = free_field.assemble(weights);
        System { operator, load, free_field, coupling, outputs, feedthrough, translation }
    }

    /// The elements alone, without the boundaries' springs and dashpots.
    pub fn continuum(&self, weights: &Weights) -> SparseOperator {
        let blocks = self.numbering.graph.nnz();
        let viscous = matches!(weights.damping, Damping::Rayleigh { .. });
        let mut operator = SparseOperator {
            graph: Arc::clone(&self.numbering.graph),
            elimination: Arc::clone(&self.numbering.elimination),
            stiffness: vec![[Complex64::ZERO; 4]; blocks],
            mass: vec![0.0; blocks],
            viscosity: vec![[0.0; 4]; if viscous { blocks } else { 0 }],
            dashpots: Vec::new(),
        };
        for element in 0..self.elements.len() {
            self.add_element(element, weights, &mut operator);
        }
        operator
    }

    pub fn operator(&self, weights: &Weights) -> SparseOperator {
        let mut operator = self.continuum(weights);
        for &Entry { row, term, value, .. } in &self.boundary.supports {
            let coefficient = weights.of(term);
            let slot = self.numbering.slot(row / 2, row / 2);
            operator.stiffness[slot][3 * (row % 2)] += value * coefficient.stiffness;
            if coefficient.damping != Complex64::ZERO {
                operator.dashpots.push((row, value * coefficient.damping));
            }
        }
        operator
    }

    fn add_element(&self, element: usize, weights: &Weights, operator: &mut SparseOperator) {
        let [area, shear, mass] =
            Kind::CONTINUUM.map(|kind| weights.of(Term { owner: element, kind }));
        let nodes = &self.site.mesh.elements[element].nodes;
        let free = || (0..nodes.len()).filter(|&local| self.numbering.rank(nodes[local]).is_some());
        let mut slots = self.slots[element].iter();
        for i in free() {
            let row = self.elements[element].row(i);
            for (j, &slot) in free().zip(&mut slots) {
                let [a, s, m] = Kind::CONTINUUM.map(|kind| row[j].block(kind));
                let slot = slot as usize;
                for (k, sum) in operator.stiffness[slot].iter_mut().enumerate() {
                    *sum += a[k] * area.stiffness + s[k] * shear.stiffness;
                }
                operator.mass[slot] += row[j].mass * mass.mass.re;
                for (k, sum) in operator.viscosity.get_mut(slot).into_iter().flatten().enumerate() {
                    *sum +=
                        a[k] * area.damping.re + s[k] * shear.damping.re + m[k] * mass.damping.re;
                }
            }
        }
    }
}

fn nodes_of(mesh: &Mesh, edges: &[Edge]) -> Vec<usize> {
    edges.iter().flat_map(|&edge| mesh.edge_nodes(edge)).collect()
}

fn integrate(mesh: &Mesh) -> Result<Vec<ElementMatrices>> {
    let matrices = |(index, element): (usize, &Element)| {
        let points: Vec<_> = element.nodes.iter().map(|&node| mesh.nodes[node]).collect();
        ElementMatrices::new(element.kind, &points).ok_or_else(|| {
            let [x, y] = mesh.centre(index);
            Error::input(format!("the element at ({x:.3}, {y:.3}) is tangled or has no area"))
                .with_remedy("remesh that part of the model")
        })
    };
    mesh.elements.par_iter().enumerate().map(matrices).collect()
}
