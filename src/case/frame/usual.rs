//! The usual size of a key, and the unit that a number far from it probably has.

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
    pub(super) fn doubt(&self, value: f64, key: &str, dimension: &Dimension) -> Option<String> {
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
