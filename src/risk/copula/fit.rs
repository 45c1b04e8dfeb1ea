//! Fitting a family to ranks by maximum likelihood.

use std::cell::OnceCell;

use libm::{asinh, sinh};

use super::density::StudentPairs;
use super::{Copula, Rank};
use crate::math::minimum::{Lowest, of_smooth};
use crate::math::roots::solve;
use crate::report::{Answer, Estimate, Refusal};
use crate::stats::ranks::rank_shares;
use crate::stats::sample::{deviation, mean};
use crate::stats::student::{FREEDOM_PRECISION, best_freedom};

/// Of the inverse hyperbolic sine of a parameter.
const PRECISION: f64 = 1e-7;
/// A derivative is taken over this share of the room that a rank or a parameter has.
const STEP: f64 = 1e-3;
/// Below −½, Clayton's density is unbounded.
const LEAST_CLAYTON: f64 = -0.499;

/// Those that have a density. All but Student's have one parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Gaussian,
    Student,
    Clayton,
    Frank,
    Gumbel,
    Galambos,
    GumbelSecond,
    AliMikhailHaq,
    Fgm,
}

impl Family {
    pub const ALL: [Self; 9] = [
        Self::Gaussian,
        Self::Student,
        Self::Clayton,
        Self::Frank,
        Self::Gumbel,
        Self::Galambos,
        Self::GumbelSecond,
        Self::AliMikhailHaq,
        Self::Fgm,
    ];

    pub fn name(self) -> &'static str {
        [
            "Gaussian",
            "Student's t",
            "Clayton",
            "Frank",
            "Gumbel",
            "Galambos",
            "Gumbel II",
            "Ali-Mikhail-Haq",
            "Farlie-Gumbel-Morgenstern",
        ][self as usize]
    }

    pub fn range(self) -> (f64, f64) {
        match self {
            Self::Gaussian | Self::Student => (-0.999, 0.999),
            Self::Clayton => (-1.0, 50.0),
            Self::Frank => (-200.0, 200.0),
            Self::Gumbel => (1.0, 50.0),
            // Below this it is independence, and its likelihood flat.
            Self::Galambos => (0.1, 50.0),
            Self::GumbelSecond => (0.0, 1.0),
            Self::AliMikhailHaq | Self::Fgm => (-1.0, 1.0),
        }
    }

    /// Only Student's uses the degrees of freedom.
    fn member(self, theta: f64, freedom: f64) -> Copula {
        match self {
            Self::Gaussian => Copula::Gaussian { correlation: theta },
            Self::Student => Copula::Student { correlation: theta, freedom },
            Self::Clayton => Copula::Clayton { theta },
            Self::Frank => Copula::Frank { theta },
            Self::Gumbel => Copula::Gumbel { theta },
            Self::Galambos => Copula::Galambos { theta },
            Self::GumbelSecond => Copula::GumbelSecond { theta },
            Self::AliMikhailHaq => Copula::AliMikhailHaq { theta },
            Self::Fgm => Copula::Fgm { theta },
        }
    }

    /// The parameter that makes a loss least, exactly at an end of its range if it falls all the way.
    fn search(self, loss: &dyn Fn(f64) -> f64) -> Lowest {
        let (low, high) = if self == Self::Clayton { (LEAST_CLAYTON, self.range().1) } else { self.range() };
        let parameter = |place: f64| match place {
            _ if place <= asinh(low) => low,
            _ if place >= asinh(high) => high,
            _ => sinh(place),
        };
        let found = of_smooth(&|place| loss(parameter(place)), (asinh(low), asinh(high)), PRECISION);
        Lowest { place: parameter(found.place), ..found }
    }
}

impl Copula {
    /// Its family, and its first parameter.
    pub fn family(self) -> Option<(Family, f64)> {
        let theta = match self {
            Self::Gaussian { correlation } | Self::Student { correlation, .. } => correlation,
            Self::Clayton { theta }
            | Self::Frank { theta }
            | Self::Gumbel { theta }
            | Self::Galambos { theta } => theta,
            Self::GumbelSecond { theta } | Self::AliMikhailHaq { theta } | Self::Fgm { theta } => theta,
            _ => return None,
        };
        Family::ALL
            .into_iter()
            .find(|family| family.member(theta, self.freedom()) == self)
            .map(|family| (family, theta))
    }

    fn freedom(self) -> f64 {
        self.elliptical().map_or(f64::INFINITY, |(_, freedom)| freedom)
    }

    /// The member of its family that has this τ.
    pub fn with_kendall_tau(self, tau: f64) -> Result<Self, Refusal> {
        let (family, _) =
            self.family().ok_or_else(|| Refusal::because("this family is set by its own parameters"))?;
        let (tau_at, (low, high)) =
            (|theta: f64| family.member(theta, self.freedom()).kendall_tau().value, family.range());
        let beyond =
            || Refusal(format!("this family reaches only from {:.3} to {:.3}", tau_at(low), tau_at(high)));
        solve(|theta| tau_at(theta) - tau, low, high)
            .map(|theta| family.member(theta, self.freedom()))
            .ok_or_else(beyond)
    }
}

/// Pairs to fit.
pub struct Ranks {
    pub pairs: Vec<[Rank; 2]>,
    /// The pairs with each rank in turn moved down and up.
    nudged: OnceCell<[[Vec<[Rank; 2]>; 2]; 2]>,
}

impl Ranks {
    pub fn new(pairs: Vec<[Rank; 2]>) -> Self {
        Self { pairs, nudged: OnceCell::new() }
    }

