//! Checks of the numbers that a caller passes.

use crate::{Error, Result};

pub fn positive(name: &str, value: f64) -> Result<f64> {
    within(name, value, f64::MIN_POSITIVE..=f64::MAX, "a positive number")
}

pub fn within(
    name: &str,
    value: f64,
    range: impl std::ops::RangeBounds<f64>,
    words: &str,
) -> Result<f64> {
    match range.contains(&value) {
        true => Ok(value),
        false => Err(Error::input(format!("{name} must be {words}, not {value}"))),
    }
}
