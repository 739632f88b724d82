//! The declared keys as a JSON Schema for editors, and as the tables of the manual.

use serde_json::json;

use super::Case;
use super::frame::{Json, Key, Rule, Shape, Value, join, key};
use super::param::Random;
use crate::support::units::RATIO;

/// A number, then perhaps a unit.
const QUANTITY_PATTERN: &str = r"^\s*[-+−]?\.?[0-9]";

/// A JSON Schema (draft 7, which TOML editors read) of the case file.
pub fn json_schema() -> Json {
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Quakewall case",
    });
    merge(&mut schema, schema_of(&Case::shape(), &key()));
    schema
}

fn merge(schema: &mut Json, more: Json) {
    if let (Json::Object(schema), Json::Object(more)) = (schema, more) {
        schema.extend(more);
    }
}

fn schema_of(shape: &Shape, rule: &Rule) -> Json {
    match shape {
        Shape::Number => {
            bounded(json!({"type": ["number", "string"], "pattern": QUANTITY_PATTERN}), rule)
        }
        Shape::Integer => bounded(json!({"type": "integer", "minimum": 0}), rule),
        Shape::Random => {
            json!({"anyOf": [schema_of(&Shape::Number, rule), schema_of(&Random::shape(), rule)]})
        }
        Shape::Flag => json!({"type": "boolean"}),
        Shape::Text | Shape::Path => json!({"type": "string"}),
        Shape::Choice(choices) => json!({"enum": choices}),
        Shape::List(item, Some(length)) => {
            let items = schema_of(item, rule);
            json!({"type": "array", "items": items, "minItems": length, "maxItems": length})
        }
        Shape::List(item, None) => {
            let item = schema_of(item, rule);
            json!({"anyOf": [{"type": "array", "items": item}, item]})
        }
        Shape::Map(entry) => {
            json!({"type": "object", "additionalProperties": schema_of(entry, rule)})
        }
        Shape::Table(keys) => table_schema(keys),
        Shape::Variants(tag, variants) => {
            let tagged = |(name, shape): &(&str, Shape)| {
                let mut schema = schema_of(shape, rule);
                schema["properties"][tag] = json!({"const": name});
                schema
            };
            json!({"required": [tag], "oneOf": variants.iter().map(tagged).collect::<Json>()})
        }
        Shape::Any => json!({}),
    }
}

fn bounded(mut schema: Json, rule: &Rule) -> Json {
    let sides = [
        (rule.range.lower, ["exclusiveMinimum", "minimum"]),
        (rule.range.upper, ["exclusiveMaximum", "maximum"]),
    ];
    for (bound, words) in sides {
        if let Some(bound) = bound {
            schema[words[usize::from(bound.included)]] = bound.value.into();
        }
    }
    schema
}

fn table_schema(keys: &[Key]) -> Json {
    let property = |key: &Key| {
        let mut schema = json!({"description": match key.rule.dimension.unit {
            "" => key.doc.to_owned(),
            unit => format!("{} A bare number is in {unit}.", key.doc),
        }});
        merge(&mut schema, schema_of(&key.shape, &key.rule));
        if let Some(default) = shown_default(key) {
            schema["default"] = default.clone();
        }
        (key.name, schema)
    };
    json!({
        "type": "object",
        "properties": keys.iter().map(property).collect::<Json>(),
        "required": keys.iter().filter(|key| key.required).map(|key| key.name).collect::<Json>(),
        "additionalProperties": false,
    })
}

/// An empty table is no default worth showing.
fn shown_default(key: &Key) -> Option<&Json> {
    key.rule.default.as_ref().filter(|default| **default != json!({}))
}

/// A Markdown page with a table of keys for each section.
pub fn key_tables() -> String {
    let mut page = Page::default();
    page.text += "# Case keys\n\nEvery key of a case file; [case-file.md](case-file.md) explains \
         the format. A bare number is in the unit shown, and a key marked *random* may be a \
         [random number](#random-numbers). `quakewall schema --markdown` writes this page.\n";
    page.describe(&Case::shape(), "", "Top level", "");
    page.describe(
        &Random::shape(),
        "",
        "Random numbers",
        "These keys have the unit of their parent.",
    );
    page.text
}

