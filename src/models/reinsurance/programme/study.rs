//! A deal with its layers priced, and what it leaves with the insurer.

use super::deal::Deal;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::compound::{Method, Total};
use crate::risk::programme::{Detail, LayerRisk, Net, NetLaw, Recoveries};
use crate::stats::Measures;

#[derive(Clone)]
pub struct Study {
    pub deal: Deal,
    pub gross_mean: f64,
    /// For the whole of each layer.
    pub layers: Vec<Recoveries>,
}

/// The net side, whether computed or simulated.
#[derive(Clone)]
pub struct Position {
    pub before_stop_loss: Measures,
    pub net: Measures,
    /// With the reinstatement premiums.
    pub cost: Measures,
    pub stop_loss: Option<Recoveries>,
}

impl Position {
    pub fn without_layers(retained: &Measures) -> Self {
        Self {
            before_stop_loss: retained.clone(),
            net: retained.clone(),
            cost: retained.clone(),
            stop_loss: None,
        }
    }

    pub fn refused(study: &Study, refusal: &Refusal) -> Self {
        let stop_loss = study.deal.programme.stop_loss.map(|_| Recoveries::refused(refusal));
        study.with_exact_means(Self { stop_loss, ..Self::without_layers(&Measures::refused(refusal)) })
    }
}

impl Study {
    pub fn new(deal: Deal) -> Self {
        let programme = &deal.programme;
        let layers = programme.layers.iter().map(|layer| LayerRisk::new(programme, layer).recoveries(layer));
        let gross_mean = programme.count.cumulants().mean * programme.gross_claims().mean();
        Self { layers: layers.collect(), gross_mean, deal }
    }

    pub fn gross_total(&self) -> Total {
        Total::of(self.deal.programme.count.clone(), self.deal.programme.gross_claims())
    }

    pub fn gross(&self) -> Measures {
        let total = self.gross_total();
        let risk = total.tail_risk(self.deal.level, Method::Fft);
        let (mean, deviation) = (Ok(self.gross_mean.into()), Ok(total.standard_deviation()));
        Measures { mean, deviation, quantile: risk.var, tail_mean: risk.tvar }
    }

    /// For the placed share of a layer.
    pub fn placed(&self, layer: usize, whole: Answer) -> Answer {
        Ok(whole?.map(|amount| self.deal.programme.layers[layer].placed * amount))
    }

    /// The initial premium for the whole of a layer.
    pub fn premium(&self, layer: usize) -> Answer {
        self.layers[layer].premium(self.deal.layer_pricing[layer])
    }

    /// The initial premiums that the insurer pays.
    pub fn premiums(&self) -> Result<Vec<Estimate>, Refusal> {
        (0..self.layers.len()).map(|layer| self.placed(layer, self.premium(layer))).collect()
    }

    /// For the whole of a layer.
    pub fn reinstatement_premium(&self, layer: usize) -> Answer {
        Ok(self
            .premium(layer)?
            .combine(self.layers[layer].reinstated.clone()?, |premium, times| premium * times))
    }

    /// The sum over the first so many layers, for their placed shares.
    fn over_layers(&self, layers: usize, whole: &dyn Fn(usize) -> Answer) -> Answer {
        let mut sum = Estimate::exact(0.0);
        for (layer, _) in self.deal.placed_layers().filter(|(layer, _)| *layer < layers) {
            sum = sum.combine(self.placed(layer, whole(layer))?, |sum, amount| sum + amount);
        }
        Ok(sum)
    }

    /// The mean that is left after the first so many layers, and any quota share before them.
    pub fn mean_after(&self, layers: usize) -> Answer {
        let retained = self.deal.programme.share_before_layers() * self.gross_mean;
        let recovered = self.over_layers(layers, &|layer| self.layers[layer].mean.clone())?;
        Ok(less(retained.into(), recovered))
    }

    /// The quota share's part of an amount for each layer, which is nothing unless the layers come first.
    fn shared_by_quota(&self, whole: &dyn Fn(usize) -> Answer) -> Answer {
        match 1.0 - self.deal.programme.share_after_layers() {
            0.0 => Ok(0.0.into()),
            ceded => Ok(self.over_layers(self.layers.len(), whole)?.map(|sum| ceded * sum)),
        }
    }

    pub fn quota_share_recovery(&self) -> Answer {
        let ceded = self.deal.quota_share.map_or(0.0, |terms| terms.ceded_share);
        let of_gross = if ceded > 0.0 { ceded * self.gross_mean } else { 0.0 };
        let of_layers = self.shared_by_quota(&|layer| self.layers[layer].mean.clone())?;
        Ok(of_layers.map(|of_layers| (of_gross - of_layers).max(0.0)))
    }

    /// After the commission, and its part of the layers' expected premiums.
    pub fn quota_share_premium(&self) -> Answer {
        let ceded = self.deal.quota_share.map_or(0.0, |terms| terms.premium_after_commission());
        let expected = |layer: usize| {
            Ok(self.premium(layer)?.combine(self.reinstatement_premium(layer)?, |first, later| first + later))
        };
        Ok(self.shared_by_quota(&expected)?.map(|of_layers| ceded - of_layers))
    }

