//! Which responses a case may name.

use crate::case::Case;
use crate::case::frame::join;
use crate::case::keys::reliability::quantity_of;
use crate::fem::{Quantity, Response};
use crate::support::units::Dimension;
use crate::{Error, Result};

impl Case {
    /// The dimension of one of the wall's responses or of a named point.
    pub(crate) fn response_dimension(&self, name: &str) -> Option<Dimension> {
        quantity_of(&name.into(), &self.points).map(Quantity::dimension)
    }

    pub(super) fn check_reliability(&self) -> Result<()> {
        const MAX_POINTS: usize = 200;
        if self.points.len() > MAX_POINTS {
            let cause = format!("a case may have {MAX_POINTS} points at most");
            return Err(Error::input(cause).at_key("points"));
        }
        let is_flat_site = self.wall.is_none() && self.mesh.file.is_none();
        for response in Response::OF_WALL {
            let name = response.key();
            if self.points.contains_key(name) {
                return Err(Error::input("this is the name of one of the wall's own responses")
                    .at_key(join("points", name))
                    .with_remedy("rename the point"));
            }
            if is_flat_site && self.reliability.limits.contains_key(&response) {
                return Err(Error::input("this response belongs to a wall, and the case has none")
                    .at_key(join("reliability.limits", name))
                    .with_remedy(
                        "add [wall], or limit `surface_displacement` or one of [points]",
                    ));
            }
        }
        for response in Response::OF_FLAT_SITE {
            let name = response.key();
            let is_point = self.points.contains_key(name);
            if is_flat_site && is_point {
                return Err(Error::input("a flat site has this response already")
                    .at_key(join("points", name))
                    .with_remedy("rename the point"));
            }
            if self.wall.is_some() && !is_point && self.reliability.limits.contains_key(&response) {
                return Err(Error::input(
                    "this response belongs to a flat site, and the case has a wall",
                )
                .at_key(join("reliability.limits", name))
                .with_remedy("name a point of the surface in [points]"));
            }
        }
        Ok(())
    }
}
