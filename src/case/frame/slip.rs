//! Bare numbers that are possible, but more likely a slip of unit.

use super::{Json, Reader, Rule};
use crate::support::units::{Dimension, show};

/// A number that is written without a unit.
pub fn bare(json: &Json) -> Option<f64> {
    json.as_f64().or_else(|| json.as_str()?.trim().parse().ok())
}

impl Reader<'_> {
    /// Judges the numbers at `at`, which are values of `key`, by the largest bare one: the small
    /// end of a list says nothing of its unit.
    pub fn judge<'j>(
        &mut self,
        values: impl IntoIterator<Item = &'j Json>,
        at: &str,
        key: &str,
        rule: &Rule,
    ) {
        let numbers = values.into_iter().filter_map(|json| bare(json.get("mean").unwrap_or(json)));
        let numbers: Vec<f64> = numbers.collect();
        let Some(largest) = numbers.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()))
        else {
            return;
        };
        let Some(advice) = rule.usual.and_then(|usual| usual.doubt(largest, key, &rule.dimension))
        else {
            return;
        };
        let verb = if numbers.len() > 1 { "reaches" } else { "is" };
        let of = if at == key { String::new() } else { format!(" for `{key}`") };
        let found =
            format!("`{at}` {verb} {}{of}, which is far from usual.", rule.dimension.show(largest));
        self.doubt(&format!("{found} {advice}"), largest, &rule.dimension);
    }

    /// Judges a bare standard deviation against its mean, which is in the key's own unit.
    pub fn judge_scatter(
        &mut self,
        [mean, std]: [&Json; 2],
        in_si: f64,
        at: &str,
        dimension: &Dimension,
    ) {
        /// Coefficients of variation: the least, the most common, and the most that is usual.
        const COV: [f64; 3] = [1e-3, 0.15, 5.0];
        let Some(std) = bare(std).filter(|std| *std > 0.0 && in_si != 0.0) else { return };
        let cov = std / in_si.abs();
        let unit = mean.as_str().and_then(|mean| dimension.unit_of(mean));
        let oddness = |cov: f64| (cov / COV[1]).ln().abs();
        let advice = match unit.filter(|(_, factor)| oddness(cov * factor) < oddness(cov)) {
            Some((unit, _)) => format!(
                "It does not take the unit of the mean. Did you mean \"{}\"?",
                show(std, unit)
            ),
            None if (COV[0]..=COV[2]).contains(&cov) || dimension.unit.is_empty() => return,
            None => "Is it in another unit than the mean, or is it the `cov`?".to_owned(),
        };
        let found = format!(
            "`{at}` is {}, which is far from usual beside a mean of {}.",
            dimension.show(std),
            dimension.show(in_si)
        );
        self.doubt(&format!("{found} {advice}"), std, dimension);
    }

    fn doubt(&mut self, message: &str, value: f64, dimension: &Dimension) {
        let stated = if dimension.unit.is_empty() {
            show(100.0 * value, "%")
        } else {
            dimension.show(value)
        };
        let message = format!("{} If it is right, write \"{stated}\".", message.trim_end());
        self.document.warn_of_slip(message, &mut self.warnings);
    }
}
