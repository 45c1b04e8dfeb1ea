use super::inputs::RuinRule;
use super::study::{Curve, Mimic, Study};
use crate::math::grid::{geometric, including};
use crate::models::ruin::axes::{capital_axis, probability_axis, ruin_axis};
use crate::report::Unit::{Money, Number, PerMoney, Probability};
use crate::report::format::count;
use crate::report::{Answer, Axis, Chart, Estimate, Series, Style, value_of};
use crate::risk::ruin::discrete::{Deficit, Periods};

/// Up to so many steps are each drawn.
const MOST_POINTS: usize = 100;
const MOST_COLUMNS: usize = 40;

fn drawn(answer: Answer) -> Option<f64> {
    answer.ok()?.drawable()
}

pub fn steps_label(steps: f64) -> String {
    format!("β = {}", count(steps as u32))
}

/// Whole steps, in money.
fn capitals(study: &Study, reach: f64) -> Vec<f64> {
    let span = study.periods.span();
    Study::spread(reach / span, MOST_POINTS).into_iter().map(|steps| steps * span).collect()
}

pub fn ruin_curve(study: &Study, curve: &Curve, reach: f64, probability: &Answer) -> Chart {
    let capitals = capitals(study, reach);
    let label = study.mimic().map_or("Probability of ruin".to_owned(), |mimic| steps_label(mimic.steps));

    let own = Series::graph(label, &capitals, |capital| drawn(curve.at(capital)));
    let y = probability_axis(&own);
    let continuous = study.mimic().map(|mimic| {
        Series::graph("Continuous time", &capitals, mimic.book.curve(reach)).styled(Style::Dashed)
    });
    let series = [own].into_iter().chain(continuous);
    Chart::of_series("Probability of ruin against capital", capital_axis(), y, series).mark(
        "This capital",
        study.inputs.capital,
        drawn(probability.clone()),
    )
}

/// The grids with half and with twice the steps.
pub struct Comparison<'a> {
    pub mimic: &'a Mimic,
    pub reach: f64,
    coarser: (f64, Curve),
    pub finer: (f64, Curve),
}

impl<'a> Comparison<'a> {
    pub fn new(mimic: &'a Mimic, rule: RuinRule, reach: f64) -> Self {
        let solved = |steps: f64| (steps, mimic.curve(steps, rule, reach));
        Self { mimic, reach, coarser: solved((mimic.steps / 2.0).ceil()), finer: solved(2.0 * mimic.steps) }
    }

    /// All three grids, each with its steps in a mean claim.
    pub fn with<'b>(&'b self, own: &'b Curve) -> [(f64, &'b Curve); 3] {
        [(self.coarser.0, &self.coarser.1), (self.mimic.steps, own), (self.finer.0, &self.finer.1)]
    }

    pub fn ratios(&self, study: &Study, own: &Curve) -> Chart {
        let (capitals, exact) = (capitals(study, self.reach), self.mimic.book.curve(self.reach));
        let ratio = |label: String, probability: &dyn Fn(f64) -> Answer| {
            Series::graph(label, &capitals, |capital| Some(drawn(probability(capital))? / exact(capital)))
        };
        let [coarser, this, finer] =
            self.with(own).map(|(steps, curve)| ratio(steps_label(steps), &|capital| curve.at(capital)));
        let extrapolated =
            ratio("Extrapolated".to_owned(), &|capital| own.extrapolated(&self.finer.1, capital));
        let series = [this, coarser, finer, extrapolated.styled(Style::Dashed)];
        let y = Axis::new("Discrete over continuous", Number);
        Chart::of_series("Each grid against continuous time", capital_axis(), y, series)
            .rule("This capital", study.inputs.capital)
    }
}

