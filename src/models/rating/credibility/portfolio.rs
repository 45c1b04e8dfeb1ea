//! The report on a portfolio.

use super::blend::{Own, average};
use super::experience::{Portfolio, Risk, next_period};
use super::inputs::{Kind, PortfolioInput};
use super::weight_chart;
use crate::math::grid::linear;
use crate::report::Unit::{CalendarYear, Fraction, Number};
use crate::report::format::{given, sketched};
use crate::report::{Axis, Cell, Chart, ReportBuilder, Series, Style, Table};
use crate::scenario::Error;

/// More risks than this are not named in a chart.
const MOST_NAMED: usize = 8;
/// A shared slope so many standard errors from zero earns a warning.
const NOTABLE_TREND: f64 = 3.0;

pub fn run(input: &PortfolioInput, report: &mut ReportBuilder) -> Result<(), Error> {
    let portfolio = Portfolio::new(input)?;
    add_figures(input, &portfolio, report);
    warn(input, &portfolio, report);
    report.summary(summary(&portfolio));
    report.chart("shrinkage", || shrinkage(&portfolio));
    report.chart("credibility_by_weight", || by_weight(&portfolio));
    report.chart("by_period", || by_period(&portfolio));
    report.table("by_risk", || by_risk(&portfolio));
    Ok(())
}

fn add_figures(input: &PortfolioInput, portfolio: &Portfolio, report: &mut ReportBuilder) {
    let levels = portfolio.levels;
    if let Some(trend) = &portfolio.trend {
        let label = format!("Collective premium for period {}", given(trend.priced_period, CalendarYear));
        report.headline("collective_premium", label, Number.of(portfolio.collective_premium()));
        report.figure("middle_period", "Middle period", Number.of(trend.middle));
        report.figure("collective_slope", "Collective slope", Number.of(trend.slopes.mean));
        report.figure("between_slopes", "Variance between slopes", Number.of(trend.slopes.between));
    }
    report.headline("collective_mean", "Collective mean μ", Number.of(levels.mean));
    report.headline("constant", "Weight that earns 50%", Number.of(levels.constant()));
    report.headline("within_variance", "Variance within risks s²", Number.of(levels.within));
    report.headline("between_variance", "Variance between risks a", Number.of(levels.between));
    let overall = average(portfolio.risks.iter().filter_map(Risk::mean));
    if overall.weight > 0.0 && input.model != Kind::Buhlmann {
        report.figure("weighted_mean", "Mean weighted by volume", Number.of(overall.value));
    }
}

fn warn(input: &PortfolioInput, portfolio: &Portfolio, report: &mut ReportBuilder) {
    if portfolio.levels.between <= 0.0 {
        report.warn("The variance between risks is not above zero, so none gets any credibility. The errors take that as certain.");
    }
    let cells = || portfolio.risks.iter().flat_map(|risk| &risk.periods).map(|(_, own)| own);
    if input.model == Kind::BuhlmannStraub && cells().all(|own| own.weight == 1.0) {
        report.warn("Every weight is 1, so this is Bühlmann's model. If there are volumes, bring them in as the weights.");
    }
    let Some(trend) = &portfolio.trend else {
        if let Some(score) = portfolio.shared_trend_score().filter(|score| score.abs() > NOTABLE_TREND) {
            let way = if score > 0.0 { "rise" } else { "fall" };
            report.warn(format!("The ratios {way} over time. This model reads that as noise, so its premiums lag behind. Try the linear trend."));
        }
        if input.period.is_some() {
            report.explain("Without a trend, every period has the same premium.");
        }
        return;
    };
    if trend.slopes.between <= 0.0 {
        report
            .warn("The variance between slopes is not above zero, so every risk gets the collective slope.");
    }
    if trend.is_uneven {
        report.explain("Some risks' periods lie to one side of the portfolio's, so each risk's level and slope are blended at once.");
    }
    if cells().all(|own| own.value >= 0.0)
        && portfolio.risks.iter().any(|risk| portfolio.premium(risk, None) < 0.0)
    {
        report.warn("A straight line takes some premiums below zero, where no ratio is.");
    }
}

fn summary(portfolio: &Portfolio) -> String {
    let span = |value: &dyn Fn(&Risk) -> f64, unit| {
        let (low, high) = portfolio
            .risks
            .iter()
            .map(value)
            .fold((f64::MAX, f64::MIN), |(low, high), value| (value.min(low), value.max(high)));
        let [low, high] = [low, high].map(|end| sketched(end, unit));
        if low == high { format!("of {low}") } else { format!("from {low} to {high}") }
    };
    format!(
        "The risks' own experience gets a weight {}, which gives premiums {}.",
        span(&|risk| portfolio.line(risk).credibilities[0], Fraction),
        span(&|risk| portfolio.premium(risk, None), Number),
    )
}

