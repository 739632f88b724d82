//! The response to the discrete pulse {1/dt, 0, 0, ...}, as the inverse transform of H(ω).
//!
//! It holds nothing above the cut-off, and hysteretic damping gives it a small part before t = 0,
//! which is left out.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::Transfer;
use crate::Result;

/// The first `steps` values of the leading `count` outputs. The transform is padded by
/// `settling_time`, so that nothing wraps around.
pub fn impulse_responses(
    transfer: &Transfer,
    count: usize,
    max_omega: f64,
    dt: f64,
    steps: usize,
    settling_time: f64,
) -> Result<Vec<Vec<f64>>> {
    let length = (steps + (settling_time / dt).ceil() as usize).next_power_of_two();
    let spacing = TAU / (length as f64 * dt);
    let omegas =
        (0..length / 2).map(|line| line as f64 * spacing).take_while(|&omega| omega <= max_omega);
    let outputs = transfer.outputs(&omegas.collect::<Vec<_>>())?;

    let transform = FftPlanner::new().plan_fft_inverse(length);
    let invert = |output: usize| {
        let mut lines: Vec<Complex64> = outputs.row(output).iter().copied().collect();
        // Negative frequencies double every line but the first.
        lines[0] /= 2.0;
        lines.resize(length, Complex64::ZERO);
        transform.process(&mut lines);
        lines[..steps].iter().map(|value| 2.0 * value.re * spacing / TAU).collect()
    };
    Ok((0..count).map(invert).collect())
}
