use super::Tails;
use crate::math::grid::{including, linear};
use crate::report::Unit::{Money, Probability};
use crate::report::{Answer, Axis, Chart, Series, Style, Table, borrowed, value_of};

pub fn tail(tails: &Tails, threshold: f64, var: &Answer) -> Chart {
    let reach = 1.5 * threshold.max(value_of(var).unwrap_or(0.0));
    let amounts = including(linear(reach / 200.0, reach, 60), [threshold]);
    let exact = Series::graph("Exact", &amounts, tails.exact.curve(&amounts));
    let marked = exact.at(threshold).filter(|probability| *probability > 0.0);
    let willmot_lin =
        tails.willmot_lin.as_ref().map(|bound| Series::graph("Willmot-Lin", &amounts, |x| bound.at(x)));
    let chernoff =
        tails.chernoff.as_ref().map(|bound| Series::graph("Chernoff", &amounts, bound.curve(reach)));
    let bounds = willmot_lin.into_iter().chain(chernoff).map(|series| series.styled(Style::Dashed));
    let (x, y) = (
        Axis::new("Total claims in a year", Money),
        Axis::new("Probability of reaching it", Probability).log(),
    );
    let chart = Chart::of_series("The tail and its bounds", x, y, [exact].into_iter().chain(bounds));
    if marked.is_some() {
        chart.mark("This threshold", threshold, marked)
    } else {
        chart.rule("This threshold", threshold)
    }
}

pub fn quantiles(tails: &Tails, level: f64) -> Table {
    let mut levels = vec![0.9, 0.99, 0.995, 0.999, 0.9999, level];
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let distribution = tails.total.quantiles_within(&levels, 1e-4, tails.total.chart_budget());
    let mut table = Table::new("Value at risk and its bounds", [("Level", Probability)])
        .with_columns(Money, ["Exact", "Willmot-Lin", "Chernoff"]);
    for level in levels {
        let exact = Money.of(borrowed(&distribution).and_then(|found| tails.exact_var(found, level)));
        table.row_for(level, [exact].into_iter().chain(tails.var_bounds(level).map(|bound| Money.of(bound))));
    }
    table
}
