//! First-order propagation by central differences.
//!
//! With `t(k) = std(k) df/dx(k)`, the variance of `f` is the sum of `rho(k, q) t(k) t(q)`. A step
//! of one standard deviation gives the Taylor series method of Duncan (2000).

use super::evaluation::evaluate_all;
use super::probability::Joint;

/// The first-order uncertainty of one output.
#[derive(Debug, Clone, PartialEq)]
pub struct Sensitivity {
    /// For each input, the signed change of the output per standard deviation of that input.
    pub terms: Vec<f64>,
    /// The output's standard deviation, correlations included.
    pub std: f64,
}

/// The mean and standard deviation of one output.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moments {
    /// The mean.
    pub mean: f64,
    /// The standard deviation.
    pub std: f64,
}

impl Moments {
    /// The reliability index against falling below `limit`, if the output is normal and scatters.
    pub fn normal_index(&self, limit: f64) -> Option<f64> {
        Some((self.mean - limit) / self.std).filter(|index| index.is_finite())
    }

    /// The same if the output is lognormal, which needs a positive mean.
    pub fn lognormal_index(&self, limit: f64) -> Option<f64> {
        let log_variance = (self.std / self.mean).powi(2).ln_1p();
        Self { mean: self.mean.ln() - 0.5 * log_variance, std: log_variance.sqrt() }
            .normal_index(limit.ln())
    }
}

/// The sensitivity of each output, from inputs moved one at a time by `step` standard deviations
/// each way. Without inputs nothing is evaluated and the list is empty.
pub fn perturbation<E: Send>(
    joint: &Joint,
    step: f64,
    model: impl Fn(&[f64]) -> Result<Vec<f64>, E> + Sync,
) -> Result<Vec<Sensitivity>, E> {
    perturbation_in_pairs(joint, step, |above, below| Ok([model(above)?, model(below)?]))
}

/// The same for a model that gains from taking the two sides of an input together.
pub fn perturbation_in_pairs<E: Send>(
    joint: &Joint,
    step: f64,
    model: impl Fn(&[f64], &[f64]) -> Result<[Vec<f64>; 2], E> + Sync,
) -> Result<Vec<Sensitivity>, E> {
    let outputs = evaluate_all(joint.dimension(), |input| {
        let [above, below] = [step, -step].map(|step| {
            let mut inputs = joint.means();
            inputs[input] += step * joint.marginals()[input].std();
            inputs
        });
        model(&above, &below)
    })?;
    let sensitivity = |output: usize| {
        let difference =
            |[above, below]: &[Vec<f64>; 2]| (above[output] - below[output]) / (2.0 * step);
        let terms: Vec<f64> = outputs.iter().map(difference).collect();
        let own: f64 = terms.iter().map(|t| t * t).sum();
        let shared: f64 =
            joint.correlations().iter().map(|&(i, j, rho)| 2.0 * rho * terms[i] * terms[j]).sum();
        Sensitivity { terms, std: (own + shared).max(0.0).sqrt() }
    };
    Ok((0..outputs.first().map_or(0, |[above, _]| above.len())).map(sensitivity).collect())
}

/// Each output's value at the mean inputs, and its standard deviation from steps of one standard
/// deviation.
pub fn taylor_series<E: Send>(
    joint: &Joint,
    model: impl Fn(&[f64]) -> Result<Vec<f64>, E> + Sync,
) -> Result<Vec<Moments>, E> {
    let centre = model(&joint.means())?;
    let scatter = perturbation(joint, 1.0, model)?;
    let std = |output| scatter.get(output).map_or(0.0, |s: &Sensitivity| s.std);
    Ok(centre.into_iter().enumerate().map(|(k, mean)| Moments { mean, std: std(k) }).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uncertainty::probability::Distribution;

    fn pair(rho: f64) -> Joint {
        let marginals = [Distribution::normal(1.0, 0.2), Distribution::lognormal(2.0, 0.5)];
        Joint::new(marginals.map(Result::unwrap).to_vec(), &[(0, 1, rho)]).unwrap()
    }

    #[test]
    fn a_linear_function_of_correlated_inputs_is_exact() {
        let found = taylor_series(&pair(0.6), |x| Ok::<_, ()>(vec![3.0 * x[0] - x[1]])).unwrap();
        assert!((found[0].mean - 1.0).abs() < 1e-14);
        assert!((found[0].std.powi(2) - (0.36 + 0.25 - 2.0 * 0.6 * 0.3)).abs() < 1e-14);
    }

    #[test]
    fn the_error_falls_with_the_square_of_the_step() {
        let error = |step| {
            let found = perturbation(&pair(0.0), step, |x| Ok::<_, ()>(vec![(-x[1]).exp()]));
            found.unwrap()[0].terms[1] + 0.5 * (-2.0_f64).exp()
        };
        assert!((error(0.1) / error(0.01) - 100.0).abs() < 0.1);
    }

    #[test]
    fn the_lognormal_index_is_exact_for_a_lognormal_variable() {
        let limit = Distribution::lognormal(1.5, 0.4).unwrap().value_at(-2.3);
        let index = Moments { mean: 1.5, std: 0.4 }.lognormal_index(limit).unwrap();
        assert!((index - 2.3).abs() < 1e-12);
        assert_eq!(Moments { mean: -1.0, std: 0.4 }.lognormal_index(1.0), None);
    }
}
