//! The three arrangements that are compared, and their terms.

use super::Inputs;
use super::inputs::Retention;
use crate::math::roots;
use crate::report::Unit::Number;
use crate::report::format::brief;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::largest::LargestClaims;
use crate::risk::measures::Risk;
use crate::risk::ruin::LEAST_MEAN;
use crate::scenario::Error;

const MOST_CLAIMS: f64 = 1e5;

#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    None,
    Largest(LargestClaims),
    ExcessOfLoss { retention: f64 },
}

#[derive(Clone, Copy)]
pub struct Arrangement {
    pub cover: Cover,
    /// Expected over the horizon.
    pub recoveries: f64,
    /// What flows into the surplus in a year.
    pub income: f64,
}

/// No cover, the largest claims, and excess of loss, at one loading and horizon.
#[derive(Clone, Copy)]
pub struct Case {
    pub loading: f64,
    pub horizon: f64,
    pub retention: Estimate,
    pub arrangements: [Arrangement; 3],
}

impl Cover {
    /// The start of its figures' names.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "gross",
            Self::Largest(_) => "largest_claim",
            Self::ExcessOfLoss { .. } => "excess_of_loss",
        }
    }

    /// At the start of a label, and inside one.
    pub fn titles(self) -> (&'static str, &'static str) {
        match self {
            Self::None => ("No cover", "no cover"),
            Self::Largest(LargestClaims { is_ecomor: true, .. }) => ("ECOMOR", "ECOMOR"),
            Self::Largest(_) => ("Largest-claim cover", "largest-claim cover"),
            Self::ExcessOfLoss { .. } => ("Excess of loss", "excess of loss"),
        }
    }

    /// After each claim, the total that the insurer has had to bear.
    pub fn fill_retained(self, amounts: &[f64], retained: &mut Vec<f64>) {
        let retention = match self {
            Self::Largest(cover) => return cover.fill_retained(amounts, retained),
            Self::ExcessOfLoss { retention } => retention,
            Self::None => f64::INFINITY,
        };
        retained.clear();
        let mut total = 0.0;
        for amount in amounts {
            total += amount.min(retention);
            retained.push(total);
        }
    }
}

/// The retention above which one claim is expected to cost this much.
fn matched_retention(risk: &Risk, ceded: f64) -> Answer {
    let claims = &risk.claims;
    let found = if ceded >= claims.mean() * (1.0 - 1e-13) {
        Some(0.0)
    } else if ceded > 1e-250 {
        roots::solve_positive(|retention| ceded - claims.stop_loss(retention), claims.mean())
    } else {
        // The cover pays nothing, as when ECOMOR meets equal claims.
        Some(claims.upper_quantile(1e-250))
    };
    let retention = found.ok_or_else(|| Refusal::because("no retention matches them"))?;
    // A cover that takes nearly everything leaves a retention that is a difference of near equals.
    let is_slight = retention < 1e-3 * claims.mean();
    Ok(if is_slight { Estimate::numerical(retention, 1e-10 * claims.mean()) } else { retention.into() })
}

impl Inputs {
    pub fn risk(&self) -> Result<Risk, Error> {
        if self.claim_rate * self.horizon > MOST_CLAIMS {
            let message = format!(
                "More claims are expected in the horizon than the limit of {}.",
                brief(MOST_CLAIMS, Number)
            );
            return Err(Error::input("horizon", message));
        }
        let risk = self.severity.risk("severity")?;
        match risk.claims.mean() {
            f64::INFINITY => {
                Err(Error::input("severity", "The mean claim is infinite, so no loading gives a premium."))
            }
            ..LEAST_MEAN => Err(Error::input("severity", "The mean claim is all but zero.")),
            _ => Ok(risk),
        }
    }

    /// The inputs' own case, and then those at other loadings and horizons that can be set up.
    pub fn cases(&self, risk: &Risk) -> Result<Vec<Case>, Error> {
        let (loading, horizon) = (self.loading, self.horizon);
        let [second, third] = if loading > 0.0 { [loading / 2.0, 0.0] } else { [0.05, 0.1] };
        let others =
            [(second, horizon), (third, horizon), (loading, horizon / 2.0), (loading, horizon / 10.0)];
        let others =
            others.into_iter().filter_map(|(loading, horizon)| self.case(risk, loading, horizon).ok());
        Ok([self.case(risk, loading, horizon)?].into_iter().chain(others).collect())
    }

    fn case(&self, risk: &Risk, loading: f64, horizon: f64) -> Result<Case, Error> {
        let (claims, largest) = (self.claim_rate * horizon, self.cover.cover());
        let blame = |refusal: Refusal| refusal.blame("severity", "The expected recoveries cannot be used");
        let recoveries = largest.expected_recoveries(risk, claims).map_err(blame)?;
        let retention = match self.retention {
            Retention::Matched => matched_retention(risk, recoveries / claims).map_err(blame)?,
            Retention::Percentile { level } => risk.var(1.0 - level).map_err(blame)?.into(),
            Retention::Amount { amount } => amount.into(),
        };
        let premium = (1.0 + loading) * self.claim_rate * risk.claims.mean();
        let price = self.reinsurer_loading.map_or(0.0, |loading| (1.0 + loading) / horizon);
        let arrangements = [
            (Cover::None, 0.0),
            (Cover::Largest(largest), recoveries),
            (
                Cover::ExcessOfLoss { retention: retention.value },
                claims * risk.claims.stop_loss(retention.value),
            ),
        ];
        let arrangements = arrangements.map(|(cover, recoveries)| Arrangement {
            cover,
            recoveries,
            income: premium - price * recoveries,
        });
        if arrangements.iter().any(|arrangement| arrangement.income < 0.0) {
            return Err(Error::input(
                "reinsurer_loading",
                "The reinsurance would cost more than the whole premium.",
            ));
        }
        Ok(Case { loading, horizon, retention, arrangements })
    }
}
