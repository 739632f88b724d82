//! A reason to trust a result less, carried to the terminal, the results file and the report.

use serde::{Deserialize, Serialize};

/// Something that a reader of the results must know.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for programs to match on, such as `coarse-mesh`.
    pub code: String,
    /// What happened, how it affects the answer, and what to do.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &str, message: impl Into<String>) -> Self {
        Self { code: code.to_owned(), message: message.into() }
    }
}
