//! Sixteen numbers in single precision, which the compiler keeps in one vector register or two.
//!
//! Every operation is exactly rounded, so results do not depend on the processor.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

pub const LANES: usize = 16;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Lanes(pub [f32; LANES]);

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> f32) -> Self {
        let mut lanes = [0.0; LANES];
        for (index, lane) in lanes.iter_mut().enumerate() {
            *lane = value(index);
        }
        Self(lanes)
    }

    #[inline(always)]
    pub fn load(values: &[f32], first: usize) -> Self {
        let mut lanes = [0.0; LANES];
        lanes.copy_from_slice(&values[first..first + LANES]);
        Self(lanes)
    }

    #[inline(always)]
    pub fn store(self, values: &mut [f32], first: usize) {
        values[first..first + LANES].copy_from_slice(&self.0);
    }

    /// `self × factor + term`, rounded once.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::from_fn(|k| self.0[k].mul_add(factor.0[k], term.0[k]))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self::from_fn(|k| self.0[k].sqrt())
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self::from_fn(|k| if self.0[k] < other.0[k] { self.0[k] } else { other.0[k] })
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self::from_fn(|k| if self.0[k] > other.0[k] { self.0[k] } else { other.0[k] })
    }

    /// Between `−size` and `size`.
    #[inline(always)]
    pub fn within(self, size: Self) -> Self {
        self.min(size).max(-size)
    }

    /// Itself in the lanes where `value` is above `threshold`, and zero in the others.
    #[inline(always)]
    pub fn where_above(self, value: Self, threshold: Self) -> Self {
        Self::from_fn(|k| if value.0[k] > threshold.0[k] { self.0[k] } else { 0.0 })
    }

    #[inline(always)]
    pub fn is_anywhere_above(self, other: Self) -> bool {
        let mut is_above = false;
        for k in 0..LANES {
            is_above |= self.0[k] > other.0[k];
        }
        is_above
    }

    #[inline(always)]
    pub fn sum(self) -> f32 {
        let (mut sums, mut half) = (self.0, LANES / 2);
        while half > 0 {
            (0..half).for_each(|k| sums[k] += sums[k + half]);
            half /= 2;
        }
        sums[0]
    }
}

macro_rules! lane_by_lane {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|k| self.0[k].$method(other.0[k]))
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::from_fn(|k| -self.0[k])
    }
}
