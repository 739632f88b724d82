//! Tells a file's format from its contents, and reads it.

use std::path::Path;

use super::{RecordOptions, columns, cosmos, csmip, esm, knet, peer, smc};
use crate::motion::Record;
use crate::motion::table::{Line, parse_file};
use crate::{Result, Warning};

#[derive(Debug, Clone)]
pub struct RecordFile {
    pub record: Record,
    pub format: &'static str,
    /// The earthquake, station or channel, in the file's own words.
    pub description: String,
    pub warnings: Vec<Warning>,
}

pub fn read_record(path: &Path, options: &RecordOptions) -> Result<RecordFile> {
    let mut file = parse_file(path, |lines| parse(lines, options))?;
    for warning in &mut file.warnings {
        warning.message = format!("{}: {}", path.display(), warning.message);
    }
    Ok(file)
}

pub(super) fn parse(lines: &[Line], options: &RecordOptions) -> Result<RecordFile> {
    let channel = options.channel.as_deref().map(str::trim);
    let single = [smc::read, knet::read, esm::read, peer::read];
    let mut contents = (csmip::read(lines, channel))
        .or_else(|| cosmos::read(lines, channel))
        .or_else(|| {
            Some(single.iter().find_map(|read| read(lines))?.map(|only| only.in_place_of(channel)))
        })
        .unwrap_or_else(|| columns::read(lines, channel))?;
    let record = contents.record(options)?;
    contents.check_peak(&record)?;
    if contents.is_vertical {
        contents.warn(
            "vertical-record",
            "this is a vertical component, but the analyses shake the wall horizontally.".into(),
        );
    }
    let words: Vec<&str> = contents.description.split_whitespace().take(40).collect();
    Ok(RecordFile {
        record,
        format: contents.format,
        description: words.join(" "),
        warnings: contents.warnings,
    })
}
