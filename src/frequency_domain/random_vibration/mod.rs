//! The largest value of a Gaussian response, stationary or under an envelope, from its moments.
//!
//! Spectra are one-sided and per rad/s, so that λk = ∫₀^∞ ωᵏ S dω and the rms is √λ0.

mod evolution;
mod failure_probability;
mod first_passage;
mod gumbel;
mod moments;

pub use evolution::Evolution;
pub use failure_probability::FailureProbability;
pub use first_passage::{Barrier, Exposure, FirstPassage};
pub use gumbel::Gumbel;
pub use moments::SpectralMoments;
