//! The entity, node and element sections of MSH 4.1.

use std::collections::HashMap;

use super::MshFile;
use super::cursor::Cursor;
use super::file::{MAX_GROUPS_EACH, element_type};
use crate::Result;

/// The physical tags of each entity, keyed by its dimension and tag.
pub type Entities = HashMap<(i64, i64), Vec<u64>>;

/// A count and that many tags. A tag's sign gives only an orientation.
fn tags(cursor: &mut Cursor) -> Result<Vec<u64>> {
    (0..cursor.size()?).map(|_| Ok(cursor.int()?.unsigned_abs())).collect()
}

pub fn entities(cursor: &mut Cursor, entities: &mut Entities, partitioned: bool) -> Result<()> {
    if partitioned {
        let (_partitions, ghosts) = (cursor.size()?, cursor.size()?);
        (0..ghosts).try_for_each(|_| cursor.int().and(cursor.int()).map(drop))?;
    }
    let counts = [cursor.size()?, cursor.size()?, cursor.size()?, cursor.size()?];
    for (dimension, count) in (0..).zip(counts) {
        for _ in 0..count {
            let (tag, mut parent_dimension) = (cursor.int()?, dimension);
            if partitioned {
                parent_dimension = cursor.int()?;
                let (_parent, _partitions) = (cursor.int()?, tags(cursor)?);
            }
            cursor.skip_reals(if dimension == 0 { 3 } else { 6 })?;
            let physical = tags(cursor)?;
            if physical.len() > MAX_GROUPS_EACH {
                let cause = format!("an entity is in more than {MAX_GROUPS_EACH} physical groups");
                return Err(cursor.error(cause));
            }
            // A seam between partitions inherits the groups of the surface that it cuts.
            if parent_dimension == dimension {
                entities.insert((dimension, tag), physical);
            }
            if dimension > 0 {
                let _boundary = tags(cursor)?;
            }
        }
    }
    Ok(())
}

/// The number of blocks, which the total count and the range of tags follow.
fn block_count(cursor: &mut Cursor) -> Result<u64> {
    Ok([cursor.size()?, cursor.size()?, cursor.size()?, cursor.size()?][0])
}

pub fn nodes(cursor: &mut Cursor, file: &mut MshFile) -> Result<()> {
    for _ in 0..block_count(cursor)? {
        let (dimension, _entity, parametric) = (cursor.int()?, cursor.int()?, cursor.int()?);
        let tags: Vec<u64> = (0..cursor.size()?).map(|_| cursor.size()).collect::<Result<_>>()?;
        for tag in tags {
            file.read_node(cursor, tag)?;
            cursor.skip_reals(if parametric == 0 { 0 } else { dimension })?;
        }
    }
    Ok(())
}

pub fn elements(cursor: &mut Cursor, file: &mut MshFile, entities: &Entities) -> Result<()> {
    for _ in 0..block_count(cursor)? {
        let (entity, type_number) = ((cursor.int()?, cursor.int()?), cursor.int()?);
        let shape = element_type(cursor, type_number)?;
        let physical = entities.get(&entity).map_or(&[][..], Vec::as_slice);
        for _ in 0..cursor.size()? {
            let _element = cursor.size()?;
            file.read_element(cursor, shape, physical, Cursor::size)?;
        }
    }
    Ok(())
}
