//! Modulus reduction and damping against shear strain. Strains and damping are ratios, not percent.

use std::f64::consts::PI;

use crate::support::interpolation::{Axes, interpolate};

const ATMOSPHERE: f64 = 101_325.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Curves {
    /// Hardin & Drnevich (1972): G/Gmax = 1/(1 + x) with x = strain/reference_strain.
    HardinDrnevich { reference_strain: f64, min_damping: f64, max_damping: f64 },
    /// Darendeli (2001) at 1 Hz and 10 cycles, with the plasticity index in percent.
    /// The mean stress is (1 + 2 k0)/3 of the weight of the overburden.
    Darendeli { plasticity_index: f64, overconsolidation_ratio: f64, k0: f64 },
    /// Linear in the logarithm of strain, and level beyond the ends.
    /// The lists are equally long, and the strains are positive and rising.
    Tabulated { strains: Vec<f64>, modulus_ratios: Vec<f64>, damping_ratios: Vec<f64> },
}

/// A point on a pair of curves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Softened {
    pub modulus_ratio: f64,
    pub damping_ratio: f64,
}

impl Curves {
    /// The soil at an effective shear strain, under a vertical stress in Pa.
    pub fn at(&self, strain: f64, vertical_stress: f64) -> Softened {
        match *self {
            Self::HardinDrnevich { reference_strain, min_damping, max_damping } => {
                let modulus_ratio = 1.0 / (1.0 + strain / reference_strain);
                let damping_ratio = max_damping - (max_damping - min_damping) * modulus_ratio;
                Softened { modulus_ratio, damping_ratio }
            }
            Self::Darendeli { plasticity_index, overconsolidation_ratio, k0 } => {
                let atmospheres = vertical_stress * (1.0 + 2.0 * k0) / 3.0 / ATMOSPHERE;
                darendeli(100.0 * strain, plasticity_index, overconsolidation_ratio, atmospheres)
            }
            Self::Tabulated { ref strains, ref modulus_ratios, ref damping_ratios } => {
                let [modulus_ratio, damping_ratio] =
                    [modulus_ratios, damping_ratios].map(|values| {
                        interpolate(strains.len(), |k| [strains[k], values[k]], strain, Axes::LogX)
                    });
                Softened { modulus_ratio, damping_ratio }
            }
        }
    }

    pub fn small_strain_damping(&self, vertical_stress: f64) -> f64 {
        self.at(1e-9, vertical_stress).damping_ratio
    }

    pub fn depends_on_stress(&self) -> bool {
        matches!(self, Self::Darendeli { .. })
    }

    /// The strain past which a table holds no data.
    pub fn last_strain(&self) -> Option<f64> {
        match self {
            Self::Tabulated { strains, .. } => strains.last().copied(),
            _ => None,
        }
    }
}

fn darendeli(percent_strain: f64, plasticity: f64, ocr: f64, atmospheres: f64) -> Softened {
    const A: f64 = 0.919;
    const CYCLES: f64 = 10.0;
    let reference = (0.0352 + 0.0010 * plasticity * ocr.powf(0.3246)) * atmospheres.powf(0.3483);
    let x = percent_strain / reference;
    let modulus_ratio = 1.0 / (1.0 + x.powf(A));

    // The closed form cancels badly at small strain, where its series takes over.
    let masing = 100.0 / PI
        * if x < 1e-3 {
            x * (2.0 / 3.0 - x / 3.0)
        } else {
            4.0 * (x - x.ln_1p()) * (x + 1.0) / (x * x) - 2.0
        };
    let c1 = -1.1143 * A * A + 1.8618 * A + 0.2523;
    let c2 = 0.0805 * A * A - 0.0710 * A - 0.0095;
    let c3 = -0.0005 * A * A + 0.0002 * A + 0.0003;
    let adjusted = masing * (c1 + masing * (c2 + masing * c3));
    let minimum = (0.8005 + 0.0129 * plasticity * ocr.powf(-0.1069)) * atmospheres.powf(-0.2889);
    let percent = minimum + (0.6329 - 0.00566 * CYCLES.ln()) * modulus_ratio.powf(0.1) * adjusted;
    Softened { modulus_ratio, damping_ratio: percent / 100.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAND: Curves =
        Curves::Darendeli { plasticity_index: 0.0, overconsolidation_ratio: 1.0, k0: 1.0 };

    #[test]
    fn sand_at_one_atmosphere_halves_at_darendelis_reference_strain() {
        assert!((SAND.at(3.52e-4, ATMOSPHERE).modulus_ratio - 0.5).abs() < 1e-12);
        assert!((SAND.at(1e-12, ATMOSPHERE).damping_ratio - 0.008_005).abs() < 1e-8);
        let deeper = SAND.at(3.52e-4 * 4.0_f64.powf(0.3483), 4.0 * ATMOSPHERE);
        assert!((deeper.modulus_ratio - 0.5).abs() < 1e-12);
    }

    #[test]
    fn the_series_for_small_strain_meets_the_closed_form() {
        let [below, above] =
            [1.0 - 1e-9, 1.0 + 1e-9].map(|side| SAND.at(3.52e-7 * side, ATMOSPHERE));
        assert!((below.damping_ratio - above.damping_ratio).abs() < 1e-9);
    }

    #[test]
    fn a_table_is_linear_in_the_logarithm_and_level_beyond_its_ends() {
        let table = Curves::Tabulated {
            strains: vec![1e-5, 1e-3],
            modulus_ratios: vec![1.0, 0.2],
            damping_ratios: vec![0.02, 0.2],
        };
        for (strain, ratio) in [(1e-7, 1.0), (1e-4, 0.6), (1.0, 0.2)] {
            assert!((table.at(strain, 0.0).modulus_ratio - ratio).abs() < 1e-12);
        }
    }
}
