//! Recomputes closed forms and published cases, from nothing but the program itself.

mod gumbel;
mod layer;
mod nonlinear;
mod outcome;
mod page;
mod pseudo_static;
mod table;
mod walls;

pub use page::{markdown, text};
use rayon::prelude::*;
pub use table::{Table, Tolerance};

use crate::Result;

const SUITES: &[fn() -> Result<Vec<Table>>] =
    &[layer::tables, gumbel::tables, nonlinear::tables, walls::tables, pseudo_static::tables];

/// Every table, those of verification first.
pub fn tables() -> Result<Vec<Table>> {
    let suites: Vec<Vec<Table>> = SUITES.par_iter().map(|suite| suite()).collect::<Result<_>>()?;
    let mut tables: Vec<Table> = suites.into_iter().flatten().collect();
    tables.sort_by_key(|table| !table.is_verification());
    Ok(tables)
}
