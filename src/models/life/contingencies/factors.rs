//! The standard whole-life factors, and the shortcuts for payments within the year.

use crate::life::contract::{Contract, Frequency, Values, at_force};
use crate::life::{BetweenAges, Group, Lifetime, Status};
use crate::math::{expm1_ratio, ln1p};
use crate::report::{Answer, Estimate, Refusal};

pub const METHODS: [&str; 6] = [
    "The law itself",
    "Uniform deaths",
    "Constant force",
    "Uniform deaths, by α and β",
    "Woolhouse, two terms",
    "Woolhouse, three terms",
];

/// Its benefits are the assurance A, and its premiums the annuity-due ä.
pub fn whole_life(status: &Status, frequency: Frequency, force: f64) -> Values {
    Contract::unit(status.horizon(), frequency).values(status, &at_force(force))
}

pub fn of_life(life: &Lifetime, frequency: Frequency, force: f64) -> Values {
    whole_life(&Status::of(Group::one(life)), frequency, force)
}

pub fn complete_expectation(status: &Status) -> f64 {
    whole_life(status, Frequency::Continuous, 0.0).premiums[0]
}

pub struct Shortcuts<'a> {
    pub life: &'a Lifetime,
    /// The rate of mortality one year younger, if the table has it.
    pub rate_before: Option<f64>,
    pub force: f64,
}

impl Shortcuts<'_> {
    /// The annuity-due and the assurance by each of the methods.
    pub fn each(&self, frequency: Frequency) -> [[Answer; 2]; 6] {
        let (force, period) = (self.force, frequency.period());
        let summed = |between| {
            let values = of_life(&self.life.clone().between(between), frequency, force);
            [values.premiums[0], values.benefits[0]].map(|value| Ok(value.into()))
        };
        let by_law = match self.life.follows_a_law() {
            true => summed(BetweenAges::Natural),
            false => [(); 2].map(|()| Err(Refusal::because("a table says nothing between whole ages"))),
        };
        let yearly = of_life(self.life, Frequency::Yearly, force);
        let (annuity, assurance) = (yearly.premiums[0], yearly.benefits[0]);
        let (alpha, beta) = alpha_and_beta(force, period);
        let uniform = [alpha * annuity - beta, expm1_ratio(force) / expm1_ratio(force * period) * assurance];
        let two_terms = annuity - (1.0 - period) / 2.0;
        let three_terms = self
            .mortality()
            .map(|mortality| two_terms - (1.0 - period * period) * (force + mortality) / 12.0);
        let with_assurance = |annuity: Result<f64, Refusal>| {
            let assurance =
                annuity.clone().map(|annuity| 1.0 - force * expm1_ratio(-force * period) * annuity);
            [annuity, assurance].map(|value| value.map(Estimate::approximation))
        };
        [
            by_law,
            summed(BetweenAges::Uniform),
            summed(BetweenAges::ConstantForce),
            uniform.map(|value| Ok(value.into())),
            with_assurance(Ok(two_terms)),
            with_assurance(three_terms),
        ]
    }

    /// The force of mortality now: the law's, or else the mean over the years on either side.
    fn mortality(&self) -> Result<f64, Refusal> {
        let rate = self.life.rate(0);
        let before = self.rate_before.unwrap_or(rate);
        match self.life.follows_a_law() {
            _ if rate.max(before) == 1.0 => {
                Err(Refusal::because("the force of mortality is infinite at the table's end"))
            }
            true => Ok(self.life.clone().between(BetweenAges::Natural).density(0, 0.0)),
            false => Ok(-(ln1p(-rate) + ln1p(-before)) / 2.0),
        }
    }
}

/// α = id/(i⁽ᵐ⁾d⁽ᵐ⁾) and β = (i − i⁽ᵐ⁾)/(i⁽ᵐ⁾d⁽ᵐ⁾), with δ² taken out above and below so that they hold at no interest.
fn alpha_and_beta(force: f64, period: f64) -> (f64, f64) {
    let product = |step: f64| expm1_ratio(step) * expm1_ratio(-step);
    let (mut gap, mut term, mut shrunk) = (0.0, 0.5, period);
    for order in 3..25 {
        gap += term * (1.0 - shrunk);
        term *= force / f64::from(order);
        shrunk *= period;
    }
    (product(force) / product(force * period), gap / product(force * period))
}
