//! How the simulated outcomes differ between generations and between designs.

use super::plan::Design;
use super::simulation::{Generations, Outcomes};
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::format::{self, percent};
use crate::report::{Answer, Axis, Chart, Estimate, Refusal, ReportBuilder, Series, Table, Unit};
use crate::stats::{SCORE, Share};

const LEVELS: [f64; 3] = [0.05, 0.5, 0.95];
const MEASURES: [(&str, &str); 3] = [
    ("instability", "Instability"),
    ("quantile_inequity", "Quantile inequity"),
    ("median_inequity", "Median inequity"),
];

pub fn add(report: &mut ReportBuilder, simulation: &Generations, outcomes: &[Outcomes]) {
    let count = simulation.market.generations;
    let [shared, own] = [0, 1].map(|design| stability(&outcomes[design], count));
    for (place, (name, label)) in MEASURES.into_iter().enumerate() {
        report.headline(name, label, Fraction.of(&shared[place]));
        report.headline_if(
            place == 1,
            &format!("dc_{name}"),
            format!("{label} of individual DC"),
            Fraction.of(&own[place]),
        );
    }
    add_shortfalls(report, &outcomes[0]);
    let halved = format::estimate(outcomes[0].halved.estimate(), Probability);
    let spans = match [&shared[1], &own[1]]
        .map(|span| span.clone().map(|span| format::estimate(span, Fraction)))
    {
        [Ok(shared), Ok(own)] => format!(
            "Over the generations, mean credited returns span {shared} in this plan and {own} in individual DC. "
        ),
        _ => String::new(),
    };
    report.summary(format!(
        "{spans}The chance that the plan pays a generation less than half its account is {halved}."
    ));
    report.chart("mean_credited", || quartiles(outcomes, count));
    report.chart("funding_fan", || funding(&outcomes[0], count));
    report.chart("devastation", || devastation(outcomes));
    report.chart("disappointment", || disappointment(outcomes, 1));
    report.chart("yearly_disappointment", || disappointment(outcomes, 0));
    report.table("stability", || by_design(outcomes, count));
    report.table("benefits", || {
        by_generation("Benefits", Money, &simulation.tabulated(), &|design, place, level| {
            outcomes[design].benefits.quantile(place, level)
        })
    });
    report.table("credited_by_generation", || {
        by_generation(
            "Mean credited returns",
            Fraction,
            &(0..count).collect::<Vec<_>>(),
            &|design, place, level| outcomes[design].mean_credited.quantile(place, level),
        )
    });
}

fn add_shortfalls(report: &mut ReportBuilder, plan: &Outcomes) {
    let chance = |share: Share| Probability.of(share.estimate());
    report.headline("halved_probability", "Chance that one gets under half its account", chance(plan.halved));
    report.figure("short_probability", "Chance that one gets less than its account", chance(plan.short));
    report.figure("empty_probability", "Chance that one gets nothing", chance(plan.empty[0]));
    report.figure(
        "median_assets_left",
        "Assets left after the last benefit, median",
        Money.of(plan.left.quantile(0.5)),
    );
    report.figure("high_assets_left", "The same, one time in 20", Money.of(plan.left.quantile(0.95)));
    if plan.halved.estimate().value > LEVELS[0] {
        report.warn("The measures of stability are of what is credited. The last generations often get far less, as the table of benefits shows.");
    }
}

/// The highest of some estimates less the lowest of others. Its interval allows any of them to be the extreme one.
fn span(highs: &[Estimate], lows: &[Estimate]) -> Estimate {
    let between = |high: fn(&Estimate) -> f64, low: fn(&Estimate) -> f64| {
        (highs.iter().map(high).fold(f64::MIN, f64::max) - lows.iter().map(low).fold(f64::MAX, f64::min))
            .max(0.0)
    };
    let (least, most) = (
        between(|found| found.interval().0, |found| found.interval().1),
        between(|found| found.interval().1, |found| found.interval().0),
    );
    let value = between(|found| found.value, |found| found.value);
    if most < 1e-10 {
        Estimate::exact(0.0)
    } else {
        Estimate::simulated(value, (most - least) / 2.0 / SCORE, (least, most))
    }
}

