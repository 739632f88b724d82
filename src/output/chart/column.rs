//! The data of a figure, as columns.

/// One column of a figure's data.
#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    pub header: String,
    pub values: Values,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Values {
    Numbers(Vec<f64>),
    Text(Vec<String>),
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Text(texts) => texts.len(),
        }
    }
}

impl Column {
    pub(super) fn numbers(header: &[&str], values: &[f64]) -> Self {
        Self { header: joined(header), values: Values::Numbers(values.to_vec()) }
    }
}

pub fn joined(parts: &[&str]) -> String {
    parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(": ")
}
