//! Numbers and cells as spreadsheets and Fortran programs write them.

pub const MAX_COLUMNS: usize = 1000;

/// A finite number with a decimal point or comma, and an exponent in any of Fortran's forms.
pub fn number(cell: &str) -> Option<f64> {
    const MAX_LENGTH: usize = 64;
    if let Ok(value) = cell.parse::<f64>() {
        return value.is_finite().then_some(value);
    }
    if cell.len() > MAX_LENGTH || cell.ends_with(',') {
        return None;
    }
    let mut plain = ungrouped(cell)?.replace(',', ".").replace(['d', 'D'], "e").replace('−', "-");
    // Fortran drops the letter of an exponent that has three digits: 0.123-100.
    if let [.., b'0'..=b'9', b'+' | b'-', b'1'..=b'3', b'0'..=b'9', b'0'..=b'9'] = plain.as_bytes()
        && plain.contains('.')
        && !plain.contains(['e', 'E'])
    {
        plain.insert(plain.len() - 4, 'e');
    }
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Drops the marks between thousands, which are certain only where a decimal mark follows.
fn ungrouped(cell: &str) -> Option<String> {
    let (Some(point), Some(comma)) = (cell.rfind('.'), cell.rfind(',')) else {
        return Some(cell.to_owned());
    };
    let (mark, whole) = if point > comma { (',', &cell[..point]) } else { ('.', &cell[..comma]) };
    whole.split(mark).skip(1).all(|group| group.len() == 3).then(|| cell.replace(mark, ""))
}

/// Whether a cell could be a whole number with this mark between its thousands.
pub fn is_grouped(cell: &str, mark: char) -> bool {
    let Some((first, rest)) = cell.trim_start_matches('-').split_once(mark) else { return false };
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
}

/// Whether a cell is what programs write in place of a missing number.
pub fn is_missing(cell: &str) -> bool {
    const MARKS: [&str; 12] = [
        "nan", "-nan", "inf", "-inf", "na", "n/a", "null", "#n/a", "#value!", "#div/0!", "#num!",
        "#ref!",
    ];
    MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers_in_every_spelling() {
        for cell in ["-1234.5", "−1234,5", "-1.2345D+03", "-.12345e4", "-1,234.5", "-1.234,5"] {
            assert_eq!(number(cell), Some(-1234.5), "{cell}");
        }
        assert_eq!(number("0.5-100"), Some(0.5e-100));
        for cell in ["", "nan", "inf", "1e999", "1,2.5", "1.5-2.5", "2019-123", "-"] {
            assert_eq!(number(cell), None, "{cell}");
        }
    }
}