/// The heaviest, in their own order.
fn named(portfolio: &Portfolio) -> Vec<&Risk> {
    let weight = |risk: &Risk| risk.level.map_or(0.0, |level| level.weight);
    let mut risks: Vec<(usize, &Risk)> =
        portfolio.risks.iter().enumerate().filter(|(_, risk)| risk.level.is_some()).collect();
    risks.sort_by(|one, other| weight(other.1).total_cmp(&weight(one.1)));
    risks.truncate(MOST_NAMED);
    risks.sort_by_key(|(place, _)| *place);
    risks.into_iter().map(|(_, risk)| risk).collect()
}

fn shrinkage(portfolio: &Portfolio) -> Chart {
    let ranked = || (1..).map(f64::from).zip(&portfolio.risks);
    let band = ranked().map(|(place, risk)| {
        (
            place,
            portfolio.premium(risk, None) - portfolio.error(risk),
            portfolio.premium(risk, None) + portfolio.error(risk),
        )
    });
    let premiums = Series::new(
        "Premium, give or take its error",
        ranked().map(|(place, risk)| (place, portfolio.premium(risk, None))),
    );
    let series = [
        premiums.styled(Style::Points).with_band(band),
        Series::new("Own experience", ranked().map(|(place, risk)| (place, portfolio.own_premium(risk))))
            .styled(Style::Points),
        Series::new("Collective", ranked().map(|(place, _)| (place, portfolio.collective_premium())))
            .styled(Style::Dashed),
    ];
    Chart::of_series(
        "From own experience to premium",
        Axis::new("Risk, in the order given", Number).whole(),
        Axis::new("Ratio", Number),
        series,
    )
}

fn by_weight(portfolio: &Portfolio) -> Option<Chart> {
    let (blend, heaviest) = (
        portfolio.levels,
        portfolio.risks.iter().filter_map(|risk| Some(risk.level?.weight)).reduce(f64::max)?,
    );
    let weights =
        linear(0.0, 1.0, 120).into_iter().map(|root| 1.1 * heaviest * root * root).collect::<Vec<_>>();
    let credibility = |weight: f64| blend.credibility(Some(Own { value: 0.0, weight }));
    let root_rule = Series::graph("Square-root rule, through 50%", &weights, |weight| {
        (weight / (4.0 * blend.constant())).sqrt().min(1.0)
    });
    let chart = weight_chart(
        "Weight",
        [Series::graph("Credibility", &weights, credibility), root_rule.styled(Style::Dashed)],
    );
    let mut marked: Vec<(&str, f64)> =
        named(portfolio).iter().filter_map(|risk| Some((risk.name.as_str(), risk.level?.weight))).collect();
    if marked.iter().all(|(_, weight)| *weight == heaviest) {
        marked = vec![("These risks", heaviest)];
    }
    Some(
        marked.into_iter().fold(chart, |chart, (name, weight)| chart.mark(name, weight, credibility(weight))),
    )
}

fn by_period(portfolio: &Portfolio) -> Chart {
    let periods = || portfolio.risks.iter().flat_map(|risk| &risk.periods).map(|(period, _)| *period);
    let (first, last) = (periods().fold(f64::MAX, f64::min), periods().fold(f64::MIN, f64::max));
    let priced =
        portfolio.trend.as_ref().map_or_else(|| next_period(&portfolio.risks), |trend| trend.priced_period);
    let risks = named(portfolio);
    let ratios = risks
        .iter()
        .map(|risk| Series::new(&risk.name, risk.periods.iter().map(|(period, own)| (*period, own.value))));
    let ends = [first.min(priced), last.max(priced)];
    let line = |risk: &&Risk| {
        Series::graph(format!("{}, premium", risk.name), &ends, |period| {
            portfolio.premium(risk, Some(period))
        })
        .styled(Style::Companion)
    };
    let series = ratios.zip(risks.iter().map(line)).flat_map(|(ratios, line)| [ratios, line]);
    let title = if risks.len() < portfolio.risks.len() {
        "The heaviest risks by period"
    } else {
        "The risks by period"
    };
    Chart::of_series(title, Axis::new("Period", CalendarYear), Axis::new("Ratio", Number), series)
}

fn by_risk(portfolio: &Portfolio) -> Table {
    let table = Table::by("By risk", "Risk")
        .with_columns(Number, ["Weight", "Own experience"])
        .with_columns(Fraction, ["Credibility Z"]);
    let mut table = table.with_columns(Number, ["Premium", "Its root mean squared error"]);
    if portfolio.trend.is_some() {
        table = table
            .with_columns(Number, ["Own slope"])
            .with_columns(Fraction, ["Its credibility"])
            .with_columns(Number, ["Slope"]);
    }
    for risk in &portfolio.risks {
        let (weight, line) = (risk.mean().map_or(0.0, |mean| mean.weight), portfolio.line(risk));
        let blended = [line.credibilities[0], portfolio.premium(risk, None), portfolio.error(risk)].map(Some);
        let of_slope = [risk.slope.map(|slope| slope.value), Some(line.credibilities[1]), Some(line.slope)];
        let cells = [Some(weight), portfolio.own_premium(risk)].into_iter().chain(blended);
        table.row_for(
            risk.name.as_str(),
            cells.chain(portfolio.trend.iter().flat_map(|_| of_slope)).map(Cell::from),
        );
    }
    table
}
