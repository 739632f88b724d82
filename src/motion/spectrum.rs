//! Power spectral densities of ground acceleration: one-sided and per rad/s, so that variance =
//! ∫₀^∞ S dω.
//!
//! ```text
//! Kanai-Tajimi    S0 (1 + 4 z² p) / ((1 - p)² + 4 z² p),  p = (ω/ωg)²      Tajimi (1960)
//! Ou              S_KT ωh² / (ωh² + ω²)                                    Ou Jinping's bedrock filter
//! Ou-Li           S_KT ωg² / (ωh² + ω²)                                    Li, Li & Kong (2010), Eq. 41
//! Clough-Penzien  S_KT ω⁴ / ((ωf² - ω²)² + 4 zf² ωf² ω²)                   Clough & Penzien (1975)
//! ```

use std::f64::consts::PI;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::support::interpolation::{Axes, interpolate};

/// A second-order filter: natural frequency in rad/s and damping ratio, both positive.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub omega: f64,
    pub damping: f64,
}

impl Filter {
    /// The coefficients [d0, d1] of s² + d1 s + d0.
    fn polynomial(self) -> [f64; 2] {
        [self.omega * self.omega, 2.0 * self.damping * self.omega]
    }

    #[inline]
    fn low_pass(self, omega_squared: f64) -> f64 {
        let [d0, d1] = self.polynomial();
        let viscous = d1 * d1 * omega_squared;
        (d0 * d0 + viscous) / ((d0 - omega_squared).powi(2) + viscous)
    }

    #[inline]
    fn high_pass(self, omega_squared: f64) -> f64 {
        let [d0, d1] = self.polynomial();
        omega_squared * omega_squared / ((d0 - omega_squared).powi(2) + d1 * d1 * omega_squared)
    }
}

/// Densities at rising frequencies: linear between them and zero outside.
#[derive(Debug, Clone, PartialEq)]
pub struct SpectrumTable {
    omegas: Vec<f64>,
    densities: Vec<f64>,
    variance: f64,
}

impl SpectrumTable {
    #[inline]
    fn density(&self, omega: f64) -> f64 {
        let last = self.omegas.len() - 1;
        if omega < self.omegas[0] || omega > self.omegas[last] {
            return 0.0;
        }
        interpolate(last + 1, |k| [self.omegas[k], self.densities[k]], omega, Axes::Linear)
    }

    fn variance_above(&self, omega: f64) -> f64 {
        let spans = self.omegas.windows(2).zip(self.densities.windows(2));
        spans
            .filter(|(ends, _)| ends[1] > omega)
            .map(|(ends, densities)| match omega > ends[0] {
                true => 0.5 * (ends[1] - omega) * (self.density(omega) + densities[1]),
                false => 0.5 * (ends[1] - ends[0]) * (densities[0] + densities[1]),
            })
            .sum()
    }
}

/// The form of a spectrum, apart from its size.
#[derive(Debug, Clone, PartialEq)]
pub enum Shape {
    KanaiTajimi { ground: Filter },
    Ou { ground: Filter, bedrock_omega: f64 },
    CloughPenzien { ground: Filter, high_pass: Filter },
    Tabulated(Arc<SpectrumTable>),
}

/// A power spectral density of acceleration in m²/s³. Making or cloning one allocates nothing.
#[derive(Debug, Clone, PartialEq)]
pub struct Spectrum {
    pub shape: Shape,
    /// S0 of the formulas, or the multiplier of a table.
    pub intensity: f64,
}

impl Spectrum {
    pub fn kanai_tajimi(rms: f64, ground: Filter) -> Self {
        Self::with_shape(Shape::KanaiTajimi { ground }, rms)
    }

    pub fn ou(rms: f64, ground: Filter, bedrock_omega: f64) -> Self {
        Self::with_shape(Shape::Ou { ground, bedrock_omega }, rms)
    }

    /// Not rescaled: `rms` is that of the Kanai-Tajimi spectrum before the bedrock filter.
    pub fn ou_li(rms: f64, ground: Filter, bedrock_omega: f64) -> Self {
        let unfiltered = Self::kanai_tajimi(rms, ground).intensity;
        Self {
            shape: Shape::Ou { ground, bedrock_omega },
            intensity: unfiltered * (ground.omega / bedrock_omega).powi(2),
        }
    }

    pub fn clough_penzien(rms: f64, ground: Filter, high_pass: Filter) -> Self {
        Self::with_shape(Shape::CloughPenzien { ground, high_pass }, rms)
    }

