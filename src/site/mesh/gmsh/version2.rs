//! The node and element sections of MSH 2.2.

use super::MshFile;
use super::cursor::{Cursor, Encoding};
use super::file::element_type;
use crate::Result;

fn tag(cursor: &mut Cursor) -> Result<u64> {
    Ok(cursor.int()?.unsigned_abs())
}

/// The count that opens a section is a line of text in either encoding.
fn count(cursor: &mut Cursor) -> Result<u64> {
    let count = cursor.text("a count")?;
    cursor.line();
    Ok(count)
}

pub fn nodes(cursor: &mut Cursor, file: &mut MshFile, parametric: bool) -> Result<()> {
    for _ in 0..count(cursor)? {
        let tag = tag(cursor)?;
        file.read_node(cursor, tag)?;
        if parametric {
            let (dimension, _entity) = (cursor.int()?, cursor.int()?);
            cursor.skip_reals(dimension % 3)?;
        }
    }
    Ok(())
}

/// In ASCII each element states its type; in binary a header does so for a run of elements.
pub fn elements(cursor: &mut Cursor, file: &mut MshFile) -> Result<()> {
    let binary = cursor.encoding != Encoding::Ascii;
    let mut remaining = count(cursor)?;
    while remaining > 0 {
        let (type_number, run, tag_count) = match (cursor.int()?, cursor.int()?, cursor.int()?) {
            (type_number, run, tag_count) if binary => (type_number, run as u64, tag_count),
            (_element, type_number, tag_count) => (type_number, 1, tag_count),
        };
        let shape = element_type(cursor, type_number)?;
        let left = remaining.checked_sub(run);
        remaining = left.ok_or_else(|| cursor.error("there are more elements than declared"))?;
        for _ in 0..run {
            if binary {
                cursor.int()?;
            }
            // The first tag is the physical group, or 0 for none.
            let physical = if tag_count > 0 { tag(cursor)? } else { 0 };
            (1..tag_count).try_for_each(|_| cursor.int().map(drop))?;
            let groups = Some(physical).filter(|&physical| physical != 0);
            file.read_element(cursor, shape, groups.as_slice(), tag)?;
        }
    }
    Ok(())
}
