//! The sick and the healthy.

use super::market::{Equilibrium, Pool, Population, Terms, certainty_equivalent, ln_expm1_ratio, share_of};
use crate::math::grid::linear;
use crate::math::ln;
use crate::report::Estimate;

#[derive(Clone, Copy)]
pub struct TwoTypes {
    pub loss: f64,
    pub sick_probability: f64,
    pub healthy_probability: f64,
    pub sick_share: f64,
}

impl TwoTypes {
    /// ln(1 − p + p·e^(rL))/r.
    pub fn willingness(&self, aversion: f64, probability: f64) -> f64 {
        let exponent = aversion * self.loss;
        // Rounding must not take it below the expected loss, or a fair premium would be turned down.
        certainty_equivalent(aversion, ln(probability * exponent) + ln_expm1_ratio(exponent))
            .clamp(probability * self.loss, self.loss)
    }

    fn pool(&self, aversion: f64, share: f64) -> Pool {
        let is_mixed = share > self.sick_share;
        let sick = if is_mixed { self.sick_share / share } else { 1.0 };
        let last = if is_mixed { self.healthy_probability } else { self.sick_probability };
        let cost = self.loss * (sick * self.sick_probability + (1.0 - sick) * self.healthy_probability);
        Pool { share, cost, willingness: self.willingness(aversion, last) }
    }
}

impl Population for TwoTypes {
    fn mean_loss(&self) -> f64 {
        self.pool(1.0, 1.0).cost
    }

    fn equilibria(&self, terms: Terms) -> Vec<Equilibrium> {
        let (sick, all) = (self.pool(terms.aversion, self.sick_share), self.pool(terms.aversion, 1.0));
        // What a healthy person gains among the sick alone, and among everybody.
        let (first_gain, last_gain) =
            (terms.gain(Pool { willingness: all.willingness, ..sick }), terms.gain(all));
        let mut found = Vec::new();
        if terms.gain(sick) >= 0.0 && first_gain < 0.0 {
            found.push(Equilibrium { pool: sick, is_stable: true });
        }
        if first_gain < 0.0 && last_gain > 0.0 {
            // The gain is linear in the sick's share of the pool.
            let sick_in_pool = 1.0 - (1.0 - self.sick_share) * first_gain / (first_gain - last_gain);
            let share = (self.sick_share / sick_in_pool).clamp(self.sick_share.next_up(), 1.0);
            found.push(Equilibrium { pool: self.pool(terms.aversion, share), is_stable: false });
        }
        if last_gain >= 0.0 {
            found.push(Equilibrium { pool: all, is_stable: true });
        }
        found
    }

    fn buyers(&self, aversion: f64, price: f64) -> Option<Pool> {
        [1.0, self.sick_share]
            .map(|share| self.pool(aversion, share))
            .into_iter()
            .find(|pool| pool.willingness >= price)
    }

    fn pools(&self, aversion: f64) -> Vec<Pool> {
        let shares = [0.0, self.sick_share].into_iter().chain(linear(self.sick_share.next_up(), 1.0, 40));
        shares.map(|share| self.pool(aversion, share)).collect()
    }

    fn risk_borne(&self, aversion: f64, pool: Option<Pool>) -> Estimate {
        let borne =
            |probability: f64| (self.willingness(aversion, probability) - probability * self.loss).max(0.0);
        let insured = share_of(pool);
        let total = (self.sick_share - insured).max(0.0) * borne(self.sick_probability)
            + (1.0 - insured.max(self.sick_share)) * borne(self.healthy_probability);
        // With little risk aversion it is a difference of near equals.
        let is_clear = insured == 1.0 || total > 1e-4 * self.mean_loss();
        if is_clear { total.into() } else { Estimate::numerical(total, 1e-13 * self.mean_loss()) }
    }
}
