//! The declared keys as data, for the JSON Schema, the key tables and suggestions.

use super::document::{child, split_key};
use super::{Json, Rule, join, key, unknown};
use crate::{Error, Result};

#[derive(Debug, Clone)]
pub enum Shape {
    Number,
    /// A number that may be random.
    Random,
    Integer,
    Flag,
    Text,
    Path,
    Choice(Vec<&'static str>),
    /// The items and, where it is fixed, their number.
    List(Box<Shape>, Option<usize>),
    /// A table whose names are the user's.
    Map(Box<Shape>),
    Table(Vec<Key>),
    /// A table whose keys depend on the choice made at one of them, the tag.
    Variants(&'static str, Vec<(&'static str, Shape)>),
    /// A value whose type depends on another key.
    Any,
}

#[derive(Debug, Clone)]
pub struct Key {
    pub name: &'static str,
    pub doc: &'static str,
    pub rule: Rule,
    pub shape: Shape,
    pub required: bool,
}

impl Shape {
    /// The shape and rule of a dotted key. `written` tells names that hold dots from paths.
    pub fn find(self, dotted: &str, written: &Json) -> Result<(Self, Rule)> {
        let (mut found, mut node, mut rest) = ((self, key()), written, dotted);
        while !rest.is_empty() {
            let (name, below) = split_key(node, rest);
            found = found.0.below(name, found.1)?;
            (node, rest) = (child(node, name).unwrap_or(&Json::Null), below);
        }
        Ok(found)
    }

    fn below(self, name: &str, rule: Rule) -> Result<(Self, Rule)> {
        match self {
            Self::Table(keys) => match keys.iter().find(|key| key.name == name) {
                Some(key) => Ok((key.shape.clone(), key.rule.clone())),
                None => Err(unknown("key", name, &keys.iter().map(|k| k.name).collect::<Vec<_>>())),
            },
            Self::Variants(tag, _) if tag == name => Ok((Self::Text, rule)),
            Self::Variants(_, variants) => {
                let keys = variants.into_iter().flat_map(|(_, shape)| match shape {
                    Self::Table(keys) => keys,
                    _ => Vec::new(),
                });
                Self::Table(keys.collect()).below(name, rule)
            }
            Self::Map(entry) => Ok((*entry, rule)),
            Self::List(item, _) if name.parse::<usize>().is_ok() => Ok((*item, rule)),
            Self::List(..) => Err(Error::input(format!("`{name}` is not the number of an item"))
                .with_remedy("the items of a list count from 0")),
            Self::Random => match name {
                "mean" | "std" | "min" | "max" => Ok((Self::Number, rule)),
                "cov" => Ok((Self::Number, key())),
                "distribution" => Ok((Self::Text, key())),
                _ => {
                    Err(unknown("key", name, &["mean", "std", "cov", "min", "max", "distribution"]))
                }
            },
            _ => Err(Error::input(format!("the key above `{name}` has no keys below it"))),
        }
    }

    /// The dotted key of every table below this one that has a key called `name`.
    pub fn tables_with(&self, name: &str, at: &str) -> Vec<String> {
        match self {
            Self::Table(keys) => {
                let here = keys.iter().any(|key| key.name == name).then(|| at.to_owned());
                let below = |key: &Key| key.shape.tables_with(name, &join(at, key.name));
                here.into_iter().chain(keys.iter().flat_map(below)).collect()
            }
            Self::Map(entry) => entry.tables_with(name, &join(at, "NAME")),
            Self::List(item, _) => item.tables_with(name, at),
            _ => Vec::new(),
        }
    }
}
