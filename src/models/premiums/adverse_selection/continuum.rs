//! Exponential losses whose rate λ is gamma across people, with shape α + 1.
//!
//! A person's place is ln(λ/scale), so the costliest come first.

use super::market::{Equilibrium, Pool, Population, Terms, certainty_equivalent, ln_expm1_ratio};
use crate::math::fitting::peak_of;
use crate::math::grid::linear;
use crate::math::quadrature::integrate;
use crate::math::special::{gamma_upper_quantile, ln_gamma_kernel, ln_gamma_lower};
use crate::math::{exp, expm1_ratio, ln, roots};
use crate::report::{Estimate, Refusal};

/// The step of the search for equilibria, in places.
const STEP: f64 = 0.05;
const HIGHEST_SHAPE: f64 = 100.0;

#[derive(Clone, Copy)]
pub struct Continuum {
    pub shape: f64,
    /// After any mark-up.
    pub scale: f64,
    pub uninsured_limit: f64,
}

/// The shape and scale at which the costliest `share` of people have claims with this mean and deviation.
pub fn calibrate(mean: f64, deviation: f64, share: f64) -> Result<(f64, f64), Refusal> {
    let ln_share_at = |shape: f64, lowered: f64| {
        ln_gamma_lower(shape - lowered, gamma_upper_quantile(shape + 1.0, 1.0 - share))
    };
    // The second moment over the square of the first is 2α/(α − 1)·P(α − 1)·P(α + 1)/P(α)².
    let ln_ratio = |excess: f64| {
        let shape = 1.0 + excess;
        ln(2.0 * shape / excess * share) + ln_share_at(shape, 1.0) - 2.0 * ln_share_at(shape, 0.0)
    };
    let observed = ln(1.0 + (deviation / mean) * (deviation / mean));
    let ln_excess =
        roots::solve(|ln_excess| ln_ratio(exp(ln_excess)) - observed, ln(1e-6), ln(HIGHEST_SHAPE - 1.0));
    let shape = 1.0 + exp(ln_excess.ok_or_else(|| unfit(deviation / mean))?);
    Ok((shape, exp(ln_share_at(shape, 0.0)) / (shape * share * mean)))
}

/// Why no shape gives this coefficient of variation.
fn unfit(variation: f64) -> Refusal {
    Refusal(match variation {
        ..=1.0 => {
            "exponential losses that differ between people have a deviation above their mean".to_owned()
        }
        ..2.0 => format!("the deviation is so near the mean that α would be above {HIGHEST_SHAPE}"),
        _ => "the deviation is so large beside the mean that α cannot be told from 1".to_owned(),
    })
}

impl Continuum {
    /// ln(1 + rκ·(e^((r − λ)κ) − 1)/((r − λ)κ))/r.
    fn willingness(&self, aversion: f64, place: f64) -> f64 {
        let (rate, limit) = (self.scale * exp(place), self.uninsured_limit);
        certainty_equivalent(aversion, ln(aversion * limit) + ln_expm1_ratio((aversion - rate) * limit))
            .min(limit)
    }

    fn pool(&self, aversion: f64, place: f64) -> Pool {
        let ln_share = ln_gamma_lower(self.shape + 1.0, exp(place));
        let cost = self.mean_loss() * exp(ln_gamma_lower(self.shape, exp(place)) - ln_share);
        Pool { share: exp(ln_share), cost, willingness: self.willingness(aversion, place) }
    }

    /// The place beyond which this share of people lie.
    fn place_leaving(&self, share: f64) -> f64 {
        ln(gamma_upper_quantile(self.shape + 1.0, share))
    }

    /// From here on, the pool is everybody to the last digit.
    fn last_place(&self) -> f64 {
        self.place_leaving(1e-18)
    }

