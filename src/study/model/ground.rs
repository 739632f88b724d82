//! The materials of one sample, laid over the parts of a model, and their softening with strain.

use crate::case::{Averaging, ComplexModulus, DampingModel};
use crate::fem::{Damping, Discretisation, Weights, overburden_thickness};
use crate::frequency_domain::equivalent_linear;
use crate::frequency_domain::equivalent_linear::{Iterated, Settings, Zone, iterate};
use crate::frequency_domain::random_vibration::SpectralMoments;
use crate::frequency_domain::solver::{Resonance, Solution, WarmStart};
use crate::site::material::{Elastic, Material, Softened};
use crate::study::prelude::*;

/// A typical effective strain, from which an iteration starts if it knows no better.
const FIRST_STRAIN: f64 = 2e-4;

/// The pieces of a model that each have one material: its elements, or its whole regions.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Parts {
    /// The material of each region.
    names: Vec<String>,
    /// The region of each part.
    regions: Vec<usize>,
    pub areas: Vec<f64>,
    /// For each part, the thickness of each region above it. Empty if no curves depend on stress.
    overburden: Vec<Vec<f64>>,
    height: f64,
}

impl Parts {
    pub fn elements_of(model: &Discretisation, case: &Case) -> Result<Self> {
        let mesh = &model.site.mesh;
        let mut needs_stress = false;
        for name in &mesh.regions {
            let curves = case.material(name, &case.means())?.curves;
            needs_stress |= curves.is_some_and(|curves| curves.depends_on_stress());
        }
        Ok(Self {
            names: mesh.regions.clone(),
            regions: mesh.elements.iter().map(|element| element.region).collect(),
            areas: model.elements.iter().map(|element| element.area).collect(),
            overburden: if needs_stress { overburden_thickness(mesh) } else { Vec::new() },
            height: model.height(),
        })
    }

    /// One part for each region.
    pub fn merged(&self) -> Self {
        let regions = 0..self.names.len();
        let overburden = |region| {
            let members = self.members(region);
            regions.clone().map(|k| self.mean(&members, |part| self.overburden[part][k])).collect()
        };
        Self {
            regions: regions.clone().collect(),
            areas: regions.clone().map(|region| self.area(&self.members(region))).collect(),
            overburden: regions.clone().take(self.overburden.len()).map(overburden).collect(),
            ..self.clone()
        }
    }

    pub fn members(&self, region: usize) -> Vec<usize> {
        (0..self.regions.len()).filter(|&part| self.regions[part] == region).collect()
    }

    pub fn area(&self, parts: &[usize]) -> f64 {
        parts.iter().map(|&part| self.areas[part]).sum()
    }

    pub fn mean(&self, parts: &[usize], value: impl Fn(usize) -> f64) -> f64 {
        parts.iter().map(|&part| self.areas[part] * value(part)).sum::<f64>() / self.area(parts)
    }

    pub fn root_mean_square(&self, parts: &[usize], values: &[f64]) -> f64 {
        self.mean(parts, |part| values[part].powi(2)).sqrt()
    }
}

/// What one analysis passes on to a similar one, which then takes less work and differs from it
/// smoothly. The default knows nothing.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Start {
    warm_start: Option<WarmStart>,
    iteration: Option<equivalent_linear::Start>,
}

impl Start {
    /// A start for inputs that lie as far from this one's as `other`'s do, but the other way.
    pub fn opposite(&self, other: Self) -> Self {
        let iteration = self.iteration.as_ref().zip(other.iteration);
        Self {
            warm_start: self.warm_start.clone(),
            iteration: iteration.map(|(own, other)| own.opposite(other)),
        }
    }

    /// For a solver that is asked another problem, and so makes its own plan.
    pub fn with_warm_start(self, warm_start: Option<WarmStart>) -> Self {
        Self { warm_start, ..self }
    }
}

/// A solved sample. Its iteration may have failed to converge: see [`Self::check`].
pub struct Outcome {
    pub solution: Solution,
    /// The properties with which each part was solved.
    pub materials: Vec<Elastic>,
    /// G/Gmax of each part.
    pub modulus_ratios: Vec<f64>,
    pub resonance: Resonance,
    pub iteration: Option<Iterated>,
    /// The parts of each zone of the iteration.
    pub zones: Vec<Vec<usize>>,
}

impl Outcome {
    pub fn check(&self) -> Result<()> {
        self.iteration.as_ref().map_or(Ok(()), Iterated::check)
    }

    pub fn start(&self) -> Start {
        let iteration = self.iteration.as_ref().map(|iteration| iteration.end.clone());
        Start { warm_start: self.solution.warm_start.clone(), iteration }
    }

    /// Of the leading `count` outputs, if the iteration converged.
    pub fn moments(&self, count: usize) -> Result<Vec<SpectralMoments>> {
        self.check()?;
        Ok((0..count).map(|output| SpectralMoments(self.solution.moments(output))).collect())
    }
}

/// Solves the equations of motion for one state of the materials.
pub trait Solve: Fn(&Weights, Resonance, Option<&WarmStart>) -> Result<Solution> {}
impl<F: Fn(&Weights, Resonance, Option<&WarmStart>) -> Result<Solution>> Solve for F {}

