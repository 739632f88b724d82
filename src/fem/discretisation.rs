//! All that follows from the mesh and its boundaries, and the assembly of a system from it.

use std::sync::Arc;

use num_complex::Complex64;
use rayon::prelude::*;

use super::boundary::BoundaryTerms;
use super::element::ElementMatrices;
use super::layers::{Block, Layers, TURN};
use super::numbering::Numbering;
use super::response::ResponseTerms;
use super::{
    Attachment, Base, Boundaries, Damping, Entry, Extras, Kind, Sides, SparseOperator, System,
    Term, Weights, added_mass, boundary, response,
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
    layers: Layers,
    pub layer_blocks: Vec<Block>,
    /// Those on the mesh itself.
    pub added_masses: Vec<Entry>,
    /// For each element, where the block of each pair of its free nodes is stored.
    slots: Vec<Vec<u32>>,
}

impl Discretisation {
    pub fn new(site: Site, boundaries: Boundaries, extras: Extras) -> Result<Self> {
        let mesh = &site.mesh;
        let mut held = vec![false; mesh.nodes.len()];
        if boundaries.base == Base::Rigid {
            nodes_of(mesh, &site.base).into_iter().for_each(|node| held[node] = true);
        }
        let layers = if boundaries.sides == Sides::Unbounded {
            Layers::new(&site)
        } else {
            Layers::default()
        };
        held.extend(layers.sources.iter().map(|&node| held[node]).collect::<Vec<_>>());
        let beyond = layers.cells(&site);
        let cells = mesh.elements.iter().map(|element| &element.nodes).chain(&beyond);
        let cells: Vec<&[usize]> = cells.map(Vec::as_slice).collect();
        let (numbering, elements) =
            rayon::join(|| Numbering::new(&cells, &held), || integrate(mesh));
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
            || response::Builder::build(&site, &numbering, &elements, extras),
        );
        let responses: ResponseTerms = responses?;
        let mut boundary =
            boundary::Builder::build(&site, &boundaries, (&numbering, &layers), responses.relative);
        boundary.front.readings.is_input_at_surface = extras.is_input_at_surface;

