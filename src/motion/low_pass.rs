//! A low-pass filter that shifts no phase: Butterworth's, run forwards and then backwards.

use std::f64::consts::PI;

/// Second-order sections in each direction. At 0.8 of the corner 97% passes, and at 1.25 of it 3%.
const SECTIONS: usize = 4;

/// Half passes at `corner`, in Hz. The signal is taken as steady beyond its ends.
pub fn low_pass(signal: &mut [f64], dt: f64, corner: f64) {
    if corner * dt >= 0.5 {
        return;
    }
    let warped = (PI * corner * dt).tan();
    for _ in 0..2 {
        let Some(&steady) = signal.first() else { return };
        let mut sections: [Section; SECTIONS] = std::array::from_fn(|k| Section::new(k, warped));
        for value in signal.iter_mut() {
            *value = steady + sections.iter_mut().fold(*value - steady, |x, of| of.next(x));
        }
        signal.reverse();
    }
}

/// 1/(s² + 2ζs + 1) under the bilinear transform.
struct Section {
    gain: f64,
    feedback: [f64; 2],
    state: [f64; 2],
}

impl Section {
    fn new(index: usize, warped: f64) -> Self {
        let damping = (PI * (2 * index + 1) as f64 / (4 * SECTIONS) as f64).sin();
        let (square, cross) = (warped * warped, 2.0 * damping * warped);
        let scale = 1.0 + cross + square;
        let feedback = [2.0 * (square - 1.0) / scale, (1.0 - cross + square) / scale];
        Self { gain: square / scale, feedback, state: [0.0; 2] }
    }

    fn next(&mut self, input: f64) -> f64 {
        let scaled = self.gain * input;
        let output = scaled + self.state[0];
        self.state = [
            2.0 * scaled - self.feedback[0] * output + self.state[1],
            scaled - self.feedback[1] * output,
        ];
        output
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sine_keeps_its_phase_and_takes_butterworths_gain_twice() {
        let (dt, corner) = (0.002, 25.0);
        for frequency in [3.0, 20.0, 25.0, 40.0] {
            let sine = |step: usize| (2.0 * PI * frequency * dt * step as f64).sin();
            let mut signal: Vec<f64> = (0..3000).map(|step| 7.0 + sine(step)).collect();
            low_pass(&mut signal, dt, corner);
            let ratio = (PI * frequency * dt).tan() / (PI * corner * dt).tan();
            let gain = 1.0 / (1.0 + ratio.powi(16));
            for (step, value) in signal.iter().enumerate().take(2000).skip(1000) {
                assert!((value - 7.0 - gain * sine(step)).abs() < 1e-9, "{frequency} Hz");
            }
        }
    }
}