pub struct Ground<'a> {
    parts: &'a Parts,
    /// By region.
    materials: Vec<Material>,
    /// By part.
    pub small_strain: Vec<Elastic>,
    half_space: Option<Elastic>,
    damping: Damping,
}

impl<'a> Ground<'a> {
    /// `field` is a factor on the modulus of each part.
    pub fn new(
        case: &Case,
        parts: &'a Parts,
        values: &[f64],
        field: Option<&[f64]>,
    ) -> Result<Self> {
        let materials = parts.names.iter().map(|name| case.material(name, values));
        let materials: Vec<Material> = materials.collect::<Result<_>>()?;
        let mut small_strain: Vec<_> =
            parts.regions.iter().map(|&r| materials[r].elastic).collect();
        for (material, factor) in small_strain.iter_mut().zip(field.unwrap_or_default()) {
            material.shear_modulus *= factor;
        }
        let (half_space, damping) = (case.half_space(values)?, damping(case));
        Ok(Self { parts, materials, small_strain, half_space, damping })
    }

    pub fn weights<'b>(&self, materials: &'b [Elastic]) -> Weights<'b> {
        Weights { materials, half_space: self.half_space, damping: self.damping }
    }

    pub fn linear(&self, start: &Start, solve: impl Solve) -> Result<Outcome> {
        self.solve(&[], &[], start.warm_start.as_ref(), &solve)
    }

    /// `strains` gives the effective strain of each part, and `guess` one for each region.
    pub fn equivalent_linear(
        &self,
        (averaging, settings): (Averaging, Settings),
        (start, guess): (&Start, Option<&[f64]>),
        solve: impl Solve,
        strains: impl Fn(&Solution) -> Result<Vec<f64>>,
    ) -> Result<Outcome> {
        let (members, zones) = self.zones(averaging);
        let first = start.iteration.clone().filter(|start| start.strains.len() == zones.len());
        let first = first.unwrap_or_else(|| {
            let region = |parts: &Vec<usize>| self.parts.regions[parts[0]];
            let strain = |parts| guess.map_or(FIRST_STRAIN, |guess| guess[region(parts)]);
            equivalent_linear::Start::at(members.iter().map(strain).collect())
        });
        let mut warm_start = start.warm_start.clone();
        let (iteration, outcome) = iterate(&zones, settings, first, |soil| {
            let outcome = self.solve(&members, soil, warm_start.as_ref(), &solve)?;
            warm_start.clone_from(&outcome.solution.warm_start);
            let strains = strains(&outcome.solution)?;
            let by_zone = members.iter().map(|parts| self.parts.root_mean_square(parts, &strains));
            Ok((by_zone.collect(), outcome))
        })?;
        Ok(Outcome { iteration: Some(iteration), zones: members, ..outcome })
    }

    fn solve(
        &self,
        zones: &[Vec<usize>],
        soil: &[Softened],
        warm_start: Option<&WarmStart>,
        solve: &impl Solve,
    ) -> Result<Outcome> {
        let mut materials = self.small_strain.clone();
        let mut modulus_ratios = vec![1.0; materials.len()];
        for (parts, soil) in zones.iter().zip(soil) {
            for &part in parts {
                modulus_ratios[part] = soil.modulus_ratio;
                materials[part].shear_modulus *= soil.modulus_ratio;
                materials[part].damping_ratio = soil.damping_ratio;
            }
        }
        let resonance = Resonance::estimate(self.parts.height, &self.parts.areas, &materials);
        let solution = solve(&self.weights(&materials), resonance, warm_start)?;
        Ok(Outcome {
            solution,
            materials,
            modulus_ratios,
            resonance,
            iteration: None,
            zones: vec![],
        })
    }

    /// The parts of each zone, and its curves.
    fn zones(&self, averaging: Averaging) -> (Vec<Vec<usize>>, Vec<Zone<'_>>) {
        let mut zones = (Vec::new(), Vec::new());
        for (region, material) in self.materials.iter().enumerate() {
            let Some(curves) = &material.curves else { continue };
            let members = self.parts.members(region);
            let size = if averaging == Averaging::Stratum { members.len().max(1) } else { 1 };
            for parts in members.chunks(size) {
                let vertical_stress = self.parts.mean(parts, |part| self.vertical_stress(part));
                zones.extend([(parts.to_vec(), Zone { curves, vertical_stress })]);
            }
        }
        zones
    }

    fn vertical_stress(&self, part: usize) -> f64 {
        let above = self.parts.overburden.get(part).into_iter().flatten().zip(&self.materials);
        above.map(|(thickness, material)| thickness * material.elastic.density * GRAVITY).sum()
    }
}

fn damping(case: &Case) -> Damping {
    match (case.damping.model, case.damping.frequencies, case.damping.complex_modulus) {
        (DampingModel::Rayleigh, Some(frequencies), _) => {
            Damping::Rayleigh { omegas: frequencies.map(|f| std::f64::consts::TAU * f) }
        }
        (_, _, ComplexModulus::Shake) => Damping::Shake,
        (_, _, ComplexModulus::Linear) => Damping::Hysteretic,
    }
}
