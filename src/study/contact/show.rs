//! The wall's own share of its displacement, and its peak forces over what the contact could carry.

use super::results::words;
use crate::study::prelude::*;

pub fn show(results: &Results, document: &mut Document) {
    let soils = &results.analyses;
    document.finding(own_share(soils));
    let Some(first) = soils.iter().find_map(|(_, found)| found.contact.as_ref()) else { return };
    let line = |key: &String| {
        let [force, carrier] = words(key);
        let ratios = soils.iter().map(|(_, found)| {
            brief(found.contact.as_ref().and_then(|contact| Some(contact.checks.get(key)?.ratio)))
        });
        row(format!("{} over {carrier}", capitalised(force)), ratios)
    };
    let caption = "Peak dynamic forces over what a real contact could carry. Above 1 the wall would slide, rock or part from the soil.";
    document
        .section("Contact")
        .table(caption, table(soils.header("Ratio", &[""]), first.checks.keys().map(line)));
}

fn own_share(soils: &Analyses) -> Option<String> {
    let (soil, found) = soils.iter().last()?;
    let size = |name: Response| {
        found.responses.get(&name).and_then(|response| response.rms.or(response.mean_peak()))
    };
    let (top, own) = (size(Response::TopDisplacement)?, size(Response::RelativeDisplacement)?);
    let measure = if found.governing_record.is_some() { "at its peak" } else { "rms" };
    let share = match 100.0 * (1.0 - own / top) {
        share if share >= 5.0 => format!(
            "About {share:.0}% of the top's displacement is the site's, which would move so without the wall"
        ),
        _ => "Hardly any of the top's displacement is the site's".to_owned(),
    };
    Some(format!(
        "{share}: relative to the free field the top moves {} {measure} with {soil} soil.",
        Shown::of("m").amount(own)
    ))
}
