//! The losses as a scenario gives them, and as claims that can be fitted.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::Inputs;
use crate::report::format::money as written;
use crate::risk::fit::Claim;
use crate::risk::severity::{LOSS_HEADINGS, Loss};
use crate::samples::LossSample;
use crate::scenario::Error;
use crate::scenario::attributes::{SMALLEST_AMOUNT, input, money};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Losses {
    /// # A bundled sample
    Sample(#[schemars(title = "Sample", transform = input(json!("danish-profits")))] LossSample),
    /// # My own losses
    /// Zeros are left out and counted.
    Values(
        #[schemars(title = "Amounts", transform = input(json!(
            [1200, 3400, 560, 15800, 7300, 2100, 48000, 950, 5200, 12500]
        )).rows(5, 1_000_000))]
        Vec<Loss>,
    ),
    /// # My own claims, with deductibles and limits
    /// A claim would not have been seen below its deductible. A limit that is blank or zero is no limit.
    Claims(
        #[schemars(title = "Claims", transform = input(json!([
            { "loss": 1200, "deductible": 500, "limit": 25000 },
            { "loss": 3400, "deductible": 500, "limit": 25000 },
            { "loss": 560, "deductible": 250, "limit": 25000 },
            { "loss": 15800, "deductible": 1000, "limit": 50000 },
            { "loss": 7300, "deductible": 1000, "limit": 50000 },
            { "loss": 2100, "deductible": 250, "limit": 25000 },
            { "loss": 25000, "deductible": 500, "limit": 25000 },
            { "loss": 950, "deductible": 250, "limit": 25000 }
        ])).rows(5, 200_000))]
        Vec<ClaimInput>,
    ),
}

/// # Claim
#[derive(Deserialize, JsonSchema)]
pub struct ClaimInput {
    /// # Loss
    #[schemars(transform = money(1000.0).required().known_as(LOSS_HEADINGS))]
    loss: f64,
    /// # Deductible
    #[schemars(transform = money(0.0).known_as(&["excess", "retention", "attachment", "threshold"]))]
    deductible: f64,
    /// # Limit
    #[schemars(transform = money(25_000.0).off().known_as(&["policy limit", "cap", "sum insured"]))]
    limit: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    /// # Losses from the ground up
    /// The loss and the limit both include the deductible.
    GroundUp,
    /// # Payments
    /// The loss is what was paid above the deductible, and the limit is the most that could be.
    Payments,
}

/// How many of the given losses were not taken as they stood.
#[derive(Clone, Copy, Default)]
pub struct Adjusted {
    pub zeros: u32,
    pub below_threshold: u32,
    /// Claims whose cover ends by the threshold, or starts at or above the limit on every loss.
    pub outside_cover: u32,
    /// These are kept, but only as having reached their limits.
    pub above_limit: u32,
}

impl ClaimInput {
    fn ground_up(&self, basis: Basis) -> Result<Claim, Error> {
        let Self { loss, deductible, limit } = *self;
        let limit = limit.filter(|limit| *limit > 0.0).unwrap_or(f64::INFINITY);
        let fault = |field: &str| {
            let advice = "If the table gives payments, say so under “Deductibles and limits”.";
            Error::input(field, format!("Must be above the deductible of {}. {advice}", written(deductible)))
        };
        match basis {
            _ if loss == 0.0 => Ok(Claim { loss, deductible, limit }),
            Basis::Payments => Ok(Claim { loss: loss + deductible, deductible, limit: limit + deductible }),
            Basis::GroundUp if loss < deductible => Err(fault("loss")),
            Basis::GroundUp if limit <= deductible => Err(fault("limit")),
            Basis::GroundUp => Ok(Claim { loss, deductible, limit }),
        }
    }
}

impl Losses {
    fn claims(&self, basis: Basis) -> Result<Vec<Claim>, Error> {
        let plain = |loss| Claim { loss, deductible: 0.0, limit: f64::INFINITY };
        match self {
            Self::Sample(sample) => Ok(sample
                .load()
                .column("loss")
                .expect("bundled losses parse")
                .into_iter()
                .map(plain)
                .collect()),
            Self::Values(losses) => Ok(losses.iter().map(|loss| plain(loss.0)).collect()),
            Self::Claims(rows) => {
                let claim = |(index, row): (usize, &ClaimInput)| {
                    row.ground_up(basis).map_err(|error| error.inside(&self.path_of(index)))
                };
                rows.iter().enumerate().map(claim).collect()
            }
        }
    }

    fn path_of(&self, row: usize) -> String {
        format!("losses.{}.{row}", if let Self::Claims(_) = self { "claims" } else { "values" })
    }
}

impl Inputs {
    /// The claims that the fit rests on, under the threshold and the limit that they all share.
    pub(super) fn claims(&self) -> Result<(Vec<Claim>, Adjusted), Error> {
        let (threshold, limit) = (self.threshold.unwrap_or(0.0), self.limit.unwrap_or(f64::INFINITY));
        if limit <= threshold {
            return Err(Error::input("limit", "Must be above the reporting threshold."));
        }
        let mut claims = self.losses.claims(self.basis)?;
        let is_minute = |amount: f64| amount > 0.0 && amount < SMALLEST_AMOUNT;
        if let Some(row) = claims.iter().position(|claim| is_minute(claim.loss) || is_minute(claim.limit)) {
            return Err(Error::input(&self.losses.path_of(row), "An amount must be zero or at least 1e-12."));
        }
        let mut adjusted = Adjusted::default();
        claims.retain_mut(|claim| {
            (claim.deductible, claim.limit) = (claim.deductible.max(threshold), claim.limit.min(limit));
            adjusted.admit(claim)
        });
        Ok((claims, adjusted))
    }
}

impl Adjusted {
    /// Caps a claim at its limit, or counts it as left out.
    fn admit(&mut self, claim: &mut Claim) -> bool {
        let left_out = if claim.loss == 0.0 {
            &mut self.zeros
        } else if claim.loss < claim.deductible {
            &mut self.below_threshold
        } else if claim.limit <= claim.deductible {
            &mut self.outside_cover
        } else {
            self.above_limit += u32::from(claim.loss > claim.limit);
            claim.loss = claim.loss.min(claim.limit);
            return true;
        };
        *left_out += 1;
        false
    }

    pub fn left_out(self) -> u32 {
        self.zeros + self.below_threshold + self.outside_cover
    }
}
