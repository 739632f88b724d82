//! The soil's lumped masses, by slot.

use super::lanes::Lanes;

/// One number for each slot, in x and in y.
pub type Nodal = [Vec<f32>; 2];

pub struct Nodes {
    pub moves: Nodal,
    /// The sum of the moves that have been made in this interval.
    pub travel: Nodal,
    /// The resistance of the elements that have the slot as their lower left corner, as their lower
    /// right one, and so on. Keeping the four apart spares every addition to memory.
    pub resistances: [Nodal; 4],
    /// dt²/m, and zero in an empty slot.
    pub compliances: Vec<f32>,
    /// Along each axis, the slots that move as one, each with its share of their mass.
    ties: [Vec<Vec<(usize, f32)>>; 2],
}

impl Nodes {
    pub fn new(masses: &[f64], ties: &[Vec<Vec<usize>>; 2], dt: f64) -> Self {
        let zeros = || [vec![0.0; masses.len()], vec![0.0; masses.len()]];
        let shares = |slots: &Vec<usize>| {
            let mass: f64 = slots.iter().map(|&slot| masses[slot]).sum();
            slots.iter().map(|&slot| (slot, (masses[slot] / mass) as f32)).collect()
        };
        let compliance = |&mass: &f64| if mass > 0.0 { (dt * dt / mass) as f32 } else { 0.0 };
        Self {
            moves: zeros(),
            travel: zeros(),
            resistances: std::array::from_fn(|_| zeros()),
            compliances: masses.iter().map(compliance).collect(),
            ties: ties.each_ref().map(|ties| ties.iter().map(shares).collect()),
        }
    }

    /// Of eight elements between two rows of slots.
    #[inline(always)]
    pub fn corner_moves(&self, [below, above]: [usize; 2]) -> [[Lanes; 2]; 4] {
        let (x, y) = (&self.moves[0][..], &self.moves[1][..]);
        // If the compiler sees that two loads overlap, it builds one from pieces of the other.
        let next = std::hint::black_box(1);
        [
            [Lanes::load(x, below), Lanes::load(y, below)],
            [Lanes::load(x, below + next), Lanes::load(y, below + next)],
            [Lanes::load(x, above + next), Lanes::load(y, above + next)],
            [Lanes::load(x, above), Lanes::load(y, above)],
        ]
    }

    #[inline(always)]
    pub fn resist(&mut self, [below, above]: [usize; 2], forces: &[[Lanes; 2]; 4]) {
        let firsts = [below, below + 1, above + 1, above];
        for (corner, [x, y]) in self.resistances.iter_mut().enumerate() {
            forces[corner][0].store(x, firsts[corner]);
            forces[corner][1].store(y, firsts[corner]);
        }
    }

    /// `fall` is what a free mass adds to its move.
    #[inline(always)]
    pub fn accelerate(&mut self, fall: [f64; 2], keep: f64) {
        let (count, keep) = (self.compliances.len(), keep as f32);
        for (axis, fall) in fall.into_iter().enumerate() {
            let [a, b, c, d] = &self.resistances;
            let (a, b, c, d) =
                (&a[axis][..count], &b[axis][..count], &c[axis][..count], &d[axis][..count]);
            let (moves, travel) = (&mut self.moves[axis][..count], &mut self.travel[axis][..count]);
            for (slot, &compliance) in self.compliances.iter().enumerate() {
                let resistance = (a[slot] + b[slot]) + (c[slot] + d[slot]);
                let fall = if compliance > 0.0 { fall as f32 } else { 0.0 };
                travel[slot] += moves[slot];
                moves[slot] = keep.mul_add(moves[slot], (-compliance).mul_add(resistance, fall));
            }
        }
    }

    #[inline(always)]
    pub fn push_all(&mut self, forces: &Nodal, factor: f32) {
        for (moves, forces) in self.moves.iter_mut().zip(forces) {
            for ((moved, force), compliance) in moves.iter_mut().zip(forces).zip(&self.compliances)
            {
                *moved = (factor * compliance).mul_add(*force, *moved);
            }
        }
    }

    #[inline(always)]
    pub fn tie(&mut self) {
        for (moves, ties) in self.moves.iter_mut().zip(&self.ties) {
            for tie in ties {
                let mut common = 0.0;
                for &(slot, share) in tie {
                    common = share.mul_add(moves[slot], common);
                }
                for &(slot, _) in tie {
                    moves[slot] = common;
                }
            }
        }
    }
}
