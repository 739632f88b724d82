//! Volume 2 of the California Strong Motion Instrumentation Program. Each channel has a header and
//! three blocks, of which the first opens with `3251 POINTS OF ACCEL DATA EQUALLY SPACED AT .020
//! SEC.`

use super::channel::Channel;
use super::contents::{Contents, GAL};
use super::values::{block, damaged_header, field, field_width, find, header, point_count};
use crate::motion::table::{Line, labelled_number, leading_number, unit_in};
use crate::support::units::ACCELERATION;
use crate::{Error, Result};

const OPENING: &str = "points of accel data equally spaced at";
const FIELD_WIDTH: usize = 10;

pub fn read(lines: &[Line], channel: Option<&str>) -> Option<Result<Contents>> {
    if header(lines).iter().any(|line| find(line.text, OPENING).is_some()) {
        return Some(contents(lines, channel));
    }
    let starts_with = |title: &str| field(lines, title).is_some_and(|(at, _)| at == 0);
    let is_chan = find(lines[0].text, "chan").is_some();
    if starts_with("corrected accelerogram") && is_chan {
        return Some(Err(damaged_header("the number of points")));
    }
    starts_with("uncorrected accelerogram").then(|| {
        Err(Error::input("this is an uncorrected (Volume 1) record")
            .with_remedy("use the corrected version of this record, which ends in .V2"))
    })
}

fn contents(lines: &[Line], wanted: Option<&str>) -> Result<Contents> {
    let openings: Vec<usize> =
        (0..lines.len()).filter(|&at| find(lines[at].text, OPENING).is_some()).collect();
    let channels: Vec<Channel> =
        openings.iter().zip(1..).map(|(&at, place)| channel(above(lines, at), place)).collect();
    let mut contents = Contents { format: "CSMIP V2", ..Contents::default() };
    let chosen = Channel::choose(&channels, wanted, &mut contents.warnings)?;
    let (at, channel) = (openings[chosen], &channels[chosen]);
    let (opening, head) = (&lines[at], above(lines, at));

    let (dt, rest) = labelled_number(opening.text, "spaced at")
        .ok_or_else(|| damaged_header("the time step").at_line(opening.number))?;
    contents.dt = Some(dt);
    contents.unit = Some(unit_in(&rest.replace(['(', ')'], " "), &ACCELERATION).unwrap_or(GAL));
    contents.stated_peak = head
        .iter()
        .rev()
        .find_map(|line| labelled_number(line.text, "peak acceleration"))
        .map(|(peak, _)| peak);
    contents.is_vertical = channel.is_vertical();
    let station = field(head, "station").and_then(|(at, _)| head.get(at + 1));
    let station = station.and_then(|line| line.text.trim().split("  ").next()).unwrap_or_default();
    contents.description = format!("{station} channel {}", channel.label());

    let count = point_count(leading_number(opening.text).map(|(count, _)| count), opening)?;
    let width = field_width(opening.text).unwrap_or(FIELD_WIDTH);
    contents.values = block(&lines[at + 1..], count, Some(width), &mut contents.warnings)?;
    Ok(contents)
}

/// A channel's header: 25 lines of text and 20 of numbers.
fn above<'a, 'b>(lines: &'a [Line<'b>], opening: usize) -> &'a [Line<'b>] {
    &lines[opening.saturating_sub(45)..opening]
}

/// From the line `CHAN  1:  90 DEG`, or else from the channel's place in the file.
pub(super) fn channel(header: &[Line], place: usize) -> Channel {
    let labelled = header.iter().rev().find_map(|line| {
        let (number, rest) = labelled_number(line.text, "chan")?;
        let words = rest.trim_start().strip_prefix(':')?.trim().split("  ").next()?;
        Some(Channel { number: number as usize, name: words.split('(').next()?.trim().to_owned() })
    });
    labelled.unwrap_or(Channel { number: place, name: String::new() })
}
