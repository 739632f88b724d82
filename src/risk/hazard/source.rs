//! One source of earthquakes: their magnitudes, their distances and the shaking that they bring.
//!
//! Magnitudes follow Gutenberg and Richter's law, cut at both ends, and the median acceleration is
//! `b1 exp(b2 m) (R + b4)^-b3` with `R + b4` in km. At one distance `ln a` is thus a truncated
//! exponential variable plus a normal one, whose distribution has a closed form. Distances are
//! averaged by quadrature.

use std::sync::LazyLock;

use crate::uncertainty::probability::normal::{cdf, survival};
use crate::uncertainty::probability::quadrature::{Rule, gauss_legendre};

const KILOMETRE: f64 = 1e3;

/// Many short panels, as without uncertainty the integrand has kinks.
static UNIT_RULE: LazyLock<Rule> = LazyLock::new(|| {
    const PANELS: u32 = 64;
    let edge = |k: u32| (f64::from(k) / f64::from(PANELS)).powi(2);
    (0..PANELS).flat_map(|k| gauss_legendre(3, edge(k), edge(k + 1))).collect()
});

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Magnitudes {
    pub least: f64,
    pub greatest: f64,
    /// `b ln 10`.
    pub decay: f64,
}

impl Magnitudes {
    pub fn mean_and_variance(&self) -> [f64; 2] {
        let (width, scale) = (self.greatest - self.least, self.decay.recip());
        let cut = width / (self.decay * width).exp_m1();
        [self.least + scale - cut, scale * scale - cut * (cut + width)]
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Attenuation {
    /// In m/s².
    pub b1: f64,
    pub b2: f64,
    pub b3: f64,
    /// In m.
    pub b4: f64,
    /// The standard deviation of `ln a` about the median.
    pub log_std: f64,
}

impl Attenuation {
    pub fn median(&self, magnitude: f64, distance: f64) -> f64 {
        self.b1 * (self.b2 * magnitude).exp() * ((distance + self.b4) / KILOMETRE).powf(-self.b3)
    }

    /// The mean and standard deviation from a Taylor series in magnitude, as in Grivas & Vlavianos
    /// (1982).
    pub fn taylor_moments(&self, [mean, variance]: [f64; 2], distance: f64) -> [f64; 2] {
        let centre = self.median(mean, distance);
        [centre * (1.0 + 0.5 * self.b2.powi(2) * variance), centre * self.b2 * variance.sqrt()]
    }
}

/// Where a source's earthquakes happen, in m from the site; every place is as likely.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Distances {
    Point(f64),
    /// The site lies opposite the middle of the line.
    Line {
        distance: f64,
        length: f64,
    },
    /// A ring round the site, or a sector of one.
    Area {
        inner: f64,
        outer: f64,
    },
}

impl Distances {
    /// The distance at a place from 0 to 1 along the source, and the density of places there.
    fn at(self, place: f64) -> (f64, f64) {
        match self {
            Self::Point(distance) => (distance, 1.0),
            Self::Line { distance, length } => (distance.hypot(0.5 * length * place), 1.0),
            Self::Area { inner, outer } => {
                let distance = inner + place * (outer - inner);
                (distance, 2.0 * distance / (inner + outer))
            }
        }
    }

    fn average(self, of: impl Fn(f64) -> f64) -> f64 {
        if let Self::Point(distance) = self {
            return of(distance);
        }
        let term = |&(place, weight): &(f64, f64)| {
            let (distance, density) = self.at(place);
            weight * density * of(distance)
        };
        UNIT_RULE.iter().map(term).sum()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Source {
    pub magnitudes: Magnitudes,
    pub distances: Distances,
    /// Earthquakes a year above the least magnitude.
    pub rate: Option<f64>,
}

impl Source {
    pub(super) fn median_range(&self, law: &Attenuation) -> [f64; 2] {
        let Magnitudes { least, greatest, .. } = self.magnitudes;
        [
            law.median(least, self.distances.at(1.0).0),
            law.median(greatest, self.distances.at(0.0).0),
        ]
    }

    pub(super) fn exceedance(&self, law: &Attenuation, acceleration: f64) -> f64 {
        let Magnitudes { least, greatest, decay } = self.magnitudes;
        self.distances.average(|distance| {
            let needed = (acceleration / law.median(least, distance)).ln() / law.b2;
            excess_survival(needed, greatest - least, decay, law.log_std / law.b2)
        })
    }

    /// The mean of a power of the acceleration.
    pub(super) fn moment(&self, law: &Attenuation, power: i32) -> f64 {
        let Magnitudes { least, greatest, decay } = self.magnitudes;
        let (n, width) = (f64::from(power), greatest - least);
        let mean_of_exp = |x: f64| if x == 0.0 { 1.0 } else { x.exp_m1() / x };
        let magnitude = mean_of_exp((n * law.b2 - decay) * width) / mean_of_exp(-decay * width);
        let scatter = (0.5 * (n * law.log_std).powi(2)).exp();
        magnitude * scatter * self.distances.average(|r| law.median(least, r).powi(power))
    }
}

/// P(X + N > x) for X exponential but cut at `width`, and N normal with standard deviation `std`.
fn excess_survival(x: f64, width: f64, decay: f64, std: f64) -> f64 {
    let cut = (-decay * width).exp();
    if std == 0.0 {
        return ((-decay * x.clamp(0.0, width)).exp() - cut) / (1.0 - cut);
    }
    let (low, high) = (decay * std - x / std, decay * std + (width - x) / std);
    let between = if low > 0.0 { survival(low) - survival(high) } else { cdf(high) - cdf(low) };
    let inside = (between.ln() + 0.5 * (decay * std).powi(2) - decay * x).exp();
    (survival(x / std) - cut * survival((x - width) / std) + inside) / (1.0 - cut)
}
