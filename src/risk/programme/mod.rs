//! A programme of reinsurance: a policy limit, a quota share, layers on each claim, and a stop
//! loss, in that order, unless the layers come before the quota share.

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

use super::compound::Total;
use super::count::Count;
use super::schedule::Schedule;
use super::severity::Claims;
use crate::report::{Answer, Estimate, Refusal};

#[derive(Clone)]
pub struct Programme {
    pub count: Count,
    /// Before the policy limit.
    pub losses: Claims,
    pub policy_limit: Option<f64>,
    /// What the quota share leaves of each claim.
    pub retained_share: f64,
    /// Whether the layers work first, for the common account of the insurer and its quota share.
    pub has_layers_first: bool,
    /// Those that are placed do not overlap.
    pub layers: Vec<Layer>,
    pub stop_loss: Option<Band>,
}

impl Programme {
    /// The claims after the policy limit.
    pub fn gross_claims(&self) -> Claims {
        Schedule::multiple(1.0).capped(self.policy_limit).apply(&self.losses)
    }

    /// The share of each claim that the layers see.
    pub fn share_before_layers(&self) -> f64 {
        if self.has_layers_first { 1.0 } else { self.retained_share }
    }

    /// The insurer's share of what the layers leave, and of their premiums.
    pub fn share_after_layers(&self) -> f64 {
        if self.has_layers_first { self.retained_share } else { 1.0 }
    }

    /// A programme with the quota share first that leaves the insurer the same in every year.
    fn with_share_first(&self) -> Self {
        let layers = self.layers.iter().map(|layer| layer.times(self.share_after_layers())).collect();
        Self { layers, has_layers_first: false, ..self.clone() }
    }

    /// The largest claim that the layers can see.
    pub fn largest_retained(&self) -> f64 {
        self.share_before_layers() * self.policy_limit.unwrap_or(f64::INFINITY)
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
        let (layers, retained_share) = (self.layers[..layers].to_vec(), self.share_before_layers());
        Self { layers, retained_share, stop_loss: None, ..self.clone() }
    }

    /// The correlation between a year's losses to a placed layer and the parts that are kept outside it.
    pub fn correlation(&self, layer: &Layer) -> Answer {
        let variance = |claims: Claims| Total::of(self.count.clone(), claims).cumulants.variance;
        let kept = |taken: f64| {
            let share = |other: &Layer| if other.band == layer.band { taken } else { other.placed };
            variance(self.kept(share).apply(&self.losses))
        };
        let (both, outside, inside) = (kept(0.0), kept(1.0), variance(self.claims_in(layer.band)));
        let scale = 2.0 * (outside * inside).sqrt();
        if both.is_infinite() || scale <= 1e-7 * both {
            return Err(Refusal::because("one of the two has an infinite variance, or next to none"));
        }
        Ok(Estimate::numerical(((both - outside - inside) / scale).clamp(-1.0, 1.0), 1e-9 * both / scale))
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

    /// Pieces that are given for the claim that the layers see, as a schedule of the loss.
    fn on_losses(&self, starts: &[(f64, f64, f64)]) -> Schedule {
        let share = self.share_before_layers();
        let stretched = starts.iter().map(|&(claim, payment, slope)| (claim / share, payment, slope * share));
        let schedule = Schedule::new(&stretched.collect::<Vec<_>>());
        let cap = self.policy_limit.map(|limit| schedule.payment(limit));
        schedule.capped(cap)
    }
}
