//! Iwan's elements, or sliders: springs side by side, each of which slips on a circle about the
//! origin of the deviatoric plane.

use super::lanes::{LANES, Lanes};

/// Keeps soil without stress, and a lane without soil, from dividing by zero.
pub const TINY: Lanes = Lanes([1e-12; LANES]);

/// Its stress and modulus are over its weight, so that every slider slips at the whole strength.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
pub struct Slider {
    pub modulus: Lanes,
    pub weight: Lanes,
    pub stress: [Lanes; 2],
}

impl Slider {
    /// Gives the square of its new radius.
    #[inline(always)]
    pub fn load(&mut self, strains: [Lanes; 2]) -> Lanes {
        let Self { modulus, stress, .. } = self;
        *stress = [modulus.mul_add(strains[0], stress[0]), modulus.mul_add(strains[1], stress[1])];
        squared_radius(*stress)
    }

    #[inline(always)]
    fn added_to(&self, sum: [Lanes; 2]) -> [Lanes; 2] {
        [self.weight.mul_add(self.stress[0], sum[0]), self.weight.mul_add(self.stress[1], sum[1])]
    }
}

/// Strains the sliders, and sums their stresses. In most soil the stronger ones never slip, and a
/// root and a division cost the most.
#[inline(always)]
pub fn slide_four(
    [a, b, c, d]: [&mut Slider; 4],
    strains: [Lanes; 2],
    strength: Lanes,
) -> [Lanes; 2] {
    let squares = [a.load(strains), b.load(strains), c.load(strains), d.load(strains)];
    if exceeds(squares[0].max(squares[1]).max(squares[2].max(squares[3])), strength) {
        a.stress = scaled_back(a.stress, squares[0], strength);
        b.stress = scaled_back(b.stress, squares[1], strength);
        c.stress = scaled_back(c.stress, squares[2], strength);
        d.stress = scaled_back(d.stress, squares[3], strength);
    }
    d.added_to(c.added_to(b.added_to(a.added_to([Lanes::ZERO; 2]))))
}

/// Of Mohr's circle.
#[inline(always)]
pub fn squared_radius([s, t]: [Lanes; 2]) -> Lanes {
    s.mul_add(s, t.mul_add(t, TINY))
}

/// Whether a radius, given as its square, is above the strength in any lane.
#[inline(always)]
pub fn exceeds(square: Lanes, strength: Lanes) -> bool {
    square.is_anywhere_above(strength.mul_add(strength, TINY))
}

#[inline(always)]
pub fn scaled_back(deviator: [Lanes; 2], square: Lanes, strength: Lanes) -> [Lanes; 2] {
    let kept = (strength / square.sqrt()).min(Lanes::splat(1.0));
    [kept * deviator[0], kept * deviator[1]]
}
