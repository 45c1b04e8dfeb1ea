//! Each chart holds the dividend rate at that of the best plan.

use super::company::{Company, Plan};
use super::inputs::Goal;
use crate::math::grid::{geometric, including, linear};
use crate::report::Unit::{Fraction, Money};
use crate::report::{Axis, Chart, HeatMap, Series, Style};
use crate::risk::capital::{Dividend, DividendPolicy, SafetyMethod, Split};

const BEST: &str = "Best";

/// Around the best capital, or around a year's standard deviation if that is zero.
fn capitals(plan: &Plan, (from, to): (f64, f64), steps: usize) -> Option<Vec<f64>> {
    let centre = if plan.design.capital > 0.0 { plan.design.capital } else { plan.split.kept.deviation() };
    (centre > 0.0).then(|| linear(from * centre, to * centre, steps))
}

/// The company under each rule for dividends, its own first.
fn both_rules<'a>(company: &Company<'a>) -> [(&'static str, Company<'a>, Style); 2] {
    let under = |dividend: Dividend, method| Company {
        policy: DividendPolicy { dividend, method, ..company.policy },
        ..*company
    };
    let fixed = ("Fixed dividend", under(Dividend::Fixed, company.policy.method));
    let flexible = ("Flexible dividend", under(Dividend::Flexible, SafetyMethod::DeVylder));
    let (own, other) =
        if company.policy.dividend == Dividend::Fixed { (fixed, flexible) } else { (flexible, fixed) };
    [(own.0, own.1, Style::Line), (other.0, other.1, Style::Dashed)]
}

pub fn premium_by_capital(company: &Company, plan: &Plan) -> Option<Chart> {
    let capitals = including(capitals(plan, (0.3, 2.5), 44)?, [plan.design.capital]);
    let mean = company.business.gross.mean;
    let series = both_rules(company).map(|(label, company, style)| {
        let premium = |capital| {
            Some(mean + company.margins(&plan.split, capital, plan.dividend_rate)?.iter().sum::<f64>())
        };
        Series::graph(label, &capitals, premium).styled(style)
    });
    let chart = Chart::of_series(
        "Premium against capital",
        Axis::new("Capital", Money),
        Axis::new("Premium", Money),
        series,
    );
    Some(chart.mark(BEST, plan.design.capital, mean + plan.margin()))
}

pub fn parts_of_loading(company: &Company, plan: &Plan) -> Option<Chart> {
    let capitals = including(capitals(plan, (0.3, 2.5), 44)?, [plan.design.capital]);
    let margins: Vec<_> =
        capitals.iter().map(|capital| company.margins(&plan.split, *capital, plan.dividend_rate)).collect();
    let part = |label: &str, pick: fn([f64; 3]) -> f64| {
        let loadings = margins.iter().map(|margins| margins.map(|margins| company.loading(pick(margins))));
        Series::new(label, capitals.iter().copied().zip(loadings))
    };
    let mut series = vec![
        part("Total loading", |margins| margins.iter().sum()),
        part("Safety loading", |[_, _, safety]| safety).styled(Style::Dashed),
        part("Dividend", |[_, dividend, _]| dividend).styled(Style::Dashed),
    ];
    series.extend(
        plan.split
            .is_reinsured()
            .then(|| part("Reinsurer's margin", |[ceded, ..]| ceded).styled(Style::Dashed)),
    );
    let (x, y) = (Axis::new("Capital", Money), Axis::new("Loading on the gross mean", Fraction));
    let chart = Chart::of_series("What the loading pays for", x, y, series);
    Some(chart.mark(BEST, plan.design.capital, company.loading(plan.margin())))
}

fn least_margin(company: &Company, plan: &Plan, split: &Split) -> Option<f64> {
    Some(company.plan(split, Goal::LeastPremium { dividend_rate: plan.dividend_rate }).ok()?.margin())
}

pub fn premium_by_retention(company: &Company, plan: &Plan) -> Option<Chart> {
    let (retentions, mean) = (&company.cover?.retentions, company.business.gross.mean);
    let (low, high) = retentions.around(plan.split.retention, &|split| least_margin(company, plan, split));
    let amounts = including(geometric(low, high, 40), [plan.split.retention]);
    let series = both_rules(company).map(|(label, company, style)| {
        let premium = |retention| Some(mean + least_margin(&company, plan, &retentions.split(retention))?);
        Series::graph(label, &amounts, premium).styled(style)
    });
    let marked = series[0].near(plan.split.retention * (1.0 - 1e-12));
    let (x, y) = (Axis::new("Retention", Money).log(), Axis::new("Premium", Money));
    let chart = Chart::of_series("Least premium at each retention", x, y, series);
    Some(chart.mark(BEST, plan.split.retention, marked))
}

pub fn retention_and_capital(company: &Company, plan: &Plan) -> Option<Chart> {
    let retentions = &company.cover?.retentions;
    let (_, farthest) = retentions.around(plan.split.retention, &|_| None);
    let centre = plan.split.retention.min(farthest);
    let grids = (linear(0.25 * centre, farthest.min(2.5 * centre), 24), capitals(plan, (0.6, 1.6), 20)?);
    let loading = |retention: f64, capital: f64| {
        let margins = company.margins(&retentions.split(retention), capital, plan.dividend_rate)?;
        Some(company.loading(margins.iter().sum()))
    };
    let heat = HeatMap::graph("Total loading", Fraction, grids, loading);
    let (x, y) = (Axis::new("Retention", Money), Axis::new("Capital", Money));
    let marked = Some(plan.design.capital).filter(|capital| *capital > 0.0 && centre == plan.split.retention);
    Some(Chart::of_heat("Loading against retention and capital", x, y, heat).mark(BEST, centre, marked))
}
