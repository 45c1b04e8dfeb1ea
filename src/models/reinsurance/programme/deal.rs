//! The covers with their prices, checked against each other.

use super::inputs::{CapitalMeasure, Inputs, LayerInput, QuotaShare, Reinstatements};
use crate::report::{Answer, Refusal};
use crate::risk::programme::{Band, Layer, Pricing, Programme};
use crate::scenario::Error;
use crate::stats::Measures;

#[derive(Clone)]
pub struct Deal {
    pub programme: Programme,
    pub quota_share: Option<QuotaShare>,
    pub layer_pricing: Vec<Pricing>,
    pub stop_loss_pricing: Option<Pricing>,
    pub level: f64,
    pub capital_measure: CapitalMeasure,
}

impl LayerInput {
    fn terms(&self) -> Layer {
        let reinstatements = match &self.reinstatements {
            Reinstatements::Unlimited => None,
            Reinstatements::Limited { rates } => Some(rates.iter().map(|rate| rate.0).collect()),
        };
        let band = Band { limit: self.limit, retention: self.retention };
        Layer { band, annual_deductible: self.annual_deductible, reinstatements, placed: self.placed }
    }
}

fn check_layers(layers: &[Layer]) -> Result<(), Error> {
    for (index, layer) in layers.iter().enumerate() {
        let band = layer.band;
        band.check().map_err(|error| error.inside(&format!("layers.{index}")))?;
        let overlaps = |other: &&Layer| {
            let shared = band.top().min(other.band.top()) - band.retention.max(other.band.retention);
            layer.placed > 0.0 && other.placed > 0.0 && shared > 1e-13 * band.top().min(other.band.top())
        };
        if let Some(other) = layers[..index].iter().find(overlaps) {
            let message = format!("The layer {} overlaps the layer {}.", band.name(), other.band.name());
            return Err(Error::input(&format!("layers.{index}.retention"), message));
        }
    }
    Ok(())
}

impl Deal {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let count = inputs.count.law("count")?;
        if count.cumulants().mean.is_infinite() {
            return Err(Error::input(
                "count",
                "No cover can be priced if the expected number of claims is infinite.",
            ));
        }
        let layers: Vec<Layer> = inputs.layers.iter().map(LayerInput::terms).collect();
        check_layers(&layers)?;
        let programme = Programme {
            count,
            losses: inputs.severity.law("severity")?,
            policy_limit: inputs.max_payment,
            retained_share: 1.0 - inputs.quota_share.map_or(0.0, |terms| terms.ceded_share),
            has_layers_first: inputs.quota_share.is_some_and(|terms| terms.after_layers),
            layers,
            stop_loss: inputs.stop_loss.map(|terms| Band { limit: terms.limit, retention: terms.retention }),
        };
        Ok(Self {
            programme,
            quota_share: inputs.quota_share,
            layer_pricing: inputs.layers.iter().map(|layer| layer.pricing).collect(),
            stop_loss_pricing: inputs.stop_loss.map(|terms| terms.pricing),
            level: inputs.level,
            capital_measure: inputs.capital_measure,
        })
    }

    /// The highest level that a chart shows.
    pub fn top_level(&self) -> f64 {
        1.0 - ((1.0 - self.level) / 5.0).min(1e-3)
    }

    pub fn capital(&self, measures: &Measures) -> Answer {
        let mean = measures.mean.clone()?;
        if mean.value.is_infinite() {
            return Err(Refusal::because("the mean is infinite"));
        }
        let bad_year = match self.capital_measure {
            CapitalMeasure::Var => measures.quantile.clone()?,
            CapitalMeasure::Tvar => measures.tail_mean.clone()?,
        };
        Ok(bad_year.join(mean, |bad_year, mean| bad_year - mean))
    }

    /// The layers that are bought, each with its place among all.
    pub fn placed_layers(&self) -> impl Iterator<Item = (usize, &Layer)> {
        self.programme.layers.iter().enumerate().filter(|(_, layer)| layer.placed > 0.0)
    }

    pub fn has_covers_of(&self, other: &Self) -> bool {
        let (own, other) = (&self.programme, &other.programme);
        own.retained_share == other.retained_share
            && own.layers == other.layers
            && own.stop_loss == other.stop_loss
    }

    pub fn has_paid_reinstatements(&self) -> bool {
        self.placed_layers().any(|(_, layer)| layer.reinstated(f64::MAX) > 0.0)
    }
}

impl QuotaShare {
    pub fn premium_after_commission(self) -> f64 {
        self.ceded_share * self.gross_premium * (1.0 - self.commission)
    }
}