#[derive(Default)]
struct Page {
    text: String,
    /// The names in each table written so far, and its heading.
    written: Vec<(Vec<(&'static str, &'static str)>, String)>,
}

impl Page {
    fn describe(&mut self, shape: &Shape, at: &str, heading: &str, doc: &str) {
        match shape {
            Shape::Table(keys) => self.table(keys, at, heading, doc),
            Shape::Map(entry) => {
                let at = join(at, "NAME");
                self.describe(entry, &at, &format!("`[{at}]`"), doc);
            }
            Shape::List(item, _) => self.describe(item, at, &format!("`[[{at}]]`"), doc),
            Shape::Variants(tag, variants) => {
                for (name, shape) in variants {
                    self.describe(shape, at, &format!("{heading} with `{tag} = \"{name}\"`"), "");
                }
            }
            _ => {}
        }
    }

    fn table(&mut self, keys: &[Key], at: &str, heading: &str, doc: &str) {
        self.text += format!("\n## {heading}\n\n{doc}").trim_end();
        let identity: Vec<_> = keys.iter().map(|key| (key.name, key.doc)).collect();
        if let Some((_, first)) = self.written.iter().find(|(written, _)| *written == identity) {
            self.text += &format!("\n\nIts keys are those of {first}.\n");
            return;
        }
        self.written.push((identity, heading.to_owned()));
        self.text += "\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n";
        for key in keys {
            let default = match shown_default(key) {
                Some(default) => format!("`{}`", as_toml(default)),
                None if key.required => "required".to_owned(),
                None => String::new(),
            };
            let meaning = meaning(key, keys).replace('|', "\\|");
            let usual =
                match key.rule.usual.map(|usual| usual.range.map(|end| (end, RATIO.show(end)))) {
                    Some([(0.0, _), (_, highest)]) => format!("; usually up to {highest}"),
                    Some([(_, lowest), (_, highest)]) => format!("; usually {lowest} to {highest}"),
                    None => String::new(),
                };
            let value = value_in_words(&key.shape, &key.rule);
            self.text += &format!("| `{}` | {value}{usual} | {default} | {meaning} |\n", key.name);
        }
        for key in keys {
            let at = join(at, key.name);
            self.describe(&key.shape, &at, &format!("`[{at}]`"), key.doc);
        }
    }
}

fn as_toml(value: &Json) -> String {
    toml::Value::try_from(value).map_or_else(|_| value.to_string(), |value| value.to_string())
}

fn meaning(key: &Key, siblings: &[Key]) -> String {
    let is_rival = |other: &&Key| other.rule.group == key.rule.group && other.name != key.name;
    let rivals: Vec<_> =
        siblings.iter().filter(is_rival).map(|key| format!("`{}`", key.name)).collect();
    match key.rule.group {
        Some(_) if !rivals.is_empty() => format!("{} Not with {}.", key.doc, rivals.join(" or ")),
        _ => key.doc.to_owned(),
    }
}

fn value_in_words(shape: &Shape, rule: &Rule) -> String {
    let in_range = |kind: &str| match rule.range.lower.or(rule.range.upper) {
        Some(_) => format!("{kind}, {}", rule.range.describe(&RATIO)),
        None => kind.to_owned(),
    };
    match shape {
        Shape::Number if rule.dimension.unit.is_empty() => in_range("number"),
        Shape::Number => in_range(rule.dimension.unit),
        Shape::Random => format!("{}; *random*", value_in_words(&Shape::Number, rule)),
        Shape::Integer => in_range("integer"),
        Shape::Flag => "`true` or `false`".to_owned(),
        Shape::Text => "text".to_owned(),
        Shape::Path => "path".to_owned(),
        Shape::Choice(choices) => format!("`{}`", choices.join("`, `")),
        Shape::List(item, None) => format!("list: {}", value_in_words(item, rule)),
        Shape::List(item, Some(length)) => {
            format!("list of {length}: {}", value_in_words(item, rule))
        }
        Shape::Map(entry) => format!("by name: {}", value_in_words(entry, rule)),
        Shape::Table(_) | Shape::Variants(..) => "table".to_owned(),
        Shape::Any => "value".to_owned(),
    }
}
