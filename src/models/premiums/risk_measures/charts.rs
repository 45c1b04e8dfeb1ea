use super::{Measure, Study};
use crate::math::grid::{geometric, including, linear};
use crate::report::Unit::{Money, Probability};
use crate::report::{Axis, Bar, Chart, Series, Style};

/// Every sum over a long list of amounts is slow, so such a law is drawn at fewer levels.
const MANY_POINTS: usize = 10_000;

pub fn measures(study: &Study) -> Chart {
    let bar = |&(measure, _, title): &(Measure, &str, &str)| {
        Some(Bar::new(title, 0.0, study.finite_value(measure).ok()?).emphasised(measure == study.chosen))
    };
    let mut bars: Vec<Bar> = Measure::ALL.iter().filter_map(bar).collect();
    bars.sort_by(|one, other| other.to.total_cmp(&one.to));
    Chart::of_bars("What each measure asks for", Axis::new("Amount", Money), bars)
}

/// The chosen measure, and then the `usual` ones that differ from it.
fn beside_chosen(study: &Study, usual: &[Measure]) -> Vec<Measure> {
    let others = usual.iter().copied().filter(|measure| *measure != study.chosen);
    [study.chosen].into_iter().chain(others).collect()
}

pub fn bounds(study: &Study) -> Option<Chart> {
    let claims = &study.risk.claims;
    let chosen = study.finite_value(study.chosen).ok();
    let rarest = study.terms.tail.min(0.1) / 100.0;
    let end = (1.2 * study.risk.var(rarest).ok()?).max(1.3 * chosen.unwrap_or(0.0));
    let usual =
        [Measure::Tvar, Measure::Entropic, Measure::Exponential, Measure::MeanValue, Measure::Distortion];
    let measures = beside_chosen(study, &usual);
    let starts = measures.iter().filter_map(|measure| study.finite_value(*measure).ok());
    let amounts = including(linear(0.0, end, 150), starts);

    let positive = |chance: f64| (chance > 0.0).then_some(chance);
    let truth = Series::graph("True chance", &amounts, |amount| positive(claims.survival(amount)));
    let bound = |measure: &Measure| {
        let bounded = study.values[*measure as usize].as_ref().ok()?;
        let series = Series::graph(measure.title(), &amounts, |amount| positive(bounded.bound_at(amount)?));
        Some(series.styled(Style::Dashed))
    };
    let series = [truth].into_iter().chain(measures.iter().filter_map(bound));
    let y = Axis::new("Chance of a larger loss", Probability).log().within(rarest / 10.0, 1.0);
    let chart = Chart::of_series("The tail, and the bounds on it", Axis::new("Amount", Money), y, series);
    Some(chart.rule(study.chosen.title(), chosen))
}

pub fn by_level(study: &Study) -> Chart {
    let tail = study.terms.tail;
    let is_long = study.risk.points().is_some_and(|points| points.len() > MANY_POINTS);
    let tails =
        including(geometric((tail / 10.0).min(0.01), tail.max(0.5), if is_long { 6 } else { 24 }), [tail]);
    let usual = [Measure::Var, Measure::Tvar, Measure::Haezendonck, Measure::Entropic, Measure::Expectile];
    let curve = |measure: Measure| {
        let value =
            |tail: f64| Some(study.terms.at_level(1.0 - tail).value(measure, &study.risk).ok()?.value);
        Series::graph(measure.title(), &tails, value)
    };
    let (x, y) = (Axis::new("Tail probability α", Probability).log(), Axis::new("Amount", Money));
    let series = beside_chosen(study, &usual).into_iter().map(curve);
    Chart::of_series("The measures against the level", x, y, series).mark(
        "This level",
        tail,
        study.value(study.chosen).ok(),
    )
}