    /// Places with the gain at each, between which the gain changes sign at most once.
    fn scan(&self, terms: Terms, last: f64) -> Vec<(f64, f64)> {
        let gain = |place: f64| terms.gain(self.pool(terms.aversion, place));
        // A pool costs at least 1/λ of its last member, and nobody would pay more than κ.
        let lowest_rate = (1.0 - terms.subsidy) * terms.premium(0.5) / (self.uninsured_limit + terms.penalty);
        let first = if lowest_rate > 0.0 { ln(lowest_rate / self.scale).min(last - 1.0) } else { last - 1.0 };
        let places = linear(first, last, ((last - first) / STEP) as usize);
        let mut scanned: Vec<(f64, f64)> = places.into_iter().map(|place| (place, gain(place))).collect();
        // Two roots that have nearly met lie on either side of a turning point, between two steps.
        let turning = |three: &[(f64, f64)]| {
            let side = -three[1].1.signum();
            let is_nearest = side * three[1].1 > (side * three[0].1).max(side * three[2].1);
            is_nearest.then(|| peak_of(|place| side * gain(place), three[0].0, three[2].0))
        };
        let turns: Vec<f64> = scanned.windows(3).filter_map(turning).collect();
        scanned.extend(turns.into_iter().map(|place| (place, gain(place))));
        scanned.sort_by(|one, other| one.0.total_cmp(&other.0));
        scanned
    }
}

impl Population for Continuum {
    fn mean_loss(&self) -> f64 {
        1.0 / (self.shape * self.scale)
    }

    fn equilibria(&self, terms: Terms) -> Vec<Equilibrium> {
        let (last, pool) = (self.last_place(), |place| self.pool(terms.aversion, place));
        let crossing = |pair: &[(f64, f64)]| {
            let is_stable = pair[0].1 >= 0.0;
            let search = || roots::solve_within(|place| terms.gain(pool(place)), pair[0].0, pair[1].0, 1e-15);
            (is_stable != (pair[1].1 >= 0.0))
                .then(search)?
                .map(|place| Equilibrium { pool: pool(place), is_stable })
        };
        let mut found: Vec<Equilibrium> = self.scan(terms, last).windows(2).filter_map(crossing).collect();
        if terms.gain(pool(last)) >= 0.0 {
            found.push(Equilibrium { pool: pool(last), is_stable: true });
        }
        found
    }

    fn buyers(&self, aversion: f64, price: f64) -> Option<Pool> {
        let (last, gap) = (self.last_place(), |place| self.willingness(aversion, place) - price);
        let place =
            if gap(last) >= 0.0 { last } else { roots::solve_within(gap, last - 200.0, last, 1e-15)? };
        Some(self.pool(aversion, place)).filter(|_| price < self.uninsured_limit)
    }

    fn pools(&self, aversion: f64) -> Vec<Pool> {
        let shares = [0.001, 0.003].into_iter().chain(linear(0.01, 0.99, 98)).chain([0.997, 0.9999]);
        shares.map(|share| self.pool(aversion, self.place_leaving(1.0 - share))).collect()
    }

    fn risk_borne(&self, aversion: f64, pool: Option<Pool>) -> Estimate {
        let (last, limit) = (self.last_place(), self.uninsured_limit);
        let ln_insured = ln(pool.map_or(0.0, |pool| pool.share).max(1e-30));
        let gap = |place: f64| ln_gamma_lower(self.shape + 1.0, exp(place)) - ln_insured;
        let Some(first) = roots::solve(gap, last - 200.0, last).filter(|_| ln_insured < 0.0) else {
            return 0.0.into();
        };
        let over_uninsured = |amount: &dyn Fn(f64) -> f64| {
            integrate(
                &|place| amount(place) * exp(ln_gamma_kernel(self.shape + 1.0, exp(place))),
                &linear(first, last, 20),
            )
        };
        let willing = over_uninsured(&|place| self.willingness(aversion, place));
        let expected = over_uninsured(&|place| limit * expm1_ratio(-self.scale * exp(place) * limit));
        Estimate::numerical((willing - expected).max(0.0), 1e-9 * willing)
    }
}
