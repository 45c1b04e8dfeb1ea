//! Reinsurance of each claim, as the models of ruin take it.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::risk::schedule::Schedule;
use crate::scenario::attributes::{Attributes, fraction, positive_money};

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Reinsurance {
    /// # None
    None,
    /// # Quota share
    /// The insurer keeps the same share of every claim.
    QuotaShare {
        /// # Share kept
        #[schemars(transform = fraction(0.7).between(0.001, 1.0).slider(0.01, 1.0))]
        retained_share: f64,
        /// # Reinsurer's loading
        #[schemars(transform = reinsurer_loading())]
        loading: f64,
    },
    /// # Excess of loss
    /// The insurer keeps each claim up to a retention.
    ExcessOfLoss {
        /// # Retention
        #[schemars(transform = positive_money(2.0))]
        retention: f64,
        /// # Reinsurer's loading
        #[schemars(transform = reinsurer_loading())]
        loading: f64,
    },
}

fn reinsurer_loading() -> Attributes {
    fraction(0.4).between(0.0, 100.0).slider(0.0, 1.5)
}

impl Reinsurance {
    /// What the insurer keeps of a claim, and the reinsurer's loading on the rest.
    pub fn terms(self) -> Option<(Schedule, f64)> {
        match self {
            Self::None => None,
            Self::QuotaShare { retained_share, loading } => {
                Some((Schedule::multiple(retained_share), loading))
            }
            Self::ExcessOfLoss { retention, loading } => {
                Some((Schedule::multiple(1.0).capped(Some(retention)), loading))
            }
        }
    }
}