    pub fn of_values([first, second]: [&[f64]; 2]) -> Self {
        Self::new(
            rank_shares(first)
                .into_iter()
                .zip(rank_shares(second))
                .map(|pair| <[f64; 2]>::from(pair).map(Rank::of_share))
                .collect(),
        )
    }

    fn nudge(&self, side: usize, direction: f64) -> Vec<[Rank; 2]> {
        let moved = |pair: &[Rank; 2]| {
            let mut pair = *pair;
            pair[side] = Rank::of_share(pair[side].share + direction * room(pair[side]));
            pair
        };
        self.pairs.iter().map(moved).collect()
    }
}

fn room(rank: Rank) -> f64 {
    STEP * rank.share.min(1.0 - rank.share)
}

#[derive(Clone, Copy)]
pub struct CopulaFit {
    pub family: Family,
    pub copula: Copula,
    parameter: f64,
    pub ln_likelihood: f64,
}

impl CopulaFit {
    pub fn new(family: Family, ranks: &Ranks) -> Self {
        let with_freedom = |freedom: f64| {
            let pairs = StudentPairs::new(freedom, &ranks.pairs);
            family.search(&|correlation| -pairs.ln_densities(correlation).sum::<f64>())
        };
        let (best, freedom) = if family == Family::Student {
            let freedom = best_freedom(&|freedom| with_freedom(freedom).value);
            (with_freedom(freedom), freedom)
        } else {
            (
                family.search(&|theta| {
                    -family.member(theta, 0.0).ln_densities(&ranks.pairs).iter().sum::<f64>()
                }),
                0.0,
            )
        };
        Self {
            family,
            copula: family.member(best.place, freedom),
            parameter: best.place,
            ln_likelihood: -best.value,
        }
    }

    /// A peak is flat, so its place has fewer digits than its height.
    pub fn parameter(&self) -> Estimate {
        Estimate::numerical(
            self.parameter,
            if self.is_at_bound() { 0.0 } else { 20.0 * PRECISION * (1.0 + self.parameter.abs()) },
        )
    }

    /// A measure of the fitted copula, with the error that the search leaves in it.
    pub fn estimate(&self, measure: &dyn Fn(Copula) -> f64) -> Answer {
        let freedom = if let Copula::Student { freedom, .. } = self.copula { freedom } else { 0.0 };
        let (low, high) = self.family.range();
        let inwards = self.parameter().error().copysign((low + high) / 2.0 - self.parameter);
        let neighbours = [
            self.family.member(self.parameter + inwards, freedom),
            self.family.member(self.parameter, freedom * (1.0 + FREEDOM_PRECISION)),
        ];
        Estimate::searched(&self.copula, &neighbours, &|copula| Ok(measure(*copula)))
    }

    pub fn is_at_bound(&self) -> bool {
        let (low, high) = self.family.range();
        self.parameter == low
            || self.parameter == high
            || (self.family == Family::Clayton && self.parameter == LEAST_CLAYTON)
    }

    /// Akaike's. Lower is better.
    pub fn criterion(&self) -> f64 {
        (if self.family == Family::Student { 4.0 } else { 2.0 }) - 2.0 * self.ln_likelihood
    }

    /// After Genest, Ghoudi and Rivest (1995). It allows for the ranks standing in for the true margins, and for a
    /// family that is not the true one. Student's degrees of freedom are taken as known.
    pub fn standard_error(&self, ranks: &Ranks) -> Result<Estimate, Refusal> {
        let (low, high) = self.family.range();
        let step = STEP * (self.parameter - low).min(high - self.parameter).min(1.0);
        let at_edge = || Refusal::because("the fit is at the edge of what the family can reach");
        if self.is_at_bound() || step < 1e-7 {
            return Err(at_edge());
        }
        let around = |pairs: &[[Rank; 2]]| {
            [-step, step].map(|step| {
                self.family.member(self.parameter + step, self.copula.freedom()).ln_densities(pairs)
            })
        };
        let slopes = |[below, above]: &[Vec<f64>; 2]| -> Vec<f64> {
            below.iter().zip(above).map(|(below, above)| (above - below) / (2.0 * step)).collect()
        };
        let (heights, count) = (around(&ranks.pairs), ranks.pairs.len() as f64);
        let information =
            (2.0 * self.ln_likelihood / count - mean(&heights[0]) - mean(&heights[1])) / (step * step);
        let mut influences = slopes(&heights);
        let nudged = ranks
            .nudged
            .get_or_init(|| [0, 1].map(|side| [-1.0, 1.0].map(|direction| ranks.nudge(side, direction))));
        for (side, moved) in nudged.iter().enumerate() {
            let [down, up] = moved.each_ref().map(|pairs| slopes(&around(pairs)));
            let mut order: Vec<usize> = (0..ranks.pairs.len()).collect();
            order.sort_by(|one, other| {
                ranks.pairs[*other][side].share.total_cmp(&ranks.pairs[*one][side].share)
            });
            // A pair raises the rank of every value above its own.
            let mut above = 0.0;
            for place in order {
                above += (up[place] - down[place]) / (2.0 * room(ranks.pairs[place][side]) * count);
                influences[place] += above;
            }
        }
        let error = deviation(&influences) / (information * count.sqrt());
        (error.is_finite() && error > 0.0)
            .then(|| Estimate::numerical(error, 2e-3 * error))
            .ok_or_else(at_edge)
    }
}
