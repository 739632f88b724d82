//! Grivas & Vlavianos (1982): their model of the hazard, and their sum over slices.

use super::rows::{RECOMPUTED, check_all};
use crate::Result;
use crate::limit_equilibrium::slip::{SliceBase, SlicePart, Slices};
use crate::limit_equilibrium::{Angle, MohrCoulomb, Seismic};
use crate::risk::hazard::{Attenuation, Distances, Hazard, Magnitudes, Source};
use crate::validation::Table;
use crate::validation::Tolerance::Relative;

pub const LAW: Attenuation = Attenuation { b1: 11.0, b2: 0.5, b3: 1.32, b4: 25e3, log_std: 0.0 };
const MAGNITUDES: Magnitudes = Magnitudes { least: 2.0, greatest: 6.0, decay: 1.35 };

pub fn tables() -> Result<Vec<Table>> {
    let mut table = Table::new("Grivas & Vlavianos (1982): hazard and slices", RECOMPUTED);
    table.note(
        "The paper's attenuation, with magnitudes from 2 to 6 and b ln 10 = 1.35, which match its \
         moments. Its Taylor series gives a standard deviation that is a third too low, so cases \
         take the exact distribution.",
    );
    let hazard = |distances| {
        Hazard::Sources(LAW, vec![Source { magnitudes: MAGNITUDES, distances, rate: None }])
    };
    let close = |names: [&'static str; 2]| names.map(|name| (name, Relative(1e-4)));
    let magnitude = MAGNITUDES.mean_and_variance();
    check_all(&mut table, "Magnitude", close(["mean", "variance"]), [2.72259, 0.47577], magnitude);
    let moments = [
        ("At 1 km, exact", [62.526, 29.815], hazard(Distances::Point(1e3)).moments()),
        ("At 1 km, Taylor", [61.648, 20.068], LAW.taylor_moments(magnitude, 1e3)),
    ];
    for (row, expected, ours) in moments {
        let names = close(["mean peak (cm/s²)", "its standard deviation (cm/s²)"]);
        check_all(&mut table, row, names, expected, ours.map(|moment| 100.0 * moment));
    }
    let sources = [
        ("Point at 10 km", Distances::Point(10e3), 0.19318),
        ("Line of 40 km at 10 km", Distances::Line { distance: 10e3, length: 40e3 }, 0.12983),
        ("Area from 10 to 30 km", Distances::Area { inner: 10e3, outer: 30e3 }, 0.07594),
    ];
    for (name, distances, expected) in sources {
        let ours = hazard(distances).exceedance(0.5);
        table.check(format!("{name}: probability above 50 cm/s²"), expected, ours, Relative(1e-4));
    }
    three_slices(&mut table);
    Ok(vec![table])
}

fn three_slices(table: &mut Table) {
    let mut slices = Slices::new(10.0);
    for [area, degrees, length, below_centre] in
        [[100.0, -10.0, 3.0, 9.0], [200.0, 15.0, 3.0, 8.0], [150.0, 40.0, 4.0, 6.0]]
    {
        let base = SliceBase { material: 0, angle: Angle::from_degrees(degrees), length };
        slices.add(base, &[SlicePart { material: 0, area, below_centre }]);
    }
    let soil = [MohrCoulomb::new(1.0, 30.0_f64.to_radians(), 10.0)];
    let [shaken, upright] = [0.1, 0.0].map(|kh| slices.balance(&soil, Seismic { kh, kv: -0.05 }));
    let quantities = ["capacity", "capacity without kh, as in the paper", "demand"];
    let ours = [shaken.capacity, upright.capacity, shaken.demand];
    let quantities = quantities.map(|name| (name, Relative(1e-5)));
    check_all(table, "Three slices", quantities, [3389.19, 3464.72, 1713.58], ours);
}
