//! Straight lines between tabulated points, on plain or logarithmic axes.

/// The paper on which the lines are straight.
#[derive(Debug, Clone, Copy)]
pub enum Axes {
    Linear,
    LogX,
    LogY,
    LogLog,
}

/// The value at `x` of the line through two points.
#[inline]
pub fn between([x0, y0]: [f64; 2], [x1, y1]: [f64; 2], x: f64, axes: Axes) -> f64 {
    let along = match axes {
        Axes::Linear | Axes::LogY => (x - x0) / (x1 - x0),
        Axes::LogX | Axes::LogLog => (x / x0).ln() / (x1 / x0).ln(),
    };
    match axes {
        Axes::Linear | Axes::LogX => y0 + along * (y1 - y0),
        Axes::LogY | Axes::LogLog => y0 * (y1 / y0).powf(along),
    }
}

/// The value at `x` of a table whose `count` points rise in x. It is level beyond the ends.
#[inline]
pub fn interpolate(count: usize, point: impl Fn(usize) -> [f64; 2], x: f64, axes: Axes) -> f64 {
    let (mut below, mut above) = (0, count - 1);
    if x <= point(below)[0] || x >= point(above)[0] {
        return point(if x <= point(below)[0] { below } else { above })[1];
    }
    while above - below > 1 {
        let middle = below.midpoint(above);
        *(if point(middle)[0] <= x { &mut below } else { &mut above }) = middle;
    }
    between(point(below), point(above), x, axes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_paper_is_exact_for_its_own_law_and_level_outside() {
        type Law = fn(f64) -> f64;
        let laws: [(Axes, Law); 4] = [
            (Axes::Linear, |x| 3.0 - x),
            (Axes::LogX, f64::ln),
            (Axes::LogY, f64::exp),
            (Axes::LogLog, f64::sqrt),
        ];
        for (axes, law) in laws {
            let at = |x| interpolate(5, |k| [k as f64 + 1.0, law(k as f64 + 1.0)], x, axes);
            assert!([1.2, 3.0, 4.7].iter().all(|&x| (at(x) - law(x)).abs() < 1e-12), "{axes:?}");
            assert_eq!([at(0.5), at(9.0)], [law(1.0), law(5.0)]);
        }
    }
}
