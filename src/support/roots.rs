//! Finds where a function of one variable changes sign.

/// Two places between which a function changes sign, narrowed by false position with the Illinois
/// rule against an end that sticks (Dowell & Jarratt 1971).
#[derive(Debug, Clone, Copy)]
pub struct Bracket {
    /// `[x, height]` at the end that is below zero, and at the other.
    ends: [[f64; 2]; 2],
    last_moved: Option<usize>,
}

impl Bracket {
    pub fn new(below: [f64; 2], above: [f64; 2]) -> Self {
        Self { ends: [below, above], last_moved: None }
    }

    /// Where to look next: no nearer to an end than this fraction of the bracket. At a half, that
    /// is bisection.
    pub fn next(&self, clearance: f64) -> f64 {
        let [[x0, below], [x1, above]] = self.ends;
        x0 + (below / (below - above)).clamp(clearance, 1.0 - clearance) * (x1 - x0)
    }

    pub fn narrow(&mut self, x: f64, height: f64) {
        let side = usize::from(height >= 0.0);
        if self.last_moved.replace(side) == Some(side) {
            self.ends[1 - side][1] /= 2.0;
        }
        self.ends[side] = [x, height];
    }

    /// A place at which a continuous function is within `tolerance` of zero.
    pub fn root(mut self, tolerance: f64, function: impl Fn(f64) -> f64) -> Option<f64> {
        (0..100).find_map(|_| {
            let x = self.next(0.0);
            let height = function(x);
            self.narrow(x, height);
            (height.abs() < tolerance).then_some(x)
        })
    }
}

/// The place nearest to `before` at which `is_past` was seen to hold, given that it does at `past`.
pub fn threshold([before, past]: [f64; 2], halvings: usize, is_past: impl Fn(f64) -> bool) -> f64 {
    let mut bracket = Bracket::new([before, -1.0], [past, 1.0]);
    for _ in 0..halvings {
        let x = bracket.next(0.5);
        bracket.narrow(x, if is_past(x) { 1.0 } else { -1.0 });
    }
    bracket.ends[1][0]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_root_that_plain_false_position_would_creep_to() {
        let steep = |x: f64| x.powi(12) - 2.0;
        let root = Bracket::new([0.0, -2.0], [2.0, steep(2.0)]).root(1e-12, steep).unwrap();
        assert!((root - 2_f64.powf(1.0 / 12.0)).abs() < 1e-12);
        assert!((0.3..0.3 + 1e-9).contains(&threshold([0.0, 1.0], 30, |x| x >= 0.3)));
    }
}
