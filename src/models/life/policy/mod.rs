//! One policy in one market, and what its guarantee is worth.

pub mod inputs;
mod pension;

use std::array;
use std::rc::Rc;

pub use self::inputs::{Equity, PolicyInputs};
pub use self::pension::{Pension, check_paying_paths, check_spread};
use crate::finance::{BondOption, Curve, HullWhite, Payment, yield_rate};
use crate::life::{Annuity, LifeTable, Survival};
use crate::math::special::normal_density;
use crate::math::{exp, powi};
use crate::report::format::percent;
use crate::report::{Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;

/// Steps of the trapezoid rule over the normal score of the mortality multiplier. On a smooth
/// integrand it converges as fast as Gauss-Hermite, and it copes with the kink at no volatility.
pub const FIGURE_STEP: f64 = 0.125;

#[derive(Clone)]
pub struct Policy<'a> {
    pub inputs: &'a PolicyInputs,
    pub table: Rc<LifeTable>,
    pub curve: Curve,
    pub rates: HullWhite,
    pub equity: Equity,
    pub term: u32,
    pub multiplier: f64,
}

impl<'a> Policy<'a> {
    pub fn new(inputs: &'a PolicyInputs) -> Result<Self, Error> {
        let policy = Self::of_any_age(inputs)?;
        let at = if policy.table.covers(inputs.retirement_age) { "term" } else { "retirement_age" };
        policy.check_ages().map_err(|refusal| refusal.blame(at, "Too far"))?;
        Ok(policy)
    }

    /// The pattern for other policies. It cannot be valued until its ages are checked.
    pub fn of_any_age(inputs: &'a PolicyInputs) -> Result<Self, Error> {
        let policy = Self {
            inputs,
            table: Rc::new(inputs.life_table.table("life_table")?),
            curve: inputs.curve.curve("curve")?,
            rates: HullWhite { mean_reversion: inputs.mean_reversion, volatility: inputs.rate_volatility },
            equity: inputs.equity,
            term: inputs.term,
            multiplier: inputs.mortality_multiplier,
        };
        if inputs.retirement_year.is_some() && policy.table.improvement.is_none() {
            let message = "This life table has no improvement rates. Take one that has, such as 2012 IAM.";
            return Err(Error::input("retirement_year", message));
        }
        Ok(policy)
    }

    pub fn check_ages(&self) -> Result<(), Refusal> {
        let (table, retirement) = (&self.table, self.inputs.retirement_age);
        let today = retirement - self.term;
        if table.covers(today) && table.covers(retirement) {
            return Ok(());
        }
        let (first, last) = (table.first_age, table.last_age());
        Err(Refusal(format!(
            "the life table runs from age {first} to {last}, and the policy from {today} to {retirement}"
        )))
    }

    pub fn on_table(&self, table: &Rc<LifeTable>) -> Result<Self, Refusal> {
        let policy = Self { table: table.clone(), ..self.clone() };
        policy.check_ages().map(|()| policy)
    }

    pub fn at_flat_rate(&self, rate: f64) -> Self {
        Self { curve: Curve::flat(rate), ..self.clone() }
    }

    /// With every rate shifted, and the force of mortality after retirement multiplied.
    pub fn stressed(&self, shift: f64, factor: f64) -> Self {
        Self { curve: self.curve.shifted(shift), multiplier: self.multiplier * factor, ..self.clone() }
    }

    pub fn annuity(&self) -> Annuity {
        let PolicyInputs { payments: timing, certain_years, escalation, .. } = *self.inputs;
        Annuity { timing, certain_years, escalation }
    }

    fn survival_from(&self, age: u32) -> Survival {
        let birth_year = self.inputs.retirement_year.map(|year| year - self.inputs.retirement_age);
        self.table.survival(age, birth_year)
    }

    pub fn survival_to_retirement(&self) -> f64 {
        self.survival_from(self.inputs.retirement_age - self.term).at(f64::from(self.term))
    }

    /// The part of today's fund that is expected to be converted.
    pub fn converted_fund(&self) -> f64 {
        let staying = powi(1.0 - self.inputs.lapse_rate, self.term);
        self.inputs.fund * self.survival_to_retirement() * staying * self.inputs.take_up
    }

    /// Survival after retirement for each outcome of the multiplier, with its probability.
    fn mortality_outcomes(&self, step: f64) -> Vec<(f64, Survival)> {
        let base = self.survival_from(self.inputs.retirement_age);
        let spread = self.inputs.mortality_volatility;
        let furthest_score = if step < 2.0 * FIGURE_STEP { 7.0 } else { 5.0 };
        let reach = if spread > 0.0 { (furthest_score / step) as i32 } else { 0 };
        let scores = || (-reach..=reach).map(|node| f64::from(node) * step);
        let total: f64 = scores().map(normal_density).sum();
        let multipliers: Vec<f64> =
            scores().map(|score| self.multiplier * lognormal(spread, score)).collect();
        let weights = scores().map(|score| normal_density(score) / total);
        weights.zip(base.with_multipliers(&multipliers)).collect()
    }

    pub fn expected_survival(&self) -> Survival {
        Survival::mixture(&self.mortality_outcomes(0.5))
    }

    pub fn expected_payments(&self) -> Vec<Payment> {
        self.annuity().expected_payments(&self.expected_survival())
    }

    /// The price of 1 a year under the guarantee, before the expense charge.
    pub fn guaranteed_price(&self) -> f64 {
        let at_rate = |rate| Curve::flat(rate).present_value(&self.expected_payments());
        self.inputs.guaranteed_rate.map_or(self.inputs.guaranteed_price, at_rate)
    }

