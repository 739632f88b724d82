//! Standard output and standard error.

use std::io::Write;

use crate::{Error, Result, Warning};

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::other(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, without the control characters that a user's text may hold.
pub fn tell(message: &str) {
    let message = message.replace(|c: char| c.is_control() && c != '\n', " ");
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn print_warnings(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| tell(&format!("warning: {}", warning.message)));
}
