//! Gauss rules: n points integrate polynomials up to degree 2n - 1 exactly.
//!
//! The nodes are the eigenvalues of the Jacobi matrix (Golub & Welsch 1969). The weights come from
//! the Christoffel sum, which keeps the smallest ones accurate.

use nalgebra::DMatrix;

/// Pairs of node and weight, by rising node.
pub type Rule = Vec<(f64, f64)>;

/// The rule for the integral of a function from `lower` to `upper`.
pub fn gauss_legendre(points: usize, lower: f64, upper: f64) -> Rule {
    let width = upper - lower;
    gauss(points, |k| k / (4.0 * k * k - 1.0).sqrt())
        .into_iter()
        .map(|(x, weight)| (lower + 0.5 * (x + 1.0) * width, weight * width))
        .collect()
}

/// The rule for the mean of a function of a standard normal variable; its weights sum to 1.
pub fn gauss_hermite(points: usize) -> Rule {
    gauss(points, f64::sqrt)
}

/// The orthonormal Hermite polynomials of degree 0, 1, 2, ... at `z`.
pub(super) fn hermite_polynomials(z: f64) -> impl Iterator<Item = f64> {
    orthonormal_polynomials(z, f64::sqrt)
}

/// The rule of the symmetric probability measure with `x p(k) = b(k+1) p(k+1) + b(k) p(k-1)`.
fn gauss(points: usize, b: fn(f64) -> f64) -> Rule {
    let entry = |i: usize, j: usize| if i.abs_diff(j) == 1 { b(i.max(j) as f64) } else { 0.0 };
    let mut nodes: Vec<f64> =
        DMatrix::from_fn(points, points, entry).symmetric_eigenvalues().iter().copied().collect();
    nodes.sort_by(f64::total_cmp);
    let christoffel = |x| orthonormal_polynomials(x, b).take(points).map(|p| p * p).sum::<f64>();
    nodes.into_iter().map(|x| (x, 1.0 / christoffel(x))).collect()
}

fn orthonormal_polynomials(x: f64, b: fn(f64) -> f64) -> impl Iterator<Item = f64> {
    (1..).scan((0.0, 1.0), move |(lower_term, current), degree| {
        let (value, coupling) = (*current, b(f64::from(degree)));
        *current = (x * value - *lower_term) / coupling;
        *lower_term = coupling * value;
        Some(value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moment(rule: &Rule, power: i32) -> f64 {
        rule.iter().map(|(x, weight)| weight * x.powi(power)).sum()
    }

    #[test]
    fn legendre_is_exact_to_its_degree() {
        for points in [1, 2, 5, 16, 64] {
            let degree = 2 * points as i32 - 1;
            let exact = (1.0 - 0.25_f64.powi(degree + 1)) / f64::from(degree + 1);
            let found = moment(&gauss_legendre(points, 0.25, 1.0), degree);
            assert!((found / exact - 1.0).abs() < 1e-11, "{points}");
        }
    }

    #[test]
    fn hermite_gives_normal_moments() {
        for points in [5, 20, 96] {
            let rule = gauss_hermite(points);
            assert!((moment(&rule, 0) - 1.0).abs() < 1e-12);
            assert!((moment(&rule, 8) - 105.0).abs() < 1e-9);
        }
    }
}