    /// Needs two or more strictly rising frequencies, and a density for each.
    pub fn tabulated(omegas: Vec<f64>, densities: Vec<f64>) -> Self {
        debug_assert!(omegas.len() >= 2 && omegas.len() == densities.len());
        let mut table = SpectrumTable { omegas, densities, variance: 0.0 };
        table.variance = table.variance_above(0.0);
        Self { shape: Shape::Tabulated(Arc::new(table)), intensity: 1.0 }
    }

    /// The spectrum of a shape whose rms over the whole frequency axis is `rms`.
    pub fn with_shape(shape: Shape, rms: f64) -> Self {
        Self { intensity: rms * rms / shape.area(), shape }
    }

    /// The spectrum of the same motion with its accelerations multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        Self { shape: self.shape.clone(), intensity: self.intensity * factor * factor }
    }

    #[inline]
    pub fn density(&self, omega: f64) -> f64 {
        let squared = omega * omega;
        self.intensity
            * match &self.shape {
                Shape::KanaiTajimi { ground } => ground.low_pass(squared),
                Shape::Ou { ground, bedrock_omega } => {
                    let corner = bedrock_omega * bedrock_omega;
                    ground.low_pass(squared) * corner / (corner + squared)
                }
                Shape::CloughPenzien { ground, high_pass } => {
                    ground.low_pass(squared) * high_pass.high_pass(squared)
                }
                Shape::Tabulated(table) => table.density(omega),
            }
    }

    /// The variance over the whole frequency axis.
    pub fn variance(&self) -> f64 {
        self.intensity * self.shape.area()
    }

    /// The variance that a cut-off at `omega` leaves out.
    pub fn variance_above(&self, omega: f64) -> f64 {
        match &self.shape {
            Shape::Tabulated(table) => self.intensity * table.variance_above(omega),
            Shape::KanaiTajimi { .. } | Shape::Ou { .. } | Shape::CloughPenzien { .. } => {
                (self.variance() - self.moments_below(omega)[0]).max(0.0)
            }
        }
    }

    /// The frequencies at which the density has a kink or a jump, rising.
    pub fn breakpoints(&self) -> &[f64] {
        match &self.shape {
            Shape::Tabulated(table) => &table.omegas,
            Shape::KanaiTajimi { .. } | Shape::Ou { .. } | Shape::CloughPenzien { .. } => &[],
        }
    }

    /// The filters, whose resonances a frequency grid must resolve.
    pub fn filters(&self) -> impl Iterator<Item = Filter> {
        match self.shape {
            Shape::KanaiTajimi { ground } | Shape::Ou { ground, .. } => [Some(ground), None],
            Shape::CloughPenzien { ground, high_pass } => [Some(ground), Some(high_pass)],
            Shape::Tabulated(_) => [None, None],
        }
        .into_iter()
        .flatten()
    }

    /// ∫ ωᵏ S dω from 0 to `cutoff`, for k = 0, 1, 2.
    pub fn moments_below(&self, cutoff: f64) -> [f64; 3] {
        let mut moments = [0.0; 3];
        for (omega, weight) in self.quadrature(cutoff, &[]) {
            let power = weight * self.density(omega);
            moments[0] += power;
            moments[1] += power * omega;
            moments[2] += power * omega * omega;
        }
        moments
    }

    /// Points and weights on (0, `cutoff`) that resolve the spectrum and further `resonances`.
    pub(super) fn quadrature(&self, cutoff: f64, resonances: &[Filter]) -> Vec<(f64, f64)> {
        const GROWTH: f64 = 1.25;
        const PANELS: i32 = 72;
        let mut edges: Vec<f64> = (0..PANELS).map(|k| cutoff / GROWTH.powi(k)).collect();
        edges.push(0.0);
        edges.extend(self.breakpoints());
        for filter in self.filters().chain(resonances.iter().copied()) {
            let first = 0.25 * filter.damping.max(1e-9);
            let offsets = std::iter::successors(Some(first), |offset| Some(offset * GROWTH));
            for offset in offsets.take_while(|&offset| offset < 0.5) {
                edges.extend([filter.omega * (1.0 - offset), filter.omega * (1.0 + offset)]);
            }
        }
        edges.retain(|&edge| edge <= cutoff);
        edges.sort_by(f64::total_cmp);
        let gauss = [(-0.6f64.sqrt(), 5.0 / 9.0), (0.0, 8.0 / 9.0), (0.6f64.sqrt(), 5.0 / 9.0)];
        let panels = edges.windows(2).map(|ends| (0.5 * (ends[0] + ends[1]), ends[1] - ends[0]));
        panels
            .flat_map(|(middle, width)| {
                gauss.map(|(x, weight)| (middle + 0.5 * width * x, 0.5 * width * weight))
            })
            .collect()
    }
}