    /// The expected recovery from all the covers.
    pub fn ceded_mean(&self, stop_loss: Option<&Recoveries>) -> Answer {
        let layers = self.over_layers(self.layers.len(), &|layer| self.layers[layer].mean.clone())?;
        let stop_loss = stop_loss.map_or(Ok(0.0.into()), |cover| cover.mean.clone())?;
        let others = layers.combine(self.quota_share_recovery()?, |layers, quota_share| quota_share + layers);
        Ok(others.join(stop_loss, |others, stop_loss| others + stop_loss))
    }

    /// Whether the quota share is the only cover, if there is any.
    pub fn is_proportional(&self) -> bool {
        self.deal.placed_layers().next().is_none() && self.deal.programme.stop_loss.is_none()
    }

    pub fn law(&self, detail: Detail) -> Result<NetLaw, Refusal> {
        NetLaw::new(&self.deal.programme, &self.premiums()?, self.deal.top_level(), detail)
    }

    pub fn position(&self, law: &NetLaw) -> Position {
        let [before_stop_loss, net, cost] =
            [Net::BeforeStopLoss, Net::Loss, Net::Cost].map(|net| law.measures(net, self.deal.level));
        let stop_loss = self.deal.programme.stop_loss.map(|_| law.stop_loss());
        self.with_exact_means(Position { before_stop_loss, net, cost, stop_loss })
    }

    /// Whether the net VaR or the stop loss's mean is known to worse than 5%. A recovery that is tiny
    /// beside its limit is not held to that.
    pub fn is_rough(&self, position: &Position) -> bool {
        let is_rough = |answer: &Answer, least: f64| {
            answer.as_ref().is_ok_and(|found| found.error() > 0.05 * found.value.max(least))
        };
        let mut stop_loss = position.stop_loss.iter().zip(self.deal.programme.stop_loss);
        is_rough(&position.net.quantile, 0.0)
            || stop_loss.any(|(cover, band)| is_rough(&cover.mean, band.limit / 100.0))
    }

    /// Means add, so they follow from the prices of the covers, which are known better.
    pub fn with_exact_means(&self, mut position: Position) -> Position {
        let share = self.deal.programme.share_after_layers();
        let before = self.mean_after(self.layers.len()).map(|mean| mean.map(|mean| share * mean));
        let recovered = position.stop_loss.as_ref().map_or(Ok(0.0.into()), |cover| cover.mean.clone());
        let net = before.clone().and_then(|before| Ok(less(before, recovered?)));
        let fees = self.over_layers(self.layers.len(), &|layer| self.reinstatement_premium(layer));
        position.cost.mean = net.clone().and_then(|net| Ok(net.join(fees?, |net, fees| net + share * fees)));
        (position.before_stop_loss.mean, position.net.mean) = (before, net);
        position
    }

    /// What the quota share costs on average.
    pub fn quota_share_cost(&self) -> Answer {
        let recovery = self.quota_share_recovery()?;
        if recovery.value.is_infinite() {
            return Err(Refusal::because("the quota share's expected recovery is infinite"));
        }
        Ok(self.quota_share_premium()?.combine(recovery, |premium, recovery| premium - recovery))
    }

    /// The expected premiums, less the commission and the expected recoveries.
    pub fn cost(&self, position: &Position) -> Answer {
        let margin = |layer: usize| self.layers[layer].margin(self.deal.layer_pricing[layer]);
        let layers = self.over_layers(self.layers.len(), &margin)?;
        let stop_loss = position.stop_loss.as_ref().zip(self.deal.stop_loss_pricing);
        let stop_loss = stop_loss.map_or(Ok(0.0.into()), |(cover, pricing)| cover.margin(pricing))?;
        let others = layers.combine(self.quota_share_cost()?, |layers, quota_share| quota_share + layers);
        Ok(others.join(stop_loss, |others, stop_loss| others + stop_loss))
    }

    pub fn relief(&self, gross: &Measures, position: &Position) -> Answer {
        let gross = self.deal.capital(gross)?;
        if self.is_proportional() {
            return Ok(gross.map(|capital| (1.0 - self.deal.programme.retained_share) * capital));
        }
        Ok(gross.join(self.deal.capital(&position.cost)?, |gross, net| gross - net))
    }
}

/// The cost for each unit of capital that is freed.
pub fn cost_of_capital(cost: Answer, relief: Answer) -> Answer {
    let (cost, relief) = (cost?, relief?);
    if relief.value <= 2.0 * relief.error() {
        return Err(Refusal::because("the programme frees next to no capital"));
    }
    Ok(cost.join(relief, |cost, relief| cost / relief))
}

/// What a recovery leaves of a mean. If it takes nearly all, only rounding may be left.
fn less(mean: Estimate, recovered: Estimate) -> Estimate {
    let left = mean.join(recovered, |mean, recovered| (mean - recovered).max(0.0));
    let rounding = 1e-9 * mean.value;
    if left.error() == 0.0 && left.value < 1e3 * rounding {
        Estimate::numerical(left.value, rounding)
    } else {
        left
    }
}
