//! Seeded random numbers. Each (seed, index) pair has its own stream, so a draw never depends on
//! the order of work or the number of threads. The generator is xoshiro256++ (Blackman & Vigna
//! 2021), which is the same on every platform and takes a few nanoseconds to seed.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};

/// The stream of one sample.
#[inline]
pub fn stream(seed: u64, index: u64) -> impl Rng + use<> {
    Xoshiro256PlusPlus::seed_from_u64(mix(mix(seed).wrapping_add(index)))
}

/// A seed for one purpose, whose streams are independent of those of `seed` and of other purposes.
pub fn derived_seed(seed: u64, purpose: &str) -> u64 {
    purpose.bytes().fold(seed, |state, byte| mix(state) ^ u64::from(byte))
}

/// A standard normal variate.
#[inline]
pub fn standard_normal(rng: &mut impl Rng) -> f64 {
    rng.sample(rand_distr::StandardNormal)
}

/// A uniform variate strictly between 0 and 1.
#[inline]
pub fn uniform(rng: &mut impl Rng) -> f64 {
    rng.sample(rand::distr::Open01)
}

/// One step of SplitMix64: a bijection that sends neighbouring integers far apart.
#[inline]
fn mix(value: u64) -> u64 {
    let z = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_streams_are_standard_normal_and_uncorrelated() {
        const COUNT: u64 = 100_000;
        let first = |seed, index| standard_normal(&mut stream(seed, index));
        let mean = |f: &dyn Fn(u64) -> f64| (0..COUNT).map(f).sum::<f64>() / COUNT as f64;
        let four_errors = 4.0 / (COUNT as f64).sqrt();
        assert!(mean(&|i| first(1, i)).abs() < four_errors);
        assert!((mean(&|i| first(1, i).powi(2)) - 1.0).abs() < 1.5 * four_errors);
        assert!(mean(&|i| first(1, i) * first(1, i + 1)).abs() < four_errors);
        assert!(mean(&|i| first(1, i) * first(2, i)).abs() < four_errors);
        assert!(mean(&|i| first(1, i) * first(derived_seed(1, "other"), i)).abs() < four_errors);
    }
}
