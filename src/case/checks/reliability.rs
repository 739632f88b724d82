//! Which responses a case may name.

use crate::case::frame::join;
use crate::case::keys::reliability::quantity_of;
use crate::case::{Case, Point};
use crate::fem::{Probe, Quantity, Response};
use crate::support::units::Dimension;
use crate::{Error, Result, Warning};

impl Case {
    /// The dimension of one of the wall's responses or of a named point.
    pub(crate) fn response_dimension(&self, name: &str) -> Option<Dimension> {
        quantity_of(&name.into(), &self.points).map(Quantity::dimension)
    }

    pub(crate) fn probes(&self) -> Vec<Probe> {
        let probe = |(name, point): (&String, &Point)| Probe {
            name: name.as_str().into(),
            point: [point.x, point.y],
            axis: point.direction,
            quantity: point.quantity(),
        };
        self.points.iter().map(probe).collect()
    }

    /// Whether only nonlinear soil has this response.
    pub(crate) fn is_nonlinear_only(&self, response: &Response) -> bool {
        Response::RESIDUAL.contains(response) && !self.points.contains_key(response.key())
    }

    pub(crate) fn bonded_limits(&self) -> impl Iterator<Item = &Response> {
        self.reliability.limits.keys().filter(|response| !self.is_nonlinear_only(response))
    }

    pub(super) fn check_reliability(&mut self) -> Result<()> {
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
        for response in Response::OWN.iter().filter(|own| {
            self.reliability.limits.contains_key(*own) && !self.points.contains_key(own.key())
        }) {
            let is_cantilever = self.wall.as_ref().is_some_and(|wall| wall.cantilever.is_some());
            let lack = match response {
                _ if is_flat_site => "a wall, and the case has none",
                Response::StemShear | Response::StemMoment if !is_cantilever => {
                    "the stem of a [wall.cantilever], and the case has none"
                }
                Response::FrontForce
                    if self.mesh.file.is_none() && self.domain.embedment == 0.0 =>
                {
                    "an embedded front, and `domain.embedment` is zero"
                }
                _ => continue,
            };
            return Err(Error::input(format!("this response belongs to {lack}"))
                .at_key(join("reliability.limits", response.key())));
        }
        if let Some(response) =
            self.reliability.limits.keys().find(|response| self.is_nonlinear_only(response))
        {
            let key = join("reliability.limits", response.key());
            if is_flat_site {
                return Err(Error::input("this response belongs to a wall, and the case has none")
                    .at_key(key));
            }
            if !self.is_nonlinear() {
                let message = format!(
                    "Only nonlinear soil has `{response}`, so its limit is not checked. Add \
                     \"nonlinear\" to `analysis.soil`."
                );
                self.warnings.push(Warning::new("idle-limit", message));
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
