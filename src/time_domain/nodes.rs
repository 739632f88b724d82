//! The soil's lumped masses, by slot.

use super::lanes::Lanes;

/// One number for each slot, in x and in y.
pub type Nodal = [Vec<f32>; 2];

/// By slot.
pub struct Masses {
    pub true_masses: Vec<f64>,
    /// In x and in y, with what was added for the time step's sake.
    pub inertias: [Vec<f64>; 2],
}

pub struct Nodes {
    pub moves: Nodal,
    /// The sum of the moves that have been made in this interval.
    pub travel: Nodal,
    /// The resistance of the elements that have the slot as their lower left corner, as their lower
    /// right one, and so on. Keeping the four apart spares every addition to memory.
    pub resistances: [Nodal; 4],
    /// dt² over the inertia, and zero in an empty slot.
    pub compliances: Nodal,
    /// The true mass over the inertia, which is the part of an acceleration that the slot feels.
    pub true_fractions: Nodal,
    /// Along each axis.
    ties: [Vec<Tie>; 2],
}

/// A slot that moves as one with a leader, which may lead several.
struct Tie {
    leader: usize,
    follower: usize,
    /// The follower's fraction of the inertia of the two, with the leader's earlier followers.
    fraction: f32,
}

/// The first slot of each class leads it.
fn ties_of(classes: &[Vec<usize>], inertias: &[f64]) -> Vec<Tie> {
    let mut ties = Vec::new();
    for (&leader, followers) in classes.iter().filter_map(|slots| slots.split_first()) {
        let mut together = inertias[leader];
        for &follower in followers {
            together += inertias[follower];
            ties.push(Tie { leader, follower, fraction: (inertias[follower] / together) as f32 });
        }
    }
    ties
}

impl Nodes {
    pub fn new(masses: &Masses, ties: &[Vec<Vec<usize>>; 2], dt: f64) -> Self {
        let count = masses.true_masses.len();
        let zeros = || [vec![0.0; count], vec![0.0; count]];
        let over_inertia = |value: &dyn Fn(usize) -> f64| {
            masses.inertias.each_ref().map(|inertias| {
                let ratio = |(slot, &inertia): (usize, &f64)| match inertia > 0.0 {
                    true => (value(slot) / inertia) as f32,
                    false => 0.0,
                };
                inertias.iter().enumerate().map(ratio).collect()
            })
        };
        Self {
            moves: zeros(),
            travel: zeros(),
            resistances: std::array::from_fn(|_| zeros()),
            compliances: over_inertia(&|_| dt * dt),
            true_fractions: over_inertia(&|slot| masses.true_masses[slot]),
            ties: [0, 1].map(|axis| ties_of(&ties[axis], &masses.inertias[axis])),
        }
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
        let (count, keep) = (self.moves[0].len(), keep as f32);
        for (axis, fall) in fall.into_iter().enumerate() {
            let [a, b, c, d] = &self.resistances;
            let (a, b, c, d) =
                (&a[axis][..count], &b[axis][..count], &c[axis][..count], &d[axis][..count]);
            let (moves, travel) = (&mut self.moves[axis][..count], &mut self.travel[axis][..count]);
            let fractions = &self.true_fractions[axis][..count];
            for (slot, &compliance) in self.compliances[axis][..count].iter().enumerate() {
                let resistance = (a[slot] + b[slot]) + (c[slot] + d[slot]);
                let fall = fall as f32 * fractions[slot];
                travel[slot] += moves[slot];
                moves[slot] = keep.mul_add(moves[slot], (-compliance).mul_add(resistance, fall));
            }
        }
    }

    #[inline(always)]
    pub fn push(&mut self, axis: usize, slot: usize, force: f64) {
        self.moves[axis][slot] += self.compliances[axis][slot] * force as f32;
    }

    #[inline(always)]
    pub fn push_all(&mut self, forces: &Nodal, factor: f32) {
        for ((moves, forces), compliances) in
            self.moves.iter_mut().zip(forces).zip(&self.compliances)
        {
            for ((moved, force), compliance) in moves.iter_mut().zip(forces).zip(compliances) {
                *moved = (factor * compliance).mul_add(*force, *moved);
            }
        }
    }

    #[inline(always)]
    pub fn tie(&mut self) {
        for (moves, ties) in self.moves.iter_mut().zip(&self.ties) {
            for &Tie { leader, follower, fraction } in ties {
                moves[leader] += fraction * (moves[follower] - moves[leader]);
            }
            for tie in ties {
                moves[tie.follower] = moves[tie.leader];
            }
        }
    }
}

/// The values at the corners of a block's elements, which lie between two rows of slots.
#[inline(always)]
pub fn at_corners([x, y]: &Nodal, [below, above]: [usize; 2]) -> [[Lanes; 2]; 4] {
    // If the compiler sees that two loads overlap, it builds one from pieces of the other.
    let next = std::hint::black_box(1);
    [
        [Lanes::load(x, below), Lanes::load(y, below)],
        [Lanes::load(x, below + next), Lanes::load(y, below + next)],
        [Lanes::load(x, above + next), Lanes::load(y, above + next)],
        [Lanes::load(x, above), Lanes::load(y, above)],
    ]
}
