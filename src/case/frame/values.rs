//! How each plain Rust type is read from a case.

use std::path::PathBuf;

use indexmap::IndexMap;

use super::refusal::{as_table, expected, missing};
use super::{Json, Reader, Rule, Shape, Value, join, unknown};
use crate::{Error, Result};

const MAX_NAMES: usize = 1000;

impl Value for f64 {
    fn read(json: &Json, at: &str, rule: &Rule, reader: &mut Reader) -> Result<Self> {
        let value = rule.check(match json {
            Json::String(quantity) => rule.dimension.parse(quantity)?,
            Json::Object(_) => {
                return Err(expected("a number", json).with_remedy("this key cannot be random"));
            }
            _ => json.as_f64().ok_or_else(|| expected("a number", json))?,
        })?;
        reader.judge([json], at, at, rule);
        Ok(value)
    }

    fn resolved(&self) -> Json {
        (*self).into()
    }

    fn shape() -> Shape {
        Shape::Number
    }
}

impl Value for u64 {
    fn read(json: &Json, _: &str, rule: &Rule, _: &mut Reader) -> Result<Self> {
        // People write 1e4 for a count, and every whole f64 below 2^53 is exact.
        let is_whole = |value: &f64| value.fract() == 0.0 && (0.0..9e15).contains(value);
        let value = (json.as_u64().or_else(|| json.as_f64().filter(is_whole).map(|v| v as u64)))
            .ok_or_else(|| expected("a whole number that is not negative", json))?;
        rule.check(value as f64).map(|_| value)
    }

    fn resolved(&self) -> Json {
        (*self).into()
    }

    fn shape() -> Shape {
        Shape::Integer
    }
}

impl Value for usize {
    fn read(json: &Json, at: &str, rule: &Rule, reader: &mut Reader) -> Result<Self> {
        let value = u64::read(json, at, rule, reader)?;
        value.try_into().map_err(|_| Error::input(format!("{value} is too large a count")))
    }

    fn resolved(&self) -> Json {
        (*self).into()
    }

    fn shape() -> Shape {
        Shape::Integer
    }
}

impl Value for bool {
    fn read(json: &Json, _: &str, _: &Rule, _: &mut Reader) -> Result<Self> {
        json.as_bool().ok_or_else(|| expected("true or false, without quotes", json))
    }

    fn resolved(&self) -> Json {
        (*self).into()
    }

    fn shape() -> Shape {
        Shape::Flag
    }
}

impl Value for String {
    fn read(json: &Json, _: &str, _: &Rule, _: &mut Reader) -> Result<Self> {
        match json {
            Json::String(text) => Ok(text.clone()),
            Json::Number(number) => Ok(number.to_string()),
            _ => Err(expected("text in quotes", json)),
        }
    }

    fn resolved(&self) -> Json {
        self.as_str().into()
    }

    fn shape() -> Shape {
        Shape::Text
    }
}

/// A path is held absolute, so that the resolved case runs from any folder.
impl Value for PathBuf {
    fn read(json: &Json, _: &str, _: &Rule, reader: &mut Reader) -> Result<Self> {
        let written = json.as_str().filter(|path| !path.is_empty());
        let written = written.ok_or_else(|| expected("a path in quotes", json))?;
        let folder = &reader.document.folder;
        if written.contains(char::is_control) && !folder.join(written).exists() {
            return Err(Error::input(format!(
                "the path {written:?} holds a control character, \
                 since a backslash in double quotes starts an escape"
            ))
            .with_remedy("write / in place of each backslash, or put the path in single quotes"));
        }
        let mut path = folder.join(written);
        if !path.exists() {
            // The case may have been written on Windows.
            path = folder.join(written.replace('\\', "/"));
        }
        let path = match reader.document.stand_ins.get(written) {
            Some(stand_in) => stand_in.clone(),
            None => std::path::absolute(&path).unwrap_or(path),
        };
        reader.files.insert(written.to_owned(), path.clone());
        Ok(path)
    }

    fn resolved(&self) -> Json {
        self.to_string_lossy().into()
    }

    fn shape() -> Shape {
        Shape::Path
    }
}

