//! Both guarantees on a contribution of 1, under Vasicek's rates, with no floor or cap.

use super::Inputs;
use crate::finance::{Exchange, HullWhite, Vasicek};
use crate::math::exp;
use crate::math::quadrature::nodes;

/// The maturity of the yield that sets the guaranteed rate.
const REFERENCE_YEARS: f64 = 10.0;
/// Past this variance of the bank account's logarithm, bond prices are absurd.
const WIDEST_VARIANCE: f64 = 9.0;

#[derive(Clone, Copy)]
pub struct Terms {
    pub years: usize,
    pub rates: Vasicek,
    /// The short rates of two years ago and of last year.
    pub past: [f64; 2],
    pub yield_share: f64,
}

#[derive(Clone, Copy)]
pub struct Mix {
    pub stocks: f64,
    pub bonds: f64,
    pub correlation: f64,
    pub stock_volatility: f64,
    pub bond_maturity: f64,
}

impl Inputs {
    pub fn terms(&self) -> Terms {
        let shocks = HullWhite { mean_reversion: self.mean_reversion, volatility: self.rate_volatility };
        Terms {
            years: self.term as usize,
            rates: Vasicek { shocks, start: self.short_rate, level: self.long_run_rate },
            past: [self.earlier_short_rate, self.last_short_rate],
            yield_share: self.yield_share,
        }
    }

    pub fn mix(&self) -> Mix {
        let Self {
            stock_share: stocks, bond_share: bonds, correlation, stock_volatility, bond_maturity, ..
        } = *self;
        Mix { stocks, bonds, correlation, stock_volatility, bond_maturity }
    }
}

impl Mix {
    /// The assets' volatility beyond that of cash: on the shocks to rates, and on shocks of their own.
    pub fn loadings(self, shocks: HullWhite) -> [f64; 2] {
        let (stocks, bonds) = (
            self.stocks * self.stock_volatility,
            self.bonds * shocks.volatility * shocks.sensitivity(self.bond_maturity),
        );
        [stocks * self.correlation - bonds, stocks * (1.0 - self.correlation * self.correlation).sqrt()]
    }
}

impl Terms {
    pub fn is_tame(self) -> bool {
        self.rates.integral_covariance(self.years as f64, self.years as f64) <= WIDEST_VARIANCE
    }

    /// The guaranteed rate is the first plus the second times the sum of three yearly short rates.
    pub fn rule(self) -> [f64; 2] {
        let at_zero = Vasicek { start: 0.0, ..self.rates }.bond_yield(REFERENCE_YEARS);
        [at_zero, self.rates.shocks.sensitivity(REFERENCE_YEARS) / REFERENCE_YEARS / 3.0]
            .map(|part| self.yield_share * part)
    }

    /// The expected guaranteed rate of each year.
    fn mean_rates(self) -> Vec<f64> {
        let [level, slope] = self.rule();
        let shorts: Vec<f64> = self
            .past
            .into_iter()
            .chain((0..self.years).map(|year| self.rates.mean_rate(year as f64)))
            .collect();
        shorts.windows(3).map(|three| level + slope * three.iter().sum::<f64>()).collect()
    }

    /// At the nodes of an integral over time: the weight, and how a shock then moves the integrated short rate and
    /// the logarithm of the vertical liability. Summing these is stable where the printed formulas cancel.
    fn loadings(self) -> Vec<(f64, [f64; 2])> {
        let (shocks, [_, slope]) = (self.rates.shocks, self.rule());
        let (mut loadings, mut later) = (Vec::new(), 0.0);
        for end in (1..=self.years).rev() {
            // The short rate at the end of this year enters up to three guaranteed rates.
            later = later * exp(-shocks.mean_reversion) + slope * (self.years - end).min(3) as f64;
            loadings.extend(nodes(0.0, 1.0).map(|(left, weight)| {
                let moves = [
                    shocks.sensitivity((self.years - end) as f64 + left),
                    later * exp(-shocks.mean_reversion * left),
                ];
                (weight, moves.map(|moved| shocks.volatility * moved))
            }));
        }
        loadings
    }

    pub fn guarantees(self) -> Guarantees {
        let (loadings, rates, years) = (self.loadings(), self.mean_rates(), self.years as f64);
        let integral = |of: &dyn Fn([f64; 2]) -> f64| {
            loadings.iter().map(|(weight, moves)| weight * of(*moves)).sum::<f64>()
        };
        let liability = |mean_log: f64, is_vertical: bool| {
            let own = |[_, vertical]: [f64; 2]| if is_vertical { vertical } else { 0.0 };
            let discounted_variance = integral(&|moves| (moves[0] - own(moves)) * (moves[0] - own(moves)));
            Liability {
                mean_log,
                variance: integral(&|moves| own(moves) * own(moves)),
                discounted_variance,
                exposure: integral(&|moves| moves[0] - own(moves)),
                value: exp(mean_log - self.rates.mean_integral(years) + discounted_variance / 2.0),
            }
        };
        Guarantees {
            terms: self,
            first_rate: rates[0],
            each: [liability(rates[0] * years, false), liability(rates.iter().sum(), true)],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Liability {
    /// Of its logarithm at retirement, and then of that less the integrated short rate.
    pub mean_log: f64,
    pub variance: f64,
    pub discounted_variance: f64,
    /// The covariance of the bank account's lead over it with the rates' Brownian motion.
    exposure: f64,
    /// Today.
    pub value: f64,
}

impl Liability {
    pub fn mean(self) -> f64 {
        exp(self.mean_log + self.variance / 2.0)
    }
}

pub struct Guarantees {
    pub terms: Terms,
    pub first_rate: f64,
    /// Horizontal, then vertical.
    pub each: [Liability; 2],
}

impl Guarantees {
    /// Of the option to give the assets for the liability.
    pub fn price(&self, liability: Liability, mix: Mix) -> f64 {
        let [shared, own] = mix.loadings(self.terms.rates.shocks);
        let variance = liability.discounted_variance
            + 2.0 * shared * liability.exposure
            + (shared * shared + own * own) * self.terms.years as f64;
        Exchange { received: liability.value, given: 1.0, spread: variance.max(0.0).sqrt() }.value()
    }

    pub fn prices(&self, mix: Mix) -> [f64; 2] {
        self.each.map(|liability| self.price(liability, mix))
    }

    /// The horizontal price, were the first rate another.
    pub fn horizontal_at(&self, rate: f64, mix: Mix) -> f64 {
        let value = self.each[0].value * exp((rate - self.first_rate) * self.terms.years as f64);
        self.price(Liability { value, ..self.each[0] }, mix)
    }
}
