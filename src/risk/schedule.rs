//! What a contract pays on a loss: a rising, piecewise linear function that may jump. Deductibles,
//! limits, shares and inflation are all of this kind, and the payment is again a severity.

use std::rc::Rc;

use super::severity::{Claims, Discrete, Form, GridCell, Severity, Weight};
use crate::math::{choose, exp, powi};
use crate::report::{Answer, Estimate};

/// A straight stretch that lasts until the next one starts.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub loss: f64,
    /// The payment on exactly that loss.
    pub payment: f64,
    pub slope: f64,
}

#[derive(Clone, Debug)]
pub struct Schedule {
    /// In rising order of loss, the first at zero.
    pieces: Vec<Piece>,
}

impl Piece {
    fn payment_on(&self, loss: f64) -> f64 {
        if self.slope == 0.0 { self.payment } else { self.payment + self.slope * (loss - self.loss) }
    }
}

impl Schedule {
    /// From (loss, payment, slope) at the start of each piece. Nothing is paid before the first.
    pub fn new(starts: &[(f64, f64, f64)]) -> Self {
        let mut pieces = vec![Piece { loss: 0.0, payment: 0.0, slope: 0.0 }];
        for &(loss, payment, slope) in starts.iter().filter(|start| start.0.is_finite()) {
            pieces.pop_if(|earlier| earlier.loss >= loss);
            pieces.push(Piece { loss, payment, slope });
        }
        Self { pieces }
    }

    /// Pays this multiple of every loss.
    pub fn multiple(factor: f64) -> Self {
        Self::new(&[(0.0, 0.0, factor)])
    }

    pub fn times(mut self, share: f64) -> Self {
        for piece in &mut self.pieces {
            piece.payment *= share;
            piece.slope *= share;
        }
        self
    }

    /// Never pays more than `cap`.
    pub fn capped(mut self, cap: Option<f64>) -> Self {
        let Some(cap) = cap else { return self };
        let reaching = self.stretches().find(|(piece, end)| piece.payment_on(*end) >= cap);
        if let Some((piece, _)) = reaching {
            let shortfall = cap - piece.payment;
            let loss = piece.loss + if shortfall > 0.0 { shortfall / piece.slope } else { 0.0 };
            self.pieces.retain(|kept| kept.loss < loss || (kept.loss == loss && shortfall > 0.0));
            self.pieces.push(Piece { loss, payment: cap, slope: 0.0 });
        }
        self
    }

    /// A loss that only rounding parts from a kink is on it: 100 inflated by 15% reaches 115.
    pub fn payment(&self, loss: f64) -> f64 {
        let rounding = 8.0 * f64::EPSILON * loss;
        let started = self.pieces.partition_point(|piece| piece.loss <= loss + rounding);
        let piece = self.pieces[started.max(1) - 1];
        if loss - piece.loss < rounding { piece.payment } else { piece.payment_on(loss) }
    }

    /// The losses at which the payment bends or jumps.
    pub fn kinks(&self) -> impl Iterator<Item = f64> {
        self.pieces.iter().map(|piece| piece.loss)
    }

    /// Each piece with the loss at which it ends.
    fn stretches(&self) -> impl Iterator<Item = (Piece, f64)> {
        self.pieces.iter().copied().zip(self.kinks().skip(1).chain([f64::INFINITY]))
    }

    /// The law of the payment on one loss, zero payments included.
    pub fn apply(&self, losses: &Claims) -> Claims {
        if let [Piece { payment: 0.0, slope: 1.0, .. }] = self.pieces[..] {
            return losses.clone();
        }
        if let Form::Points(points) = losses.form() {
            return Rc::new(Discrete::mapped(points, |loss| self.payment(loss)));
        }
        let bands = self.bands();
        if bands.is_empty() {
            return Rc::new(Discrete::of_sample(&[0.0]));
        }
        Rc::new(Payments { losses: losses.clone(), schedule: self.clone(), bands })
    }

    /// The expected payment, given the expected loss between two amounts and the probability that
    /// the loss reaches an amount.
    pub fn expected_payment(
        &self,
        layer: impl Fn(f64, f64) -> Answer,
        reaching: impl Fn(f64) -> Answer,
    ) -> Answer {
        let mut total = Estimate::exact(0.0);
        for band in self.bands() {
            let (factor, part) = if band.run == 0.0 {
                (band.high - band.low, reaching(band.loss)?)
            } else {
                (1.0 / band.run, layer(band.loss, band.loss_for(band.high))?)
            };
            total = total.combine(part, |total, part| total + factor * part);
        }
        Ok(total)
    }

