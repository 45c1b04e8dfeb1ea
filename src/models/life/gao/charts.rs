use std::rc::Rc;

use super::inputs::PricingBasis;
use crate::finance::{Curve, HullWhite};
use crate::life::LifeTable;
use crate::math::grid::{including, linear};
use crate::models::life::policy::{Equity, FIGURE_STEP, Policy};
use crate::report::Unit::{CalendarYear, Fraction, Money, Number, Years};
use crate::report::format::percent;
use crate::report::{Axis, Bar, Chart, HeatMap, Series, Style};

pub fn value_axis() -> Axis {
    Axis::new("Value of the guarantee", Money)
}

fn rate_axis() -> Axis {
    Axis::new("Flat interest rate", Fraction)
}

/// Whole per cents around the current rate and the break-even rate.
fn rate_range(policy: &Policy) -> (f64, f64) {
    let current = policy.curve.flat_rate().unwrap_or_else(|| policy.curve.rate(20.0));
    let break_even = policy.break_even_rate(&policy.expected_payments()).unwrap_or(current).clamp(0.0, 0.2);
    let (low, high) = (current.min(break_even - 0.05), current.max(break_even + 0.03));
    ((100.0 * low).floor() / 100.0, (100.0 * high).ceil() / 100.0)
}

/// A line for each life table, with the first one's current rate marked.
fn by_rate(title: &str, y: Axis, policies: &[Policy], height: impl Fn(&Policy) -> f64) -> Chart {
    let (low, high) = rate_range(&policies[0]);
    let current = policies[0].curve.flat_rate();
    let break_even = |policy: &Policy| policy.break_even_rate(&policy.expected_payments()).ok();
    let line = |policy: &Policy| {
        let rates = including(linear(low, high, 36), current.into_iter().chain(break_even(policy)));
        Series::graph(policy.table.name, &rates, |rate| height(&policy.at_flat_rate(rate)))
    };
    let mut chart = Chart::of_series(title, rate_axis(), y, policies.iter().map(line));
    if let Some(rate) = current {
        chart = chart.mark("This rate", rate, height(&policies[0]));
    }
    for policy in policies {
        if let Some(rate) = break_even(policy).filter(|rate| (low..=high).contains(rate)) {
            chart = chart.rule(policy.table.name, rate);
        }
    }
    chart
}

pub fn value_by_rate(policies: &[Policy]) -> Chart {
    by_rate("Value today, and where each table breaks even", value_axis(), policies, |policy| policy.sketch())
}

fn cost_today(policy: &Policy) -> f64 {
    policy.maturity_cost(&policy.expected_payments())
}

pub fn maturity_cost(policies: &[Policy]) -> Chart {
    by_rate("Cost at retirement, and where it starts", Axis::new("Cost", Money), policies, cost_today)
}

pub fn history(policies: &[Policy], curves: &[(f64, Curve)]) -> Chart {
    let line = |label: String, policy: &Policy, height: &dyn Fn(&Policy) -> f64| {
        let on = |curve: &Curve| height(&Policy { curve: curve.clone(), ..policy.clone() });
        Series::new(label, curves.iter().map(|(year, curve)| (*year, on(curve))))
    };
    let values = policies.iter().map(|policy| line(policy.table.name.into(), policy, &|on| on.sketch()));
    let cost = line("Cost of a maturing policy".into(), &policies[0], &cost_today).styled(Style::Dashed);
    let x = Axis::new("Date", CalendarYear);
    Chart::of_series("Value along the past yields", x, value_axis(), values.chain([cost]))
}

pub fn heat_map(policy: &Policy) -> Chart {
    let (low, high) = rate_range(policy);
    let multiplier = policy.multiplier;
    let grid = (linear(low, high, 18), linear(multiplier.min(0.5), multiplier.max(1.5), 10));
    let value = |rate, multiplier| Policy { multiplier, ..policy.at_flat_rate(rate) }.sketch();
    let heat = HeatMap::graph("Value", Money, grid, value);
    let y = Axis::new("Multiplier on mortality", Number);
    let chart = Chart::of_heat("Value by interest rate and mortality", rate_axis(), y, heat);
    match policy.curve.flat_rate() {
        Some(rate) => chart.mark("Today", rate, multiplier),
        None => chart,
    }
}

