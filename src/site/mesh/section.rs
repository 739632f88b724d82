//! The wall's cross-section: a trapezoid (gravity wall), or a trapezoidal stem on a slab
//! (cantilever).
//!
//! The heel, at the back end of the base, is the origin, and the toe is at x = -base_width.

use super::Point;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Section {
    /// From the underside of the base to the top.
    pub height: f64,
    pub top_width: f64,
    pub base_width: f64,
    /// Radians from the vertical: positive where soil rests on the back, negative where it
    /// overhangs.
    pub back_angle: f64,
    /// The footing of a cantilever wall.
    pub slab: Option<Slab>,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Slab {
    pub thickness: f64,
    /// How far the slab reaches in front of the stem.
    pub toe_length: f64,
    /// How far the slab reaches behind the stem.
    pub heel_length: f64,
}

impl Section {
    /// Refuses dimensions that make no wall.
    pub fn check(&self) -> Result<()> {
        let refuse = |key: &str, cause: String| Err(Error::input(cause).at_key(key));
        if !(self.height > 0.0 && self.base_width > 0.0 && self.top_width >= 0.0) {
            return refuse("wall", "the height and the widths must be positive".into());
        }
        let Some(slab) = self.slab else { return Ok(()) };
        if !(slab.thickness > 0.0 && slab.thickness < self.height) {
            let cause = format!("the slab must be thinner than the wall's {} m", self.height);
            return refuse("wall.height", cause);
        }
        let reach = slab.toe_length + slab.heel_length;
        if slab.toe_length < 0.0 || slab.heel_length < 0.0 || reach >= self.base_width {
            let cause = format!("toe and heel take {reach} m, which leaves no room for the stem");
            return refuse("wall.base_width", cause);
        }
        Ok(())
    }

    /// The slab, which for a gravity wall has no extent.
    pub fn footing(&self) -> Slab {
        self.slab.unwrap_or_default()
    }

    /// The x of the stem's front and back at level `y`, carried straight down below the stem.
    pub fn stem_faces(&self, y: f64) -> [f64; 2] {
        let Slab { thickness, toe_length, heel_length } = self.footing();
        let rise = (y - thickness).max(0.0);
        let share = rise / (self.height - thickness);
        let foot_width = self.base_width - toe_length - heel_length;
        let back = -heel_length - rise * self.back_angle.tan();
        [back - ((1.0 - share) * foot_width + share * self.top_width), back]
    }

    /// The top of the back face, where the backfill's surface starts.
    pub fn back_top(&self) -> Point {
        [self.stem_faces(self.height)[1], self.height]
    }

    /// The corners, counter-clockwise from the heel.
    pub fn polygon(&self) -> Vec<Point> {
        let slab_top = self.footing().thickness;
        let [foot_front, foot_back] = self.stem_faces(slab_top);
        let [top_front, top_back] = self.stem_faces(self.height);
        let mut corners = vec![
            [0.0, 0.0],
            [0.0, slab_top],
            [foot_back, slab_top],
            [top_back, self.height],
            [top_front, self.height],
            [foot_front, slab_top],
            [-self.base_width, slab_top],
            [-self.base_width, 0.0],
        ];
        corners.dedup();
        corners
    }

    /// The corners that a mesh is graded towards: heel and toe and, on a cantilever, those of the
    /// slab's top.
    pub(super) fn singular_corners(&self) -> Vec<Point> {
        self.polygon().into_iter().filter(|corner| corner[1] < self.height).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::site::mesh::polygon;

    #[test]
    fn a_gravity_wall_is_a_rectangle_and_a_triangle() {
        let wall =
            Section { height: 6.0, top_width: 1.0, base_width: 4.0, back_angle: 0.0, slab: None };
        assert_eq!(wall.polygon(), [[0.0, 0.0], [0.0, 6.0], [-1.0, 6.0], [-4.0, 0.0]]);
        assert!((polygon::area(&wall.polygon()) - 15.0).abs() < 1e-12);
        let expected = [(6.0 * -0.5 + 9.0 * -2.0) / 15.0, (6.0 * 3.0 + 9.0 * 2.0) / 15.0];
        assert!(polygon::distance(polygon::centroid(&wall.polygon()), expected) < 1e-12);
    }

    #[test]
    fn a_cantilever_is_a_slab_and_a_stem() {
        let slab = Some(Slab { thickness: 0.5, toe_length: 0.3, heel_length: 3.0 });
        let wall = Section { height: 9.5, top_width: 0.3, base_width: 3.6, back_angle: 0.0, slab };
        assert!((polygon::area(&wall.polygon()) - 4.5).abs() < 1e-12);
        let expected = [(1.8 * -1.8 + 2.7 * -3.15) / 4.5, (1.8 * 0.25 + 2.7 * 5.0) / 4.5];
        assert!(polygon::distance(polygon::centroid(&wall.polygon()), expected) < 1e-12);
        let no_stem = Section { base_width: 3.3, ..wall };
        assert_eq!(no_stem.check().unwrap_err().key(), Some("wall.base_width"));
    }
}
