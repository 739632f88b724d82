//! Several variables joined by a Gaussian copula that keeps their stated Pearson coefficients.
//!
//! Independent standard normals `u` become `z = L u`, and then `x(i) = F(i)^-1(Phi(z(i)))`.
//! `L L^T` is the correlation of the normals (the Nataf model).

use nalgebra::DMatrix;

use super::Distribution;
use super::nataf::Expansion;
use crate::{Error, Result};

/// A pivot this close to zero stands for a variable that the others determine.
const ZERO_PIVOT: f64 = 1e-10;

/// The joint distribution of a model's inputs.
#[derive(Debug, Clone)]
pub struct Joint {
    marginals: Vec<Distribution>,
    correlations: Vec<(usize, usize, f64)>,
    /// The non-zero entries of each row of `L`, with their columns.
    factor: Vec<Vec<(usize, f64)>>,
}

impl Joint {
    /// Joins the marginals. Each correlation names two of them by position; other pairs have none.
    pub fn new(marginals: Vec<Distribution>, correlations: &[(usize, usize, f64)]) -> Result<Self> {
        let mut pearson = DMatrix::identity(marginals.len(), marginals.len());
        let mut gaussian = pearson.clone();
        for &(i, j, rho) in correlations {
            if i == j {
                return Err(Error::input("a correlation needs two different inputs"));
            }
            let r = normal_correlation(&marginals[i], &marginals[j], rho)?;
            (pearson[(i, j)], pearson[(j, i)]) = (rho, rho);
            (gaussian[(i, j)], gaussian[(j, i)]) = (r, r);
        }
        let refuse = |cause: &str| {
            Error::input(cause).with_remedy("weaken the correlations or add those that they imply")
        };
        cholesky(&pearson).ok_or_else(|| {
            refuse(
                "these coefficients contradict each other: their matrix is not positive definite",
            )
        })?;
        let lower = cholesky(&gaussian).ok_or_else(|| {
            refuse("no Gaussian copula gives these coefficients to these distributions")
        })?;
        let factor = lower
            .row_iter()
            .map(|row| row.iter().copied().enumerate().filter(|&(_, l)| l != 0.0).collect())
            .collect();
        let correlations = (0..marginals.len())
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .map(|(i, j)| (i, j, pearson[(i, j)]))
            .filter(|&(_, _, rho)| rho != 0.0)
            .collect();
        Ok(Self { marginals, correlations, factor })
    }

    /// These inputs followed by `count` independent standard normal ones.
    pub fn with_standard_normals(mut self, count: usize) -> Self {
        let first = self.dimension();
        self.marginals.resize(first + count, Distribution::STANDARD_NORMAL);
        self.factor.extend((first..first + count).map(|i| vec![(i, 1.0)]));
        self
    }

    /// The number of inputs.
    pub fn dimension(&self) -> usize {
        self.marginals.len()
    }

    /// The distribution of each input on its own.
    pub fn marginals(&self) -> &[Distribution] {
        &self.marginals
    }

    /// The mean of each input.
    pub fn means(&self) -> Vec<f64> {
        self.marginals.iter().map(Distribution::mean).collect()
    }

    /// Each correlated pair once, the lower position first, with Pearson's coefficient as stated.
    pub fn correlations(&self) -> &[(usize, usize, f64)] {
        &self.correlations
    }

    /// The correlated standard normals `z` that belong to the independent ones `u`.
    #[inline]
    pub fn correlate(&self, u: &[f64]) -> impl Iterator<Item = f64> {
        self.factor.iter().map(|row| row.iter().map(|&(j, l)| l * u[j]).sum())
    }

    /// Writes the inputs that belong to the independent standard normals `u`.
    #[inline]
    pub fn fill(&self, u: &[f64], inputs: &mut [f64]) {
        for ((input, marginal), z) in inputs.iter_mut().zip(&self.marginals).zip(self.correlate(u))
        {
            *input = marginal.value_at(z);
        }
    }

    /// The inputs that belong to the independent standard normals `u`.
    pub fn inputs_at(&self, u: &[f64]) -> Vec<f64> {
        let mut inputs = vec![0.0; self.dimension()];
        self.fill(u, &mut inputs);
        inputs
    }

