//! Each part's share of the tail value at risk, by Euler's rule.

use super::{Distribution, Lattice, Part, Rule, Total, masses};
use crate::report::{Answer, Estimate};

impl Total {
    /// The mean of each part over the years beyond the `level` of the total. Their counts must be Poisson.
    pub fn tail_shares(&self, distribution: &Distribution, level: f64) -> Vec<Answer> {
        let share = |part: &Part| {
            let found = distribution.read(|lattice| part.tail_share(lattice, level))?;
            let (finest, mean) = (distribution.finest(), part.cumulants().mean);
            // The quantile falls anywhere between two points, which extrapolation does not see.
            let uneven = part.tail_share(finest, level).map_or(0.0, |rough| (rough - found.value).abs());
            Ok(Estimate::numerical(
                found.value,
                found.error() + uneven + 10.0 * finest.noise * mean / (1.0 - level),
            ))
        };
        self.parts.iter().map(share).collect()
    }
}

impl Part {
    /// For Poisson claims Y, E[part; S ≤ q] = λ·E[Y·P(S ≤ q − Y)]. A point mass at q is split to meet the level.
    fn tail_share(&self, lattice: &Lattice, level: f64) -> Option<f64> {
        let Lattice { span, cumulative, .. } = lattice;
        let top = cumulative.iter().position(|reached| *reached >= level)?;
        let before = |point: usize| point.checked_sub(1).map_or(0.0, |earlier| cumulative[earlier]);
        let counted = (level - before(top)) / (cumulative[top] - before(top));
        let up_to = |point: usize| before(point) + counted * (cumulative[point] - before(point));
        let claims = masses(&Rule::MeanPreserving.tails(&*self.claims, *span, top + 1));
        let term = |(point, mass): (usize, &f64)| point as f64 * span * mass * up_to(top - point);
        let below = self.count.cumulants().mean * claims.iter().enumerate().map(term).sum::<f64>();
        Some((self.cumulants().mean - below) / (1.0 - level))
    }
}
