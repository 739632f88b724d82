//! Area and centroid of a simple polygon, by the shoelace formula.

/// Twice the signed area of the triangle that each side forms with the first corner.
fn fan(corners: &[Point]) -> impl Iterator<Item = (f64, [Point; 3])> {
    corners.windows(2).skip(1).map(|side| {
        let triangle = [corners[0], side[0], side[1]];
        (turn(triangle), triangle)
    })
}

/// Twice the signed area of a triangle: positive where its corners run counter-clockwise.
pub fn turn([a, b, c]: [Point; 3]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Signed area: positive where the corners run counter-clockwise.
pub fn area(corners: &[Point]) -> f64 {
    fan(corners).map(|(twice, _)| twice).sum::<f64>() / 2.0
}

/// The centroid of a polygon whose area is not zero.
pub fn centroid(corners: &[Point]) -> Point {
    let moment = |axis: usize| -> f64 {
        fan(corners).map(|(twice, [a, b, c])| twice * (a[axis] + b[axis] + c[axis])).sum()
    };
    let area = area(corners);
    [0, 1].map(|axis| moment(axis) / (6.0 * area))
}

pub fn distance(a: Point, b: Point) -> f64 {
    (b[0] - a[0]).hypot(b[1] - a[1])
}

pub fn midpoint(a: Point, b: Point) -> Point {
    [0, 1].map(|axis| (a[axis] + b[axis]) / 2.0)
}

/// The lower left and upper right corners of the box round the points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

/// `[x, y]` in metres.
pub type Point = [f64; 2];

/// The part of a polygon at or below a level.
pub fn below(corners: &[Point], level: f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        kept.extend((from[1] <= level).then_some(from));
        if (from[1] <= level) != (to[1] <= level) {
            kept.push([from[0] + (to[0] - from[0]) * (level - from[1]) / (to[1] - from[1]), level]);
        }
    }
    kept
}
