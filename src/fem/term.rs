//! How material properties weight the parts of the model that depend on the mesh alone.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::linalg::{LANES, Lanes};
use crate::site::material::Elastic;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Damping {
    /// Moduli times 1 + 2iξ.
    Hysteretic,
    /// Moduli times √(1 − 4ξ²) + 2iξ, which keeps their magnitude (Udaka 1975).
    Shake,
    /// C = αM + βK, meeting each material's ξ at two circular frequencies.
    Rayleigh { omegas: [f64; 2] },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    /// λ + G, damped.
    Area,
    /// G, damped.
    Shear,
    /// ρ.
    Mass,
    /// G, undamped.
    Spring,
    /// ρ cp.
    PressureDashpot,
    /// ρ cs.
    ShearDashpot,
    /// No material: reads a displacement.
    Displacement,
    /// No material: reads an acceleration.
    Acceleration,
    /// No material: reads a velocity.
    Velocity,
    /// Of surcharge or water. Its owner is a place among the added masses.
    AddedMass,
}

impl Kind {
    /// The kinds that fill an element.
    pub const CONTINUUM: [Self; 3] = [Self::Area, Self::Shear, Self::Mass];
}

/// One property of one owner. Owners are the elements, followed by the half-space.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Term {
    pub owner: usize,
    pub kind: Kind,
    /// Whether it carries a factor of i, as parts of the layers of complex width do.
    pub is_imaginary: bool,
}

impl Term {
    pub fn new(owner: usize, kind: Kind) -> Self {
        Self { owner, kind, is_imaginary: false }
    }
}

/// `value` times the coefficient of `term`, added at (`row`, `column`) of some matrix.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Entry {
    pub row: usize,
    pub column: usize,
    pub term: Term,
    pub value: f64,
}

impl Entry {
    pub fn new(row: usize, column: usize, owner: usize, kind: Kind, value: f64) -> Self {
        Self { row, column, term: Term::new(owner, kind), value }
    }

    /// The real and the imaginary part, without one that is zero.
    pub fn complex(
        row: usize,
        column: usize,
        owner: usize,
        kind: Kind,
        value: Complex64,
    ) -> impl Iterator<Item = Self> {
        let part = move |(value, is_imaginary)| Self {
            row,
            column,
            term: Term { owner, kind, is_imaginary },
            value,
        };
        [(value.re, false), (value.im, true)]
            .into_iter()
            .filter(|(value, _)| *value != 0.0)
            .map(part)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Stiffness,
    Damping,
    Mass,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Stiffness, Self::Damping, Self::Mass];

    /// The factor on this part in K + iωC − ω²M.
    #[inline]
    pub fn factor(self, omega: Complex64) -> Complex64 {
        match self {
            Self::Stiffness => Complex64::ONE,
            Self::Damping => Complex64::I * omega,
            Self::Mass => -omega * omega,
        }
    }
}

/// K, C and M, of any shape.
#[derive(Debug, Clone, Copy, Default)]
pub struct Pencil<T> {
    pub stiffness: T,
    pub damping: T,
    pub mass: T,
}

impl<T> Pencil<T> {
    pub fn from_fn(mut make: impl FnMut(Part) -> T) -> Self {
        let [stiffness, damping, mass] = Part::ALL.map(&mut make);
        Self { stiffness, damping, mass }
    }
}

impl<T> std::ops::Index<Part> for Pencil<T> {
    type Output = T;

    #[inline]
    fn index(&self, part: Part) -> &T {
        match part {
            Part::Stiffness => &self.stiffness,
            Part::Damping => &self.damping,
            Part::Mass => &self.mass,
        }
    }
}

impl<T> std::ops::IndexMut<Part> for Pencil<T> {
    #[inline]
    fn index_mut(&mut self, part: Part) -> &mut T {
        match part {
            Part::Stiffness => &mut self.stiffness,
            Part::Damping => &mut self.damping,
            Part::Mass => &mut self.mass,
        }
    }
}

pub type Coefficient = Pencil<Complex64>;

