//! The finite-element thrust beside the pseudo-static ones, in words, as a table and as bars.

use super::results::{Increment, PseudoStaticIncrements, ThrustComparison};
use crate::study::prelude::*;

/// A method, the kh that it takes, and its increment if an equilibrium exists.
type Entry = (String, Option<f64>, Option<Increment>);

pub fn show(results: &Results, document: &mut Document) {
    let Some(comparison) = &results.thrust_comparison else { return };
    document
        .section("The thrust beside Mononobe-Okabe")
        .table("Peak horizontal increments of the thrust.", rows(comparison))
        .text(note(comparison))
.text((results.case["reliability"]["barrier"] == "one-sided" && results.input.as_ref().is_some_and(|input| input.spectrum.is_some())).then(|| {
"These peaks are the largest in either direction, as the input's is. The table of responses follows the case's one-sided barrier, so its peaks are lower.".to_owned()
}))
        .figure(increments(comparison));
}

pub fn tabulate(results: &Results, files: &mut Files) {
    let Some(comparison) = &results.thrust_comparison else { return };
    let mut table = Csv::headed("method, kh, thrust increment (N/m), height of action (m)");
    for (name, kh, increment) in entries(comparison) {
        let (thrust, height) = increment.map(|of| (of.thrust, of.height_of_action)).unzip();
        table.row([Cell::from(name), kh.into(), thrust.into(), height.into()]);
    }
    files.add("thrust-comparison.csv", table);
}

fn entries(comparison: &ThrustComparison) -> Vec<Entry> {
    let pseudo_static = |at: &PseudoStaticIncrements, place: &str| {
        [("Mononobe-Okabe", at.mononobe_okabe), ("Seed-Whitman", at.seed_whitman)]
            .map(|(method, increment)| (format!("{method}, {place}"), Some(at.kh), increment))
    };
    let mut entries = pseudo_static(&comparison.at_input_peak, "input's peak").to_vec();
    for (soil, analysis) in &comparison.analyses {
        entries.push((format!("Finite elements, {soil}"), None, Some(analysis.finite_element)));
        entries.extend(pseudo_static(&analysis.at_wall_peak, &format!("wall's peak, {soil}")));
    }
    entries
}

fn rows(comparison: &ThrustComparison) -> Rows {
    let rows = entries(comparison).into_iter().map(|(name, kh, increment)| {
        let thrust = increment.map(|increment| Shown::of("N/m").text(increment.thrust));
        let height = brief(increment.map(|increment| increment.height_of_action));
        row(name, [brief(kh), thrust.unwrap_or("no equilibrium".to_owned()), height])
    });
    [header(["Method", "kh", "Increment (kN/m)", "Height (m)"])].into_iter().chain(rows).collect()
}

fn note(comparison: &ThrustComparison) -> String {
    format!(
        "Each adds to a static active thrust of {} kN/m (Coulomb, with a wall friction of {}°). \
         Mononobe-Okabe has no equilibrium beyond kh = {}. It takes the wall to yield and the \
         soil to fail; in the finite-element model they are bonded and elastic.",
        Shown::of("N/m").text(comparison.static_thrust),
        brief(comparison.wall_friction),
        brief(comparison.limiting_kh)
    )
}

fn increments(comparison: &ThrustComparison) -> Option<Figure> {
    let entries = entries(comparison);
    let thrusts = entries.iter().map(|entry| entry.2.map_or(f64::NAN, |of| 1e-3 * of.thrust));
    let names = entries.iter().map(|entry| entry.0.clone());
    let bars =
        Bars::new("method", names, "Increment (kN/m)").with("Increment", Style::nth(0), thrusts);
    let caption = "Mean peaks over the static thrust. A missing bar has no equilibrium.";
    Figure::of("thrust-comparison", "The dynamic increment of the thrust", caption, bars)
}
