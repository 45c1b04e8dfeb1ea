use super::{Pricing, Principle};
use crate::math::grid::{geometric, including, linear};
use crate::report::Unit::{Fraction, Money, PerMoney, Probability};
use crate::report::{Axis, Bar, Chart, Series, value_of};
use crate::risk::compound::Approximation;

pub fn density(pricing: &Pricing) -> Option<Chart> {
    let tail = (pricing.inputs.tail_probability / 2.0).min(0.001);
    let (mut chart, (from, to)) = pricing.total.density_chart(&pricing.total.sketch(tail)?, tail)?;
    let chosen = pricing.inputs.principle;
    let premium = |principle| value_of(&pricing.exact(principle));
    chart = chart.rule(&format!("{} premium", chosen.title()), premium(chosen));
    for (principle, _, title) in Principle::ALL.into_iter().filter(|listed| listed.0 != chosen) {
        if let Some(amount) = premium(principle).filter(|amount| (from..=to).contains(amount)) {
            let height = chart.series().first().and_then(|exact| exact.near(amount));
            chart = chart.mark(title, amount, height);
        }
    }
    Some(chart)
}

pub fn loadings(pricing: &Pricing) -> Chart {
    let bar = |&(principle, _, title): &(Principle, &str, &str)| {
        let loading = pricing.loading_of(pricing.exact(principle)).ok()?;
        Some(Bar::new(title, 0.0, loading.value).emphasised(principle == pricing.inputs.principle))
    };
    let x = Axis::new("Loading on the pure premium", Fraction);
    Chart::of_bars("What each principle adds", x, Principle::ALL[1..].iter().filter_map(bar))
}

pub fn quantile_premium(pricing: &Pricing) -> Option<Chart> {
    let tail = pricing.inputs.tail_probability;
    let (least, most) = (tail.min(0.01) / 2.0, tail.max(0.1));
    let distribution = pricing.total.sketch(least)?;
    let tails = including(geometric(least, most, 50), [tail]);
    let quantile = |tail: f64| distribution.quantile(1.0 - tail).ok()?.drawable();
    let exact = Series::graph("Exact", &tails, quantile);
    let series = Approximation::beside(exact, &pricing.total, |law, tail| Some(law.upper_quantile(tail)));
    let (x, y) = (Axis::new("Tail probability ε", Probability), Axis::new("Premium", Money));
    let chart = Chart::of_series("Quantile premium against the tail probability", x, y, series);
    Some(chart.mark("This ε", tail, value_of(&pricing.risk.var)))
}

pub fn exponential_premium(pricing: &Pricing) -> Option<Chart> {
    let aversion = pricing.inputs.risk_aversion;
    let premium = |aversion: f64| Some(pricing.total.tilted(aversion).ok()?.ln_total / aversion);
    // Draw as far as the premium exists, even if that stops short of the chosen aversion.
    let mut ends = (0..150).map(|halvings| 2.0 * aversion / crate::math::powi(1.3, halvings));
    let end = ends.find(|end| premium(*end).is_some())?;
    let aversions = including(linear(end / 100.0, end, 40), [aversion]);
    let exact = Series::graph("Exact", &aversions, premium);
    let approximate =
        |law: Approximation, aversion: f64| Some(law.tilted(aversion).ok()?.ln_total / aversion);
    let series = Approximation::beside(exact, &pricing.total, approximate);
    let y = Axis::new("Premium", Money).within(0.0, 2.0 * premium(end)?);
    let title = "Exponential premium against risk aversion";
    let chart = Chart::of_series(title, Axis::new("Risk aversion c", PerMoney), y, series);
    Some(chart.mark("This c", aversion, premium(aversion)))
}