impl Shape {
    /// The variance at unit intensity. For S = |c(iω)/d(iω)|² it is the tabulated integral of
    /// James, Nichols & Phillips (1947), times π.
    fn area(&self) -> f64 {
        match *self {
            Self::KanaiTajimi { ground } => {
                let [g0, g1] = ground.polynomial();
                PI * (g1 * g1 + g0) / (2.0 * g1)
            }
            Self::Ou { ground, bedrock_omega: h } => {
                let [g0, g1] = ground.polynomial();
                let [d0, d1, d2] = [g0 * h, g0 + g1 * h, g1 + h];
                PI * h * h * (g1 * g1 * d0 + g0 * g0 * d2) / (2.0 * d0 * (d1 * d2 - d0))
            }
            Self::CloughPenzien { ground, high_pass } => {
                let ([g0, g1], [f0, f1]) = (ground.polynomial(), high_pass.polynomial());
                let [d0, d1, d2, d3] = [g0 * f0, g0 * f1 + g1 * f0, g0 + f0 + g1 * f1, g1 + f1];
                let hurwitz = g1 * f1 * ((g0 - f0).powi(2) + d1 * d3);
                PI * (g1 * g1 * (d1 * d2 - d0 * d3) + g0 * g0 * d1) / (2.0 * hurwitz)
            }
            Self::Tabulated(ref table) => table.variance,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const GROUND: Filter = Filter { omega: 16.5, damping: 0.8 };

    #[test]
    fn kanai_tajimi_starts_at_its_intensity_and_has_the_closed_form_tail() {
        let spectrum = Spectrum::kanai_tajimi(1.3531, GROUND);
        let s0 = 4.0 * 0.8 * 1.3531f64.powi(2) / (PI * 16.5 * (1.0 + 4.0 * 0.64));
        assert!((spectrum.density(0.0) / s0 - 1.0).abs() < 1e-14);
        let tail = s0 * 4.0 * 0.64 * 16.5 * 16.5 / 2000.0;
        assert!((spectrum.variance_above(2000.0) / tail - 1.0).abs() < 1e-3);
    }

    #[test]
    fn ou_li_is_kanai_tajimi_times_its_filter() {
        let filter = 16.5 * 16.5 / (25.0 * 25.0 + 7.0 * 7.0);
        let expected = Spectrum::kanai_tajimi(2.0, GROUND).density(7.0) * filter;
        assert!((Spectrum::ou_li(2.0, GROUND, 25.0).density(7.0) / expected - 1.0).abs() < 1e-14);
    }

    #[test]
    fn a_table_is_linear_inside_and_zero_outside() {
        let spectrum = Spectrum::tabulated(vec![1.0, 3.0, 7.0], vec![2.0, 4.0, 1.0]).scaled(2.0);
        let densities = [0.5, 1.0, 2.0, 5.0, 7.0, 7.5].map(|omega| spectrum.density(omega));
        assert_eq!(densities, [0.0, 8.0, 12.0, 10.0, 4.0, 0.0]);
        assert_eq!(spectrum.variance(), 64.0);
        assert_eq!(spectrum.variance_above(5.0), 14.0);
        assert!((spectrum.moments_below(5.0)[0] - 50.0).abs() < 1e-12);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn rescaled_spectra_integrate_to_their_rms(
            omega in 2.0..60.0, damping in 0.005..1.5, corner in 0.3..40.0, other in 0.05..1.2,
        ) {
            let ground = Filter { omega, damping };
            for spectrum in [
                Spectrum::kanai_tajimi(1.5, ground),
                Spectrum::ou(1.5, ground, corner),
                Spectrum::clough_penzien(1.5, ground, Filter { omega: corner, damping: other }),
            ] {
                let cutoff = 1e5;
                let total = spectrum.moments_below(cutoff)[0] + cutoff * spectrum.density(cutoff);
                prop_assert!((total / 2.25 - 1.0).abs() < 1e-5, "{spectrum:?}: {total}");
            }
        }
    }
}