/// A few steps each get their own probability, and many get a distribution function.
pub fn deficit(study: &Study, deficit: &Deficit) -> Chart {
    let within =
        |steps: f64| if steps < 0.0 { Some(0.0) } else { value_of(&deficit.share_within(steps as usize)) };
    let is_few = deficit.depth <= MOST_COLUMNS;
    let height = |steps: f64| {
        if is_few { Some((within(steps)? - within(steps - 1.0)?).max(0.0)) } else { within(steps) }
    };
    let (label, style) = if is_few {
        ("Chance of this deficit", Style::Columns)
    } else {
        ("Chance of no more than this", Style::Line)
    };
    let points = Study::spread(deficit.depth as f64, MOST_POINTS)
        .into_iter()
        .map(|steps| (study.in_money(steps), height(steps)));
    let series = [Series::new("Given ruin", points).styled(style)];
    let (x, y) = (Axis::new("Deficit at ruin", Money), Axis::new(label, Probability));
    let mean = value_of(&study.mean_deficit(deficit));
    Chart::of_series("How deep ruin is", x, y, series)
        .rule("Mean", mean.filter(|mean| *mean <= study.in_money(deficit.depth as f64)))
}

pub fn adjustment_by_steps(mimic: &Mimic) -> Option<Chart> {
    let limit = mimic.book.adjustment().ok()?.coefficient.value;
    let whole = geometric(2.0, mimic.steps.max(200.0), 12).into_iter().map(f64::round);
    let steps = including(whole.collect(), [mimic.steps]);
    let mean_kept = |steps: f64| drawn(Periods::approximating(&mimic.book, steps).adjustment());
    let as_geometric =
        |steps: f64| Some(mimic.geometric(steps).ok()?.adjustment() * steps / mimic.book.mean());
    let own = Series::graph("Discrete time", &steps, mean_kept);
    let marked = own.at(mimic.steps);
    let series = [
        own,
        Series::graph("Geometric claims", &steps, as_geometric),
        Series::graph("Continuous time", &steps, |_| limit).styled(Style::Dashed),
    ];
    let x = Axis::new("Steps in a mean claim β", Number).log();
    let y = Axis::new("Adjustment coefficient", PerMoney);
    let chart = Chart::of_series("The adjustment coefficient as the steps shrink", x, y, series);
    Some(chart.mark("This grid", mimic.steps, marked))
}

/// A claim of z can ruin from z different surpluses, so it is z times as likely as usual. It is one
/// fewer if a surplus of zero is not ruin.
pub fn ruining_claim(study: &Study, depth: usize) -> Option<Chart> {
    if study.mimic().is_some() || depth > 2 * MOST_POINTS {
        return None;
    }
    let above = study.periods.exceedances(depth + 1);
    let sizes = || (1..=depth).map(|size| (size as f64, above[size - 1] - above[size]));
    let spared = study.inputs.ruin_rule.equivalent(0.0);
    let total = Some(study.periods.mean() - spared * above[0]).filter(|total| *total > 1e-12)?;
    let ruining = sizes().map(|(size, mass)| (size, (size - spared) * mass / total));
    let series = [
        Series::new("In the period of ruin", ruining).styled(Style::Columns),
        Series::new("In any period with claims", sizes().map(|(size, mass)| (size, mass / above[0])))
            .styled(Style::Dashed),
    ];
    let (x, y) = (Axis::new("Claims of the period", Money).whole(), Axis::new("Probability", Probability));
    Some(Chart::of_series("The claims that ruin a start from zero", x, y, series))
}

pub fn by_periods(by_period: &[Estimate], ultimate: &Answer) -> Chart {
    let last = by_period.len() as f64;
    let mut periods = Study::spread(last, MOST_POINTS);
    periods.extend(periods.last().is_some_and(|shown| *shown < last).then_some(last));
    let within = |periods: f64| (periods as usize).checked_sub(1).map_or(0.0, |index| by_period[index].value);
    let series = [
        Series::graph("Within so many periods", &periods, within).styled(Style::Steps),
        Series::graph("Any time", &periods, |_| drawn(ultimate.clone())).styled(Style::Dashed),
    ];
    let x = Axis::new("Periods", Number).whole();
    Chart::of_series("Ruin against the horizon", x, ruin_axis(), series)
}
