//! A programme of reinsurance: a policy limit, a quota share, layers on each claim, and a stop
//! loss, in that order.

mod grid;
mod layer;
mod net;
mod outcome;
mod parts;
mod price;
mod sheet;
mod years;

pub use grid::Detail;
pub use layer::{Band, Layer};
pub use net::{Net, NetLaw};
pub use price::{LayerRisk, Pricing, Recoveries};
pub use years::{ClaimYears, Year};

use super::count::Count;
use super::schedule::Schedule;
use super::severity::Claims;

#[derive(Clone)]
pub struct Programme {
    pub count: Count,
    /// Before the policy limit.
    pub losses: Claims,
    pub policy_limit: Option<f64>,
    /// What the quota share leaves of each claim.
    pub retained_share: f64,
    /// Those that are placed do not overlap.
    pub layers: Vec<Layer>,
    pub stop_loss: Option<Band>,
}

impl Programme {
    /// The claims after the policy limit.
    pub fn gross_claims(&self) -> Claims {
        Schedule::multiple(1.0).capped(self.policy_limit).apply(&self.losses)
    }

    /// The largest claim that the layers can see.
    pub fn largest_retained(&self) -> f64 {
        self.retained_share * self.policy_limit.unwrap_or(f64::INFINITY)
    }

    /// The most that all the covers can pay in a year.
    pub fn most_ceded(&self) -> f64 {
        if self.retained_share < 1.0 {
            return f64::INFINITY;
        }
        let placed = self.layers.iter().filter(|layer| layer.placed > 0.0);
        let layers: f64 = placed.map(|layer| layer.recovery(f64::INFINITY)).sum();
        layers + self.stop_loss.map_or(0.0, |band| band.limit)
    }

    /// The programme as far as its first so many layers.
    pub fn up_to_layer(&self, layers: usize) -> Self {
        Self { layers: self.layers[..layers].to_vec(), stop_loss: None, ..self.clone() }
    }

    /// The part of each claim that falls in a band.
    pub fn claims_in(&self, band: Band) -> Claims {
        self.on_losses(&[(band.retention, 0.0, 1.0), (band.top(), band.limit, 0.0)]).apply(&self.losses)
    }

    /// What is kept of a loss when each layer takes a share of its part, whatever its annual terms.
    fn kept(&self, taken: impl Fn(&Layer) -> f64) -> Schedule {
        let mut layers: Vec<&Layer> = self.layers.iter().filter(|layer| layer.placed > 0.0).collect();
        layers.sort_by(|a, b| a.band.retention.total_cmp(&b.band.retention));
        let (mut starts, mut end, mut kept) = (vec![(0.0, 0.0, 1.0)], 0.0, 0.0);
        for layer in layers {
            let (band, slope) = (layer.band, 1.0 - taken(layer));
            // Rounding alone may part one layer's top from the next one's retention.
            let gap = band.retention - end;
            let start = if gap > 1e-12 * end { band.retention } else { end };
            kept += start - end;
            starts.push((start, kept, slope));
            (end, kept) = (band.top(), kept + slope * band.limit);
            starts.push((end, kept, 1.0));
        }
        self.on_losses(&starts)
    }

    /// Pieces that are given for the claim after the quota share, as a schedule of the loss.
    fn on_losses(&self, starts: &[(f64, f64, f64)]) -> Schedule {
        let share = self.retained_share;
        let stretched = starts.iter().map(|&(claim, payment, slope)| (claim / share, payment, slope * share));
        let schedule = Schedule::new(&stretched.collect::<Vec<_>>());
        let cap = self.policy_limit.map(|limit| schedule.payment(limit));
        schedule.capped(cap)
    }
}
