use super::results::{Results, Stage};
use super::study::Study;
use crate::report::Unit::{Fraction, Money, Probability, Years};
use crate::report::format::{self, percent};
use crate::report::{Answer, Cell, Estimate, Refusal, Table};
use crate::risk::programme::{Band, Net, NetLaw, Pricing, Recoveries};
use crate::stats::Measures;

const CHANCES: [&str; 2] = ["Chance that it pays", "Chance that it is used up"];

pub fn stages(results: &Results, stages: &[Stage]) -> Table {
    let deal = &results.study.deal;
    let level = format::number(deal.level, Probability);
    let labels = ["Mean", "S.d.", &format!("VaR {level}"), &format!("TVaR {level}"), "Capital"];
    let mut table = Table::by("What is left after each cover, in order", "After").with_columns(Money, labels);
    let mut add = |label: &str, measures: &Measures| {
        let capital = deal.capital(measures);
        table.row_for(label, measures.each().into_iter().chain([&capital]).map(|answer| Money.of(answer)));
    };
    add("No cover", results.gross);
    stages.iter().for_each(|stage| add(&stage.cover, &stage.measures));
    table
}

pub fn covers(results: &Results) -> Table {
    let (study, deal) = (results.study, &results.study.deal);
    let mut table = Table::by("The covers", "Cover")
        .with_columns(
            Money,
            ["Expected recovery", "Premium", "Expected reinstatement premium", "Expected cost"],
        )
        .with_columns(Fraction, ["Rate on line"])
        .with_columns(Years, ["Payback"])
        .with_columns(Probability, CHANCES);
    if let Some(terms) = deal.quota_share {
        let [recovery, premium] =
            [study.quota_share_recovery(), study.quota_share_premium()].map(|amount| Money.of(amount));
        let pays = Probability.of(study.gross_total().any_loss_probability());
        let cells = [Some(recovery), Some(premium), None, Some(Money.of(study.quota_share_cost()))];
        let label = format!("Quota share of {}, after commission", percent(terms.ceded_share));
        table.row_for(label, cells.into_iter().chain([None, None, Some(pays), None]));
    }
    for (index, layer) in deal.programme.layers.iter().enumerate() {
        let cover =
            Cover { recoveries: &study.layers[index], pricing: deal.layer_pricing[index], band: layer.band };
        let fees = layer.reinstatements.as_ref().map(|_| study.reinstatement_premium(index));
        // A layer that is not bought shows its price in full.
        let (share, remark) = match layer.placed {
            0.0 => (1.0, ", not bought".to_owned()),
            1.0 => (1.0, String::new()),
            share => (share, format!(", {} placed", percent(share))),
        };
        table.row_for(layer.band.name() + &remark, cover.cells(share, fees));
    }
    let stop_loss =
        results.position.stop_loss.as_ref().zip(deal.stop_loss_pricing).zip(deal.programme.stop_loss);
    if let Some(((recoveries, pricing), band)) = stop_loss {
        table.row_for(
            format!("Stop loss {}", band.name()),
            Cover { recoveries, pricing, band }.cells(1.0, None),
        );
    }
    table
}

/// Puts in the `simulated` chances that the stop loss pays and is used up, where the grid's are far
/// rougher. That is so when many years end exactly on its retention or its top.
pub fn sharpen_stop_loss(covers: &mut Table, simulated: [Estimate; 2]) {
    let Some(stop_loss) = covers.rows.last_mut() else { return };
    let cells = covers.columns.iter().zip(stop_loss).filter(|(column, _)| CHANCES.contains(&&*column.label));
    for ((_, cell), chance) in cells.zip(simulated) {
        if matches!(cell, Cell::Quantity(computed) if computed.accuracy.error() > 2.0 * chance.error()) {
            *cell = Probability.of(chance).into();
        }
    }
}

/// What is lost by adding up the separate distributions of the kept parts and of the layer with annual terms.
pub fn dependence(study: &Study, law: &NetLaw) -> Option<Table> {
    let (deal, apart) = (&study.deal, law.decoupled(&study.deal.programme)?);
    let has_stop_loss = deal.programme.stop_loss.is_some();
    let mut table =
        Table::by("Why the layer and the kept claims are not independent", "The two are taken as")
            .with_columns(Money, ["S.d. before any stop loss"])
            .with_columns(Money, has_stop_loss.then_some("Stop loss, expected recovery"));
    for (label, law) in [("Parts of the same claims", law), ("Independent, which is wrong", &apart)] {
        let deviation = law.measures(Net::BeforeStopLoss, deal.level).deviation;
        let found = [deviation].into_iter().chain(has_stop_loss.then(|| law.stop_loss().mean));
        table.row_for(label, found.map(|found| Money.of(found)));
    }
    Some(table)
}

struct Cover<'a> {
    recoveries: &'a Recoveries,
    pricing: Pricing,
    band: Band,
}

impl Cover<'_> {
    fn cells(&self, share: f64, fees: Option<Answer>) -> [Cell; 8] {
        let Self { recoveries, pricing, band } = *self;
        let amount = |whole: Answer| Money.of(whole.map(|found| found.map(|amount| share * amount)));
        let premium = recoveries.premium(pricing);
        let payback = premium.clone().and_then(|premium| match premium.drawable() {
            Some(value) if value > 0.0 => Ok(premium.map(|premium| band.limit / premium)),
            _ => Err(Refusal::because("the premium is next to nothing")),
        });
        [
            amount(recoveries.mean.clone()).into(),
            amount(premium.clone()).into(),
            fees.map(amount).into(),
            amount(recoveries.margin(pricing)).into(),
            Fraction.of(premium.map(|found| found.map(|premium| premium / band.limit))).into(),
            Years.of(payback).into(),
            Probability.of(&recoveries.attachment).into(),
            recoveries.exhaustion.as_ref().map(|chance| Probability.of(chance)).into(),
        ]
    }
}
