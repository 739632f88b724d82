//! What a key accepts beyond its Rust type. On a list or a map, the rule applies to every number.

use super::{Json, Usual};
use crate::support::units::{Dimension, RATIO};
use crate::{Error, Result};

#[derive(Debug, Clone)]
pub struct Rule {
    pub dimension: Dimension,
    pub range: Range,
    /// Every key with a unit has it.
    pub usual: Option<Usual>,
    pub default: Option<Json>,
    /// Keys of one section that share a group exclude each other.
    pub group: Option<&'static str>,
}

/// The rule of a key that has no unit.
pub fn key() -> Rule {
    number(RATIO)
}

pub fn number(dimension: Dimension) -> Rule {
    Rule { dimension, range: Range::default(), usual: None, default: None, group: None }
}

impl Rule {
    pub fn positive(self) -> Self {
        self.above(0.0)
    }

    pub fn above(mut self, value: f64) -> Self {
        self.range.lower = Some(Bound { value, included: false });
        self
    }

    pub fn at_least(mut self, value: f64) -> Self {
        self.range.lower = Some(Bound { value, included: true });
        self
    }

    pub fn below(mut self, value: f64) -> Self {
        self.range.upper = Some(Bound { value, included: false });
        self
    }

    pub fn at_most(mut self, value: f64) -> Self {
        self.range.upper = Some(Bound { value, included: true });
        self
    }

    pub fn usually(self, usual: Usual) -> Self {
        Self { usual: Some(usual), ..self }
    }

    /// For numbers that are judged together with others.
    pub fn unjudged(&self) -> Self {
        Self { usual: None, ..self.clone() }
    }

    /// The default is read as if the user had written it.
    pub fn default(self, value: impl Into<Json>) -> Self {
        Self { default: Some(value.into()), ..self }
    }

    /// A section that may be left out, in which case all its keys take their defaults.
    pub fn or_defaults(self) -> Self {
        self.default(Json::Object(Default::default()))
    }

    /// A list that may be left out.
    pub fn or_empty(self) -> Self {
        self.default(Json::Array(Vec::new()))
    }

    pub fn one_of(self, group: &'static str) -> Self {
        Self { group: Some(group), ..self }
    }

    pub fn check(&self, value: f64) -> Result<f64> {
        if self.range.contains(value) {
            return Ok(value);
        }
        let error = Error::input(format!(
            "{} is out of range: it must be {}",
            self.dimension.show(value),
            self.range.describe(&self.dimension)
        ));
        let may_be_percent = self.dimension == RATIO
            && value > 1.0
            && self.range.upper.is_some_and(|b| b.value <= 1.0);
        Err(if may_be_percent && self.range.contains(value / 100.0) {
            error.with_remedy(format!("if this is a percentage, write \"{value} %\""))
        } else {
            error
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bound {
    pub value: f64,
    pub included: bool,
}

/// The finite values that are physically possible.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Range {
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

impl Range {
    pub fn contains(&self, value: f64) -> bool {
        let is_on = |bound: Bound| bound.included && value == bound.value;
        value.is_finite()
            && self.lower.is_none_or(|bound| value > bound.value || is_on(bound))
            && self.upper.is_none_or(|bound| value < bound.value || is_on(bound))
    }

    /// In words, such as "at least 0 and below 0.5".
    pub fn describe(&self, dimension: &Dimension) -> String {
        let words = [(self.lower, ["above", "at least"]), (self.upper, ["below", "at most"])];
        let limits: Vec<String> = words
            .into_iter()
            .filter_map(|(bound, words)| {
                let Bound { value, included } = bound?;
                Some(format!("{} {}", words[usize::from(included)], dimension.show(value)))
            })
            .collect();
        if limits.is_empty() { "finite".to_owned() } else { limits.join(" and ") }
    }
}
