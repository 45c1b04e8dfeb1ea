//! The one-factor Hull-White model, written in the surprise z: the short rate at a date less
//! today's forward rate for it. That form needs no derivative of the yield curve.

use super::Payment;
use crate::math::special::normal_cdf;
use crate::math::{exp, expm1_ratio, ln};

#[derive(Clone, Copy, Debug)]
pub struct HullWhite {
    pub mean_reversion: f64,
    pub volatility: f64,
}

/// A call on a coupon bond, split by Jamshidian's method into a call on each payment. Amounts are
/// forward values, for the option's expiry.
pub struct BondOption {
    /// The part of the value that each payment brings.
    pub values: Vec<f64>,
    /// What each payment is worth when the whole bond is worth the strike.
    pub strikes: Vec<f64>,
    /// Under the forward measure.
    pub exercise_probability: f64,
}

impl HullWhite {
    /// B(t): how far the log price of a bond of this term falls for each unit of surprise.
    pub fn sensitivity(self, term: f64) -> f64 {
        term * expm1_ratio(-self.mean_reversion * term)
    }

    /// The standard deviation of the short rate at a future time.
    pub fn deviation(self, time: f64) -> f64 {
        self.volatility * (time * expm1_ratio(-2.0 * self.mean_reversion * time)).sqrt()
    }

    /// `forwards` are the forward prices of the payments, timed from `expiry`. The surprise has
    /// mean `drift`, which is zero under the forward measure itself.
    pub fn bond_call(self, expiry: f64, forwards: &[Payment], strike: f64, drift: f64) -> BondOption {
        self.call_pricer(expiry, forwards, drift).call(forwards, strike)
    }

    /// The same for many bonds that all pay on the dates of `schedule`.
    pub fn call_pricer(self, expiry: f64, schedule: &[Payment], drift: f64) -> CallPricer {
        let slopes = schedule.iter().map(|due| self.sensitivity(due.time)).collect();
        CallPricer { deviation: self.deviation(expiry), drift, slopes, guess: 0.0 }
    }
}

/// Prices calls on bonds with the same dates. It is quickest when each bond is like the last.
pub struct CallPricer {
    deviation: f64,
    drift: f64,
    /// The sensitivity B of each payment.
    slopes: Vec<f64>,
    /// Where the search for the critical surprise starts.
    guess: f64,
}

impl CallPricer {
    pub fn call(&mut self, forwards: &[Payment], strike: f64) -> BondOption {
        let Self { deviation, drift, .. } = *self;
        // At expiry a payment's log price is (its level) − B·z.
        let line = |(due, &slope): (&Payment, &f64)| {
            (ln(due.amount) - (slope * deviation) * (slope * deviation) / 2.0, slope)
        };
        let lines: Vec<(f64, f64)> = forwards.iter().zip(&self.slopes).map(line).collect();
        let price = |(level, slope): &(f64, f64), surprise: f64| exp(level - slope * surprise);
        let Some(critical) = critical_surprise(&lines, strike, self.guess) else {
            // Nothing is left to pay at a later date, so no rate brings the price up to the strike.
            let nothing = vec![0.0; forwards.len()];
            return BondOption { values: nothing.clone(), strikes: nothing, exercise_probability: 0.0 };
        };
        // Far out, one payment outweighs the rest, which makes a poor start.
        self.guess = if critical.abs() < 0.5 { critical } else { 0.0 };
        let below = |bound: f64| {
            if deviation > 0.0 { normal_cdf(bound / deviation) } else { f64::from(bound > 0.0) }
        };
        let mut strikes: Vec<f64> = lines.iter().map(|line| price(line, critical)).collect();
        // They already add up to the strike, unless exercise is certain.
        let to_strike = strike / strikes.iter().sum::<f64>();
        strikes.iter_mut().for_each(|part| *part *= to_strike);
        let exercised = below(critical - drift);
        let value = |((due, (_, slope)), strike): ((&Payment, &(f64, f64)), &f64)| {
            let in_the_money = below(critical - drift + slope * deviation * deviation);
            (due.amount * exp(-slope * drift) * in_the_money - strike * exercised).max(0.0)
        };
        let values = forwards.iter().zip(&lines).zip(&strikes).map(value).collect();
        BondOption { values, strikes, exercise_probability: below(critical) }
    }
}

