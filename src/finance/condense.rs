//! A long stream of payments as a few that move with interest rates in the same way.
//!
//! A run of payments is replaced by the two with the same value and the same first three moments
//! of the sensitivity B, which is Gauss's rule. Runs are halved until the pair passes a check.

use std::ops::Range;

use super::{HullWhite, Payment};
use crate::math::{expm1, ln1p, powi};

/// The error allowed in one run's response to a shock, as a share of the whole stream's response.
const TOLERANCE: f64 = 1e-4;
/// The check moves each factor by three standard deviations, and by no less than this.
const LEAST_SHOCK: f64 = 0.01;

pub struct Condenser {
    runs: Vec<Range<usize>>,
    /// The factor whose B is matched. The slowest tells the most maturities apart.
    slowest: HullWhite,
}

impl Condenser {
    /// For forward prices timed from `expiry`, which these factors will move. No run spans one of
    /// the rising `breaks`, and a payment due at a break goes with the earlier run.
    pub fn new(forwards: &[Payment], breaks: &[f64], factors: &[HullWhite], expiry: f64) -> Self {
        let mean_reversion = factors.iter().map(|rates| rates.mean_reversion).fold(f64::MAX, f64::min);
        let mut condenser = Self { runs: Vec::new(), slowest: HullWhite { mean_reversion, volatility: 0.0 } };
        let shocks = factors.iter().flat_map(|rates| Shock::both_ways(*rates, expiry, forwards));
        let shocks: Vec<Shock> = shocks.collect();
        let mut start = 0;
        for time in breaks.iter().chain([&f64::INFINITY]) {
            let end = forwards.partition_point(|due| due.time <= *time);
            condenser.divide(forwards, start..end, &shocks);
            start = end;
        }
        condenser
    }

    fn divide(&mut self, forwards: &[Payment], run: Range<usize>, shocks: &[Shock]) {
        let whole = &forwards[run.clone()];
        let condensed = self.condense_run(whole);
        if whole.len() <= 2 || shocks.iter().all(|shock| shock.moves_alike(whole, &condensed)) {
            return self.runs.push(run);
        }
        // Early payments weigh most and differ most.
        let middle = run.start + run.len().div_ceil(3);
        self.divide(forwards, run.start..middle, shocks);
        self.divide(forwards, middle..run.end, shocks);
    }

    /// For any stream with the dates of the one it was made for. The result always has the same length.
    pub fn condense(&self, forwards: &[Payment]) -> Vec<Payment> {
        self.runs.iter().flat_map(|run| self.condense_run(&forwards[run.clone()])).collect()
    }

    fn condense_run(&self, run: &[Payment]) -> Vec<Payment> {
        let [first, _, .., last] = run else { return run.to_vec() };
        let total: f64 = run.iter().map(|due| due.amount).sum();
        let moment = |centre: f64, order: u32| {
            let term = |due: &Payment| due.amount * powi(self.slowest.sensitivity(due.time) - centre, order);
            run.iter().map(term).sum::<f64>() / total.max(f64::MIN_POSITIVE)
        };
        let mean = moment(0.0, 1);
        let spread = moment(mean, 2).sqrt();
        let skewness = if spread > 1e-9 { moment(mean, 3) / powi(spread, 3) } else { 0.0 };
        // The standardised nodes solve x² − skewness·x − 1 = 0.
        let far = skewness.abs() / 2.0 + (1.0 + skewness * skewness / 4.0).sqrt();
        let nodes = if skewness > 0.0 { [-1.0 / far, far] } else { [-far, 1.0 / far] };
        let payment = |node: f64| Payment {
            time: self.time_of(mean + spread * node).min(last.time).max(first.time),
            amount: total / (1.0 + node * node),
        };
        nodes.map(payment).to_vec()
    }

    /// The inverse of B.
    fn time_of(&self, sensitivity: f64) -> f64 {
        let reached = (self.slowest.mean_reversion * sensitivity).min(1.0);
        if reached < 1e-12 { sensitivity } else { -ln1p(-reached) / self.slowest.mean_reversion }
    }
}

struct Shock {
    rates: HullWhite,
    size: f64,
    allowed_error: f64,
}

impl Shock {
    fn both_ways(rates: HullWhite, expiry: f64, forwards: &[Payment]) -> [Self; 2] {
        let size = (3.0 * rates.deviation(expiry)).max(LEAST_SHOCK);
        [size, -size].map(|size| {
            let shock = Self { rates, size, allowed_error: 0.0 };
            Self { allowed_error: TOLERANCE * shock.response(forwards).abs(), ..shock }
        })
    }

    fn response(&self, forwards: &[Payment]) -> f64 {
        forwards.iter().map(|due| due.amount * expm1(-self.rates.sensitivity(due.time) * self.size)).sum()
    }

    fn moves_alike(&self, whole: &[Payment], condensed: &[Payment]) -> bool {
        (self.response(whole) - self.response(condensed)).abs() <= self.allowed_error
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, exp};

    fn monthly_pension() -> Vec<Payment> {
        let payment = |time: f64| Payment { time, amount: exp(-0.05 * time - powi(time / 22.0, 3)) / 12.0 };
        (0..660).map(|month| payment(f64::from(month) / 12.0)).collect()
    }

    #[test]
    fn a_few_payments_give_the_option_of_the_whole_stream() {
        let whole = monthly_pension();
        let models = [(0.35, 0.025), (0.0, 0.01), (3.0, 0.1)];
        let models = models.map(|(mean_reversion, volatility)| HullWhite { mean_reversion, volatility });
        for factors in [&models[..1], &models[1..2], &models[2..], &models[..]] {
            let condensed = Condenser::new(&whole, &[0.0, 20.0], factors, 10.0).condense(&whole);
            assert!(condensed.len() <= 25, "{}", condensed.len());
            for (rates, strike) in factors.iter().flat_map(|rates| [(rates, 10.0), (rates, 12.0)]) {
                let value = |stream| rates.bond_call(10.0, stream, strike, 0.0).values.iter().sum::<f64>();
                assert_close(value(&condensed), value(&whole), 3e-4);
            }
        }
    }

    #[test]
    fn no_value_crosses_a_break() {
        let (whole, rates) = (monthly_pension(), HullWhite { mean_reversion: 0.35, volatility: 0.025 });
        let condensed = Condenser::new(&whole, &[0.0, 5.0], &[rates], 10.0).condense(&whole);
        for end in [0.0, 5.0, 100.0] {
            let until =
                |stream: &[Payment]| stream.iter().filter(|due| due.time <= end).map(|due| due.amount).sum();
            assert_close(until(&condensed), until(&whole), 1e-12);
        }
    }
}
