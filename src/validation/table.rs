//! A table of our values beside those of a source.

/// How far our value may be from the source's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tolerance {
    /// A fraction of the source's value.
    Relative(f64),
    /// In the unit of the row.
    Absolute(f64),
}

#[derive(Debug, Clone)]
pub struct Row {
    /// With its unit in brackets.
    pub quantity: String,
    pub expected: f64,
    pub ours: f64,
    /// A row without one is a comparison, and cannot fail.
    pub tolerance: Option<Tolerance>,
}

impl Row {
    /// A value that is not a number fails every tolerance.
    pub fn passes(&self) -> bool {
        let difference = (self.ours - self.expected).abs();
        match self.tolerance {
            Some(Tolerance::Relative(share)) => difference <= share * self.expected.abs(),
            Some(Tolerance::Absolute(amount)) => difference <= amount,
            None => true,
        }
    }
}

/// Its rows are either all checked or all compared.
#[derive(Debug, Clone)]
pub struct Table {
    pub title: String,
    /// The heading of the source's column, such as "Closed form" or "Published".
    pub source: &'static str,
    /// Paragraphs that say what the source is, what was calibrated and what cannot be reproduced.
    pub notes: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn new(title: impl Into<String>, source: &'static str) -> Self {
        Self { title: title.into(), source, notes: Vec::new(), rows: Vec::new() }
    }

    pub fn note(&mut self, paragraph: impl Into<String>) {
        self.notes.push(paragraph.into());
    }

    /// Adds a row of verification, which must pass.
    pub fn check(&mut self, quantity: impl Into<String>, expected: f64, ours: f64, by: Tolerance) {
        self.rows.push(Row { quantity: quantity.into(), expected, ours, tolerance: Some(by) });
    }

    /// Adds a row that is shown and not judged.
    pub fn compare(&mut self, quantity: impl Into<String>, expected: f64, ours: f64) {
        self.rows.push(Row { quantity: quantity.into(), expected, ours, tolerance: None });
    }

    pub fn is_verification(&self) -> bool {
        self.rows.iter().any(|row| row.tolerance.is_some())
    }
}