/// The surprise at which the prices e^(level − slope·z) add up to the strike. The logarithm of
/// their sum is convex and nearly straight, so Newton's method cannot miss and takes few steps.
pub(super) fn critical_surprise(lines: &[(f64, f64)], strike: f64, guess: f64) -> Option<f64> {
    const UNREACHABLE: f64 = 1e5;
    let mut surprise = guess;
    for _ in 0..100 {
        let ln_price = |(level, slope): &(f64, f64)| level - slope * surprise;
        let largest = lines.iter().map(ln_price).fold(f64::NEG_INFINITY, f64::max);
        let (mut total, mut weighted_slopes) = (0.0, 0.0);
        for line in lines {
            let share = exp(ln_price(line) - largest);
            total += share;
            weighted_slopes += share * line.1;
        }
        let gap = largest + ln(total / strike);
        surprise += gap * total / weighted_slopes;
        if !surprise.is_finite() || surprise.abs() > UNREACHABLE {
            // What is due at once may exceed the strike whatever the rate.
            return (gap > 0.0).then_some(UNREACHABLE);
        }
        if gap.abs() < 1e-8 {
            return Some(surprise);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;
    use crate::math::quadrature::integrate;
    use crate::math::special::normal_density;

    #[test]
    fn the_call_is_the_integral_of_its_payoff() {
        let forwards = [(0.0, 0.5), (1.0, 0.9), (7.0, 0.6), (30.0, 0.2)];
        let forwards = forwards.map(|(time, amount)| Payment { time, amount });
        for (mean_reversion, drift) in [(0.35, 0.0), (0.0, 0.01), (2.0, -0.004)] {
            let model = HullWhite { mean_reversion, volatility: 0.015 };
            let deviation = model.deviation(10.0);
            let payoff = |score: f64| {
                let price = |due: &Payment| {
                    let spread = model.sensitivity(due.time) * deviation;
                    let surprise = drift / deviation + score;
                    due.amount * exp(-spread * surprise - spread * spread / 2.0)
                };
                normal_density(score) * (forwards.iter().map(price).sum::<f64>() - 2.2).max(0.0)
            };
            let option = model.bond_call(10.0, &forwards, 2.2, drift);
            let expected = integrate(&payoff, &[-14.0, -4.0, -1.1, 1.3, 4.0, 12.0]);
            assert_close(option.values.iter().sum(), expected, 1e-9);
            assert_close(option.strikes.iter().sum(), 2.2, 1e-13);
        }
    }

    #[test]
    fn a_strike_below_the_payment_due_at_once_is_always_exercised() {
        let forwards = [(0.0, 1.0), (1.0, 0.05)].map(|(time, amount)| Payment { time, amount });
        let option =
            HullWhite { mean_reversion: 0.35, volatility: 0.02 }.bond_call(10.0, &forwards, 0.9, 0.0);
        assert_close(option.values.iter().sum(), 0.15, 1e-12);
        assert_eq!(option.exercise_probability, 1.0);
    }

    #[test]
    fn a_call_does_not_depend_on_the_one_priced_before_it() {
        let model = HullWhite { mean_reversion: 0.05, volatility: 0.02 };
        let bond = |later: f64| {
            [(0.0, 1.0), (1.0, later), (30.0, later)].map(|(time, amount)| Payment { time, amount })
        };
        let calls = [(0.5, 2.0), (0.6, 2.0), (0.5, 0.9), (0.5, 1.4), (0.0, 2.0), (0.01, 2.0), (3.0, 2.0)];
        let mut pricer = model.call_pricer(10.0, &bond(1.0), 0.0);
        for (later, strike) in calls.iter().chain(calls.iter().rev()) {
            let alone = model.bond_call(10.0, &bond(*later), *strike, 0.0);
            let in_turn = pricer.call(&bond(*later), *strike);
            assert_close(in_turn.values.iter().sum(), alone.values.iter().sum(), 1e-11);
            assert_close(in_turn.exercise_probability, alone.exercise_probability, 1e-11);
        }
    }

    #[test]
    fn mean_reversion_near_zero_meets_its_limit() {
        for mean_reversion in [0.0, 1e-300, 2e-8, 1e-7] {
            let model = HullWhite { mean_reversion, volatility: 0.01 };
            assert_close(model.sensitivity(20.0), 20.0 - 200.0 * mean_reversion, 1e-12);
            assert_close(model.deviation(4.0), 0.02 - 0.04 * mean_reversion, 1e-12);
        }
    }
}
