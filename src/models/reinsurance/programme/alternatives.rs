//! The cost and the relief of programmes that differ from this one in one retention.

use super::deal::Deal;
use super::inputs::QuotaShare;
use super::results::Results;
use super::simulation::Years;
use super::study::{Position, Study, cost_of_capital};
use crate::math::grid::significant;
use crate::math::random::Random;
use crate::report::Unit::{Fraction, Money};
use crate::report::format::percent;
use crate::report::{Answer, Axis, Chart, Series, Style, Table, value_of};
use crate::risk::count::Law;
use crate::risk::programme::{Band, Detail, Pricing, Recoveries};
use crate::simulation::Simulation;

/// Where no grid serves, each alternative is simulated until so many years lie beyond the level.
const BAD_YEARS: f64 = 100.0;
const MOST_WORK: f64 = 6e6;

const QUOTA_SHARE: &str = "Quota share";
const LAYER: &str = "Lowest layer";
const STOP_LOSS: &str = "Stop loss";

pub struct Alternative {
    cover: &'static str,
    terms: String,
    is_present: bool,
    cost: Answer,
    relief: Answer,
}

pub fn of(results: &Results) -> Vec<Alternative> {
    // Its generating function is a long series, too slow to sum for so many programmes.
    if matches!(results.study.deal.programme.count.law, Law::Waring { .. }) {
        return Vec::new();
    }
    let Some(deal) = with_loadings(results) else { return Vec::new() };
    let families =
        [(QUOTA_SHARE, quota_shares(&deal)), (LAYER, lowest_layers(&deal)), (STOP_LOSS, stop_losses(&deal))];
    let mut found = Vec::new();
    for (cover, deals) in families {
        for (terms, deal) in deals {
            let study = Study::new(deal);
            let Some(position) = position(&study, results) else { continue };
            found.push(Alternative {
                cover,
                terms,
                is_present: study.deal.has_covers_of(&results.study.deal),
                cost: study.cost(&position),
                relief: study.relief(results.gross, &position),
            });
        }
    }
    // They are rougher than the present programme, and share most of their error.
    let rough = found.iter().find(|other| other.is_present).and_then(|same| value_of(&same.relief));
    let correction = value_of(&results.relief()).zip(rough).map_or(0.0, |(fine, rough)| fine - rough);
    for other in &mut found {
        other.relief = other.relief.clone().map(|relief| relief.map(|relief| relief + correction));
    }
    found
}

fn position(study: &Study, results: &Results) -> Option<Position> {
    if study.is_proportional() {
        return Some(Position::without_layers(&results.gross.times(study.deal.programme.retained_share)));
    }
    if let Ok(law) = study.law(Detail::Sketch) {
        return Some(study.position(&law));
    }
    let (years, count) =
        (Years::new(study.clone(), results.seed).ok()?, BAD_YEARS / (1.0 - study.deal.level));
    let simulate = || years.chunk(&mut Random::for_illustration(results.seed), count.round() as usize);
    (count * years.cost() <= MOST_WORK).then(|| years.position(&simulate()))
}

/// A quote says nothing of other terms, so it gives way to the loading that it implies.
fn with_loadings(results: &Results) -> Option<Deal> {
    let loading = |cover: &Recoveries, pricing: Pricing| match pricing {
        Pricing::Quoted { .. } => {
            let mean = cover.mean.clone().ok()?.drawable().filter(|mean| *mean > 0.0)?;
            Some(Pricing::Loading { loading: value_of(&cover.margin(pricing))? / mean })
        }
        _ => Some(pricing),
    };
    let mut deal = results.study.deal.clone();
    for (pricing, cover) in deal.layer_pricing.iter_mut().zip(&results.study.layers) {
        *pricing = loading(cover, *pricing)?;
    }
    if let Some((pricing, cover)) = deal.stop_loss_pricing.as_mut().zip(results.position.stop_loss.as_ref()) {
        *pricing = loading(cover, *pricing)?;
    }
    Some(deal)
}

