//! Reads modulus reduction and damping from a table, by what its headings say.

use std::path::Path;

use super::Curves;
use crate::support::table::{Meaning, Table, ratio_unit_in};
use crate::{Error, Result};

const EXAMPLE: &str =
    "head the columns `strain (%)`, `G/Gmax` and `damping (%)`; write (-) for plain ratios";

pub fn read_curves(path: &Path) -> Result<Curves> {
    Table::read(path).and_then(|table| curves(&table)).map_err(|error| error.in_file(path))
}

fn curves(table: &Table) -> Result<Curves> {
    let refuse = |cause: String| Error::input(cause).with_remedy(EXAMPLE);
    let column = |meaning: Meaning, plain: Option<f64>| {
        let mut found =
            (0..table.columns.len()).filter(|&column| table.meaning(column) == Some(meaning));
        let first = found
            .next()
            .ok_or_else(|| refuse(format!("no column is headed as {}", meaning.words())))?;
        if found.any(|other| table.columns[other] != table.columns[first]) {
            return Err(refuse(format!("several columns hold {}", meaning.words())));
        }
        let heading = table.heading(first);
        let unit = ratio_unit_in(heading).or(plain);
        let unit = unit.ok_or_else(|| {
            refuse(format!("the heading `{heading}` does not say whether it is in percent"))
        })?;
        Ok(table.columns[first].iter().map(|value| unit * value).collect::<Vec<f64>>())
    };
    let mut lists = [
        column(Meaning::Strain, None)?,
        column(Meaning::ModulusRatio, Some(1.0))?,
        column(Meaning::Damping, None)?,
    ];
    let falls = lists[0].first() > lists[0].last();
    for (row, &line) in table.lines.iter().enumerate() {
        let [strain, ratio, damping] = lists.each_ref().map(|list| list[row]);
        let is_in_order =
            row == 0 || (strain != lists[0][row - 1] && (strain < lists[0][row - 1]) == falls);
        let faults = [
            (strain <= 0.0 || strain > 1.0, "the strain must be above 0 and at most 100%"),
            (ratio <= 0.0 || ratio > 1.0, "G/Gmax must be above 0 and at most 1"),
            (!(0.0..0.5).contains(&damping), "the damping must be at least 0 and below 50%"),
            (!is_in_order, "this strain repeats another or is out of order"),
        ];
        if let Some((_, cause)) = faults.iter().find(|fault| fault.0) {
            return Err(refuse((*cause).to_owned()).at_line(line));
        }
    }
    if table.lines.len() < 2 {
        return Err(refuse("curves need two strains or more".to_owned()));
    }
    if falls {
        lists.iter_mut().for_each(|list| list.reverse());
    }
    let [strains, modulus_ratios, damping_ratios] = lists;
    Ok(Curves::Tabulated { strains, modulus_ratios, damping_ratios })
}
