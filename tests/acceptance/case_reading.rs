//! A case gives the same values however it was saved or spelt, and no damage to it causes a panic.

use quakewall::{Case, ErrorKind};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::harness::{Scratch, example, examples, project};

fn resolved(text: &str) -> Value {
    Case::from_toml(text, "").unwrap().to_json()
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let clean = example("reference-wall").replace("Gravity wall", "Mur de soutènement");
    let windows = clean.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let forms: [(&str, Vec<u8>); 8] = [
        ("CRLF", windows.clone().into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(&windows, u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&windows).0.into()),
        ("no-break spaces", clean.replace(" = ", "\u{a0}=\u{a0}").into()),
    ];
    let scratch = Scratch::new();
    let path = "données du mur/cas n° 1.toml";
    for (form, bytes) in forms {
        scratch.write(path, bytes);
        let ending = scratch.quakewall(&["check", path, "--json"]).succeeds();
        assert_eq!(
            serde_json::from_str::<Value>(&ending.stdout).unwrap(),
            resolved(&clean),
            "{form}"
        );
    }
    assert_eq!(resolved(&marked), resolved(&clean));
}

#[test]
fn another_code_page_is_not_garbled_in_silence() {
    let scratch = Scratch::new();
    let saved = [(encoding_rs::WINDOWS_1251, "Стена", 0), (encoding_rs::SHIFT_JIS, "擁壁の表", 2)];
    for (encoding, title, status) in saved {
        let case = example("reference-wall").replace("Gravity wall", title);
        scratch.write("case.toml", encoding.encode(&case).0);
        scratch.quakewall(&["check", "case.toml"]).exits(status, &["save it as UTF-8"]);
    }
}

#[test]
fn units_and_letter_case_make_no_difference() {
    let clean = example("reference-wall");
    let spellings = [
        ("height = 6.0", "height = '600 CM'"),
        ("depth = 18.0", "depth = 18"),
        ("mean = 2.964e8, std = 2.964e7", "mean = '296.4 MPa', std = '2.964D7'"),
        ("mean = 1944.0", "mean = '1.944 t/m³'"),
        ("mean = 0.05, std = 0.005", "mean = '5 %', std = '0.5%'"),
        ("\"kanai-tajimi\"", "'Kanai Tajimi'"),
        ("\"equivalent-linear\"", "'EQUIVALENT_LINEAR'"),
        ("[\"perturbation\"]", "'perturbation'"),
    ];
    for (plain, other) in spellings {
        assert!(clean.contains(plain), "{plain}");
        assert_eq!(resolved(&clean.replace(plain, other)), resolved(&clean), "{other}");
    }
}

#[test]
fn the_resolved_case_is_the_same_case() {
    for path in examples() {
        let once = Case::read(&path).unwrap().to_json();
        let text = toml::to_string(&once).unwrap();
        assert_eq!(resolved(&text), once, "{}", path.display());
    }
}

#[test]
fn a_likely_slip_of_unit_gets_a_warning() {
    let scratch = Scratch::new();
    scratch.write("case.toml", example("reference-wall").replace("mean = 2300.0", "mean = 2.3"));
    scratch
        .quakewall(&["check", "case.toml"])
        .exits(0, &["materials.wall.density", "far from usual"]);
}

#[test]
fn a_key_that_another_leaves_switched_off_gets_a_warning() {
    let scratch = Scratch::new();
    scratch.write("case.toml", example("reference-wall"));
    let rock = "boundaries.half_space={density=2400, shear_wave_velocity=800, poisson_ratio=0.25}";
    scratch
        .quakewall(&["check", "case.toml", "--set", rock, "--set", "damping.frequencies=[2, 8]"])
        .exits(0, &["`boundaries.half_space` has no", "`damping.frequencies` has no"]);
}

fn reads_or_refuses(outcome: quakewall::Result<Case>) -> bool {
    outcome.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::BadInput, "{error}")).is_ok()
}

#[test]
fn damaged_text_is_read_or_refused() {
    const PIECES: [&str; 16] = [
        "\"", "'", "[", "]", "{", "}", "=", ".", ",", "\n", "-", "e308", "0", "é", "\0", "\u{feff}",
    ];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut accepted = [0; 2];
    for path in examples() {
        let clean: Vec<char> = std::fs::read_to_string(path).unwrap().chars().collect();
        for _ in 0..300 {
            let mut text = clean.clone();
            for _ in 0..random.random_range(1..4) {
                let start = random.random_range(0..text.len());
                let end = text.len().min(start + random.random_range(0..8));
                text.splice(start..end, PIECES[random.random_range(0..PIECES.len())].chars());
            }
            let text: String = text.into_iter().collect();
            accepted[usize::from(reads_or_refuses(Case::from_toml(&text, project("examples"))))] +=
                1;
        }
    }
    assert!(accepted.iter().all(|&count| count > 20), "refused and read: {accepted:?}");
}

/// The dotted key of every value, tables and lists included.
fn keys(node: &Value, at: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match node {
        Value::Object(table) => table.iter().map(|(name, child)| (name.clone(), child)).collect(),
        Value::Array(items) => {
            items.iter().take(2).enumerate().map(|(k, v)| (k.to_string(), v)).collect()
        }
        _ => Vec::new(),
    };
    let below = |(name, child): (String, &Value)| {
        let key = format!("{at}{name}");
        keys(child, &format!("{key}.")).into_iter().chain([key])
    };
    children.into_iter().flat_map(below).collect()
}

#[test]
fn any_value_at_any_key_is_read_or_refused() {
    let values = json!([
        0, -1, 1e308, 5e-324, 9e15, "", "1 m^127", true, [], [[1, 2]], {}, null,
        {"mean": 1e308, "cov": 1e308}, {"distribution": "lognormal", "mean": 1e-300, "std": 1}
    ]);
    let mut seen = std::collections::HashSet::new();
    for path in examples() {
        let full = Case::read(path).unwrap().to_json();
        let case = Case::from_json(full.clone(), "").unwrap();
        for key in keys(&full, "").into_iter().filter(|key| seen.insert(key.clone())) {
            for value in values.as_array().unwrap() {
                reads_or_refuses(case.with(&key, value.clone()));
            }
        }
    }
    assert!(seen.len() > 100);
}
