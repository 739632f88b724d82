//! Bare numbers that are possible, but more likely a slip of unit.

use super::{Json, Reader, Rule};
use crate::support::units::{Dimension, show};

/// What a key usually holds, in its own unit, and what a number far from that is likely to mean.
#[derive(Debug, Clone, Copy)]
pub struct Usual {
    /// Of the size of a number that is not zero.
    pub range: [f64; 2],
    /// The likeliest first.
    units: &'static [&'static str],
    /// For a slip that no unit mends: the numbers that suggest it, and what to say.
    other: Option<([f64; 2], &'static str)>,
    /// The range in the material of the wall, where that differs.
    of_wall: Option<[f64; 2]>,
}

impl Usual {
    pub const fn new(lowest: f64, highest: f64, units: &'static [&'static str]) -> Self {
        Self { range: [lowest, highest], units, other: None, of_wall: None }
    }

    pub const fn or_else(self, range: [f64; 2], meaning: &'static str) -> Self {
        Self { other: Some((range, meaning)), ..self }
    }

    pub const fn of_wall(self, lowest: f64, highest: f64) -> Self {
        Self { of_wall: Some([lowest, highest]), ..self }
    }

    /// What to say of a bare `value` of `key`, if it is far from usual.
    fn doubt(&self, value: f64, key: &str, dimension: &Dimension) -> Option<String> {
        let range =
            self.of_wall.filter(|_| key.starts_with("materials.wall.")).unwrap_or(self.range);
        let is_within =
            |[lowest, highest]: [f64; 2], value: f64| (lowest..=highest).contains(&value.abs());
        if value == 0.0 || is_within(range, value) {
            return None;
        }
        // Weak shaking in g is below what is usual too, and still likelier than in m/s².
        let comes_near = |unit: &&&str| {
            let converted = dimension.factor(unit).map_or(value, |factor| factor * value);
            is_within([range[0].min(0.1 * range[0].max(value.abs())), range[1]], converted)
                && (converted.abs() > value.abs()) == (value.abs() < range[0])
        };
        let quoted = |unit: &&str| format!("\"{}\"", show(value, unit));
        let meant: Vec<String> = self.units.iter().filter(comes_near).take(2).map(quoted).collect();
        let mut advice = Vec::new();
        advice.extend((!meant.is_empty()).then(|| format!("Did you mean {}?", meant.join(" or "))));
        advice.extend(
            self.other.filter(|other| is_within(other.0, value)).map(|other| other.1.to_owned()),
        );
        if advice.is_empty() && !dimension.unit.is_empty() {
            advice.push(format!("Is it in another unit ({})?", dimension.examples));
        }
        Some(advice.join(" "))
    }
}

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
