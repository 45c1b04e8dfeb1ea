use super::Study;
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::money;
use crate::report::{Cell, Table};

pub fn values(study: &Study) -> Table {
    let mut table = Table::by("Each value, and the confidence level that it amounts to", "Weights")
        .with_columns(Money, ["Value", "Margin"])
        .with_columns(Fraction, ["Of the best estimate"])
        .with_columns(Probability, ["Confidence level"]);
    let (mean, best) = (Ok(study.liability.mean()), study.best_estimate());
    let weighted = study.valuations.iter().map(|valuation| (valuation.title, &valuation.units));
    for (title, units) in [("Best estimate", &mean)].into_iter().chain(weighted) {
        let margin = study.margin(units).ok();
        let cells: [Cell; 4] = [
            Money.of(study.priced(units)).into(),
            margin.map(|margin| Money.of(margin)).into(),
            margin
                .filter(|_| best.is_normal())
                .map(|margin| Fraction.of(margin.map(|margin| margin / best)))
                .into(),
            study.confidence(units).ok().into(),
        ];
        table.row_for(title, cells);
    }
    table
}

pub fn bands(study: &Study) -> Table {
    let (liability, tail) = (&study.liability, study.inputs.tail_probability);
    let tails = [0.9, 0.75, 0.5, 0.25, 0.1, tail, tail / 10.0];
    let mut edges: Vec<f64> = tails.iter().filter_map(|tail| liability.var(*tail).ok()).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();

    let survivals =
        study.valuations.each_ref().map(|valuation| liability.weighted_survival(valuation.weighting));
    let mut table = Table::by("Average weight by band of outcomes", "Liability, in units")
        .with_columns(Probability, ["Probability"])
        .with_columns(Number, study.valuations.iter().map(|valuation| valuation.title));
    for band in 0..=edges.len() {
        let (from, to) = (band.checked_sub(1).map(|below| edges[below]), edges.get(band).copied());
        let mass =
            |survival: &dyn Fn(f64) -> f64| (from.map_or(1.0, survival) - to.map_or(0.0, survival)).max(0.0);
        let probability = mass(&|amount| liability.survival(amount));
        if probability > 1e-12 {
            let weights = survivals
                .iter()
                .map(|survival| survival.as_ref().map(|survival| mass(survival) / probability));
            table.row_for(band_label(from, to), [Some(probability)].into_iter().chain(weights));
        }
    }
    table
}

fn band_label(from: Option<f64>, to: Option<f64>) -> String {
    match (from.map(money), to.map(money)) {
        (Some(from), Some(to)) => format!("{from} to {to}"),
        (Some(from), None) => format!("Above {from}"),
        (None, Some(to)) => format!("Up to {to}"),
        (None, None) => "Any".to_owned(),
    }
}