fn quota_shares(deal: &Deal) -> Vec<(String, Deal)> {
    let Some(terms) = deal.quota_share else { return Vec::new() };
    let changed = |ceded_share: f64| {
        let mut deal = deal.clone();
        deal.quota_share = Some(QuotaShare { ceded_share, ..terms });
        deal.programme.retained_share = 1.0 - ceded_share;
        (percent(ceded_share), deal)
    };
    let shares = [-0.2, -0.1, 0.0, 0.1, 0.2].map(|step| terms.ceded_share + step);
    shares.into_iter().filter(|share| (0.0..0.9995).contains(share)).map(changed).collect()
}

/// Retentions from half the present one to most of the way up the band, whose top stays where it is.
fn same_top(band: Band) -> Vec<Band> {
    let lower = [0.5, 0.75].map(|factor| significant(factor * band.retention, 3));
    let higher = [0.25, 0.5].map(|share| band.retention + significant(share * band.limit, 2));
    let mut retentions: Vec<f64> = lower.into_iter().chain([band.retention]).chain(higher).collect();
    retentions.dedup();
    retentions
        .into_iter()
        .map(|retention| Band { limit: band.limit + (band.retention - retention), retention })
        .collect()
}

fn lowest_layers(deal: &Deal) -> Vec<(String, Deal)> {
    let lowest = deal.placed_layers().min_by(|a, b| a.1.band.retention.total_cmp(&b.1.band.retention));
    let Some((index, layer)) = lowest else { return Vec::new() };
    let changed = |band: Band| {
        let mut deal = deal.clone();
        deal.programme.layers[index].band = band;
        (band.name(), deal)
    };
    same_top(layer.band).into_iter().map(changed).collect()
}

fn stop_losses(deal: &Deal) -> Vec<(String, Deal)> {
    let Some(band) = deal.programme.stop_loss else { return Vec::new() };
    let changed = |factor: f64| {
        let (mut deal, retention) = (deal.clone(), factor * band.retention);
        let band = Band { limit: band.limit + (band.retention - retention), retention };
        deal.programme.stop_loss = Some(band);
        (band.limit > 0.0).then(|| (band.name(), deal))
    };
    let factors = if band.retention > 0.0 { &[0.8, 0.9, 1.0, 1.1, 1.2][..] } else { &[] };
    factors.iter().copied().filter_map(changed).collect()
}

pub fn chart(results: &Results, alternatives: &[Alternative]) -> Option<Chart> {
    let series = |cover: &str| {
        let point = |found: &Alternative| Some((value_of(&found.cost)?, value_of(&found.relief)?));
        let mut points: Vec<_> =
            alternatives.iter().filter(|found| found.cover == cover).filter_map(point).collect();
        // A line would join them in the order of their cost, which need not be that of the retention.
        let is_in_order = points.is_sorted_by(|a, b| a.0 <= b.0) || points.is_sorted_by(|a, b| a.0 >= b.0);
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Series::new(cover, points).styled(if is_in_order { Style::Line } else { Style::Points })
    };
    let (x, y) = (Axis::new("Cost of the programme", Money), Axis::new("Capital freed", Money));
    let chart = Chart::of_series(
        "Cost against relief, as one retention varies",
        x,
        y,
        [LAYER, STOP_LOSS, QUOTA_SHARE].map(series),
    );
    Some(chart.mark("This programme", value_of(&results.cost())?, value_of(&results.relief())))
}

pub fn table(alternatives: &[Alternative]) -> Table {
    let mut table = Table::by("Programmes that differ in one retention", "Changed cover")
        .with_columns(Money, ["Cost", "Capital freed"])
        .with_columns(Fraction, ["Implied cost of capital"]);
    for Alternative { cover, terms, cost, relief, .. } in alternatives {
        let implied = Fraction.of(cost_of_capital(cost.clone(), relief.clone()));
        table.row_for(format!("{cover} {terms}"), [Money.of(cost), Money.of(relief), implied]);
    }
    table
}
