//! Tells a file's format from its contents, and reads it.

use std::path::Path;

use super::statements::Statements;
use super::values::find;
use super::{RecordOptions, columns, cosmos, csmip, esm, geonet, knet, peer, smc};
use crate::motion::Record;
use crate::support::table::{Line, parse_file};
use crate::{Error, Result, Warning};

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
    let (channel, statements) = (options.channel.as_deref().map(str::trim), Statements::of(lines));
    let single = [smc::read, knet::read, esm::read, peer::read];
    let mut contents = (csmip::read(lines, channel))
        .or_else(|| cosmos::read(lines, channel))
        .or_else(|| geonet::read(lines, channel))
        .or_else(|| {
            Some(single.iter().find_map(|read| read(lines))?.map(|only| only.in_place_of(channel)))
        })
        .or_else(|| volume_1(lines).map(Err))
        .unwrap_or_else(|| columns::read(lines, channel))?;
    contents.check_nulls(statements.null())?;
    let record = contents.record(options)?;
    if contents.states_peak_in_words {
        contents.stated_peaks = statements.peaks(contents.unit.unwrap_or(1.0));
    }
    contents.check_peak(&record)?;
    if statements.is_uncorrected() {
        contents.warn(
            "uncorrected-record",
            "the record is uncorrected, so its velocity may drift.".into(),
        );
    }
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

/// The agencies' Volume 1 has a header of numbers, and often uneven times among its values.
fn volume_1(lines: &[Line]) -> Option<Error> {
    let is_title = |line: &&Line| {
        ["uncorrected accelerogram", "vol1ds"].iter().any(|title| find(line.text, title).is_some())
    };
    let title = lines.iter().take(3).find(is_title)?;
    Some(
        Error::input("this is an uncorrected (Volume 1) record, which Quakewall does not read")
            .at_line(title.number)
            .with_remedy("use the corrected version of this record, which ends in .V2 or .V2A"),
    )
}