pub fn waterfall(policy: &Policy, basis: &PricingBasis, basis_table: &Rc<LifeTable>) -> Option<Chart> {
    let old_table = Policy { multiplier: 1.0, ..policy.on_table(basis_table).ok()? };
    let value = |policy: &Policy| policy.option(2.0 * FIGURE_STEP).values.iter().sum::<f64>();
    let (today, expected_fund) = (value(policy), |policy: &Policy| value(policy) / basis.fund_growth);
    let priced = expected_fund(&old_table.at_flat_rate(basis.rate));
    let (with_rates, with_table) = (expected_fund(&old_table), today / basis.fund_growth);
    let bars = [
        Bar::new(format!("As priced: {} on {}", percent(basis.rate), basis_table.name), 0.0, priced)
            .emphasised(true),
        Bar::new("Interest rates", priced, with_rates),
        Bar::new("Mortality", with_rates, with_table),
        Bar::new("Growth of the fund", with_table, today),
        Bar::new("Today", 0.0, today).emphasised(true),
    ];
    Some(Chart::of_bars("From the pricing basis to today", value_axis(), bars))
}

/// The value as one input varies, with its current level marked.
fn sensitivity(
    title: &str,
    x: Axis,
    levels: Vec<f64>,
    current: f64,
    value: impl Fn(f64) -> Option<f64>,
) -> Chart {
    let series = Series::graph("Value", &including(levels, [current]), &value);
    Chart::of_series(title, x, value_axis(), [series]).mark("Today", current, value(current))
}

pub fn value_by_term(policy: &Policy) -> Chart {
    let longest = policy.term.max(40);
    let value = |term: f64| {
        let changed = Policy { term: term as u32, ..policy.clone() };
        changed.check_ages().ok().map(|()| changed.sketch())
    };
    let (x, terms) = (Axis::new("Time to retirement T", Years), (0..=longest).map(f64::from).collect());
    sensitivity("Value against the time to retirement", x, terms, f64::from(policy.term), value)
}

fn with_rates(policy: &Policy, rates: HullWhite) -> Option<f64> {
    Some(Policy { rates, ..policy.clone() }.sketch())
}

pub fn value_by_volatility(policy: &Policy) -> Chart {
    let current = policy.rates.volatility;
    let (x, levels) =
        (Axis::new("Volatility of the short rate σ", Fraction), linear(0.0, current.max(0.05), 25));
    let value = |volatility| with_rates(policy, HullWhite { volatility, ..policy.rates });
    sensitivity("Value against the volatility of rates", x, levels, current, value)
}

pub fn value_by_mean_reversion(policy: &Policy) -> Chart {
    let current = policy.rates.mean_reversion;
    let (x, levels) = (Axis::new("Mean reversion κ", Number), linear(current.min(0.1), current.max(1.5), 35));
    let value = |mean_reversion| with_rates(policy, HullWhite { mean_reversion, ..policy.rates });
    sensitivity("Value against mean reversion", x, levels, current, value)
}

pub fn value_by_correlation(policy: &Policy) -> Chart {
    let (volatility, current) = policy.equity.volatility_and_correlation();
    let correlations = including(linear(-1.0, 1.0, 20), [current]);
    let line = |label: &str, link: &dyn Fn(f64) -> Equity| {
        Series::graph(label, &correlations, |at| Policy { equity: link(at), ..policy.clone() }.sketch())
    };
    let series = [
        line("With bond prices at retirement", &|correlation| Equity::Terminal { volatility, correlation }),
        line("With moves in the short rate", &|correlation| Equity::Instantaneous {
            volatility,
            correlation,
        }),
    ];
    let title = format!("Value against correlation, for a fund volatility of {}", percent(volatility));
    Chart::of_series(title, Axis::new("Correlation ρ", Number), value_axis(), series).mark(
        "Today",
        current,
        policy.sketch(),
    )
}
