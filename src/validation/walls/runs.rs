//! The runs of the two walls, and the figures that are read from them.

use crate::Result;
use crate::fem::{Quantity, Response};
use crate::output::numbers::with_unit;
use crate::output::shown::Shown;
use crate::output::words::input_words;
use crate::validation::outcome::Outcome;

pub const REFERENCE: &str = include_str!("../../../examples/reference-wall.toml");

pub const WOODLAND: &str = include_str!("../../../examples/woodland-hills.toml");

pub const LINEAR: &str = "linear";

pub const SOFTENED: &str = "equivalent_linear";

/// Keys below `materials`.
const MAIN_INPUTS: [&str; 5] = [
    "foundation.density",
    "foundation.youngs_modulus",
    "foundation.poisson_ratio",
    "foundation.damping_ratio",
    "backfill.density",
];

pub struct Runs {
    pub reference: Outcome,
    pub woodland: Outcome,
    pub woodland_strong: Outcome,
    pub unbounded: Outcome,
    pub woodland_unbounded: Outcome,
    pub rollers: Outcome,
    pub rayleigh: Outcome,
    pub ou: Outcome,
    pub sampled: Outcome,
}

impl Outcome {
    /// The eight rms responses, each with its name and in its customary unit.
    pub fn rms(&self, soil: &str) -> Result<Vec<(String, f64)>> {
        let named = Response::OF_WALL.into_iter().map(|name| {
            let shown = Shown::of(name.quantity().map_or("", Quantity::unit));
            let rms = self.number(&format!("analyses.{soil}.responses.{name}.rms"))?;
            Ok((with_unit(&name.key().replace('_', " "), shown.unit), shown.value(rms)))
        });
        named.collect()
    }

    /// A result of the top's displacement.
    pub fn top(&self, soil: &str, key: &str) -> Result<f64> {
        self.number(&format!("analyses.{soil}.responses.top_displacement.{key}"))
    }

    /// The top's sampled rms on linear soil: its mean over that at the mean inputs, and its cov.
    pub fn sampled(&self) -> Result<[(&'static str, f64); 2]> {
        let of = |key: &str| self.top(LINEAR, key);
        Ok([
            (
                "Sampled: mean rms over that at the mean inputs",
                of("monte_carlo.mean")? / of("rms")?,
            ),
            ("Sampled: cov of the rms", of("monte_carlo.cov")?),
        ])
    }

    /// The fractions of the main inputs in the cov of the top's rms, and then that cov.
    pub fn shares(&self, soil: &str) -> Result<Vec<(String, f64)>> {
        let share = |input: &str| {
            let value = self.top(soil, &format!("perturbation.contributions.materials.{input}"))?;
            Ok((input_words(input), value))
        };
        let all =
            self.top(soil, "perturbation.cov").map(|cov| ("all eleven inputs".to_owned(), cov));
        MAIN_INPUTS.into_iter().map(share).chain([all]).collect()
    }
}
