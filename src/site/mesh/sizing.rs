//! How fine a generated mesh is, and the division of one stretch of it into elements.

use crate::support::interpolation::{Axes, interpolate};

/// The most degrees of freedom, two a node, that a model may have.
pub const MAX_DOFS: usize = 1_000_000;

#[derive(Debug, Clone, PartialEq)]
pub struct Sizing {
    /// The longest edge allowed in a material that `by_material` does not name.
    pub size: f64,
    /// The longest edge allowed in each of these materials.
    pub by_material: Vec<(String, f64)>,
    /// 1 for four-node quads, 2 for nine-node quads.
    pub order: usize,
    /// `None` gives a uniform mesh.
    pub grading: Option<Grading>,
}

/// Refinement towards the wall, and then towards its singular corners.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grading {
    /// The size of the elements in the wall and next to it.
    pub near_wall: f64,
    /// The ratio, above 1, by which elements grow away from the wall.
    pub growth: f64,
    /// The elements at the corners are halved, ring within ring, until they are this small.
    pub smallest: f64,
    /// In front and behind, an element may always be as wide as this fraction of its distance from
    /// the wall. Waves that rise through level ground do not mind that.
    pub stretch: f64,
    pub at_base: Option<BaseGrading>,
}

/// Thin rows at the level of the wall's base, and thin columns through its toe and heel. Rings
/// would shorten an explicit time step fifty times as much.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BaseGrading {
    /// Of the thinnest.
    pub size: f64,
    /// From one to the next.
    pub growth: f64,
}

/// Steps to an element, in summing 1/size along a stretch.
const MARCHES: f64 = 16.0;

impl Sizing {
    pub(super) fn largest_in(&self, material: &str) -> f64 {
        let named = self.by_material.iter().find(|(name, _)| name == material);
        named.map_or(self.size, |(_, size)| *size)
    }
}

/// A stretch whose element size rises linearly with distance, from `first` up to `largest`.
///
/// Equal steps in the integral of 1/size then give a geometric series with ratio exp(`rate`).
#[derive(Debug, Clone, Copy)]
pub(super) struct Spacing {
    length: f64,
    first: f64,
    largest: f64,
    rate: f64,
    /// Where this times the distance passes `largest`, it is the size.
    stretch: f64,
    /// With the gaps from its start and its end to the nearest of the thinnest rows or columns.
    at_base: Option<(BaseGrading, [f64; 2])>,
}

impl Spacing {
    pub fn uniform(length: f64, size: f64) -> Self {
        Self { length, first: size, largest: size, rate: 1.0, stretch: 0.0, at_base: None }
    }

    /// A stretch that starts `gap` away from the wall and leads away from it.
    pub fn graded(length: f64, largest: f64, grading: Option<Grading>, gap: f64) -> Self {
        let Some(Grading { near_wall, growth, .. }) = grading else {
            return Self::uniform(length, largest);
        };
        let rate = growth.ln();
        let first = largest.min(near_wall + rate * gap);
        Self { length, first, largest, rate, stretch: 0.0, at_base: None }
    }

    pub fn stretched(self, stretch: f64) -> Self {
        Self { stretch, ..self }
    }

    pub fn towards_base(self, grading: Option<Grading>, gaps: [f64; 2]) -> Self {
        Self { at_base: grading.and_then(|grading| Some((grading.at_base?, gaps))), ..self }
    }

    /// The place after each of its [`MARCHES`], from the start to the end. None unless it is graded
    /// towards the base, and for a count that will be refused.
    fn marched(&self) -> Option<Vec<f64>> {
        let (BaseGrading { size, growth }, [before, after]) =
            self.at_base.filter(|_| self.exact_count() < MAX_DOFS as f64)?;
        let (mut places, mut at) = (vec![0.0], 0.0);
        while at < self.length {
            let gap = (before + at).min(after + self.length - at);
            let from_base = growth.ln() * (size / (growth - 1.0) + gap);
            at += from_base.min(self.first + self.rate * at).min(self.largest) / MARCHES;
            places.push(at);
        }
        Some(places)
    }

    /// Where the stretching starts, and the number of elements before that.
    fn level_end(&self) -> (f64, f64) {
        let (ramp_length, in_ramp) = self.ramp();
        let end = (self.largest / self.stretch).clamp(ramp_length, self.length);
        (end, in_ramp + (end - ramp_length) / self.largest)
    }

    /// The length over which the size still grows, and the number of elements in it.
    fn ramp(&self) -> (f64, f64) {
        let length = ((self.largest - self.first) / self.rate).min(self.length);
        (length, (self.rate * length / self.first).ln_1p() / self.rate)
    }

    fn exact_count(&self) -> f64 {
        let (end, before) = self.level_end();
        if end < self.length { before + (self.length / end).ln() / self.stretch } else { before }
    }

    /// The number of elements, as a float because an absurd size must not overflow.
    pub fn count(&self) -> f64 {
        match self.marched() {
            // Rounding up would halve the elements of a short stretch, and the time step with them.
            Some(places) => ((places.len() - 1) as f64 / MARCHES).round().max(1.0),
            None => (self.exact_count() * (1.0 - 1e-12)).ceil().max(1.0),
        }
    }

    /// Where each element ends, as a fraction of the length.
    pub fn shares(&self) -> Vec<f64> {
        if let Some(places) = self.marched() {
            let (count, last) = (self.count() as usize, places.len() - 1);
            let point = |index: usize| [index as f64, places[index] / places[last]];
            let end = |k: usize| (k * last) as f64 / count as f64;
            let inner = (1..count).map(|k| interpolate(last + 1, point, end(k), Axes::Linear));
            return inner.chain([1.0]).collect();
        }
        let (ramp_length, in_ramp) = self.ramp();
        let (end, before) = self.level_end();
        let step = self.exact_count() / self.count();
        let position = |elements: f64| match elements < in_ramp {
            true => self.first * (self.rate * elements).exp_m1() / self.rate,
            false if elements > before => end * (self.stretch * (elements - before)).exp(),
            false => ramp_length + (elements - in_ramp) * self.largest,
        };
        let inner = (1..self.count() as usize).map(|k| position(k as f64 * step) / self.length);
        inner.chain([1.0]).collect()
    }
}
