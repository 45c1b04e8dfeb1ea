use super::Study;
use crate::math::grid::{geometric, including, linear};
use crate::models::ruin::axes::{capital_axis, capitals, error_axis, probability_axis, ruin_axis};
use crate::report::Unit::{Number, Probability, Years};
use crate::report::format::years;
use crate::report::{Axis, Chart, Estimate, HeatMap, Series, Style};
use crate::risk::ruin::finite::{Effort, Solution};

/// The charts against time run to so many horizons.
const LONGEST: f64 = 4.0;

fn horizon_axis() -> Axis {
    Axis::new("Horizon T", Years)
}

/// The reference as a level line, and each approximation's distance from it at the same places.
/// `place` gives the capital and the horizon at an x.
fn errors_against(study: &Study, reference: &Series, place: impl Fn(f64) -> (f64, f64)) -> Vec<Series> {
    let relative = |label: &str, height: &dyn Fn(f64, f64) -> f64| {
        Series::new(
            label,
            reference.points.iter().map(|&(x, exact)| (x, exact.map(|exact| height(x, exact)))),
        )
    };
    let errors = study.approximations().map(|(name, surface)| {
        relative(name, &|x, exact| surface(place(x).0, place(x).1) / exact - 1.0).styled(Style::Dashed)
    });
    let series: Vec<Series> = [relative("Reference", &|_, _| 0.0)].into_iter().chain(errors).collect();
    if series.len() > 1 { series } else { Vec::new() }
}

/// The reference at this horizon, for every capital.
pub struct AlongCapital<'a> {
    study: &'a Study<'a>,
    reach: f64,
    reference: Series,
}

impl<'a> AlongCapital<'a> {
    pub fn new(study: &'a Study<'a>) -> Self {
        let reach = study.reach();
        Self { study, reach, reference: curve(study, reach, study.inputs.horizon) }
    }

    fn this_capital(&self) -> Option<f64> {
        Some(self.study.inputs.capital).filter(|capital| *capital <= self.reach)
    }

    pub fn ruin_curve(&self) -> Chart {
        let (study, capitals) = (self.study, capitals(self.reach));
        let others = [0.2, LONGEST].map(|share| curve(study, self.reach, share * study.inputs.horizon));
        let ultimate =
            study.book.as_ref().map(|book| Series::graph("Any time", &capitals, book.curve(self.reach)));
        let approximations = study.approximations().map(|(name, surface)| {
            Series::graph(name, &capitals, |capital| surface(capital, study.horizon)).hidden(true)
        });
        let dashed = ultimate.into_iter().chain(approximations).map(|series| series.styled(Style::Dashed));
        let series = [self.reference.clone()].into_iter().chain(others).chain(dashed);
        let y = probability_axis(&self.reference);
        let marked = self.this_capital().and(study.probability.clone().ok()).and_then(Estimate::drawable);
        Chart::of_series("Probability of ruin against capital", capital_axis(), y, series).mark(
            "This capital",
            study.inputs.capital,
            marked,
        )
    }

    pub fn errors(&self) -> Chart {
        let series = errors_against(self.study, &self.reference, |capital| (capital, self.study.horizon));
        Chart::of_series("Error of each approximation, by capital", capital_axis(), error_axis(), series)
            .rule("This capital", self.this_capital())
    }
}

fn curve(study: &Study, reach: f64, horizon: f64) -> Series {
    let found = study.process.curve(reach, study.inputs.claims_in(horizon));
    let capitals = including(capitals(reach), [study.inputs.capital]);
    Series::graph(format!("Within {}", years(horizon)), &capitals, |capital| {
        found.as_ref().ok()?(capital).drawable()
    })
}

/// The reference at this capital, for every horizon.
pub struct AlongTime<'a> {
    study: &'a Study<'a>,
    /// Each with its horizon in years.
    solutions: Vec<(f64, Option<Solution>)>,
}

impl<'a> AlongTime<'a> {
    pub fn new(study: &'a Study<'a>) -> Self {
        let inputs = study.inputs;
        // Most of the change comes early.
        let shares =
            geometric(0.01, 0.25, 8).into_iter().chain(linear(0.25, 1.0, 6)).chain(linear(1.0, LONGEST, 8));
        let solved = |share: f64| {
            let solution = study.process.solution_at(inputs.capital, share * study.horizon, Effort::Chart);
            (share * inputs.horizon, solution.ok())
        };
        let mut shares: Vec<f64> = shares.collect();
        shares.dedup_by(|later, earlier| *later < 1.001 * *earlier);
        Self { study, solutions: shares.into_iter().map(solved).collect() }
    }

    fn series(&self, label: &str, read: impl Fn(&Solution) -> Option<f64>) -> Series {
        Series::new(
            label,
            self.solutions.iter().map(|(years, solution)| (*years, solution.as_ref().and_then(&read))),
        )
    }

    fn reference(&self) -> Series {
        self.series("Within the horizon", |solution| solution.at(self.study.inputs.capital).drawable())
    }

    pub fn by_horizon(&self) -> Chart {
        let study = self.study;
        let ultimate = self.series("Any time", |_| study.ultimate.drawable()).styled(Style::Dashed);
        let marked = study.probability.clone().ok().and_then(Estimate::drawable);
        let title = "Probability of ruin against the horizon";
        Chart::of_series(title, horizon_axis(), ruin_axis(), [self.reference(), ultimate]).mark(
            "This horizon",
            study.inputs.horizon,
            marked,
        )
    }

    pub fn time_of_ruin(&self) -> Chart {
        let inputs = self.study.inputs;
        let densities = self.solutions.iter().filter_map(|(_, solution)| solution.as_ref());
        let highest = densities
            .filter_map(|solution| solution.density_at(inputs.capital).drawable())
            .fold(0.0, f64::max);
        let density = |solution: &Solution| {
            // Beside the peak, a small absolute error does no harm.
            let found = Some(solution.density_at(inputs.capital)).filter(|_| highest > 0.0)?;
            (found.error() <= 0.05 * highest).then_some(found.value.max(0.0) * inputs.claim_rate)
        };
        let series = [self.series("Density", density).styled(Style::Area)];
        let (x, y) = (Axis::new("Time of ruin", Years), Axis::new("Probability a year", Number));
        Chart::of_series("When ruin comes", x, y, series).rule("This horizon", inputs.horizon)
    }

    pub fn errors(&self) -> Chart {
        let inputs = self.study.inputs;
        let series =
            errors_against(self.study, &self.reference(), |years| (inputs.capital, inputs.claims_in(years)));
        Chart::of_series("Error of each approximation, by horizon", horizon_axis(), error_axis(), series)
            .rule("This horizon", inputs.horizon)
    }
}

pub fn surface(study: &Study) -> Chart {
    let (inputs, reach) = (study.inputs, study.reach());
    let horizons = linear(inputs.horizon / 8.0, 2.0 * inputs.horizon, 15);
    let curves: Vec<_> =
        horizons.iter().map(|years| study.process.curve(reach, inputs.claims_in(*years))).collect();
    let probability = |capital: f64, years: f64| {
        let curve = curves[horizons.partition_point(|earlier| *earlier < years)].as_ref().ok()?;
        curve(capital).drawable()
    };
    let heat = HeatMap::graph(
        "Probability of ruin",
        Probability,
        (linear(0.0, reach, 25), horizons.clone()),
        probability,
    );
    let marked = Some(inputs.horizon).filter(|_| inputs.capital <= reach);
    Chart::of_heat("Probability of ruin by capital and horizon", capital_axis(), horizon_axis(), heat).mark(
        "This scenario",
        inputs.capital,
        marked,
    )
}
