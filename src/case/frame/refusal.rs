//! The errors that a case earns for a key that is missing, unknown or of the wrong kind.

use serde_json::Map;

use super::Json;
use crate::{Error, Result};

/// The value of a key that is optional in a case but needed by one of its analyses.
pub fn required<'a, T>(value: &'a Option<T>, key: &str, purpose: &str) -> Result<&'a T> {
    value.as_ref().ok_or_else(|| {
        Error::input(format!("this key is missing, and {purpose} needs it")).at_key(key)
    })
}

pub(super) fn missing(key: &str) -> Error {
    Error::input("this key is required but missing").at_key(key).with_remedy("add it")
}

/// An error for a name that is not among those known, with the nearest one or else all of them.
pub fn unknown(what: &str, name: &str, known: &[impl AsRef<str>]) -> Error {
    const MIN_LIKENESS: f64 = 0.6;
    const MAX_SHOWN: usize = 80;
    let name: String = name.chars().take(MAX_SHOWN).collect();
    let typed = name.to_lowercase();
    let likeness = |known: &str| {
        let is_part = typed.len() > 3 && (known.contains(&typed) || typed.contains(known));
        let floor = if is_part { MIN_LIKENESS } else { 0.0 };
        strsim::normalized_damerau_levenshtein(&typed, &known.to_lowercase()).max(floor)
    };
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let remedy = match nearest {
        Some(nearest) if likeness(nearest) >= MIN_LIKENESS => format!("did you mean `{nearest}`?"),
        Some(_) => format!("expected one of: {}", known[..known.len().min(MAX_SHOWN)].join(", ")),
        None => format!("there is no {what} to choose from"),
    };
    Error::input(format!("unknown {what} `{name}`")).with_remedy(remedy)
}

pub(super) fn as_table(json: &Json) -> Result<&Map<String, Json>> {
    json.as_object().ok_or_else(|| expected("a table", json))
}

pub(super) fn expected(what: &str, found: &Json) -> Error {
    let found = match found {
        Json::Array(_) => "a list".to_owned(),
        Json::Object(_) => "a table".to_owned(),
        other => other.to_string(),
    };
    Error::input(format!("expected {what}, found {found}"))
}
