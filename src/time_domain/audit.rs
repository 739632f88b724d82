//! What one run can tell beyond its histories: its energies, its deformed shape, and the stress and
//! strain of one element of each soil.

use super::backbone::Backbone;
use super::element::Step;
use super::energy::{Energy, Ledger};
use super::gravity::backbone;
use super::grid::{Grid, Place};
use super::lanes::Lanes;
use super::loops::LeastSlips;
use super::properties::Properties;
use super::relaxation::Relaxation;
use super::system::{Observer, System};
use super::wall::Amplitudes;
use crate::site::material::Softened;
use crate::site::mesh::polygon;

#[derive(Debug, Clone, Default)]
pub struct Audit {
    pub energy: Energy,
    /// At the end, of each of the grid's vertices.
    pub displacements: Vec<[f64; 2]>,
    /// For each element of the mesh: the shear strain that unloading would leave. The wall has
    /// none.
    pub plastic_strains: Vec<f64>,
    pub specimens: Vec<Specimen>,
}

/// One element, in the middle of its soil.
#[derive(Debug, Clone, Default)]
pub struct Specimen {
    pub element: usize,
    /// With the strength at rest, unless the soil is elastic.
    pub backbone: Option<(Backbone, f64)>,
    /// Zero under Masing's rule.
    least_slips: LeastSlips,
    /// γxy since gravity and τxy, after each interval.
    pub strains: Vec<f64>,
    pub stresses: Vec<f64>,
}

impl Specimen {
    /// G/Gmax, and the damping ratio of its loops alone, at an amplitude. None for elastic soil.
    pub fn softened(&self, strain: f64) -> Option<Softened> {
        let (backbone, _) = self.backbone?;
        Some(Softened {
            modulus_ratio: backbone.modulus_ratio(strain),
            damping_ratio: backbone.damping(strain, self.least_slips.at(strain)),
        })
    }
}

pub struct Auditor {
    ledger: Ledger,
    /// For each block: εx − εy and γxy, and the two stresses that work on them, at rest and now.
    shears: Vec<[Lanes; 2]>,
    at_rest: Vec<Option<[Lanes; 2]>>,
    deviators: Vec<[Lanes; 2]>,
    moduli: Vec<f64>,
    displacements: [Vec<f64>; 2],
    wall: Amplitudes,
    /// Each with its block and lane.
    specimens: Vec<(usize, usize, Specimen)>,
}

impl Observer for Auditor {
    #[inline(always)]
    fn strained(&mut self, block: usize, step: &Step) {
        self.ledger.strained(block, step);
        self.shears[block][0] += step.strains[1];
        self.shears[block][1] += step.strains[2];
        self.deviators[block] = [step.stresses[1], step.stresses[2]];
        self.at_rest[block].get_or_insert(self.deviators[block]);
    }

    #[inline(always)]
    fn stepped(&mut self, system: &System, load: [f64; 2]) {
        self.ledger.stepped(system, load);
    }
}

impl Auditor {
    /// Starts from a system at rest.
    pub fn new(system: &System, properties: &Properties, relaxation: &Relaxation) -> Self {
        let (grid, count) = (system.grid, system.blocks.len());
        let specimen = |(block, lane, element): (usize, usize, usize)| {
            let (pressure, soil) =
                (system.blocks[block].pressure(lane), &properties.elements[element]);
            let backbone = backbone(soil, pressure, relaxation, &Backbone::new(1.0, 1.0, None));
            let least_slips = backbone
                .filter(|_| properties.follows_damping_curves)
                .map(|(backbone, _)| LeastSlips::fitted(&backbone, soil))
                .unwrap_or_default();
            (block, lane, Specimen { element, backbone, least_slips, ..Specimen::default() })
        };
        Self {
            ledger: Ledger::new(system, properties),
            shears: vec![[Lanes::ZERO; 2]; count],
            at_rest: vec![None; count],
            deviators: vec![[Lanes::ZERO; 2]; count],
            moduli: properties.elements.iter().map(|soil| soil.elastic.shear_modulus).collect(),
            displacements: [(); 2].map(|()| vec![0.0; grid.strips.slot_count]),
            wall: Amplitudes::default(),
            specimens: (0..grid.site.mesh.regions.len())
                .filter_map(|region| middle_of(grid, region))
                .map(specimen)
                .collect(),
        }
    }

    pub fn advance(&mut self, system: &mut System, loads: &[[f64; 2]]) {
        system.advance(loads, self);
        self.ledger.balance(system);
        for (sums, travel) in self.displacements.iter_mut().zip(&system.nodes.travel) {
            sums.iter_mut().zip(travel).for_each(|(sum, &travel)| *sum += f64::from(travel));
        }
        self.wall.iter_mut().zip(system.body.travel).for_each(|(sum, travel)| *sum += travel);
        for (block, lane, specimen) in &mut self.specimens {
            specimen.strains.push(self.shears[*block][1].0[*lane].into());
            specimen.stresses.push(self.deviators[*block][1].0[*lane].into());
        }
    }

    pub fn finish(self, system: &System) -> Audit {
        let grid = system.grid;
        let displacement = |place: &Place| {
            [0, 1].map(|axis| match place {
                Place::Soil(stencil) => stencil
                    .iter()
                    .map(|&(slot, weight)| weight * self.displacements[axis][slot])
                    .sum::<f64>(),
                Place::Wall(influence) => self
                    .wall
                    .iter()
                    .zip(influence)
                    .map(|(amplitude, shape)| amplitude * shape[axis])
                    .sum(),
            })
        };
        let datum = displacement(&grid.datum);
        let relative =
            |(_, place): &(_, Place)| [0, 1].map(|axis| displacement(place)[axis] - datum[axis]);
        let mut plastic_strains = vec![0.0; self.moduli.len()];
        for (block, lane, cell) in grid.lanes().filter(|(_, _, cell)| !cell.is_free_field) {
            let [stretch, shear] = [0, 1].map(|k| {
                let stress = self.deviators[block][k] - self.at_rest[block].unwrap_or_default()[k];
                f64::from(self.shears[block][k].0[lane])
                    - f64::from(stress.0[lane]) / self.moduli[cell.element]
            });
            plastic_strains[cell.element] = stretch.hypot(shear);
        }
        Audit {
            energy: self.ledger.energy(),
            displacements: grid.vertices.iter().map(relative).collect(),
            plastic_strains,
            specimens: self.specimens.into_iter().map(|(_, _, specimen)| specimen).collect(),
        }
    }
}

/// The block, lane and element of a soil at its middle level, a wall's height behind the heel.
fn middle_of(grid: &Grid, region: usize) -> Option<(usize, usize, usize)> {
    let mesh = &grid.site.mesh;
    let members = || {
        grid.lanes().filter(|(_, _, cell)| {
            !cell.is_free_field && mesh.elements[cell.element].region == region
        })
    };
    let [low, high] = polygon::bounds(members().map(|(_, _, cell)| mesh.centre(cell.element)));
    let gap = |element: usize| {
        polygon::distance(mesh.centre(element), [grid.wall_height(), (low[1] + high[1]) / 2.0])
    };
    members()
        .map(|(block, lane, cell)| (block, lane, cell.element))
        .min_by(|a, b| gap(a.2).total_cmp(&gap(b.2)))
}
