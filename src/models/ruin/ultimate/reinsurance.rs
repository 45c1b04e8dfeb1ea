//! The book that is left after reinsurance.

use crate::math::grid::{geometric, including, linear};
use crate::models::ruin::treaty::Reinsurance;
use crate::report::{Axis, Refusal, Unit};
use crate::risk::ruin::Book;
use crate::risk::severity::Claims;

/// The claims that the insurer keeps, and how its own loading turns into the loading on them.
pub struct Retained {
    pub claims: Claims,
    /// The expected ceded claims over the expected kept claims.
    ceded_ratio: f64,
    reinsurer_loading: f64,
}

/// The same treaty at a range of retentions.
pub struct Alternatives {
    pub current: f64,
    pub axis: Axis,
    pub treaties: Vec<(f64, Reinsurance)>,
}

impl Retained {
    /// The premium less the reinsurer's, as a loading on the kept claims.
    pub fn net_loading(&self, gross: f64) -> f64 {
        gross + (gross - self.reinsurer_loading) * self.ceded_ratio
    }

    pub fn gross_loading(&self, net: f64) -> f64 {
        (net + self.reinsurer_loading * self.ceded_ratio) / (1.0 + self.ceded_ratio)
    }

    /// The refusal is the reason that ruin is certain.
    pub fn book(&self, gross_loading: f64) -> Result<Book, Refusal> {
        let net_loading = self.net_loading(gross_loading);
        if gross_loading > 0.0 && net_loading <= 0.0 {
            return Err(Refusal::because("the reinsurance costs the whole of the loading"));
        }
        Book::new(self.claims.clone(), net_loading)
    }
}

impl Reinsurance {
    /// Claims with an infinite mean stay as they are, since no reinsurer can price them.
    pub fn apply(self, gross: &Claims) -> Retained {
        let Some((kept, reinsurer_loading)) = self.terms().filter(|_| gross.mean().is_finite()) else {
            return Retained { claims: gross.clone(), ceded_ratio: 0.0, reinsurer_loading: 0.0 };
        };
        let claims = kept.apply(gross);
        Retained { ceded_ratio: (gross.mean() / claims.mean() - 1.0).max(0.0), claims, reinsurer_loading }
    }

    pub fn alternatives(self, gross: &Claims) -> Option<Alternatives> {
        match self {
            Self::None => None,
            Self::QuotaShare { retained_share: current, loading } => {
                let treaty = |share| (share, Self::QuotaShare { retained_share: share, loading });
                let shares = including(linear(0.025, 1.0, 39), [current]);
                let axis = Axis::new("Share kept", Unit::Fraction);
                Some(Alternatives { current, axis, treaties: shares.into_iter().map(treaty).collect() })
            }
            Self::ExcessOfLoss { retention: current, loading } => {
                let treaty = |retention| (retention, Self::ExcessOfLoss { retention, loading });
                let (least, most) =
                    (gross.typical().min(current) / 2.0, gross.upper_quantile(1e-3).max(2.0 * current));
                let retentions = including(geometric(least, most, 30), [current]);
                let axis = Axis::new("Retention", Unit::Money).log();
                Some(Alternatives { current, axis, treaties: retentions.into_iter().map(treaty).collect() })
            }
        }
    }
}
