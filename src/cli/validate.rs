//! `quakewall validate`.

use super::console::print;
use crate::{Error, Result, validation};

#[derive(clap::Args)]
#[command(after_help = "It needs no files. The exit status is 3 if a check misses its tolerance.")]
pub struct Arguments {
    /// Print the tables in Markdown
    #[arg(long)]
    markdown: bool,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let tables = validation::tables()?;
        print(&if self.markdown {
            validation::markdown(&tables)
        } else {
            validation::text(&tables)
        })?;
        match tables.iter().find(|table| table.rows.iter().any(|row| !row.passes())) {
            Some(table) => {
                Err(Error::not_converged(format!("a check fails in \"{}\"", table.title)))
            }
            None => Ok(()),
        }
    }
}