    fn bands(&self) -> Vec<Band> {
        let mut bands = Vec::new();
        let mut reached = 0.0;
        for (index, (piece, end)) in self.stretches().enumerate() {
            let mut top = piece.payment_on(end);
            // Where rounding alone parts this piece's end from the next one's start, join them.
            let next = self.pieces.get(index + 1).map_or(top, |next| next.payment);
            if piece.slope > 0.0 && (next - top).abs() <= 1e-9 * next {
                top = next;
            }
            if piece.payment > reached {
                bands.push(Band { low: reached, high: piece.payment, loss: piece.loss, run: 0.0 });
            }
            if top > piece.payment {
                // A stretch this steep cannot be cut accurately, and is a jump to eight digits.
                let is_sheer = end - piece.loss < 1e-8 * piece.loss;
                let run = if is_sheer { 0.0 } else { 1.0 / piece.slope };
                bands.push(Band { low: piece.payment, high: top, loss: piece.loss, run });
            }
            reached = top;
        }
        bands
    }
}

/// A range of payments, each exceeded when the loss exceeds `loss + run × (payment − low)`.
/// Across a jump `run` is zero.
struct Band {
    low: f64,
    high: f64,
    loss: f64,
    run: f64,
}

impl Band {
    fn loss_for(&self, payment: f64) -> f64 {
        if self.run == 0.0 { self.loss } else { self.loss + self.run * (payment - self.low) }
    }
}

/// The payments on continuous losses.
struct Payments {
    losses: Claims,
    schedule: Schedule,
    /// Not empty.
    bands: Vec<Band>,
}

impl Payments {
    fn last_band(&self) -> &Band {
        &self.bands[self.bands.len() - 1]
    }

    /// The integral over payments that lie in one band.
    fn within(&self, band: &Band, weight: Weight, from: f64, to: f64) -> f64 {
        let (start, end) = (band.loss_for(from), band.loss_for(to));
        if end - start <= 1e-9 * start {
            let height = self.losses.survival((start + end) / 2.0);
            return if height > 0.0 { height * weight.over(to - from) } else { 0.0 };
        }
        // The stretch is taken from the rounded ends, so that it maps them onto `from` and `to`.
        let stretch = if to.is_finite() { (to - from) / (end - start) } else { 1.0 / band.run };
        let stretched = Weight { tilt: weight.tilt * stretch, ..weight };
        powi(stretch, weight.power + 1) * self.losses.integral(stretched, start, end)
    }
}

impl Severity for Payments {
    fn survival(&self, payment: f64) -> f64 {
        let band = self.bands.iter().find(|band| payment < band.high);
        band.map_or(0.0, |band| self.losses.survival(band.loss_for(payment)))
    }

    fn integral(&self, weight: Weight, from: f64, to: f64) -> f64 {
        let mut total = 0.0;
        for band in self.bands.iter().filter(|band| band.low.max(from) < band.high.min(to)) {
            let (start, end) = (band.low.max(from), band.high.min(to));
            // The weight, re-centred on the start of the band by the binomial theorem.
            let offset = start - from;
            for power in 0..=weight.power {
                let factor = choose(weight.power, power) * powi(offset, weight.power - power);
                let part = || self.within(band, Weight { power, ..weight }, start, end);
                if let Some(part) = (factor > 0.0).then(part).filter(|part| *part > 0.0) {
                    total += factor * exp(weight.tilt * offset) * part;
                }
            }
        }
        total
    }

    fn cell(&self, from: f64, to: f64) -> GridCell {
        let holding = self.bands.iter().find(|band| band.low <= from && to <= band.high);
        let ends = holding.map(|band| (band.loss_for(from), band.loss_for(to)));
        let Some((start, end)) = ends.filter(|(start, end)| end - start > 1e-9 * start) else {
            return GridCell::exact(self, from, to);
        };
        let stretch = (to - from) / (end - start);
        let cell = self.losses.cell(start, end);
        GridCell { area: cell.area * stretch, moment: cell.moment * stretch * stretch }
    }

    fn tilt_limit(&self) -> f64 {
        let last = self.last_band();
        if last.high.is_finite() { f64::INFINITY } else { self.losses.tilt_limit() * last.run }
    }

    fn has_pole(&self) -> bool {
        self.last_band().high.is_finite() || self.losses.has_pole()
    }

    fn landmarks(&self) -> Vec<f64> {
        let losses = self.losses.landmarks().into_iter();
        let mut payments: Vec<f64> = losses.map(|loss| self.schedule.payment(loss)).collect();
        payments.extend(self.bands.iter().map(|band| band.high).filter(|high| high.is_finite()));
        payments.sort_by(f64::total_cmp);
        payments
    }

    fn upper_quantile(&self, tail: f64) -> f64 {
        self.schedule.payment(self.losses.upper_quantile(tail))
    }

    fn form(&self) -> Form<'_> {
        let cap = self.last_band().high;
        if cap.is_finite() { Form::Capped(cap) } else { Form::Other }
    }
}
