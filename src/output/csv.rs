//! CSV tables (RFC 4180) that a spreadsheet opens without running any of their text.

/// One value of a table.
#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// Left empty unless it is finite.
    Number(f64),
    Text(String),
    Empty,
}

impl Cell {
    /// The two ends of an interval.
    pub fn ends(interval: Option<[f64; 2]>) -> Vec<Self> {
        [0, 1].map(|end| interval.map(|ends| ends[end]).into()).into()
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row of cells of any kind.
macro_rules! cells {
    ($($cell:expr),+ $(,)?) => { vec![$($crate::output::Cell::from($cell)),+] };
}

pub(crate) use cells;

/// A table, written as it is filled.
#[derive(Debug)]
pub struct Csv(::csv::Writer<Vec<u8>>);

const IN_MEMORY: &str = "memory takes every write";

impl Csv {
    /// Each header gives its unit in brackets: `time (s)`.
    pub fn new(headers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut table = Self(::csv::WriterBuilder::new().flexible(true).from_writer(Vec::new()));
        table.row(headers.into_iter().map(Into::<String>::into));
        table
    }

    /// From fixed headers, parted by commas.
    pub fn headed(headers: &str) -> Self {
        Self::new(headers.split(", "))
    }

    /// None if there are no rows.
    pub fn of(headers: &str, rows: impl IntoIterator<Item = Vec<Cell>>) -> Option<Self> {
        let mut table = None;
        for row in rows {
            table.get_or_insert_with(|| Self::headed(headers)).row(row);
        }
        table
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<Cell>>) {
        let mut field = Vec::new();
        for cell in cells {
            field.clear();
            match cell.into() {
                Cell::Number(number) if number.is_finite() => {
                    // The shortest digits that read back to the same number.
                    serde_json::to_writer(&mut field, &number).expect(IN_MEMORY);
                    field.truncate(field.strip_suffix(b".0").unwrap_or(&field).len());
                }
                Cell::Text(text) => field.extend(inert(&text).bytes()),
                Cell::Number(_) | Cell::Empty => {}
            }
            self.0.write_field(&field).expect(IN_MEMORY);
        }
        self.0.write_record(None::<&[u8]>).expect(IN_MEMORY);
    }
}

/// An apostrophe keeps a spreadsheet from taking text for a formula, also one that cuts the row at
/// semicolons or tabs.
fn inert(text: &str) -> String {
    let guard = |part: &str| {
        let is_formula =
            part.starts_with(['\t', '\r']) || part.trim_start().starts_with(['=', '+', '-', '@']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    text.split_inclusive([';', '\t']).map(guard).collect()
}

impl From<Csv> for Vec<u8> {
    fn from(table: Csv) -> Self {
        table.0.into_inner().expect(IN_MEMORY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_csv_reader_gets_back_the_numbers_and_inert_text() {
        let mut table = Csv::new(["=name", "a, \"b\" (m)", "n", "none"]);
        table.row([Cell::from("@x\ny"), (-1.25e-9).into(), 30_usize.into(), f64::NAN.into()]);
        let bytes = Vec::from(table);
        let mut reader = ::csv::Reader::from_reader(bytes.as_slice());
        assert_eq!(reader.headers().unwrap(), vec!["'=name", "a, \"b\" (m)", "n", "none"]);
        assert_eq!(reader.records().next().unwrap().unwrap(), vec!["'@x\ny", "-1.25e-9", "30", ""]);
    }
}
