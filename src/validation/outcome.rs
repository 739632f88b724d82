//! Runs a case that is built into the program.

use serde_json::Value as Json;

use crate::case::frame::descend;
use crate::study::Context;
use crate::{Case, Error, Result, study};

/// The results of an embedded case.
pub struct Outcome(Json);

impl Outcome {
    pub fn number(&self, key: &str) -> Result<f64> {
        let found = descend(&self.0, key).and_then(Json::as_f64);
        found.ok_or_else(|| Error::other(format!("a validation case gave no `{key}`")))
    }
}

/// Runs the text of a case with overrides of the form `KEY=VALUE`.
pub fn run(case: &str, overrides: &[&str]) -> Result<Outcome> {
    let results = study::run(&Case::from_toml_with(case, overrides)?, &Context::default())?;
    Ok(Outcome(results.to_json()))
}
