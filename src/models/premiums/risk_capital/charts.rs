use super::{Inputs, Study};
use crate::math::grid::{geometric, including};
use crate::report::Unit::{Money, Probability};
use crate::report::{Axis, Bar, Chart, Series, Style, value_of};
use crate::risk::capital::{QuantileMethod, Shareholders, exact_excess};

const MOST_LINES: usize = 4;
const TERMS: [&str; 3] = ["variance", "skewness", "kurtosis"];

/// Each line's terms follow on from each other, so that the last ends at its loading.
pub fn loading_by_line(study: &Study) -> Option<Chart> {
    let allocation = study.allocation.as_ref().ok()?;
    let terms_used = study.shareholders.expansion.method.cumulants_used() - 1;
    let mut bars = Vec::new();
    for line in study.business.leading(MOST_LINES) {
        let mut reached = 0.0;
        for (name, term) in TERMS.into_iter().zip(allocation.basic_terms(&line.share())).take(terms_used) {
            let next = reached + study.shareholders.margin(term);
            bars.push(Bar::new(format!("{}: {name}", line.name), reached, next).emphasised(name == TERMS[0]));
            reached = next;
        }
    }
    Some(Chart::of_bars("What makes up each line's loading", Axis::new("Loading", Money), bars))
}

pub fn premium_by_tail(inputs: &Inputs, study: &Study) -> Chart {
    let mean = study.business.whole.mean;
    by_tail(inputs, study, "Premium", &|shareholders, excess| mean + shareholders.margin(excess))
}

pub fn capital_by_tail(inputs: &Inputs, study: &Study) -> Chart {
    by_tail(inputs, study, "Capital", &Shareholders::capital)
}

fn by_tail(inputs: &Inputs, study: &Study, label: &str, height: &dyn Fn(&Shareholders, f64) -> f64) -> Chart {
    let (chosen, whole) = (&study.shareholders, &study.business.whole);
    let tails = including(geometric(chosen.tail.min(0.001), chosen.tail.max(0.2), 40), [chosen.tail]);
    let shareholders = |tail: f64| inputs.shareholders.at_tail(tail).checked().ok();
    let by_method = |method: QuantileMethod| {
        let series = Series::graph(method.name(), &tails, |tail| {
            let shareholders = shareholders(tail)?.using(method);
            Some(height(&shareholders, shareholders.expansion.excess(whole).ok()?))
        });
        series.styled(if method == chosen.expansion.method { Style::Line } else { Style::Dashed })
    };
    let mut methods = QuantileMethod::ALL;
    methods.sort_by_key(|method| *method != chosen.expansion.method);
    let levels = [1.0 - tails[tails.len() - 1], 1.0 - tails[0]];
    let distribution = study
        .business
        .total
        .as_ref()
        .map(|total| total.quantiles_within(&levels, 1e-4, total.chart_budget()));
    let exact = distribution.and_then(Result::ok).map(|distribution| {
        Series::graph("Exact", &tails, |tail| {
            Some(height(&shareholders(tail)?, exact_excess(&distribution, whole.mean, tail).ok()?.value))
        })
    });
    let (x, y) = (Axis::new("Tail probability ε", Probability).log(), Axis::new(label, Money));
    let series = methods.into_iter().map(by_method).chain(exact);
    let marked = value_of(&study.excess).map(|excess| height(chosen, excess));
    Chart::of_series(format!("{label} against the tail probability"), x, y, series).mark(
        "This ε",
        chosen.tail,
        marked,
    )
}