/// Kept as written, for a value that will be set on another key.
impl Value for Json {
    fn read(json: &Json, _: &str, _: &Rule, _: &mut Reader) -> Result<Self> {
        Ok(json.clone())
    }

    fn resolved(&self) -> Json {
        self.clone()
    }

    fn shape() -> Shape {
        Shape::Any
    }
}

impl<T: Value> Value for Option<T> {
    fn read(json: &Json, at: &str, rule: &Rule, reader: &mut Reader) -> Result<Self> {
        T::read(json, at, rule, reader).map(Some)
    }

    fn absent() -> Option<Self> {
        Some(None)
    }

    fn resolved(&self) -> Json {
        self.as_ref().map_or(Json::Null, T::resolved)
    }

    fn shape() -> Shape {
        T::shape()
    }
}

/// A lone value stands for a list of one.
impl<T: Value> Value for Vec<T> {
    fn read(json: &Json, at: &str, rule: &Rule, reader: &mut Reader) -> Result<Self> {
        let items = json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice);
        reader.judge(items, at, at, rule);
        let rule = rule.unjudged();
        let read = |(index, item)| reader.read(item, &format!("{at}.{index}"), &rule);
        items.iter().enumerate().map(read).collect()
    }

    fn resolved(&self) -> Json {
        self.iter().map(T::resolved).collect()
    }

    fn shape() -> Shape {
        Shape::List(Box::new(T::shape()), None)
    }
}

impl<T: Value, const N: usize> Value for [T; N] {
    fn read(json: &Json, at: &str, rule: &Rule, reader: &mut Reader) -> Result<Self> {
        Vec::read(json, at, rule, reader)?.try_into().map_err(|items: Vec<T>| {
            Error::input(format!("expected a list of {N} values, found {}", items.len()))
        })
    }

    fn resolved(&self) -> Json {
        self.iter().map(T::resolved).collect()
    }

    fn shape() -> Shape {
        Shape::List(Box::new(T::shape()), Some(N))
    }
}

impl<T: Value> Value for IndexMap<String, T> {
    fn read(json: &Json, at: &str, rule: &Rule, reader: &mut Reader) -> Result<Self> {
        let table = as_table(json)?;
        if table.len() > MAX_NAMES {
            return Err(Error::input(format!("a table may hold {MAX_NAMES} names at most")));
        }
        let entries = table.iter().filter(|(_, entry)| !entry.is_null());
        entries
            .map(|(name, entry)| Ok((name.clone(), reader.read(entry, &join(at, name), rule)?)))
            .collect()
    }

    fn absent() -> Option<Self> {
        Some(Self::new())
    }

    fn resolved(&self) -> Json {
        if self.is_empty() {
            return Json::Null;
        }
        self.iter().map(|(name, entry)| (name.as_str(), entry.resolved())).collect()
    }

    fn shape() -> Shape {
        Shape::Map(Box::new(T::shape()))
    }
}

/// The index of a choice, whatever its letter case and whichever of `-`, `_` and space it uses.
pub fn pick(json: &Json, choices: &[&str]) -> Result<usize> {
    let plain = |text: &str| text.trim().to_lowercase().replace(['_', ' '], "-");
    let typed =
        json.as_str().ok_or_else(|| expected(&format!("one of {}", choices.join(", ")), json))?;
    let position = choices.iter().position(|choice| plain(choice) == plain(typed));
    position.ok_or_else(|| unknown("choice", typed, choices))
}

/// The choice made at the key `tag` of a table, and the table without that key.
pub fn read_tag(
    json: &Json,
    at: &str,
    tag: &str,
    choices: &[&'static str],
) -> Result<(&'static str, Json)> {
    let at = join(at, tag);
    let remedy = || format!("give `{tag}` as one of: {}", choices.join(", "));
    let mut rest = as_table(json).map_err(|error| error.with_remedy(remedy()))?.clone();
    let chosen = rest.shift_remove(tag).ok_or_else(|| missing(&at).with_remedy(remedy()))?;
    let index = pick(&chosen, choices).map_err(|error| error.at_key(&at))?;
    Ok((choices[index], rest.into()))
}