    /// Never zero, even for a table on which nobody lives to be paid.
    pub fn strike(&self) -> f64 {
        (self.guaranteed_price() * (1.0 - self.inputs.expense_charge)).max(1e-12)
    }

    /// What the guarantee adds to each unit of fund when the annuity costs `price`.
    pub fn payoff(&self, price: f64) -> f64 {
        (price / self.strike() - 1.0).max(0.0)
    }

    pub fn forward_price(&self) -> f64 {
        let forwards = self.curve.forward_prices(f64::from(self.term), &self.expected_payments());
        forwards.iter().map(|forward| forward.amount).sum()
    }

    pub fn intrinsic_value(&self) -> f64 {
        self.converted_fund() * self.payoff(self.forward_price())
    }

    /// The cost for a policy that retires today with this fund and is paid these amounts.
    pub fn maturity_cost(&self, payments: &[Payment]) -> f64 {
        self.inputs.fund * self.inputs.take_up * self.payoff(self.curve.present_value(payments))
    }

    pub fn break_even_rate(&self, payments: &[Payment]) -> Result<f64, Refusal> {
        let reason = "no interest rate makes the annuity cost the guaranteed price";
        yield_rate(payments, self.strike()).ok_or_else(|| Refusal::because(reason))
    }

    /// The mean of the surprise in the short rate at retirement, in units of the fund.
    pub fn drift(&self) -> f64 {
        self.equity.drift(self.rates, f64::from(self.term))
    }

    /// The forward prices of the payments for each outcome of mortality, with its probability.
    pub fn forward_outcomes(&self, step: f64) -> Vec<(f64, Vec<Payment>)> {
        let (annuity, outcomes) = (self.annuity(), self.mortality_outcomes(step));
        let if_paid = self.forwards_if_paid(&outcomes[0].1);
        outcomes.iter().map(|(weight, survival)| (*weight, annuity.weighted(&if_paid, survival))).collect()
    }

    fn forwards_if_paid(&self, survival: &Survival) -> Vec<Payment> {
        self.curve.forward_prices(f64::from(self.term), &self.annuity().payments_until(survival.horizon()))
    }

    /// The option on the annuity, averaged over mortality, with its values in money today.
    pub fn option(&self, step: f64) -> BondOption {
        let (term, strike) = (f64::from(self.term), self.strike());
        let scale = self.converted_fund() / strike;
        let mut average = BondOption { values: Vec::new(), strikes: Vec::new(), exercise_probability: 0.0 };
        let outcomes = self.forward_outcomes(step);
        let mut pricer = self.rates.call_pricer(term, &outcomes[0].1, self.drift());
        for (weight, forwards) in outcomes {
            let option = pricer.call(&forwards, strike);
            add_scaled(&mut average.values, &option.values, weight * scale);
            add_scaled(&mut average.strikes, &option.strikes, weight);
            average.exercise_probability += weight * option.exercise_probability;
        }
        average
    }

    /// Figures that are averaged over mortality with a given step. Under mortality risk, two
    /// coarser rules give their errors.
    pub fn averaged<const N: usize>(&self, with_step: impl Fn(f64) -> [f64; N]) -> [Estimate; N] {
        if self.inputs.mortality_volatility == 0.0 {
            return with_step(FIGURE_STEP).map(Estimate::exact);
        }
        let rules = [1.0, 2.0, 4.0].map(|steps| with_step(steps * FIGURE_STEP));
        array::from_fn(|figure| {
            let [fine, middle, coarse] = rules.map(|rule| rule[figure]);
            let error = (fine - middle).abs() + (middle - coarse).abs() / 4.0 + 1e-9 * fine.abs();
            Estimate::numerical(fine, error)
        })
    }

    pub fn value_and_exercise(&self) -> [Estimate; 2] {
        self.averaged(|step| {
            let option = self.option(step);
            [option.values.iter().sum(), option.exercise_probability.min(1.0)]
        })
    }

    pub fn value(&self) -> Estimate {
        self.value_and_exercise()[0]
    }

    /// A step over mortality that is fine enough for about three digits.
    pub fn sketch_step(&self) -> f64 {
        // Uncertain rates smooth the payoff's kink. The less they move the annuity's price beside
        // mortality, whose elasticity is at most about 0.3, the finer the steps must be.
        let by_rates = self.rates.deviation(f64::from(self.term)) * self.rates.sensitivity(10.0);
        let by_mortality = 0.3 * self.inputs.mortality_volatility.max(1e-9);
        (by_rates / by_mortality).clamp(2.0 * FIGURE_STEP, 1.0)
    }

    /// The value, accurate enough to draw.
    pub fn sketch(&self) -> f64 {
        self.option(self.sketch_step()).values.iter().sum()
    }

    pub fn warn_of_negative_rates(&self, report: &mut ReportBuilder) {
        let deviation = self.rates.deviation(f64::from(self.term));
        if deviation > 0.05 {
            report.warn(format!(
                "The short rate at retirement has a standard deviation of {}, so deeply negative rates \
                 drive this value. A volatility of 2.5% suits a mean reversion near 0.35; weaker \
                 reversion needs a lower one.",
                percent(deviation)
            ));
        }
    }
}

/// A factor with mean one, at a normal score.
fn lognormal(spread: f64, score: f64) -> f64 {
    exp(spread * score - spread * spread / 2.0)
}

fn add_scaled(totals: &mut Vec<f64>, values: &[f64], factor: f64) {
    totals.resize(values.len(), 0.0);
    totals.iter_mut().zip(values).for_each(|(total, value)| *total += factor * value);
}
