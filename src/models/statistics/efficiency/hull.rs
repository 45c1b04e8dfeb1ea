//! What a set of units shows to be possible, and how far a unit is from its edge.

use super::inputs::{Orientation, Technology};
use super::units::Unit;
use crate::math::programme::{Programme, Relation};

/// Of a linear programme's score.
pub const PRECISION: f64 = 1e-7;

#[derive(Clone)]
pub struct Score {
    pub value: f64,
    /// The places of the units that it is compared with, and their weights.
    pub peers: Vec<(usize, f64)>,
}

impl Score {
    pub fn is_efficient(&self) -> bool {
        (self.value - 1.0).abs() <= PRECISION
    }
}

#[derive(Clone)]
pub struct Hull<'a> {
    pub all: &'a [Unit],
    /// The places of those that span it.
    pub members: Vec<usize>,
    pub technology: Technology,
    pub orientation: Orientation,
}

fn at_most(one: &[f64], other: &[f64]) -> bool {
    one.iter().zip(other).all(|(one, other)| one <= other)
}

/// Each of a peer's amounts over the unit's own, where that is not zero.
fn ratios<'a>(peer: &'a [f64], own: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    peer.iter().zip(own).filter(|(_, own)| **own > 0.0).map(|(peer, own)| peer / own)
}

impl<'a> Hull<'a> {
    /// A unit that another beats on every count adds nothing, and is left out.
    pub fn new(all: &'a [Unit], technology: Technology, orientation: Orientation) -> Self {
        let beats = |one: &Unit, other: &Unit| {
            at_most(&one[0], &other[0]) && at_most(&other[1], &one[1]) && one != other
        };
        let members =
            (0..all.len()).filter(|place| !all.iter().any(|other| beats(other, &all[*place]))).collect();
        Self { all, members, technology, orientation }
    }

    /// A peer must use none of an input that the unit does without.
    fn peers_for(&self, unit: &Unit) -> Vec<usize> {
        let suits = |peer: &usize| {
            self.all[*peer][0].iter().zip(&unit[0]).all(|(theirs, own)| *own > 0.0 || *theirs == 0.0)
        };
        self.members.iter().copied().filter(suits).collect()
    }

    /// `None` if no change of the one side brings the unit to the hull.
    pub fn score(&self, unit: &Unit) -> Option<Score> {
        let peers = self.peers_for(unit);
        if self.technology == Technology::FreeDisposal {
            return self.by_one_peer(unit, &peers);
        }
        let (moved, sense) =
            (self.orientation as usize, if self.orientation == Orientation::Input { 1.0 } else { -1.0 });
        let free = (0.0, f64::INFINITY);
        let mut programme = Programme::new(peers.iter().map(|_| (0.0, free)).chain([(sense, free)]));
        self.constrain(
            &mut programme,
            unit,
            &peers,
            |side| if side == moved { (-1.0, 0.0) } else { (0.0, 1.0) },
        );
        let found = programme.solve()?;
        Some(Score { value: found[peers.len()], peers: self.weighted(unit, &peers, &found) })
    }

    /// Rows are in units of the unit's own amounts. `terms` gives a side's multiple of the last variable, and its bound.
    fn constrain(
        &self,
        programme: &mut Programme,
        unit: &Unit,
        peers: &[usize],
        terms: impl Fn(usize) -> (f64, f64),
    ) {
        for (side, relation) in [Relation::Le, Relation::Ge].into_iter().enumerate() {
            let (last, bound) = terms(side);
            for (column, own) in unit[side].iter().enumerate().filter(|(_, own)| **own > 0.0) {
                programme.require(
                    peers.iter().map(|peer| self.all[*peer][side][column] / own).chain([last]),
                    relation,
                    bound,
                );
            }
        }
        let total = match self.technology {
            Technology::Constant => return,
            Technology::NonIncreasing => Relation::Le,
            Technology::NonDecreasing => Relation::Ge,
            Technology::Variable | Technology::FreeDisposal => Relation::Eq,
        };
        programme.require(peers.iter().map(|_| 1.0), total, 1.0);
    }

    fn weighted(&self, unit: &Unit, peers: &[usize], weights: &[f64]) -> Vec<(usize, f64)> {
        let counts = |(peer, weight): &(usize, f64)| {
            weight * ratios(&self.all[*peer][1], &unit[1]).fold(1.0, f64::max) > 1e-9
        };
        peers.iter().copied().zip(weights.iter().copied()).filter(counts).collect()
    }

    fn by_one_peer(&self, unit: &Unit, peers: &[usize]) -> Option<Score> {
        let against = |&place: &usize| {
            let peer = &self.all[place];
            let value = match self.orientation {
                Orientation::Input => {
                    at_most(&unit[1], &peer[1]).then(|| ratios(&peer[0], &unit[0]).fold(0.0, f64::max))
                }
                Orientation::Output => {
                    at_most(&peer[0], &unit[0]).then(|| ratios(&peer[1], &unit[1]).fold(f64::MAX, f64::min))
                }
            };
            Some(Score { value: value?, peers: vec![(place, 1.0)] })
        };
        let (scores, by_value) = (peers.iter().filter_map(against), |one: &Score, other: &Score| {
            one.value.total_cmp(&other.value)
        });
        if self.orientation == Orientation::Input { scores.min_by(by_value) } else { scores.max_by(by_value) }
    }

    /// The unit, with its one side multiplied.
    pub fn moved(&self, unit: &Unit, factor: f64) -> Unit {
        let mut moved = unit.clone();
        moved[self.orientation as usize].iter_mut().for_each(|amount| *amount *= factor);
        moved
    }

    /// The peers that also take up any slack: a second programme makes the sum of the relative slacks largest.
    pub fn without_slack(&self, unit: &Unit, score: &Score) -> Option<Vec<(usize, f64)>> {
        if self.technology == Technology::FreeDisposal {
            return Some(score.peers.clone());
        }
        let (target, peers) = (self.moved(unit, score.value), self.peers_for(unit));
        let cost = |peer: &usize| {
            ratios(&self.all[*peer][0], &target[0]).sum::<f64>()
                - ratios(&self.all[*peer][1], &target[1]).sum::<f64>()
        };
        let mut programme = Programme::new(peers.iter().map(|peer| (cost(peer), (0.0, f64::INFINITY))));
        self.constrain(&mut programme, &target, &peers, |side| (0.0, [1.0 + 1e-12, 1.0 - 1e-12][side]));
        Some(self.weighted(unit, &peers, &programme.solve()?))
    }
}
