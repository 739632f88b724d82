//! What the first three spectral moments say of a response.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

/// λ0, λ1 and λ2.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct SpectralMoments(pub [f64; 3]);

impl SpectralMoments {
    pub fn rms(&self) -> f64 {
        self.0[0].sqrt()
    }

    /// Upward crossings of zero in a second (Rice 1945).
    pub fn crossing_rate(&self) -> f64 {
        let [variance, _, of_rate] = self.0;
        if variance > 0.0 { (of_rate / variance).sqrt() / TAU } else { 0.0 }
    }

    /// From 0 for a sine wave towards 1 for a broad spectrum (Vanmarcke 1972).
    pub fn bandwidth(&self) -> f64 {
        let [l0, l1, l2] = self.0;
        if l0 * l2 > 0.0 { (1.0 - l1 * l1 / (l0 * l2)).max(0.0).sqrt() } else { 0.0 }
    }
}
