//! Estimates of tail dependence from a sample.

use std::f64::consts::FRAC_PI_2;

use crate::math::{ln, sin};
use crate::report::Refusal;
use crate::risk::copula::Copula;
use crate::stats::ranks::{average_ranks, kendall_tau};
use crate::stats::sample::{deviation, mean, quantile, sorted};

/// How many pairs lie in a corner, for each tail size from 0.
pub struct Corners {
    both_high: Vec<f64>,
    both_low: Vec<f64>,
    either_high: Vec<f64>,
    /// For each tail size, the most equal values that lie across the edge of the upper tail, and of the lower.
    ties: Vec<[usize; 2]>,
}

fn ties_across(columns: [&[f64]; 2]) -> Vec<[usize; 2]> {
    let count = columns[0].len();
    let mut ties = vec![[0; 2]; count + 1];
    for values in columns {
        let mut below = 0;
        for equals in sorted(values.to_vec()).chunk_by(|one, other| one == other) {
            for edge in below + 1..below + equals.len() {
                ties[count - edge][0] = equals.len().max(ties[count - edge][0]);
                ties[edge][1] = equals.len().max(ties[edge][1]);
            }
            below += equals.len();
        }
    }
    ties
}

impl Corners {
    pub fn new([first, second]: [&[f64]; 2]) -> Self {
        let (ranks, count) = ([average_ranks(first), average_ranks(second)], first.len());
        // From the least tail size at which each pair counts.
        let counted = |size: &dyn Fn(f64, f64) -> f64| {
            let mut counts = vec![0.0; count + 1];
            ranks[0]
                .iter()
                .zip(&ranks[1])
                .for_each(|(one, other)| counts[size(one.min(*other), one.max(*other)) as usize] += 1.0);
            (1..=count).for_each(|size| counts[size] += counts[size - 1]);
            counts
        };
        let from_top = |rank: f64| (count as f64 - rank).floor() + 1.0;
        Self {
            both_high: counted(&|low, _| from_top(low)),
            both_low: counted(&|_, high| high.ceil()),
            either_high: counted(&|_, high| from_top(high)),
            ties: ties_across([first, second]),
        }
    }

    /// Upper, then lower. Ties can put more pairs in a corner than it should hold.
    pub fn at(&self, size: usize) -> [f64; 2] {
        [&self.both_high, &self.both_low].map(|counts| (counts[size] / size as f64).min(1.0))
    }

    /// On one side, unless ties, such as losses at a policy limit, leave it open which values are in the tail.
    pub fn checked(&self, size: usize, side: usize) -> Result<f64, Refusal> {
        match self.ties[size][side] {
            tied if tied <= 2 || 5 * tied <= size => Ok(self.at(size)[side]),
            tied => Err(Refusal(format!("{tied} equal values lie across the edge of this tail"))),
        }
    }

    /// Huang's form of the upper one, which differs from it only through ties.
    pub fn by_either(&self, size: usize) -> f64 {
        (2.0 - self.either_high[size] / size as f64).clamp(0.0, 1.0)
    }

    /// The first level stretch of the smoothed estimates, by the rule of Frahm, Junker and Schmidt (2005):
    /// its middle tail size and its mean.
    pub fn plateau(&self, side: usize) -> Result<(f64, f64), Refusal> {
        let count = self.both_high.len() - 1;
        let (estimates, reach): (Vec<f64>, _) =
            ((1..=count).map(|size| self.at(size)[side]).collect(), count / 200);
        let smooth: Vec<f64> = estimates.windows(2 * reach + 1).map(mean).collect();
        let (length, allowed) = (smooth.len().isqrt(), 2.0 * deviation(&smooth));
        let run = |start: usize| &smooth[start..start + length];
        let is_level = |start: &usize| {
            run(*start).iter().map(|value| (value - smooth[*start]).abs()).sum::<f64>() <= allowed
        };
        let is_clear =
            |start: &usize| (1..=length + 2 * reach).all(|step| self.checked(start + step, side).is_ok());
        let start = (0..count / 2)
            .filter(is_level)
            .find(is_clear)
            .ok_or_else(|| Refusal::because("the estimates never level off"))?;
        Ok(((1 + reach + start + length / 2) as f64, mean(run(start))))
    }
}

/// In large samples, if the two risks play the same part.
pub fn standard_error(estimate: f64, size: usize) -> f64 {
    // An empty or a full corner is no proof of anything, so it counts as half a pair away.
    let estimate = estimate.clamp(0.5 / size as f64, 1.0 - 0.5 / size as f64);
    (estimate * (1.0 - estimate) * (1.0 - estimate / 2.0) / size as f64).sqrt()
}

/// The Student copula that an elliptical law shares its tail dependence with: Hill's index of the pairs' lengths,
/// and the correlation that Kendall's τ implies. Each risk is centred and scaled by its quartiles.
pub fn elliptical_fit(values: [&[f64]; 2], size: usize) -> Result<Copula, Refusal> {
    let frames = values.map(|values| {
        let rising = sorted(values.to_vec());
        (quantile(&rising, 0.5), quantile(&rising, 0.75) - quantile(&rising, 0.25))
    });
    if frames.iter().any(|(_, spread)| *spread == 0.0) {
        return Err(Refusal::because("half of a column has one value"));
    }
    let length = |place: usize| {
        libm::hypot(
            (values[0][place] - frames[0].0) / frames[0].1,
            (values[1][place] - frames[1].0) / frames[1].1,
        )
    };
    let lengths = sorted((0..values[0].len()).map(length).collect());
    let (floor, longest) = (lengths[lengths.len() - size - 1], &lengths[lengths.len() - size..]);
    let freedom = size as f64 / longest.iter().map(|length| ln(length / floor)).sum::<f64>();
    if !(0.01..1e4).contains(&freedom) {
        return Err(Refusal::because("the longest pairs are too alike for Hill's estimator"));
    }
    Ok(Copula::Student {
        correlation: sin(FRAC_PI_2 * kendall_tau(values[0], values[1])).max(-1.0 + 1e-12),
        freedom,
    })
}
