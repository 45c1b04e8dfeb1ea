//! The law of what a programme leaves with the insurer, from three nested lattices.

use super::grid::{Detail, NEGLIGIBLE};
use super::outcome::{Backbone, Outcome};
use super::parts::{final_slope, rulers, split, total_with};
use super::sheet::Sheet;
use super::{Band, Layer, Programme, Recoveries};
use crate::math::extrapolate::to_zero_step;
use crate::report::{Estimate, Refusal, Unit, format};
use crate::risk::compound::{JOINT_NOISE, Total};
use crate::risk::count::Cumulants;
use crate::risk::severity::Form;
use crate::stats::Measures;

const NO_COVER: Band = Band { limit: 0.0, retention: 0.0 };
const NOISE: f64 = JOINT_NOISE + NEGLIGIBLE;

#[derive(Clone, Copy, PartialEq)]
pub enum Net {
    BeforeStopLoss,
    Loss,
    /// The loss and the reinstatement premiums.
    Cost,
}

pub struct NetLaw {
    /// The finest first.
    sheets: [Sheet; 3],
    /// The one with annual terms, and the initial premium of its placed share.
    layer: Option<(Layer, Estimate)>,
    /// Cut off where no year reaches.
    stop_loss: Band,
    is_stop_loss_cut: bool,
    backbone: Backbone,
    /// The greatest amount before the stop loss that can be read.
    reach: f64,
    zero_probability: f64,
    has_point_claims: bool,
}

impl NetLaw {
    /// `premiums` are the initial ones of the layers. Quantiles can be read up to `top_level`.
    pub fn new(
        programme: &Programme,
        premiums: &[Estimate],
        top_level: f64,
        detail: Detail,
    ) -> Result<Self, Refusal> {
        let (share, programme) = (programme.share_after_layers(), &programme.with_share_first());
        let mut annual = programme.layers.iter().zip(premiums).filter(|(layer, _)| layer.has_annual_terms());
        let layer = annual.next().map(|(layer, premium)| (layer.clone(), premium.map(|whole| share * whole)));
        if annual.next().is_some() {
            return Err(Refusal::because("more than one layer has annual terms"));
        }
        let terms = layer.as_ref().map(|(layer, _)| layer);
        // No year is worse than if that layer paid nothing.
        let worst = total_with(programme, 1.0);
        let ceiling = worst.reach_for(1.0 - NEGLIGIBLE).unwrap_or(f64::INFINITY);
        let given = programme.stop_loss.unwrap_or(NO_COVER);
        let stop_loss = Band { limit: given.part(ceiling), retention: given.retention.min(ceiling) };
        let most_fees =
            layer.as_ref().map_or(0.0, |(layer, premium)| premium.value * layer.reinstated(f64::MAX));
        let reach = worst.reach_for(top_level)?.max(stop_loss.top()) + most_fees;

        let split = split(programme, terms);
        let (across, up) = rulers(programme, (&split, terms), (reach, stop_loss), detail)?;
        let sheet = |factor| {
            Sheet::new(&programme.count, &split, across.finer(factor), up.map(|up| up.finer(factor)))
        };
        let slope = terms.zip(up).map_or(0.0, |(layer, up)| final_slope(layer, up.end()));
        Ok(Self {
            sheets: [sheet(4)?, sheet(2)?, sheet(1)?],
            backbone: Backbone { slope, cumulants: total_with(programme, slope).cumulants },
            zero_probability: worst.zero_probability()?,
            has_point_claims: matches!(programme.losses.form(), Form::Points(_)),
            is_stop_loss_cut: stop_loss != given,
            layer,
            stop_loss,
            reach,
        })
    }

    /// The mistake of taking the layer with annual terms to be independent of the parts that are kept.
    /// It serves for moments and for the stop loss.
    pub fn decoupled(&self, programme: &Programme) -> Option<Self> {
        let (programme, (layer, _)) = (programme.with_share_first(), self.layer.as_ref()?);
        let kept = total_with(&programme, 0.0).cumulants;
        let losses = Total::of(programme.count.clone(), programme.claims_in(layer.band)).cumulants;
        let Backbone { slope, cumulants } = self.backbone;
        let variance = kept.variance + slope * slope * losses.variance;
        Some(Self {
            sheets: self.sheets.each_ref().map(|sheet| sheet.decoupled(kept.mean)),
            backbone: Backbone { slope, cumulants: Cumulants { variance, ..cumulants } },
            layer: self.layer.clone(),
            ..*self
        })
    }

    fn outcomes(&self, net: Net) -> [Outcome<'_>; 3] {
        let stop_loss = if net == Net::BeforeStopLoss { NO_COVER } else { self.stop_loss };
        let layer = self.layer.as_ref().map(|(layer, _)| layer);
        let has_fees = |(layer, _): &&(Layer, Estimate)| net == Net::Cost && layer.reinstated(f64::MAX) > 0.0;
        let premium = self.layer.as_ref().filter(has_fees).map_or(0.0, |(_, premium)| premium.value);
        let reach = stop_loss.rest(self.reach);
        self.sheets.each_ref().map(|sheet| Outcome { sheet, layer, stop_loss, premium, reach })
    }

    /// From the middle lattice alone, for drawing.
    pub fn rough_quantile(&self, net: Net, level: f64) -> Option<f64> {
        self.outcomes(net)[1].bisected(level, 0.0, 22)
    }

