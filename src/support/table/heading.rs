//! Finds a unit or a named number in the free text above a table.

use super::number;
use crate::support::units::Dimension;

/// Longer lines are not headings.
const MAX_LENGTH: usize = 400;

/// The size of the unit that a heading states, as in `a (g)`, `acc_m_s2` or `IN UNITS OF G.`
///
/// A unit that follows a number, as in `0.01 g`, belongs to that number and does not count.
pub fn unit_in(heading: &str, dimension: &Dimension) -> Option<f64> {
    if heading.len() > MAX_LENGTH {
        return None;
    }
    let size = |unit: &str| {
        let unit = unit.trim().trim_end_matches('.').to_lowercase().replace('’', "'");
        let unit = unit.trim_end_matches("'s").replace("gals", "gal").replace("%g", "% g");
        dimension
            .factor(unit.strip_prefix("in ").unwrap_or(&unit))
            .ok()
            .filter(|_| !unit.is_empty())
    };
    let pieces = || heading.split(['(', ')', '[', ']', '{', '}']);
    pieces().skip(1).step_by(2).find_map(size).or_else(|| {
        let outside = pieces().step_by(2).collect::<Vec<_>>().join(" ");
        let is_boundary = |c: char| c.is_whitespace() || ",;:=\"#".contains(c);
        let words: Vec<&str> = outside.split(is_boundary).filter(|word| !word.is_empty()).collect();
        let is_quantity = |word: &str| word.ends_with(|c: char| c.is_ascii_digit() || c == '%');
        let free = (0..words.len()).filter(|&index| index == 0 || !is_quantity(words[index - 1]));
        free.rev().map(|index| words[index]).find_map(|word| {
            let suffix = || word.split_once(['_', '/']).filter(|(name, _)| is_name(name));
            size(word).or_else(|| size(&suffix()?.1.replace('_', "/")))
        })
    })
}

/// Whether a word is the name of a quantity, and not the start of a unit such as `cm/s`.
fn is_name(word: &str) -> bool {
    let word = word.to_lowercase();
    ["t", "a", "sa"].contains(&word.as_str()) || word.len() > 2
}

/// The number that follows `label` as a word of its own, and the text after that number.
pub fn labelled_number<'a>(line: &'a str, label: &str) -> Option<(f64, &'a str)> {
    let lowered = line.to_ascii_lowercase();
    lowered.match_indices(label).find_map(|(start, _)| {
        if lowered[..start].ends_with(char::is_alphanumeric) {
            return None;
        }
        let mut rest = line[start + label.len()..].trim_start();
        if rest.starts_with(['(', '[']) {
            rest = rest.split_once([')', ']'])?.1;
        }
        leading_number(rest.trim_start_matches(|c: char| c.is_whitespace() || "=:,;\"".contains(c)))
    })
}

/// The longest number at the start of a text, and the rest.
pub fn leading_number(text: &str) -> Option<(f64, &str)> {
    const MAX_DIGITS: usize = 32;
    let text = text.trim_start();
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"+-.,eEdD".contains(byte);
    let longest = text.bytes().take(MAX_DIGITS).take_while(is_numeric).count();
    (1..=longest).rev().find_map(|end| Some((number(&text[..end])?, &text[end..])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::units::{ACCELERATION, GRAVITY};

    #[test]
    fn finds_only_a_unit_that_is_stated() {
        let expectations = [
            ("Acceleration (g's)", Some(GRAVITY)),
            ("ACCELERATION TIME HISTORY IN UNITS OF G. FILTER POINTS: HP=0.1 Hz", Some(GRAVITY)),
            ("acc_m_s2", Some(1.0)),
            ("Acc (N-S) in CM/SEC/SEC", Some(0.01)),
            ("a [m/s²]", Some(1.0)),
            ("acc (%g)", Some(0.01 * GRAVITY)),
            ("acceleration, scaled to 0.4 g", None),
            ("acceleration (0.1 g)", None),
            ("velocity (cm/s)", None),
            ("acceleration", None),
        ];
        for (heading, expected) in expectations {
            assert_eq!(unit_in(heading, &ACCELERATION), expected, "{heading}");
        }
    }
}
