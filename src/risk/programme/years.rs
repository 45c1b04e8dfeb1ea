//! Whole years of claims, simulated or observed, taken through a programme.

use super::Programme;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Refusal;
use crate::risk::severity::sampler_of;

/// What one year's claims come to.
#[derive(Default)]
pub struct Year {
    pub gross: f64,
    /// Before the annual terms.
    pub layer_losses: Vec<f64>,
    /// The loss that is left after each layer in turn.
    pub after_layers: Vec<f64>,
    pub before_stop_loss: f64,
    pub net: f64,
}

impl Year {
    /// Takes these losses through the programme, in place of the year before.
    pub fn settle(&mut self, programme: &Programme, losses: &[f64]) {
        let limit = programme.policy_limit.unwrap_or(f64::INFINITY);
        let retained = |loss: &f64| programme.share_before_layers() * loss.min(limit);
        self.gross = losses.iter().map(|loss| loss.min(limit)).sum();
        self.layer_losses.clear();
        self.after_layers.clear();
        let mut left = programme.share_before_layers() * self.gross;
        for layer in &programme.layers {
            let in_layer: f64 = losses.iter().map(|loss| layer.band.part(retained(loss))).sum();
            left = (left - layer.recovery(in_layer)).max(0.0);
            self.layer_losses.push(in_layer);
            self.after_layers.push(left);
        }
        left *= programme.share_after_layers();
        self.before_stop_loss = left;
        self.net = programme.stop_loss.map_or(left, |band| band.rest(left));
    }

    /// The net loss and the reinstatement premiums, given the layers' initial premiums.
    pub fn net_cost(&self, programme: &Programme, premiums: &[f64]) -> f64 {
        let layers = programme.layers.iter().zip(&self.layer_losses).zip(premiums);
        let fees: f64 = layers.map(|((layer, losses), premium)| premium * layer.reinstated(*losses)).sum();
        self.net + programme.share_after_layers() * fees
    }
}

/// Draws years of losses. The covers play no part, so two programmes with one seed meet the same years.
pub struct ClaimYears {
    count: Sampler,
    losses: Sampler,
    /// The work of one year, in draws.
    pub cost: f64,
}

impl ClaimYears {
    pub fn new(programme: &Programme) -> Result<Self, Refusal> {
        let losses = sampler_of(&programme.losses);
        let cost = 100.0 + programme.count.cumulants().mean * (1.0 + losses.cost());
        Ok(Self { count: programme.count.sampler()?, losses, cost })
    }

    pub fn each(&self, random: &mut Random, years: usize, take: &mut dyn FnMut(&[f64])) {
        let (mut draws, mut losses) = (Draws::new(&self.losses), Vec::new());
        for _ in 0..years {
            losses.clear();
            let count = self.count.draw(random) as u32;
            losses.extend((0..count).map(|_| draws.next(random)));
            take(&losses);
        }
    }
}
