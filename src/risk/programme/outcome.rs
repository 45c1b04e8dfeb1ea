//! One amount that a year leaves with the insurer, read from one lattice.
//!
//! The amount is X = N − T + P·R. Here N = U + (the unrecovered part of S), T is what the stop loss
//! pays on N, and P·R is paid for reinstatements.

use super::sheet::{Sheet, Strip};
use super::{Band, Layer};
use crate::math::powi;
use crate::risk::count::Cumulants;

#[derive(Clone, Copy)]
pub struct Outcome<'a> {
    pub sheet: &'a Sheet,
    pub layer: Option<&'a Layer>,
    /// With a limit of zero if there is none.
    pub stop_loss: Band,
    /// The layer's initial premium P.
    pub premium: f64,
    /// Every amount up to this can be read.
    pub reach: f64,
}

/// W = U + slope·S, a plain compound total that X follows in the worst years.
#[derive(Clone, Copy)]
pub struct Backbone {
    pub slope: f64,
    pub cumulants: Cumulants,
}

impl Outcome<'_> {
    /// What these losses to the layer add to N, and the premium to reinstate them.
    fn burden(&self, losses: f64) -> (f64, f64) {
        self.layer
            .map_or((0.0, 0.0), |layer| (layer.unrecovered(losses), self.premium * layer.reinstated(losses)))
    }

    /// Each cell of a strip as N and its probability, in rising order.
    fn cells(&self, strip: &Strip) -> impl Iterator<Item = (f64, f64)> {
        let (span, (unrecovered, _)) = (self.sheet.span, self.burden(strip.layer_losses));
        strip.masses.iter().enumerate().map(move |(point, mass)| (point as f64 * span + unrecovered, *mass))
    }

    /// The distribution function of X, with U and S both moved by so many spans.
    pub fn probability(&self, shift: f64) -> impl Fn(f64) -> f64 {
        let Self { sheet, stop_loss, .. } = *self;
        let moved =
            |losses: f64| if losses > 0.0 { (losses + shift * sheet.layer_span).max(0.0) } else { 0.0 };
        let burdens: Vec<_> =
            sheet.strips.iter().map(|strip| self.burden(moved(strip.layer_losses))).collect();
        move |amount| {
            let in_strip = |(strip, &(unrecovered, fee)): (&Strip, &(f64, f64))| {
                let net = amount - fee;
                let before = if net < stop_loss.retention { net } else { net + stop_loss.limit };
                if net < 0.0 { 0.0 } else { strip.up_to((before - unrecovered) / sheet.span - shift) }
            };
            sheet.strips.iter().zip(&burdens).map(in_strip).sum()
        }
    }

    pub fn quantile(&self, level: f64, shift: f64) -> Option<f64> {
        self.bisected(level, shift, 55)
    }

    /// The quantile, to the reach over two to the power of the `halvings`.
    pub fn bisected(&self, level: f64, shift: f64, halvings: u32) -> Option<f64> {
        let probability = self.probability(shift);
        if probability(0.0) >= level {
            return Some(0.0);
        }
        let (mut low, mut high) = (0.0, self.reach);
        for _ in 0..halvings {
            let middle = (low + high) / 2.0;
            *(if probability(middle) < level { &mut low } else { &mut high }) = middle;
        }
        (probability(high) >= level).then_some(high)
    }

    /// Whether far more mass lies close to an amount than a little further off.
    pub fn is_lumpy_at(&self, amount: f64) -> bool {
        // Without fees the stop loss makes one exact point mass, which does no harm to its neighbours.
        if self.premium == 0.0 && self.stop_loss.limit > 0.0 {
            let Band { limit, retention } = self.stop_loss;
            let before = Self { stop_loss: Band { limit: 0.0, retention }, ..*self };
            return before.is_lumpy_at(if amount < retention { amount } else { amount + limit });
        }
        let is_lumpy = |span: f64| {
            let [close, further] = self.masses_around(amount, span);
            close > 0.4 * further
        };
        let Sheet { span, layer_span, .. } = *self.sheet;
        is_lumpy(span) || (layer_span > span && is_lumpy(layer_span))
    }

    /// The size of any point mass at an amount: what lies close to it, less what a level density would put there.
    pub fn point_mass_at(&self, amount: f64) -> f64 {
        let [close, further] = self.masses_around(amount, self.sheet.span);
        (3.0 * close - further).abs() / 2.0
    }

    /// Within two spans, and within six.
    fn masses_around(&self, amount: f64, span: f64) -> [f64; 2] {
        let probability = self.probability(0.0);
        [2.0, 6.0].map(|spans| probability(amount + spans * span) - probability(amount - spans * span))
    }

    /// E[min(X, amount)].
    pub fn limited_mean(&self, amount: f64) -> f64 {
        let shortfall = |strip: &Strip| {
            let room = amount - self.burden(strip.layer_losses).1;
            let gaps = self.cells(strip).map(|(before, mass)| (room - self.stop_loss.rest(before), mass));
            gaps.take_while(|(gap, _)| *gap > 0.0).map(|(gap, mass)| gap * mass).sum::<f64>()
        };
        amount - self.sheet.strips.iter().map(shortfall).sum::<f64>()
    }

    /// The cells in which the stop loss has some cover left, as N, that cover and the probability.
    fn unused_cover(&self, strip: &Strip) -> impl Iterator<Item = (f64, f64, f64)> {
        let band = self.stop_loss;
        let cells =
            self.cells(strip).map(move |(before, mass)| (before, band.limit - band.part(before), mass));
        cells.take_while(|(_, unused, _)| *unused > 0.0)
    }

    /// The mean and the variance of T.
    pub fn stop_loss_moments(&self) -> (f64, f64) {
        let (mut first, mut second) = (0.0, 0.0);
        for (_, unused, mass) in self.sheet.strips.iter().flat_map(|strip| self.unused_cover(strip)) {
            first += unused * mass;
            second += unused * unused * mass;
        }
        (self.stop_loss.limit - first, second - first * first)
    }

    /// The mean and the variance of X. It is W + a constant + V, where V vanishes off the lattice,
    /// so no tail is cut off.
    pub fn moments(&self, Backbone { slope, cumulants }: Backbone) -> (f64, f64) {
        let beside_backbone = |strip: &Strip| {
            let (unrecovered, fee) = self.burden(strip.layer_losses);
            unrecovered + fee - slope * strip.layer_losses
        };
        let settled = self.sheet.strips.last().map_or(0.0, beside_backbone);
        // E V, E V² and E WV.
        let (mut first, mut second, mut cross) = (0.0, 0.0, 0.0);
        for strip in &self.sheet.strips {
            let (offset, layer_part) = (beside_backbone(strip) - settled, slope * strip.layer_losses);
            first += offset * strip.probability;
            second += offset * offset * strip.probability;
            cross += offset * (strip.kept_mean + layer_part * strip.probability);
            let unrecovered = self.burden(strip.layer_losses).0;
            for (before, unused, mass) in self.unused_cover(strip) {
                first += unused * mass;
                second += unused * (unused + 2.0 * offset) * mass;
                cross += unused * (before - unrecovered + layer_part) * mass;
            }
        }
        let mean = cumulants.mean + settled - self.stop_loss.limit + first;
        if cumulants.variance.is_infinite() {
            return (mean, f64::INFINITY);
        }
        (mean, cumulants.variance + second - powi(first, 2) + 2.0 * (cross - cumulants.mean * first))
    }
}
