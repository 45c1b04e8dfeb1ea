use super::{Inputs, Solver};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Money, Probability};
use crate::report::{Axis, Chart, Series, Style, value_of};
use crate::risk::compound::{Approximation, Distribution, TailRisk};

pub fn density(inputs: &Inputs, solver: &Solver, risk: &TailRisk) -> Option<Chart> {
    let tail = ((1.0 - inputs.level) / 10.0).min(0.01);
    let (chart, (_, to)) = solver.total.density_chart(&solver.sketch(tail)?, tail)?;
    let shown = |value: Option<f64>| value.filter(|value| *value <= to);
    let mean = shown(Some(solver.total.cumulants.mean));
    Some(
        chart
            .rule("VaR", shown(value_of(&risk.var)))
            .rule("TVaR", shown(value_of(&risk.tvar)))
            .rule("Mean", mean),
    )
}

/// The distribution out to a small tail, and the amounts at which to draw it.
fn far_sketch(inputs: &Inputs, solver: &Solver) -> Option<(Distribution, Vec<f64>)> {
    let tail = ((1.0 - inputs.level) / 10.0).min(1e-3);
    let distribution = solver.sketch(tail)?;
    let (from, _) = distribution.body(tail)?;
    let to = distribution.loss_quantile(tail)?;
    let span = distribution.finest().span;
    let steps = (to / span).round() as usize;
    let amounts =
        if distribution.is_exact() && steps <= 200 { linear(0.0, to, steps) } else { linear(from, to, 100) };
    Some((distribution, amounts))
}

pub fn exceedance(inputs: &Inputs, solver: &Solver, risk: &TailRisk) -> Option<Chart> {
    let (distribution, amounts) = far_sketch(inputs, solver)?;
    let exceedance = |amount| distribution.exceedance(amount).ok()?.drawable();
    let style = if distribution.is_exact() { Style::Steps } else { Style::Line };
    let exact = Series::graph("Exact", &amounts, exceedance).styled(style);
    let lowest = exact.points.iter().flat_map(|(_, y)| *y).filter(|y| *y > 0.0).fold(1.0, f64::min);
    let series = Approximation::beside(exact, &solver.total, |law, amount| Some(law.exceedance(amount)));
    let y = Axis::new("Probability of exceeding it", Probability).log().within(lowest / 10.0, 1.0);
    let chart =
        Chart::of_series("Exceedance probability", Axis::new("Total claims in a year", Money), y, series);
    Some(chart.mark("VaR", value_of(&risk.var)?, 1.0 - inputs.level))
}

pub fn stop_loss(inputs: &Inputs, solver: &Solver) -> Option<Chart> {
    let (distribution, amounts) = far_sketch(inputs, solver)?;
    let amounts = including(amounts, [inputs.retention]);
    let exact = Series::graph("Exact", &amounts, |amount| distribution.stop_loss(amount).ok()?.drawable());
    let marked = exact.near(inputs.retention);
    let series = Approximation::beside(exact, &solver.total, |law, amount| Some(law.stop_loss(amount)));
    let (x, y) = (Axis::new("Retention", Money), Axis::new("Stop-loss premium", Money));
    let chart = Chart::of_series("Stop-loss premium against the retention", x, y, series);
    Some(chart.mark("This retention", inputs.retention, marked))
}