        let (mut load, mut added_masses) = (layers.load(&site, &numbering), Vec::new());
        if extras.has_surcharge {
            let beyond = added_mass::of_surcharge_beyond(&site, &layers, &numbering);
            load.extend(added_mass::load(&beyond));
            boundary.supports.extend(beyond);
            added_masses.extend(added_mass::of_surcharge(&site, &numbering));
        }
        if extras.has_water {
            added_masses.extend(added_mass::of_water(&site, &numbering));
        }
        load.extend(added_mass::load(&added_masses));
        for (index, (element, matrices)) in mesh.elements.iter().zip(&elements).enumerate() {
            for (local, &node) in element.nodes.iter().enumerate() {
                if let Some(dof) = numbering.dof(node, 0) {
                    let inertia = -matrices.tributary_area(local);
                    load.push(Entry::new(dof, 0, index, Kind::Mass, inertia));
                }
            }
        }
        let layer_blocks = layers.blocks(&site, &numbering, TURN);
        Ok(Self {
            site,
            boundaries,
            numbering,
            elements,
            boundary,
            responses,
            load,
            layers,
            layer_blocks,
            added_masses,
            slots,
        })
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
            Sides::Unbounded | Sides::Viscoelastic | Sides::Free => 0,
        };
        self.numbering.dof_count() - on_rollers
    }

    /// Those of the base and the layers and, unless the sides are free, their vertical ones; in
    /// rising order. Level ground beyond a viscoelastic side moves only sideways, as on rollers.
    pub fn held_in_free_vibration(&self) -> Vec<usize> {
        let mut held = self.dofs_on(&self.site.base);
        let has_level_ground_beyond = match self.boundaries.sides {
            Sides::Unbounded | Sides::Viscoelastic | Sides::Roller => true,
            Sides::Free => false,
        };
        if has_level_ground_beyond {
            let sides = self.dofs_on(&[&self.site.left[..], &self.site.right].concat());
            held.extend(sides.into_iter().filter(|dof| dof % 2 == 1));
        }
        let beyond = (self.site.mesh.nodes.len()..).take(self.layers.sources.len());
        held.extend(
            beyond.flat_map(|node| [0, 1].map(|axis| self.numbering.dof(node, axis))).flatten(),
        );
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
        System {
            operator,
            load,
            free_field,
            front: self.boundary.front.assemble(weights),
            coupling,
            outputs,
            feedthrough,
            translation,
        }
    }

    /// The mesh and the masses on it, without the boundaries.
    pub fn continuum(&self, weights: &Weights) -> SparseOperator {
        let blocks = self.numbering.graph.nnz();
        let viscous = matches!(weights.damping, Damping::Rayleigh { .. });
        let mut operator = SparseOperator {
            graph: Arc::clone(&self.numbering.graph),
            elimination: Arc::clone(&self.numbering.elimination),
            stiffness: vec![[Complex64::ZERO; 4]; blocks],
            mass: vec![Complex64::ZERO; blocks],
            viscosity: vec![[Complex64::ZERO; 4]; if viscous { blocks } else { 0 }],
            dashpots: Vec::new(),
            added_masses: Vec::new(),
        };
        for element in 0..self.elements.len() {
            self.add_element(element, weights, &mut operator);
        }
        self.add_entries(&self.added_masses, weights, &mut operator);
        operator
    }

    pub fn operator(&self, weights: &Weights) -> SparseOperator {
        self.with_boundaries(&self.layer_blocks, weights)
    }

    /// One whose real parts are positive definite: it has layers of real width, and no damping.
    pub fn metric(&self, weights: &Weights) -> SparseOperator {
        self.with_boundaries(
            &self.layers.blocks(&self.site, &self.numbering, 0.0),
            &weights.undamped(),
        )
    }

    fn with_boundaries(&self, layers: &[Block], weights: &Weights) -> SparseOperator {
        let mut operator = self.continuum(weights);
        self.add_entries(&self.boundary.supports, weights, &mut operator);
        for blocks in layers.chunk_by(|a, b| a.owner == b.owner) {
            let [area, shear, mass] =
                Kind::CONTINUUM.map(|kind| weights.of(Term::new(blocks[0].owner, kind)));
            for block in blocks {
                let slot = self.numbering.slot(block.ranks[0], block.ranks[1]);
                for (k, sum) in operator.stiffness[slot].iter_mut().enumerate() {
                    *sum += block.area[k] * area.stiffness + block.shear[k] * shear.stiffness;
                }
                operator.mass[slot] += block.mass * mass.mass;
                for (k, sum) in operator.viscosity.get_mut(slot).into_iter().flatten().enumerate() {
                    let inertia = if k % 3 == 0 { block.mass } else { Complex64::ZERO };
                    *sum += block.area[k] * area.damping
                        + block.shear[k] * shear.damping
                        + inertia * mass.damping;
                }
            }
        }
        operator
    }

    fn add_entries(&self, entries: &[Entry], weights: &Weights, operator: &mut SparseOperator) {
        for &Entry { row, column, term, value } in entries {
            let coefficient = weights.of(term);
            let slot = self.numbering.slot(row / 2, column / 2);
            operator.stiffness[slot][3 * (row % 2)] += value * coefficient.stiffness;
            for (list, factor) in [
                (&mut operator.dashpots, coefficient.damping),
                (&mut operator.added_masses, coefficient.mass),
            ] {
                list.extend((factor != Complex64::ZERO).then_some(([row, column], value * factor)));
            }
        }
    }

    fn add_element(&self, element: usize, weights: &Weights, operator: &mut SparseOperator) {
        let [area, shear, mass] = Kind::CONTINUUM.map(|kind| weights.of(Term::new(element, kind)));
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
