//! Published curves, as pyStrata tabulates them.

use super::Curves;
use crate::support::interpolation::{Axes, interpolate};

const STRAINS: [f64; 9] = [1e-6, 3.16e-6, 1e-5, 3.16e-5, 1e-4, 3.16e-4, 1e-3, 3.16e-3, 1e-2];

/// G/Gmax, and the damping ratio.
type Pair = [[f64; 9]; 2];

/// Seed & Idriss (1970), for sand: the mean curves, and the upper modulus with the lower damping.
const SEED_IDRISS: [Pair; 2] = [
    [
        [1.0, 0.99, 0.96, 0.88, 0.74, 0.52, 0.29, 0.15, 0.06],
        [0.0057, 0.0086, 0.017, 0.031, 0.055, 0.095, 0.155, 0.211, 0.246],
    ],
    [
        [1.0, 1.0, 0.99, 0.94, 0.84, 0.65, 0.36, 0.19, 0.08],
        [0.005, 0.006, 0.008, 0.014, 0.028, 0.053, 0.1, 0.158, 0.215],
    ],
];

/// Vucetic & Dobry (1991), by plasticity index.
const VUCETIC_DOBRY: [(f64, Pair); 6] = [
    (
        0.0,
        [
            [1.0, 1.0, 0.96, 0.88, 0.7, 0.47, 0.26, 0.11, 0.03],
            [0.01, 0.01, 0.01, 0.03, 0.054, 0.098, 0.15, 0.203, 0.24],
        ],
    ),
    (
        15.0,
        [
            [1.0, 1.0, 0.99, 0.94, 0.81, 0.64, 0.41, 0.22, 0.1],
            [0.01, 0.01, 0.01, 0.026, 0.045, 0.075, 0.116, 0.16, 0.2],
        ],
    ),
    (
        30.0,
        [
            [1.0, 1.0, 1.0, 0.98, 0.9, 0.75, 0.53, 0.35, 0.17],
            [0.01, 0.01, 0.01, 0.021, 0.038, 0.059, 0.088, 0.125, 0.169],
        ],
    ),
    (
        50.0,
        [
            [1.0, 1.0, 1.0, 1.0, 0.95, 0.84, 0.67, 0.47, 0.25],
            [0.01, 0.01, 0.01, 0.018, 0.029, 0.043, 0.062, 0.095, 0.135],
        ],
    ),
    (
        100.0,
        [
            [1.0, 1.0, 1.0, 1.0, 0.98, 0.92, 0.81, 0.63, 0.37],
            [0.01, 0.01, 0.01, 0.015, 0.02, 0.029, 0.041, 0.065, 0.098],
        ],
    ),
    (
        200.0,
        [
            [1.0, 1.0, 1.0, 1.0, 1.0, 0.96, 0.89, 0.75, 0.53],
            [0.01, 0.01, 0.01, 0.013, 0.016, 0.021, 0.03, 0.048, 0.081],
        ],
    ),
];

impl Curves {
    pub fn seed_idriss(is_upper: bool) -> Self {
        Self::of_pair(SEED_IDRISS[usize::from(is_upper)])
    }

    /// Linear between the published indices.
    pub fn vucetic_dobry(plasticity_index: f64) -> Self {
        let between = |curve: usize, point: usize| {
            let published = |k: usize| [VUCETIC_DOBRY[k].0, VUCETIC_DOBRY[k].1[curve][point]];
            interpolate(VUCETIC_DOBRY.len(), published, plasticity_index, Axes::Linear)
        };
        Self::of_pair([0, 1].map(|curve| std::array::from_fn(|point| between(curve, point))))
    }

    fn of_pair([modulus_ratios, damping_ratios]: Pair) -> Self {
        Self::Tabulated {
            strains: STRAINS.into(),
            modulus_ratios: modulus_ratios.into(),
            damping_ratios: damping_ratios.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn plastic_clay_softens_less(index in 0.0..190.0, decade in -6.0..-2.0) {
            let at = |index, decade| Curves::vucetic_dobry(index).at(10_f64.powf(decade), 0.0);
            let own = at(index, decade);
            for stiffer in [at(index + 10.0, decade), at(index, decade - 0.3)] {
                prop_assert!(stiffer.modulus_ratio >= own.modulus_ratio - 1e-12);
                prop_assert!(stiffer.damping_ratio <= own.damping_ratio + 1e-12);
            }
        }
    }
}
