//! Lays out the nodes so that the elements can be stepped sixteen at a time, with no gathering.
//!
//! Elements are chained into strips, each between a row of nodes below and one above. A row takes
//! consecutive *slots*. Equal strips that lie on each other are joined end to end, with one empty
//! lane between them, so that few lanes are idle. Strips share a row where they can. Elsewhere a
//! node has several slots, and those are tied together after each step.

use std::collections::HashMap;

use super::lanes::LANES;
use crate::site::mesh::Point;

/// The elements of one block, which are neighbours in a strip.
#[derive(Debug, Clone)]
pub struct Group {
    /// The slots of the first one's lower and upper left corners.
    pub rows: [usize; 2],
    /// For each lane, an index into the cells.
    pub cells: Vec<Option<usize>>,
}

#[derive(Debug, Clone)]
pub struct Strips {
    pub groups: Vec<Group>,
    /// Those of each node. One that no cell has, has none.
    pub slots: Vec<Vec<usize>>,
    /// A multiple of [`LANES`]. As many slots at each end are empty.
    pub slot_count: usize,
}

impl Group {
    /// The slots of one element's corners.
    pub fn corners(&self, lane: usize) -> [usize; 4] {
        let [below, above] = self.rows.map(|first| first + lane);
        [below, below + 1, above + 1, above]
    }
}

impl Strips {
    /// Each cell's corners run counter-clockwise. They are turned to start at the strip's lower
    /// left.
    pub fn new(points: &[Point], cells: &mut [[usize; 4]]) -> Self {
        let mut rows = Rows {
            nodes: vec![None; LANES],
            taken: vec![[false; 2]; LANES],
            slots: vec![Vec::new(); points.len()],
        };
        let mut groups = Vec::new();
        for strip in joined(chains(points, cells), cells) {
            let firsts = [rows.place(&strip.below, 0), rows.place(&strip.above, 1)];
            let group = |(index, cells): (usize, &[Option<usize>])| Group {
                rows: firsts.map(|first| first + index * LANES),
                cells: cells.to_vec(),
            };
            groups.extend(strip.cells.chunks(LANES).enumerate().map(group));
        }
        Self { groups, slot_count: rows.nodes.len() + 2 * LANES, slots: rows.slots }
    }
}

/// From left to right.
struct Strip {
    cells: Vec<Option<usize>>,
    below: Vec<usize>,
    above: Vec<usize>,
}

fn joined(chains: Vec<Vec<usize>>, cells: &[[usize; 4]]) -> Vec<Strip> {
    let mut strips: Vec<Strip> = Vec::new();
    let mut by_top_row: HashMap<Vec<usize>, usize> = HashMap::new();
    for chain in chains {
        let row = |[left, right]: [usize; 2]| {
            let others = chain.iter().map(|&cell| cells[cell][right]);
            std::iter::once(cells[chain[0]][left]).chain(others).collect::<Vec<_>>()
        };
        let (below, above) = (row([0, 1]), row([3, 2]));
        let index = by_top_row.remove(&below).unwrap_or(strips.len());
        match strips.get_mut(index) {
            Some(beneath) => beneath.cells.push(None),
            None => strips.push(Strip { cells: Vec::new(), below: Vec::new(), above: Vec::new() }),
        }
        strips[index].cells.extend(chain.iter().copied().map(Some));
        strips[index].below.extend(below);
        strips[index].above.extend(&above);
        by_top_row.insert(above, index);
    }
    strips
}

struct Rows {
    /// That of each slot.
    nodes: Vec<Option<usize>>,
    /// Whether a strip writes its forces to the slot: as its lower row, and as its upper one.
    taken: Vec<[bool; 2]>,
    slots: Vec<Vec<usize>>,
}

impl Rows {
    /// The first slot of a row. It may start among the slots that its nodes have, and go on into
    /// empty ones.
    fn place(&mut self, row: &[usize], side: usize) -> usize {
        let written = (row.len() - 1).next_multiple_of(LANES);
        let fits = |&first: &usize| {
            let held = |slot: usize| self.nodes.get(slot).copied().flatten();
            (first..).zip(row).all(|(slot, node)| held(slot).is_none_or(|held| held == *node))
                && self.taken.iter().skip(first).take(written).all(|taken| !taken[side])
        };
        let first = self.slots[row[0]].iter().copied().find(fits).unwrap_or(self.nodes.len());
        // The last group of a strip writes zeros past its end.
        let length = self.nodes.len().max(first + written + 1).next_multiple_of(LANES);
        self.nodes.resize(length, None);
        self.taken.resize(length, [false; 2]);
        for (slot, &node) in (first..).zip(row) {
            if self.nodes[slot].replace(node).is_none() {
                self.slots[node].push(slot);
            }
        }
        self.taken[first..first + written].iter_mut().for_each(|taken| taken[side] = true);
        first
    }
}

/// The cells of each strip from left to right, and the strips from the lowest.
fn chains(points: &[Point], cells: &mut [[usize; 4]]) -> Vec<Vec<usize>> {
    let mut beside = HashMap::new();
    for (cell, corners) in cells.iter().enumerate() {
        beside.extend((0..4).map(|k| ([corners[k], corners[(k + 1) % 4]], cell)));
    }
    let level = |cell: &usize| cells[*cell].iter().map(|&node| points[node][1]).sum::<f64>();
    let mut seeds: Vec<usize> = (0..cells.len()).collect();
    seeds.sort_by(|a, b| level(a).total_cmp(&level(b)));
    let (mut is_chained, mut strips) = (vec![false; cells.len()], Vec::new());
    for seed in seeds {
        if std::mem::replace(&mut is_chained[seed], true) {
            continue;
        }
        let rightwards = |&k: &usize| {
            let ([x0, y0], [x1, y1]) = (points[cells[seed][k]], points[cells[seed][(k + 1) % 4]]);
            (x1 - x0) / (x1 - x0).hypot(y1 - y0)
        };
        let lowest = (0..4).max_by(|a, b| rightwards(a).total_cmp(&rightwards(b))).unwrap_or(0);
        cells[seed].rotate_left(lowest);
        // A neighbour runs along the shared side the other way: [its lower corner, its upper one].
        let mut walk = |[lower, upper]: [usize; 2], place: usize| {
            let (mut chain, mut cell) = (Vec::new(), seed);
            loop {
                let side = [cells[cell][lower], cells[cell][upper]];
                let shared = if place == 1 { side } else { [side[1], side[0]] };
                let Some(&next) = beside.get(&shared).filter(|&&next| !is_chained[next]) else {
                    return chain;
                };
                let found = cells[next].iter().position(|&node| node == side[0]).unwrap_or(0);
                cells[next].rotate_left((found + 4 - place) % 4);
                is_chained[next] = true;
                chain.push(next);
                cell = next;
            }
        };
        let (left, right) = (walk([0, 3], 1), walk([1, 2], 0));
        strips.push(left.into_iter().rev().chain([seed]).chain(right).collect());
    }
    strips
}
