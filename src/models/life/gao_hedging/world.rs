//! The world that is simulated, which the pricing model may have wrong.

use super::inputs::{SecondFactor, WorldInputs};
use crate::finance::{CurveMove, FactorDate, FactorStep, HullWhite, RateFactor};
use crate::math::exp;
use crate::models::life::policy::{Equity, Pension, Policy};
use crate::report::{Answer, Refusal};

pub struct World<'a> {
    /// The policy as it would be priced by someone who knew all but the second factor.
    pub policy: Policy<'a>,
    /// A second factor that is off has no volatility.
    pub factors: [HullWhite; 2],
    risk_premium: f64,
}

impl<'a> World<'a> {
    pub fn new(priced: &Policy<'a>, inputs: &WorldInputs) -> Self {
        let rates = HullWhite {
            mean_reversion: inputs.mean_reversion.unwrap_or(priced.rates.mean_reversion),
            volatility: inputs.rate_volatility.unwrap_or(priced.rates.volatility),
        };
        let (volatility, correlation) = priced.equity.volatility_and_correlation();
        // That link's correlation is with bond prices, which fall as the short rate rises.
        let sign = if matches!(priced.equity, Equity::Terminal { .. }) { -1.0 } else { 1.0 };
        let equity = Equity::Instantaneous {
            volatility: inputs.fund_volatility.unwrap_or(volatility),
            correlation: inputs.correlation.unwrap_or(sign * correlation),
        };
        let second = match inputs.second_factor {
            Some(SecondFactor { volatility, mean_reversion }) => HullWhite { mean_reversion, volatility },
            None => HullWhite { volatility: 0.0, ..rates },
        };
        let multiplier = inputs.mortality_multiplier.unwrap_or(priced.multiplier);
        Self {
            policy: Policy { rates, equity, multiplier, ..priced.clone() },
            factors: [rates, second],
            risk_premium: inputs.risk_premium,
        }
    }

    pub fn has_second_factor(&self) -> bool {
        self.factors[1].volatility > 0.0
    }

    fn term(&self) -> f64 {
        f64::from(self.policy.term)
    }

    /// The mean of the discounted payoff. The risk premium only scales the fund.
    pub fn expected_cost(&self) -> Answer {
        if self.has_second_factor() {
            return Err(Refusal::because("the formula is for one factor"));
        }
        Ok(self.policy.value().map(|value| value * exp(self.risk_premium * self.term())))
    }

    /// Roughly the variance of the logarithm of the amounts at stake, which move with the annuity
    /// and with the fund or, for the swaptions, the bank account.
    pub fn log_variance(&self) -> f64 {
        let (term, (volatility, _)) = (self.term(), self.policy.equity.volatility_and_correlation());
        let bank: f64 =
            self.factors.iter().map(|rates| FactorDate::new(*rates, term, term).bank_variance()).sum();
        Pension::new(&self.policy).log_variance(&self.factors, term)
            + bank.max(volatility * volatility * term)
    }

    /// B for each factor, of a payment so long after retirement.
    pub fn sensitivities(&self, time: f64) -> [f64; 2] {
        self.factors.map(|rates| rates.sensitivity(time))
    }

    pub fn step(&self, length: f64) -> Step {
        let (volatility, correlation) = self.policy.equity.volatility_and_correlation();
        let shock = volatility * length.sqrt();
        Step {
            factors: self.factors.map(|rates| FactorStep::new(rates, length)),
            fund_drift: self.risk_premium * length - shock * shock / 2.0,
            fund_loadings: [shock * correlation, shock * (1.0 - correlation * correlation).sqrt()],
        }
    }

    pub fn date(&self, time: f64) -> Date {
        Date(self.factors.map(|rates| FactorDate::new(rates, time, self.term())))
    }
}

/// Where one path has got to.
#[derive(Default)]
pub struct State {
    factors: [RateFactor; 2],
    /// The fund earns the short rate, which discounting takes off again.
    ln_discounted_fund: f64,
}

impl State {
    pub fn discounted_fund(&self) -> f64 {
        exp(self.ln_discounted_fund)
    }
}

pub struct Step {
    factors: [FactorStep; 2],
    fund_drift: f64,
    /// On the first factor's shock, and on the fund's own.
    fund_loadings: [f64; 2],
}

impl Step {
    pub fn advance(&self, state: &mut State, scores: [f64; 5]) {
        self.factors[0].advance(&mut state.factors[0], [scores[0], scores[1]]);
        self.factors[1].advance(&mut state.factors[1], [scores[2], scores[3]]);
        state.ln_discounted_fund +=
            self.fund_drift + self.fund_loadings[0] * scores[0] + self.fund_loadings[1] * scores[4];
    }
}

pub struct Date([FactorDate; 2]);

impl Date {
    /// The discounted price of the bond that matures at retirement, as a multiple of its price today.
    pub fn retirement_bond(&self, state: &State) -> f64 {
        exp(self.0[0].discounted_bond(state.factors[0]) + self.0[1].discounted_bond(state.factors[1]))
    }

    /// The change since today in the log forward price of a payment with the given sensitivities.
    pub fn curve(&self, state: &State) -> impl Fn(&[f64; 2]) -> f64 + use<> {
        let moves: [CurveMove; 2] = [0, 1].map(|factor| self.0[factor].curve_move(state.factors[factor]));
        move |sensitivities| moves[0].of(sensitivities[0]) + moves[1].of(sensitivities[1])
    }
}
