use super::NEAR;
use super::market::{Market, Quote};
use crate::math::grid::{geometric, including};
use crate::report::Unit::{Fraction, Money};
use crate::report::{Axis, Chart, Series, Style};
use crate::risk::capital::QuantileMethod;
use crate::risk::compound::Budget;

/// So many steps of retention around the chosen one.
fn retentions(market: &Market, chosen: Option<&Quote>, steps: usize) -> Vec<f64> {
    let chosen = chosen.map_or(f64::INFINITY, |quote| quote.split.retention);
    let (low, high) = market.retentions.around(chosen, &|split| Some(market.quote(split).ok()?.margin()));
    including(geometric(low, high, steps), [chosen])
}

/// The first series is marked at the chosen retention, if that is in view.
fn by_retention(title: &str, y: Axis, series: Vec<Series>, chosen: Option<&Quote>) -> Chart {
    let retention = chosen.map_or(f64::NAN, |quote| quote.split.retention);
    let marked = series[0].near(retention * (1.0 - 1e-12));
    let label = if chosen.is_some_and(|quote| quote.split.is_reinsured()) {
        "This retention"
    } else {
        "No reinsurance"
    };
    Chart::of_series(title, Axis::new("Retention", Money).log(), y, series).mark(label, retention, marked)
}

fn loading_axis() -> Axis {
    Axis::new("Loading on the gross mean", Fraction)
}

fn loading(market: &Market, label: &str, retentions: &[f64], part: fn(&Quote) -> f64) -> Series {
    Series::graph(label, retentions, |retention| {
        Some(part(&market.quote_at(retention)?) / market.gross_mean())
    })
}

pub fn loading_by_retention(market: &Market, chosen: Option<&Quote>) -> Chart {
    let retentions = retentions(market, chosen, 48);
    let total = loading(market, "Total loading", &retentions, Quote::margin);
    let least = total.heights().map(|(_, loading)| loading).fold(f64::INFINITY, f64::min);
    let level = |label: &str, height: Option<f64>| {
        Series::graph(label, &retentions, |_| height).styled(Style::Dashed)
    };
    let none = market.quote(&market.retentions.none()).ok().map(|quote| quote.margin() / market.gross_mean());
    let levels = [level("No reinsurance", none), level("1% above the least", Some((1.0 + NEAR) * least))];
    by_retention(
        "Loading against the retention",
        loading_axis(),
        [total].into_iter().chain(levels).collect(),
        chosen,
    )
}

pub fn parts_of_loading(market: &Market, chosen: Option<&Quote>) -> Chart {
    let retentions = retentions(market, chosen, 48);
    let series = vec![
        loading(market, "Total loading", &retentions, Quote::margin),
        loading(market, "Cost of capital", &retentions, Quote::cost_of_capital).styled(Style::Dashed),
        loading(market, "Reinsurer's margin", &retentions, |quote| quote.reinsurer_margin)
            .styled(Style::Dashed),
    ];
    by_retention("What the loading pays for", loading_axis(), series, chosen)
}

pub fn capital_by_retention(market: &Market, chosen: Option<&Quote>) -> Chart {
    let capital = |retention| Some(market.quote_at(retention)?.capital);
    let series = vec![Series::graph("Risk-based capital", &retentions(market, chosen, 48), capital)];
    by_retention("Capital against the retention", Axis::new("Capital", Money), series, chosen)
}

pub fn methods(market: &Market, chosen: Option<&Quote>) -> Chart {
    let own = market.shareholders.expansion.method;
    let mut methods = QuantileMethod::ALL;
    methods.sort_by_key(|method| *method != own);
    let fine = retentions(market, chosen, 48);
    let by_method = |method: QuantileMethod| {
        let market = Market { shareholders: market.shareholders.using(method), ..*market };
        loading(&market, method.name(), &fine, Quote::margin).styled(if method == own {
            Style::Line
        } else {
            Style::Dashed
        })
    };
    let exact = |retention: f64| {
        let margin = market.exact_margin(&market.retentions.split(retention), Budget::Chart).ok()?;
        Some(margin.drawable()? / market.gross_mean())
    };
    let exact = Series::graph("Exact", &retentions(market, chosen, 12), exact);
    let series = methods.into_iter().map(by_method).chain([exact]).collect();
    by_retention("Each formula beside the exact quantile", loading_axis(), series, chosen)
}
