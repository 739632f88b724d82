//! Grivas & Vlavianos (1982), Table 5.2: point estimates of capacity and demand in four modes.

use super::grivas_hazard::LAW;
use super::rows::{PUBLISHED, check_all, exists};
use crate::Result;
use crate::limit_equilibrium::{Bearing, BearingFactors, BearingPressure, MohrCoulomb};
use crate::support::units::GRAVITY;
use crate::uncertainty::probability::{Distribution, Joint, normal};
use crate::uncertainty::{Moments, rosenblueth};
use crate::validation::Table;
use crate::validation::Tolerance::{Absolute, Relative};

/// Of cohesion and friction.
const CORRELATION: f64 = -0.293;

pub fn tables() -> Result<Vec<Table>> {
    let mut table = Table::new("Grivas & Vlavianos (1982): reliability", PUBLISHED);
    table.note(
        "Apart from the bearing capacities, the paper's own point values are the inputs here. Its \
         index treats capacity and demand as independent, although they share inputs; cases take \
         the moments of the factor of safety. Its mean acceleration is printed as 0.63 g. The \
         embedment (2 ft) and the effective width (4.55 ft) are inferred.",
    );
    let peak = LAW.taylor_moments([2.72, 0.492], 1e3).map(|moment| moment / GRAVITY);
    let quantities = ["mean (g)", "standard deviation (g)"].map(|name| (name, Absolute(2e-4)));
    check_all(&mut table, "Acceleration", quantities, [0.063, 0.0208], peak);
    let bearing = bearing_capacities();
    let corners = ["φ+ c+", "φ+ c-", "φ- c+", "φ- c-"].map(|name| (name, Relative(1e-3)));
    check_all(
        &mut table,
        "Bearing capacity (kip/ft)",
        corners,
        [1108.4, 393.0, 163.3, 31.3],
        bearing,
    );

    let mut survival = 1.0;
    for (name, capacity, demand, printed, by) in modes(bearing) {
        let (capacity, demand) = (estimate(&capacity.0, capacity.1)?, estimate(&demand, 0.0)?);
        let probability =
            normal::survival((capacity.mean - demand.mean) / capacity.std.hypot(demand.std));
        survival *= 1.0 - probability;
        let quantities = [
            ("mean capacity", by),
            ("its standard deviation", by),
            ("mean demand", by),
            ("its standard deviation", if name == "bearing" { Absolute(0.15) } else { by }),
            ("probability", Absolute(0.005)),
            ("central factor", Absolute(0.05)),
        ];
        let central = capacity.mean / demand.mean;
        let ours = [capacity.mean, capacity.std, demand.mean, demand.std, probability, central];
        check_all(&mut table, &format!("Table 5.2, {name}"), quantities, printed, ours);
    }
    table.check("Table 5.2, any mode: probability", 0.758, 1.0 - survival, Absolute(0.001));
    Ok(vec![table])
}

/// A mode's name; its capacities with the correlation of their first two inputs; its demands; its
/// printed row; and the tolerance on moments.
type Mode = (&'static str, (Vec<f64>, f64), [f64; 4], [f64; 6], crate::validation::Tolerance);

fn modes(bearing: [f64; 4]) -> [Mode; 4] {
    let overall = vec![2208.0, 869.0, 1828.4, 889.2, 2188.7, 869.0, 1818.3, 498.6];
    [
        (
            "overturning",
            (vec![112131.9, 112090.9, 108915.5, 108902.0], 0.0),
            [56438.3, 63627.2, 51161.3, 58276.0],
            [110510.1, 1601.4, 57375.7, 4455.0, 0.0, 1.9],
            Absolute(0.1),
        ),
        (
            "bearing",
            (bearing.to_vec(), CORRELATION),
            [22.4, 22.4, 21.4, 21.4],
            [380.3, 361.0, 21.9, 0.6, 0.162, 17.38],
            Relative(0.005),
        ),
        (
            "sliding",
            (vec![16360.0, 8169.4, 15900.2, 7941.1], 0.0),
            [14690.0, 14660.0, 13610.0, 13600.0],
            [12092.7, 4041.5, 14140.0, 535.1, 0.691, 0.86],
            Absolute(0.1),
        ),
        (
            "overall",
            (overall, CORRELATION),
            [485.6, 477.7, 460.9, 453.3],
            [1376.0, 602.0, 469.4, 13.0, 0.067, 2.9],
            Relative(0.015),
        ),
    ]
}

fn bearing_capacities() -> [f64; 4] {
    const WIDTH: f64 = 4.55;
    let (factors, pressure) = (BearingFactors::Meyerhof, BearingPressure::EffectiveWidth);
    let bearing = Bearing { factors, pressure, embedment: 2.0, is_inclined: false };
    [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|[friction, cohesion]: [f64; 2]| {
        let soil =
            MohrCoulomb::new(0.1, (34.86 + 9.13 * friction).to_radians(), 0.795 + 0.665 * cohesion);
        WIDTH * bearing.ultimate_pressure(&soil, WIDTH, 0.0)
    })
}

/// From values at the corners: plus before minus, and the first input changing fastest.
fn estimate(points: &[f64], correlation: f64) -> Result<Moments> {
    let inputs = vec![Distribution::STANDARD_NORMAL; points.len().ilog2() as usize];
    let at_corner = |signs: &[f64]| {
        let corner =
            signs.iter().rev().fold(0, |corner, &sign| 2 * corner + usize::from(sign < 0.0));
        Ok(vec![points[corner]])
    };
    let estimates: Result<_> =
        rosenblueth(&Joint::new(inputs, &[(0, 1, correlation)])?, at_corner)?;
    exists(estimates?.moments[0])
}
