//! The stress of soil in first loading, as sliders side by side (Iwan 1967). Each is a spring that
//! slips at a fraction of the strength, and Masing's rules of unloading follow from that.
//!
//! Without curves the backbone is the hyperbola τ = G γ / (1 + G γ / strength) of Hardin & Drnevich
//! (1972). With curves it follows them at small strain, and then bends to the strength along a
//! hyperbola of the same slope (Yee, Stewart & Tokimatsu 2013).

use std::f64::consts::PI;

use crate::support::interpolation::{Axes, interpolate};

pub const SLIDERS: usize = 8;

/// The curves are followed up to this strain, or to this fraction of the strength if that is
/// sooner.
const TRANSITION: (f64, f64) = (1e-3, 0.5);
/// The last slider slips where the hyperbola has covered this fraction of its way to the strength.
const REACH: f64 = 0.99;
/// Strains at which the backbone is read, to place the corners between its chords.
const GRID: usize = 36;
/// The least of those, over the strain at which elastic soil would reach the strength.
const FIRST_STRAIN: f64 = 3e-4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Backbone {
    /// The strain at which each slider slips, rising.
    pub strains: [f64; SLIDERS],
    /// The fraction of the strength that each then carries. They add up to 1.
    pub weights: [f64; SLIDERS],
}

impl Backbone {
    /// `modulus_ratio` gives G/Gmax at a strain, if the soil has curves.
    pub fn new(modulus: f64, strength: f64, modulus_ratio: Option<&dyn Fn(f64) -> f64>) -> Self {
        // In units of the strength, and of the strain at which elastic soil would reach it.
        let reference = strength / modulus;
        let curve = |x: f64| modulus_ratio.map_or(0.0, |ratio| x * ratio(x * reference));
        let bend =
            modulus_ratio.map_or(Bend::AT_ONCE, |_| Bend::from(&curve, TRANSITION.0 / reference));
        let stress = |x: f64| if x < bend.strain { curve(x) } else { bend.stress(x) };
        let mut backbone = Self::through(corners(
            &stress,
            FIRST_STRAIN.min(0.01 * TRANSITION.0 / reference),
            bend.end(),
        ));
        backbone.strains = backbone.strains.map(|x| x * reference);
        backbone
    }

    /// The first chord keeps the modulus at small strain, and the last ends at the strength.
    fn through(corners: [[f64; 2]; SLIDERS]) -> Self {
        let (mut strains, mut slopes) = ([0.0; SLIDERS], [0.0; SLIDERS + 1]);
        let (mut last, mut steepest) = ([0.0; 2], 1.0);
        for (index, [strain, stress]) in corners.into_iter().enumerate() {
            let rise = if index + 1 == SLIDERS { 1.0 } else { stress } - last[1];
            // Measured curves need not bend one way, as sliders must.
            let rise = rise.max(1e-6);
            let slope =
                if index == 0 { 1.0 } else { (rise / (strain - last[0]).max(1e-12)).min(steepest) };
            last = [last[0] + rise / slope, last[1] + rise];
            (strains[index], slopes[index], steepest) = (last[0], slope, slope);
        }
        let weights = std::array::from_fn(|k| (slopes[k] - slopes[k + 1]) * strains[k] / last[1]);
        Self { strains, weights }
    }

    /// Over the strength, in first loading.
    pub fn stress(&self, strain: f64) -> f64 {
        self.sliders().map(|(slips_at, weight)| weight * (strain / slips_at).min(1.0)).sum()
    }

    /// The secant modulus over that at small strain.
    pub fn modulus_ratio(&self, strain: f64) -> f64 {
        self.stress(strain)
            / strain
            / self.sliders().map(|(slips_at, weight)| weight / slips_at).sum::<f64>()
    }

    /// The damping ratio of a closed loop of this amplitude, in which no slider slips before the
    /// strain `least_slip`. Masing's rule has that at zero.
    pub fn damping(&self, strain: f64, least_slip: f64) -> f64 {
        let slid =
            |(slips_at, weight): (f64, f64)| weight * (strain - slips_at.max(least_slip)).max(0.0);
        2.0 / PI * self.sliders().map(slid).sum::<f64>() / (self.stress(strain) * strain)
    }

    fn sliders(&self) -> impl Iterator<Item = (f64, f64)> {
        self.strains.into_iter().zip(self.weights)
    }
}

/// Where the backbone leaves the curves.
struct Bend {
    strain: f64,
    stress: f64,
    slope: f64,
}

impl Bend {
    const AT_ONCE: Self = Self { strain: 0.0, stress: 0.0, slope: 1.0 };

    fn from(curve: &dyn Fn(f64) -> f64, latest: f64) -> Self {
        let strain = match curve(latest) > TRANSITION.1 {
            true => {
                crate::support::roots::threshold([0.0, latest], 20, |x| curve(x) > TRANSITION.1)
            }
            false => latest,
        };
        let stress = curve(strain);
        // A curve whose stress has stopped rising would never get there.
        let slope = ((stress - curve(0.99 * strain)) / (0.01 * strain)).max(0.1 * stress / strain);
        Self { strain, stress, slope }
    }

    fn stress(&self, strain: f64) -> f64 {
        let elastic = self.slope * (strain - self.strain);
        self.stress + elastic / (1.0 + elastic / (1.0 - self.stress))
    }

    fn end(&self) -> f64 {
        self.strain + REACH / (1.0 - REACH) * (1.0 - self.stress) / self.slope
    }
}

/// Points of the backbone at equal steps of ∫ √(|τ″|/τ) dγ, which gives every chord the same
/// relative error. The inner ones are lifted so that the chords cross the curve and keep its area,
/// and with that its damping. The error is then 2.5% on the hyperbola.
fn corners(stress: &dyn Fn(f64) -> f64, first: f64, last: f64) -> [[f64; 2]; SLIDERS] {
    let ratio = (last / first).powf(1.0 / (GRID - 1) as f64);
    let mut points = [[first, stress(first)]; GRID];
    for k in 1..GRID {
        points[k] = [ratio * points[k - 1][0], stress(ratio * points[k - 1][0])];
    }
    let slope = |k: usize| (points[k + 1][1] - points[k][1]) / (points[k + 1][0] - points[k][0]);
    let mut bending = [0.0; GRID];
    for k in 1..GRID {
        let middle = k.min(GRID - 2);
        let width = (points[middle + 1][0] - points[middle - 1][0]) / 2.0;
        let turn = (slope(middle - 1) - slope(middle)).abs();
        bending[k] = bending[k - 1] + (turn * width / points[middle][1]).sqrt() + 1e-9;
    }
    let strains: [f64; SLIDERS] = std::array::from_fn(|corner| {
        let reached = bending[GRID - 1] * (corner + 1) as f64 / SLIDERS as f64;
        interpolate(GRID, |k| [bending[k], points[k][0]], reached, Axes::LogY)
    });
    let stresses = strains.map(stress);
    // Of the chord that ends at a corner. Its mean is two thirds of this.
    let sag = |k: usize| {
        stress((strains[k - 1] + strains[k]) / 2.0) - (stresses[k - 1] + stresses[k]) / 2.0
    };
    std::array::from_fn(|k| {
        let lift = if (1..SLIDERS - 1).contains(&k) { (sag(k) + sag(k + 1)) / 3.0 } else { 0.0 };
        [strains[k], stresses[k] + lift.min((1.0 - stresses[k]) / 2.0)]
    })
}