    pub fn measures(&self, net: Net, level: f64) -> Measures {
        let outcomes = self.outcomes(net);
        let moments = outcomes.map(|outcome| outcome.moments(self.backbone));
        let size = self.reach + self.sheets[0].strips.last().map_or(0.0, |strip| strip.layer_losses);
        let rounding = NOISE * size + self.fee_error(net);
        let mean = not_negative(extrapolated(moments.map(|(mean, _)| mean), rounding));
        let variance = extrapolated(moments.map(|(_, variance)| variance), rounding * size);
        let quantiles = outcomes.map(|outcome| outcome.quantile(level, 0.0));
        let (quantile, tail_mean) = match quantiles {
            _ if self.zero_probability >= level => {
                (Ok(0.0.into()), Ok(mean.map(|mean| mean / (1.0 - level))))
            }
            [Some(fine), Some(middle), Some(coarse)] => {
                let quantiles = [fine, middle, coarse];
                let tail_mean = |grid: usize| {
                    let excess = moments[grid].0 - outcomes[grid].limited_mean(quantiles[grid]);
                    quantiles[grid] + excess / (1.0 - level)
                };
                let blur = self.blur(&outcomes[0], fine, level) + self.fee_error(net);
                let quantile = not_negative(extrapolated(quantiles, blur + 1e-12 * size));
                let found = extrapolated([0, 1, 2].map(tail_mean), blur + NOISE * size / (1.0 - level));
                (Ok(quantile), Ok(Estimate { value: found.value.max(quantile.value), ..found }))
            }
            _ => (Err(beyond_the_grid()), Err(beyond_the_grid())),
        };
        Measures { mean: Ok(mean), deviation: Ok(root(variance)), quantile, tail_mean }
    }

    /// What the premium's own error does to the net cost.
    fn fee_error(&self, net: Net) -> f64 {
        let layer = self.layer.as_ref().filter(|_| net == Net::Cost);
        layer.map_or(0.0, |(layer, premium)| premium.error() * layer.reinstated(f64::MAX))
    }

    /// How far a quantile may be out for reasons that extrapolation does not see. The lattice smears
    /// a point mass, unless a stop loss made it, and then moving the claims does not move it.
    fn blur(&self, outcome: &Outcome, quantile: f64, level: f64) -> f64 {
        let shift = if self.has_point_claims || outcome.is_lumpy_at(quantile) { 1.0 } else { 0.0 };
        let moved = |side: f64| outcome.quantile(level + side * NOISE, side * shift).unwrap_or(self.reach);
        (moved(1.0) - quantile).abs().max((quantile - moved(-1.0)).abs())
    }

    /// What the stop loss pays.
    pub fn stop_loss(&self) -> Recoveries {
        let moments = self.outcomes(Net::Loss).map(|outcome| outcome.stop_loss_moments());
        let band = self.stop_loss;
        let smeared = |amount: f64| self.reaching(amount).error() * self.sheets[0].span;
        let rounding = NOISE * self.reach + smeared(band.retention) + smeared(band.top());
        let variance = extrapolated(moments.map(|(_, variance)| variance), 2.0 * rounding * band.limit);
        let never = Estimate::numerical(0.0, NEGLIGIBLE);
        Recoveries {
            mean: Ok(not_negative(extrapolated(moments.map(|(mean, _)| mean), rounding))),
            deviation: Ok(root(variance)),
            reinstated: Ok(0.0.into()),
            attachment: Ok(self.reaching(band.retention)),
            exhaustion: Some(Ok(if self.is_stop_loss_cut { never } else { self.reaching(band.top()) })),
        }
    }

    /// The chance that the loss before the stop loss passes an amount.
    fn reaching(&self, amount: f64) -> Estimate {
        let outcomes = self.outcomes(Net::BeforeStopLoss);
        let shift = if self.has_point_claims || outcomes[0].is_lumpy_at(amount) { 1.0 } else { 0.0 };
        let [at, raised, lowered] = [0.0, shift, -shift].map(|shift| outcomes[0].probability(shift)(amount));
        // The lattice counts about half of a point mass at the amount, where all or none is right.
        let blur = (at - raised).abs().max((at - lowered).abs()).max(outcomes[0].point_mass_at(amount));
        let found =
            extrapolated(outcomes.map(|outcome| 1.0 - outcome.probability(0.0)(amount)), NOISE + blur);
        Estimate { value: found.value.clamp(0.0, 1.0), ..found }
    }

    /// The finest lattice in words.
    pub fn describe(&self) -> String {
        let Sheet { span, layer_span, strips } = &self.sheets[0];
        let (points, rows) = (format::count(strips[0].masses.len() as u32), strips.len() - 1);
        let grid = match rows {
            0 => format!("{points} points at a span of {}", format::money(*span)),
            _ => format!(
                "{points} × {rows} points at spans of {} and {}",
                format::money(*span),
                format::money(*layer_span)
            ),
        };
        let beyond = 1.0 - strips.iter().flat_map(|strip| &strip.masses).sum::<f64>();
        let beyond = Unit::Probability.of(Estimate::numerical(beyond.max(0.0), NOISE.max(beyond / 20.0)));
        format!(
            "{grid}, checked against two coarser grids. The mass beyond the grid is {}. It cannot wrap \
             round, and enters through the exact moments",
            format::quantity(&beyond)
        )
    }
}

/// Kinks that lie between the points make the errors less regular than in one dimension, so more
/// of the last correction is kept as a floor.
fn extrapolated(values: [f64; 3], more_error: f64) -> Estimate {
    if values[0].is_infinite() {
        return Estimate::exact(values[0]);
    }
    let (value, error) = to_zero_step(values);
    Estimate::numerical(value, error.max((values[0] - values[1]).abs() / 6.0) + more_error)
}

fn not_negative(found: Estimate) -> Estimate {
    Estimate { value: found.value.max(0.0), ..found }
}

fn root(variance: Estimate) -> Estimate {
    not_negative(variance).map(|variance| variance.max(0.0).sqrt())
}

fn beyond_the_grid() -> Refusal {
    Refusal::because("it lies beyond the grid")
}
