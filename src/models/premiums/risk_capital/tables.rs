use super::Study;
use super::lines::{Business, Line};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::brief;
use crate::report::{Answer, Cell, Estimate, Refusal, Table, borrowed};
use crate::risk::capital::{Expansion, FourCumulants, QuantileMethod, added_deviation, shapley_deviations};

const WHOLE: &str = "Whole portfolio";

/// Each line, and then their sum if there are several.
fn rows(business: &Business) -> impl Iterator<Item = (&str, &FourCumulants)> {
    let lines = business.lines.iter().map(|line| (line.name.as_str(), &line.cumulants));
    lines.chain((business.lines.len() > 1).then_some((WHOLE, &business.whole)))
}

pub fn lines(study: &Study) -> Option<Table> {
    let (allocation, shareholders) = (study.allocation.as_ref().ok()?, &study.shareholders);
    let mut table = Table::by("Premium and capital by line", "Line")
        .with_columns(Money, ["Mean", "Marginal premium", "Basic premium", "Premium on its own", "Capital"])
        .with_columns(Fraction, ["Share of capital", "Loading"]);
    let whole = allocation.basic(&study.business.whole);
    let shares = |line: &Line| (allocation.basic(&line.share()), allocation.marginal(&line.increment()));
    let shares = study.business.lines.iter().map(shares).chain([(whole, study.all_marginal(allocation))]);
    for ((name, risk), (basic, marginal)) in rows(&study.business).zip(shares) {
        let premium = |excess| risk.mean + shareholders.margin(excess);
        let alone = shareholders.expansion.sound_excess(risk).map(premium).map(Estimate::approximation);
        let cells: [Cell; 7] = [
            risk.mean.into(),
            premium(marginal).into(),
            premium(basic).into(),
            Money.of(alone).into(),
            shareholders.capital(basic).into(),
            (basic / whole).into(),
            (shareholders.margin(basic) / risk.mean).into(),
        ];
        table.row_for(name, cells);
    }
    Some(table)
}

pub fn methods(study: &Study) -> Table {
    let mut table = Table::by("Each way to the quantile", "Method")
        .with_columns(Money, ["Premium"])
        .with_columns(Fraction, ["Loading"])
        .with_columns(Money, ["Capital"]);
    let approximate = |method: QuantileMethod| {
        let excess = study.shareholders.using(method).expansion.excess(&study.business.whole);
        (method.name(), excess.map(Estimate::approximation))
    };
    let exact = study.business.total.is_some().then(|| ("Exact", study.exact_excess()));
    for (name, excess) in QuantileMethod::ALL.into_iter().map(approximate).chain(exact) {
        let [premium, loading, capital] = study.priced(&excess);
        table.row_for(name, [Money.of(premium), Fraction.of(loading), Money.of(capital)]);
    }
    table
}

pub fn shapley(study: &Study) -> Option<Table> {
    let (lines, allocation) = (&study.business.lines, study.allocation.as_ref().ok()?);
    let mut table = Table::by("Three ways to share the loading for variance", "Line")
        .with_columns(Money, ["As the last to join", "By share of variance", "Shapley value"]);
    let values = shapley_deviations(lines.len(), &|first, second| study.business.covariance(first, second));
    let [score, ..] = Expansion::new(QuantileMethod::Normal, study.shareholders.tail).coefficients();
    let (whole, margin) = (&study.business.whole, |deviation| study.shareholders.margin(score * deviation));
    for (index, line) in lines.iter().enumerate() {
        let last = margin(-added_deviation(whole.variance, -line.increment().variance));
        let by_variance = study.shareholders.margin(allocation.basic_terms(&line.share())[0]);
        let shapley = Money.of(borrowed(&values).map(|values| margin(values[index])));
        table.row_for(line.name.as_str(), [last.into(), by_variance.into(), Cell::from(shapley)]);
    }
    (lines.len() > 1).then_some(table)
}

/// Euler's rule for the TVaR.
pub fn tail_shares(study: &Study) -> Option<Table> {
    let (business, distribution) = (&study.business, study.distribution.as_ref().ok()?);
    let (total, level) = (business.total.as_ref()?, 1.0 - study.shareholders.tail);
    let whole = distribution.tvar(level);
    let title =
        format!("Each line's claims in the worst {} of years", brief(study.shareholders.tail, Probability));
    let mut table = Table::by(title, "Line")
        .with_columns(Money, ["Share of the TVaR", "Above its mean"])
        .with_columns(Fraction, ["Share of the excess"]);
    let excess_of = |found: &Answer, mean: f64| Ok::<_, Refusal>(found.clone()?.map(|found| found - mean));
    let shares = total.tail_shares(distribution, level).into_iter().chain([whole.clone()]);
    for ((name, risk), share) in rows(business).zip(shares) {
        let (own, all) = (excess_of(&share, risk.mean), excess_of(&whole, business.whole.mean));
        let part = own.clone().and_then(|own| Ok(own.combine(all?, |own, all| own / all)));
        table.row_for(name, [Money.of(share), Money.of(own), Fraction.of(part)]);
    }
    let is_known = whole.ok()?.map(|tvar| tvar - business.whole.mean).drawable().is_some_and(f64::is_normal);
    (business.lines.len() > 1 && business.whole.mean.is_finite() && is_known).then_some(table)
}

pub fn cumulants(business: &Business) -> Table {
    let mut table = Table::by("A year's claims by line", "Line")
        .with_columns(Money, ["Mean", "Standard deviation"])
        .with_columns(Number, ["Skewness", "Excess kurtosis"]);
    for (name, risk) in rows(business) {
        let [skewness, kurtosis] = risk.shape().map(|value| Number.of(value));
        table.row_for(name, [Money.of(risk.mean), Money.of(risk.deviation()), skewness, kurtosis]);
    }
    table
}
