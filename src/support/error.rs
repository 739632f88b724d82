//! The one error type: what went wrong, where, and what to do about it.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of anything that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The class of an [`Error`], which sets the command's exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A case, record, mesh or argument is at fault.
    BadInput,
    /// An iteration did not converge or a tolerance could not be met.
    NotConverged,
    /// The run was asked to stop.
    Interrupted,
    /// Anything else, such as a full disk.
    Other,
}

/// A failure with its file, place, cause and remedy.
#[derive(Debug, Clone)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    kind: ErrorKind,
    cause: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    key: Option<String>,
    remedy: Option<String>,
}

impl Error {
    fn new(kind: ErrorKind, cause: String) -> Self {
        Self(Box::new(Details { kind, cause, file: None, line: None, key: None, remedy: None }))
    }

    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::BadInput, cause.into())
    }

    pub(crate) fn not_converged(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotConverged, cause.into())
    }

    pub(crate) fn interrupted(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Interrupted, cause.into())
    }

    pub(crate) fn other(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Other, cause.into())
    }

    pub(crate) fn unwritable(path: &Path, cause: &std::io::Error) -> Self {
        Self::other(format!("cannot write here: {cause}"))
            .in_file(path)
            .with_remedy("check that the folder is writable, has room, and is not open elsewhere")
    }

    /// Names the file, unless a deeper layer already has.
    pub(crate) fn in_file(mut self, file: &Path) -> Self {
        self.0.file.get_or_insert_with(|| file.to_path_buf());
        self
    }

    /// Names the line, counted from 1.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    pub(crate) fn without_line(mut self) -> Self {
        self.0.line = None;
        self
    }

    /// Adds a remark in brackets to the cause.
    pub(crate) fn with_note(mut self, note: &str) -> Self {
        let first_line_end = self.0.cause.find('\n').unwrap_or(self.0.cause.len());
        self.0.cause.insert_str(first_line_end, &format!(" ({note})"));
        self
    }

    /// Names the dotted case key; the case layer then finds its file and line.
    pub(crate) fn at_key(mut self, key: impl Into<String>) -> Self {
        self.0.key = Some(key.into());
        self
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// The key and the cause on one line, which does not depend on where the case is stored.
    pub(crate) fn in_brief(&self) -> String {
        let key = self.key().map(|key| format!("`{key}`: ")).unwrap_or_default();
        format!("{key}{}", self.0.cause.replace('\n', " "))
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, where there is one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The dotted case key at fault, such as `wall.height`.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{}, line {line}: ", file.display())?,
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        if let Some(key) = self.key() {
            write!(f, "`{key}`: ")?;
        }
        f.write_str(&self.0.cause)?;
        match &self.0.remedy {
            Some(remedy) => write!(f, "\n  help: {remedy}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