/// In the order of the measures.
fn stability(outcomes: &Outcomes, count: usize) -> [Answer; 3] {
    if outcomes.wiped.estimate().value >= LEVELS[0] {
        return [(); 3].map(|()| {
            Err(Refusal::because(
                "the accounts are too often cut to nothing, after which a mean return says little",
            ))
        });
    }
    let at = |level: f64| {
        (0..count)
            .map(|place| outcomes.mean_credited.quantile(place, level))
            .collect::<Result<Vec<_>, Refusal>>()
    };
    let ends = at(LEVELS[0]).and_then(|lows| Ok((lows, at(LEVELS[2])?)));
    let instability = ends.clone().map(|(lows, highs)| {
        let widths: Vec<Estimate> =
            highs.iter().zip(&lows).map(|(high, low)| high.join(*low, |high, low| high - low)).collect();
        span(&widths, &widths)
    });
    [
        instability,
        ends.map(|(lows, highs)| span(&highs, &lows)),
        at(LEVELS[1]).map(|medians| span(&medians, &medians)),
    ]
}

pub fn generation_axis() -> Axis {
    Axis::new("Generation, by year of retirement", Number).whole()
}

fn quartiles(outcomes: &[Outcomes], count: usize) -> Chart {
    let line = |design: Design| {
        let at =
            |place: usize, level: f64| outcomes[design as usize].mean_credited.rough_quantile(place, level);
        let band = (0..count).map(|place| (place as f64 + 1.0, at(place, 0.25), at(place, 0.75)));
        Series::new(design.label(), (0..count).map(|place| (place as f64 + 1.0, at(place, 0.5))))
            .with_band(band)
    };
    let y = Axis::new("Mean credited return a year", Fraction);
    Chart::of_series(
        "What each generation is credited: median and quartiles",
        generation_axis(),
        y,
        Design::ALL.map(line),
    )
}

fn funding(outcomes: &Outcomes, count: usize) -> Chart {
    let times: Vec<f64> = (1..count).map(|year| year as f64).collect();
    let (x, y) = (Axis::new("Years", Years).whole(), Axis::new("Funding level", Fraction).within(0.0, 3.0));
    Chart::of_series("The plan's funding level", x, y, outcomes.funding.series(&times))
}

fn chances(design: Design, shares: &[Share]) -> Series {
    Series::simulated(
        design.label(),
        (1..).map(f64::from).zip(shares.iter().map(|share| Ok(share.estimate()))),
    )
}

fn devastation(outcomes: &[Outcomes]) -> Option<Chart> {
    let series =
        [Design::Sharing, Design::Benchmark].map(|design| chances(design, &outcomes[design as usize].empty));
    let (x, y) =
        (Axis::new("At least so many generations", Number).whole(), Axis::new("Chance", Probability));
    outcomes
        .iter()
        .any(|found| found.empty[0].hits > 0)
        .then(|| Chart::of_series("Generations that get nothing", x, y, series))
}

fn disappointment(outcomes: &[Outcomes], measure: usize) -> Chart {
    let series = [Design::Sharing, Design::Individual]
        .map(|design| chances(design, &outcomes[design as usize].falls[measure]));
    let (x, y) = (
        Axis::new("Falls in a row, exactly", Number).whole(),
        Axis::new("Chance of such a run", Probability),
    );
    Chart::of_series(
        ["Runs of falls in the credited return", "Runs of falls in the mean credited return"][measure],
        x,
        y,
        series,
    )
}

fn by_design(outcomes: &[Outcomes], count: usize) -> Table {
    let mut table = Table::by("Stability over the generations", "Design")
        .with_columns(Fraction, MEASURES.map(|(_, label)| label))
        .with_columns(Probability, ["A generation gets nothing", "One gets less than its account"]);
    for (design, found) in Design::ALL.into_iter().zip(outcomes) {
        let chances = [found.empty[0], found.short].map(|share| Probability.of(share.estimate()));
        table.row_for(
            design.label(),
            stability(found, count).map(|found| Fraction.of(found)).into_iter().chain(chances),
        );
    }
    table
}

fn by_generation(
    title: &str,
    unit: Unit,
    generations: &[usize],
    quantile: &dyn Fn(usize, usize, f64) -> Answer,
) -> Table {
    let columns = ["Plan", "DC"].map(|design| LEVELS.map(|level| format!("{design}: {}", percent(level))));
    let mut table =
        Table::by(format!("{title}, at three quantiles"), "Generation").with_columns(unit, columns.concat());
    for (place, generation) in generations.iter().enumerate() {
        table.row_for(
            *generation as f64 + 1.0,
            [0, 1].into_iter().flat_map(|design| LEVELS.map(|level| unit.of(quantile(design, place, level)))),
        );
    }
    table
}
