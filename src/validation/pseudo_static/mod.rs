//! The three papers on the reliability of walls by limit equilibrium.

mod brasil_cavalcante;
mod grivas_hazard;
mod grivas_reliability;
mod grivas_wall;
mod haddad;
mod rows;

use super::Table;
use crate::Result;

pub fn tables() -> Result<Vec<Table>> {
    let papers = [
        brasil_cavalcante::tables()?,
        grivas_wall::tables()?,
        grivas_hazard::tables()?,
        grivas_reliability::tables()?,
        haddad::tables()?,
    ];
    Ok(papers.concat())
}