    /// The inputs split into the smallest groups that are independent of each other.
    pub fn independent_groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for i in 0..self.dimension() {
            let linked = |group: &mut Vec<usize>| {
                self.correlations.iter().any(|(a, b, _)| *b == i && group.contains(a))
            };
            let mut merged: Vec<usize> =
                groups.extract_if(.., linked).flatten().chain([i]).collect();
            merged.sort_unstable();
            groups.push(merged);
        }
        groups.sort();
        groups
    }
}

fn normal_correlation(a: &Distribution, b: &Distribution, rho: f64) -> Result<f64> {
    if !(-1.0..=1.0).contains(&rho) {
        return Err(Error::input(format!(
            "a correlation lies between -1 and 1, and {rho} does not"
        )));
    }
    if rho == 0.0 {
        return Ok(0.0);
    }
    Expansion::new(a).normal_correlation(&Expansion::new(b), rho).map_err(|[low, high]| {
        Error::input(format!(
            "no two variables with these distributions have the correlation {rho}"
        ))
        .with_remedy(format!("choose a coefficient between {low:.3} and {high:.3}"))
    })
}

/// The lower Cholesky factor. Unlike a library's, it accepts a semi-definite matrix, so that two
/// inputs may be perfectly correlated.
fn cholesky(matrix: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let mut lower = DMatrix::zeros(matrix.nrows(), matrix.nrows());
    for i in 0..matrix.nrows() {
        for j in 0..=i {
            let rest = matrix[(i, j)] - (0..j).map(|k| lower[(i, k)] * lower[(j, k)]).sum::<f64>();
            lower[(i, j)] = match (i == j, lower[(j, j)]) {
                (true, _) if rest < -ZERO_PIVOT => return None,
                (true, _) if rest <= ZERO_PIVOT => 0.0,
                (true, _) => rest.sqrt(),
                (false, 0.0) if rest.abs() > ZERO_PIVOT.sqrt() => return None,
                (false, 0.0) => 0.0,
                (false, pivot) => rest / pivot,
            };
        }
    }
    Some(lower)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uncertainty::probability::quadrature::gauss_hermite;

    fn normals(count: usize) -> Vec<Distribution> {
        vec![Distribution::STANDARD_NORMAL; count]
    }

    #[test]
    fn unlike_marginals_keep_the_stated_coefficient() {
        let a = Distribution::gumbel(3.0, 1.0).unwrap();
        let b = Distribution::beta(1.0, 0.7, 0.0, 5.0).unwrap();
        let joint = Joint::new(vec![a, b], &[(0, 1, -0.6)]).unwrap();
        let rule = gauss_hermite(40);
        let mut covariance = 0.0;
        for (&(u, p), &(v, q)) in rule.iter().flat_map(|a| rule.iter().map(move |b| (a, b))) {
            let x = joint.inputs_at(&[u, v]);
            covariance += p * q * (x[0] - 3.0) * (x[1] - 1.0);
        }
        assert!((covariance / 0.7 + 0.6).abs() < 1e-6, "{covariance}");
    }

    #[test]
    fn contradictory_coefficients_are_refused() {
        assert!(Joint::new(normals(3), &[(0, 1, 0.9), (1, 2, 0.9), (0, 2, -0.9)]).is_err());
        assert!(Joint::new(normals(3), &[(0, 1, 1.0), (1, 2, 0.5)]).is_err());
        assert!(Joint::new(normals(2), &[(0, 1, 1.1)]).is_err());
    }

    #[test]
    fn perfect_correlation_ties_two_inputs() {
        let x = Joint::new(normals(2), &[(0, 1, -1.0)]).unwrap().inputs_at(&[0.7, 2.0]);
        assert!((x[0] + x[1]).abs() < 1e-9);
    }

    #[test]
    fn chains_of_correlation_form_one_group() {
        let joint = Joint::new(normals(5), &[(0, 4, 0.3), (2, 4, 0.3)]).unwrap();
        assert_eq!(joint.independent_groups(), [vec![0, 2, 4], vec![1], vec![3]]);
    }
}