impl Coefficient {
    #[inline(always)]
    pub fn at(&self, omega: Complex64) -> Complex64 {
        self.stiffness + omega * (Complex64::I * self.damping - omega * self.mass)
    }

    #[inline(always)]
    pub fn at_each(&self, omegas: [f64; LANES]) -> Lanes {
        let rate = Complex64::new(-self.damping.im, self.damping.re);
        Lanes::from_fn(|lane| self.stiffness + omegas[lane] * (rate - omegas[lane] * self.mass))
    }
}

/// The coefficient of every term for one state of the materials.
pub struct Weights<'a> {
    /// Properties by owner, without the half-space.
    pub materials: &'a [Elastic],
    pub half_space: Option<Elastic>,
    /// That of the surcharge for each square metre, then the water's at each node of the front.
    pub added_masses: &'a [f64],
    pub damping: Damping,
}

impl Weights<'_> {
    /// Weights whose real part of stiffness is the elastic one, which SHAKE's modulus is not.
    pub fn undamped(&self) -> Self {
        Self { damping: Damping::Hysteretic, ..*self }
    }

    pub fn of(&self, Term { owner, kind, is_imaginary }: Term) -> Coefficient {
        let real = self.of_real(owner, kind);
        if is_imaginary { Pencil::from_fn(|part| Complex64::I * real[part]) } else { real }
    }

    fn of_real(&self, owner: usize, kind: Kind) -> Coefficient {
        if kind == Kind::AddedMass {
            let mass = self.added_masses.get(owner).copied().unwrap_or(0.0).into();
            return Coefficient { mass, ..Coefficient::default() };
        }
        let (material, impedance_factor) = match (self.materials.get(owner), &self.half_space) {
            (Some(material), _) => (material, Complex64::ONE),
            (None, Some(rock)) => (rock, self.complex_modulus(rock.damping_ratio).sqrt()),
            (None, None) => return Coefficient::default(),
        };
        let (alpha, beta) = match self.damping {
            Damping::Rayleigh { omegas: [low, high] } => {
                let beta = 2.0 * material.damping_ratio / (low + high);
                (beta * low * high, beta)
            }
            _ => (0.0, 0.0),
        };
        let real = |stiffness: f64, damping: f64, mass: f64| Coefficient {
            stiffness: stiffness.into(),
            damping: damping.into(),
            mass: mass.into(),
        };
        let damped = |modulus: f64| Coefficient {
            stiffness: modulus * self.complex_modulus(material.damping_ratio),
            ..real(0.0, beta * modulus, 0.0)
        };
        let dashpot = |velocity: f64| Coefficient {
            damping: material.density * velocity * impedance_factor,
            ..Coefficient::default()
        };
        match kind {
            Kind::Area => damped(material.area_modulus()),
            Kind::Shear => damped(material.shear_modulus),
            Kind::Mass => real(0.0, alpha * material.density, material.density),
            Kind::Spring => real(material.shear_modulus, 0.0, 0.0),
            Kind::PressureDashpot => dashpot(material.pressure_wave_velocity()),
            Kind::ShearDashpot => dashpot(material.shear_wave_velocity()),
            Kind::Displacement => real(1.0, 0.0, 0.0),
            Kind::Velocity => real(0.0, 1.0, 0.0),
            Kind::Acceleration => real(0.0, 0.0, 1.0),
            Kind::AddedMass => Coefficient::default(),
        }
    }

    /// The vector that entries of inertia make under a unit input acceleration.
    pub fn inertia(&self, entries: &[Entry], length: usize) -> Vec<Complex64> {
        let mut forces = vec![Complex64::ZERO; length];
        for entry in entries {
            forces[entry.row] += entry.value * self.of(entry.term).mass;
        }
        forces
    }

    fn complex_modulus(&self, ratio: f64) -> Complex64 {
        match self.damping {
            Damping::Hysteretic => Complex64::new(1.0, 2.0 * ratio),
            Damping::Shake => {
                Complex64::new((1.0 - 4.0 * ratio * ratio).max(0.0).sqrt(), 2.0 * ratio)
            }
            Damping::Rayleigh { .. } => Complex64::ONE,
        }
    }
}
