use super::ground::Zone;
use super::*;
use crate::site::mesh::{Section, Slab};

/// A slope of one soil, with its toe at the origin.
fn slope(height: f64, run: f64) -> Ground {
    let far = 6.0 * height;
    let outline =
        vec![[-far, 0.0], [0.0, 0.0], [run, height], [far, height], [far, -far], [-far, -far]];
    Ground {
        zones: vec![Zone { material: 0, outline, levels: [-far, height] }],
        front: [[0.0, 0.0], [-2.0 * height, 0.0]],
        behind: [[run, height], [run + 2.0 * height, height]],
        obstacles: vec![[0.0, 0.0]],
        loading: None,
        floor: -height,
    }
}

fn soil(unit_weight: f64, friction_degrees: f64, cohesion: f64) -> MohrCoulomb {
    MohrCoulomb::new(unit_weight, friction_degrees.to_radians(), cohesion)
}

/// Taylor (1937): c / (F γ H) of the critical toe circle in soil without friction.
#[test]
fn the_critical_circle_gives_taylors_stability_numbers() {
    for (degrees, number) in [(90.0_f64, 0.261), (75.0, 0.219), (60.0, 0.191)] {
        let search = Search::new(slope(10.0, 10.0 / degrees.to_radians().tan())).unwrap();
        let critical = search.critical(&[soil(20.0, 0.0, 50.0)], Seismic::REST);
        let ours = 50.0 / (critical.balance.factor() * 20.0 * 10.0);
        assert!((ours - number).abs() < 6e-4, "{degrees}: {ours}");
        assert!(!critical.is_at_limit);
    }
}

/// Fredlund & Krahn (1977), case 1: 1.928 by the ordinary method.
#[test]
fn a_given_circle_gives_fredlund_and_krahns_factor() {
    let ends = [20.0 - 1500.0_f64.sqrt(), 20.0 + 5500.0_f64.sqrt()];
    let circle = Circle { centre: [20.0, 70.0], radius: 80.0, ends };
    let slices = slope(40.0, 80.0).slice(&circle);
    let factor = slices.balance(&[soil(120.0, 20.0, 600.0)], Seismic::REST).factor();
    assert!((factor - 1.928).abs() < 0.002, "{factor}");
}

const SHAKING: Seismic = Seismic { kh: 0.15, kv: -0.05 };
const SLOPE: f64 = 0.1;
const EMBEDMENT: f64 = 0.8;

/// The wall, the backfill, a crust 1.5 m thick and a weaker soil beneath it.
fn materials() -> [MohrCoulomb; 4] {
    [soil(24.0, 0.0, 0.0), soil(18.0, 33.0, 0.0), soil(19.0, 30.0, 10.0), soil(17.0, 12.0, 15.0)]
}

/// The factor of a circle from thin vertical strips of small cells; none unless it passes beneath
/// the wall.
fn by_cells(section: &Section, [x0, y0]: Point, radius: f64, size: f64) -> Option<f64> {
    let [top_x, top_y] = section.back_top();
    let surface = |x: f64| top_y + (x - top_x) * SLOPE.tan();
    let material = |x: f64, y: f64| {
        let [front, back] = section.stem_faces(y);
        let is_slab = y < section.footing().thickness && (-section.base_width..0.0).contains(&x);
        match y {
            ..-1.5 => Some(3),
            ..0.0 => Some(2),
            _ if is_slab || (y < top_y && (front..back).contains(&x)) => Some(0),
            _ if x >= back => (y < surface(x)).then_some(1),
            _ => (y < EMBEDMENT).then_some(2),
        }
    };
    let holds = |x: f64| (x - x0).hypot(y0) <= radius;
    if !holds(0.0) || !holds(-section.base_width) || y0 < surface(x0 + radius) {
        return None;
    }
    let (soils, mut capacity, mut demand) = (materials(), 0.0, 0.0);
    for x in (0..(2.0 * radius / size) as u32).map(|k| x0 - radius + (f64::from(k) + 0.5) * size) {
        let sin = (x - x0) / radius;
        let cos = (1.0 - sin * sin).sqrt();
        let base = y0 - radius * cos;
        let Some(on) = material(x, base).map(|index: usize| soils[index]) else { continue };
        capacity += radius * on.cohesion * size / cos;
        let levels = (0..).map(|k| base + (f64::from(k) + 0.5) * size);
        for y in levels.take_while(|&y| y < surface(x).max(top_y)) {
            let weight = material(x, y).map_or(0.0, |m| soils[m].unit_weight) * size * size;
            capacity += radius * weight * (1.05 * cos - 0.15 * sin) * on.friction.tan();
            demand += weight * (1.05 * radius * sin + 0.15 * (y0 - y));
        }
    }
    Some(capacity / demand)
}

#[test]
fn the_search_beneath_a_wall_matches_a_dense_one() {
    let slab = Slab { thickness: 0.5, toe_length: 0.8, heel_length: 2.0 };
    for (slab, back_angle) in [(None, 0.14), (Some(slab), 0.0)] {
        let section = Section { height: 5.0, top_width: 0.4, base_width: 3.4, back_angle, slab };
        let stacks: [&[_]; 2] = [&[(1, 0.0)], &[(2, 1.5), (3, 0.0)]];
        let ground = Ground::round_wall(&section, [SLOPE, EMBEDMENT, 6.0], 0, stacks);
        let critical = Search::new(ground.clone()).unwrap().critical(&materials(), SHAKING);
        let (Circle { centre, radius, .. }, ours) = (critical.circle, critical.balance.factor());
        let cells = by_cells(&section, centre, radius, 0.01).unwrap();
        assert!((ours / cells - 1.0).abs() < 2e-3, "{ours} {cells}");

        let mut least = f64::INFINITY;
        for k in 0..25 * 30 * 24 {
            let [i, j, l] = [k % 25, k / 25 % 30, k / 750].map(f64::from);
            let ([x0, y0], bottom) = ([-6.0 + 0.4 * i, 6.0 + 0.5 * j], -6.0 + 0.25 * l);
            let radius = y0 - bottom;
            // Where the circle cuts the ground in front, and the slope behind.
            let exit = x0 - (radius.powi(2) - (y0 - EMBEDMENT).powi(2)).sqrt();
            let [top_x, top_y] = section.back_top();
            let above = (y0 - top_y - (x0 - top_x) * SLOPE.tan()) * SLOPE.cos();
            let entry =
                x0 + above * SLOPE.sin() + (radius.powi(2) - above.powi(2)).sqrt() * SLOPE.cos();
            let holds = |x: f64| (x - x0).hypot(y0) <= radius;
            if holds(0.0)
                && holds(-3.4)
                && entry < 20.0
                && y0 > top_y + (entry - top_x) * SLOPE.tan()
            {
                let slices =
                    ground.slice(&Circle { centre: [x0, y0], radius, ends: [exit, entry] });
                least = least.min(slices.balance(&materials(), SHAKING).factor());
            }
        }
        assert!(ours <= least * 1.0001 && ours > least * 0.995, "{ours} {least}");
    }
}
