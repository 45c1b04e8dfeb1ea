//! The value at risk of two assets, with and without their joint extremes.

mod charts;
mod laws;
mod shortfall;
mod study;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use self::laws::{FIT_ERROR, Law};
use self::study::Study;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{percent, sketched};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder, Table, borrowed};
use crate::risk::series::{Pairs, PairsInput};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, fraction, input, number};
use crate::simulation::{Job, paths, seed};
use crate::stats::glm::unit_deviance;
use crate::stats::sample::{quantile, sorted};
use crate::stats::student::FREEDOMS;

const NAMES: [&str; 3] = ["Normal", "Bivariate t", "t copula"];
const LEAST_PAIRS: usize = 100;
/// A larger weight is no share of a portfolio.
const LARGEST_SHARE: f64 = 10.0;
/// The 99% point of the likelihood ratio in Kupiec's test.
const KUPIEC_LIMIT: f64 = 6.635;

#[derive(Deserialize, JsonSchema)]
pub struct Inputs {
    /// # The two assets
    #[schemars(transform = input(json!({ "kind": "indices" })))]
    data: PairsInput,
    /// # Weight of the first
    /// A negative weight is a short position.
    #[schemars(transform = weight())]
    first_weight: f64,
    /// # Weight of the second
    #[schemars(transform = weight())]
    second_weight: f64,
    /// # Tail probability
    /// The value at risk is the loss that is exceeded this often.
    #[schemars(transform = tail(0.01).log_slider(0.001, 0.1))]
    tail_probability: f64,
    /// # Others, for the table
    #[schemars(transform = input(json!([0.025, 0.05])).rows(0, 8))]
    other_probabilities: Vec<TailProbability>,
    /// # Simulated samples
    /// Each is as long as the data.
    #[schemars(transform = paths(100).log_slider(100.0, 1e4))]
    paths: Option<u32>,
    /// # Seed
    #[schemars(transform = seed())]
    seed: u32,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(title = "Tail probability", transform = tail(0.001).required())]
struct TailProbability(f64);

fn weight() -> Attributes {
    number(0.5).between(-1e9, 1e9).slider(-1.0, 1.5)
}

fn tail(default: f64) -> Attributes {
    fraction(default).between(1e-4, 0.49)
}

impl Model for Inputs {
    const INFO: Info = Info {
        id: "portfolio-var-copula",
        area: "solvency",
        title: "Portfolio value at risk",
        question: "How much does the value at risk of two assets change when their joint extremes are modelled?",
        keywords: "VaR TVaR expected shortfall market risk historical simulation variance-covariance normal Student t copula tail dependence hedge Schmidt",
        neighbours: &["copula-fit", "tail-dependence", "risk-measure-comparison", "stable-distribution"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        vec![
            ("Half DAX, half CAC", json!({})),
            (
                "One day in a thousand",
                json!({ "tail_probability": 0.001, "other_probabilities": [0.01], "paths": null }),
            ),
            ("Long the DAX, short the CAC", json!({ "first_weight": 1, "second_weight": -1, "paths": null })),
        ]
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let assets = Assets::new(self)?;
        assets.add_figures(report);
        assets.warn(report);
        assets.pairs.warn(report);
        report.chart("value_at_risk", || charts::by_tail(&assets));
        report.chart("pairs", || charts::scatter(&assets, self.seed));
        report.chart("corner", || charts::corner(&assets, self.seed));
        report.table("by_tail", || assets.by_tail());
        report.table("shortfall", || assets.shortfalls());
        report.table("parameters", || assets.parameters());
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths.map(|paths| Job::new(Study::new(Assets::new(self)?), paths, self.seed)).transpose()
    }
}

struct Assets {
    pairs: Pairs,
    weights: [f64; 2],
    /// The main one first.
    tails: Vec<f64>,
    /// The portfolio's losses.
    rising: Vec<f64>,
    /// In the order of their names.
    laws: [Result<Law, Refusal>; 3],
}

impl Assets {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let (pairs, weights) = (inputs.data.pairs("data")?, [inputs.first_weight, inputs.second_weight]);
        if pairs.count() < LEAST_PAIRS {
            return Err(Error::input(
                "data.rows",
                format!("There must be at least {LEAST_PAIRS} pairs of losses."),
            ));
        }
        if weights.iter().all(|weight| weight.abs() < 1e-12) {
            return Err(Error::input("first_weight", "One of the weights must differ from zero."));
        }
        let losses = [&pairs.losses[0][..], &pairs.losses[1][..]];
        let rising = sorted(
            losses[0]
                .iter()
                .zip(losses[1])
                .map(|(first, second)| weights[0] * first + weights[1] * second)
                .collect(),
        );
        let laws = [Ok(Law::normal(losses)), Law::student(losses), Law::student_copula(losses)];
        let tails = [inputs.tail_probability]
            .into_iter()
            .chain(inputs.other_probabilities.iter().map(|tail| tail.0))
            .collect();
        Ok(Self { pairs, weights, tails, rising, laws })
    }

    fn count(&self) -> usize {
        self.rising.len()
    }

    /// How many losses lie beyond the value at risk.
    fn check_reach(&self, tail: f64) -> Result<f64, Refusal> {
        Some(tail * self.count() as f64)
            .filter(|beyond| *beyond >= 1.0 - 1e-9)
            .ok_or_else(|| Refusal::because("the data are too few to reach so far"))
    }

    fn historical(&self, tail: f64) -> Result<f64, Refusal> {
        self.check_reach(tail).map(|_| quantile(&self.rising, 1.0 - tail))
    }

    fn value_at_risk(&self, law: usize, tail: f64) -> Answer {
        borrowed(&self.laws[law])?.value_at_risk(self.weights, tail)
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let tail = self.tails[0];
        let [normal, student, copula] = [0, 1, 2].map(|law| self.value_at_risk(law, tail));
        report.headline("copula", "Value at risk, t copula", Money.of(&copula));
        report.headline("student", "Bivariate t", Money.of(student));
        report.headline("normal", "Normal", Money.of(&normal));
        report.headline("historical", "Historical", Money.of(self.historical(tail)));
        let dependence =
            borrowed(&self.laws[2]).map(|law| Estimate::numerical(law.copula().tail_dependence()[0], 1e-5));
        report.figure("tail_dependence", "Tail dependence of the t copula", Number.of(dependence));
        let freedoms = || {
            self.laws[1..]
                .iter()
                .flatten()
                .flat_map(|law| [law.freedom, law.margins[0].freedom, law.margins[1].freedom])
        };
        if freedoms().any(|freedom| freedom == FREEDOMS.1) {
            report.explain("Degrees of freedom stop at 200, where Student's law is as good as normal.");
        }
        if freedoms().any(|freedom| freedom == FREEDOMS.0) {
            report.warn("Degrees of freedom stop at 1, and the data ask for a heavier tail still.");
        }
        let [normal, copula] = [normal, copula].map(|found| found.map(|found| self.amount(found.value)));
        report.summary(match (copula, normal.unwrap_or_default()) {
            (Ok(copula), normal) => format!("With a t copula, the loss that has a {} chance of being exceeded is {copula}. The normal law says {normal}.", percent(tail)),
            (Err(Refusal(reason)), normal) => format!("The normal law gives {normal}. There is no t copula, because {reason}."),
        });
    }

    /// A fall in a price is in per cent, so large weights are amounts held, whose loss is a hundredth of it.
    fn amount(&self, loss: f64) -> String {
        match self.pairs.is_per_cent {
            true if self.are_holdings() => sketched(loss / 100.0, Money),
            true => format!("{}%", sketched(loss, Number)),
            false => sketched(loss, Money),
        }
    }

    fn are_holdings(&self) -> bool {
        self.weights.iter().any(|weight| weight.abs() > LARGEST_SHARE)
    }

    fn warn(&self, report: &mut ReportBuilder) {
        if self.pairs.is_per_cent && self.are_holdings() {
            report.warn("Falls in prices are in per cent. The sentence above is in money, and every other figure 100 times that.");
        }
        let misfit = |tail: f64| {
            let limit = self.value_at_risk(2, tail).ok()?.value;
            let (seen, expected) =
                (self.rising.iter().filter(|loss| **loss > limit).count() as f64, tail * self.count() as f64);
            let all = self.count() as f64;
            let deviance =
                unit_deviance(seen, expected, 1.0) + unit_deviance(all - seen, all - expected, 1.0);
            (deviance > KUPIEC_LIMIT).then_some((tail, seen, expected))
        };
        if let Some((tail, seen, expected)) = [self.tails[0], 0.05].into_iter().find_map(misfit) {
            report.warn(format!(
                "The t copula's value at risk at {} is exceeded {seen} times in the data, and should be about {}. All three laws are \
                 symmetric, and may not suit these losses.",
                percent(tail),
                sketched(expected, Number),
            ));
        }
    }

    fn by_tail(&self) -> Table {
        let mut table =
            Table::new("Value at risk", [("Tail probability", Probability), ("Historical", Money)])
                .with_columns(Money, NAMES);
        for tail in sorted(self.tails.clone()) {
            let fitted = (0..NAMES.len()).map(|law| Money.of(self.value_at_risk(law, tail)));
            table.row_for(tail, [Money.of(self.historical(tail))].into_iter().chain(fitted));
        }
        table
    }

    fn shortfalls(&self) -> Table {
        let mut table = Table::new("TVaR", [("Tail probability", Probability), ("Historical", Money)])
            .with_columns(Money, NAMES);
        for tail in sorted(self.tails.clone()) {
            let historical = self.check_reach(tail).map(|_| shortfall::historical(&self.rising, tail));
            let fitted = self
                .laws
                .iter()
                .map(|law| borrowed(law).and_then(|law| shortfall::fitted(law, self.weights, tail)));
            table
                .row_for(tail, [Money.of(historical)].into_iter().chain(fitted.map(|found| Money.of(found))));
        }
        table
    }

    fn parameters(&self) -> Table {
        let mut table = Table::by("The fitted laws of the losses", "Parameter").with_columns(Number, NAMES);
        let mut add = |label: String, value: &dyn Fn(&Law) -> f64| {
            let found = |law: &Law| {
                Estimate::numerical(
                    value(law),
                    if law.freedom.is_finite() { FIT_ERROR * value(law).abs() } else { 0.0 },
                )
            };
            table.row_for(label, self.laws.iter().map(|law| Number.of(borrowed(law).map(found))));
        };
        for (side, name) in self.pairs.names.iter().enumerate() {
            add(format!("{name}, location"), &|law| law.margins[side].location);
            add(format!("{name}, scale"), &|law| law.margins[side].scale);
            add(format!("{name}, degrees of freedom"), &|law| law.margins[side].freedom);
        }
        add("Copula, correlation".to_owned(), &|law| law.correlation);
        add("Copula, degrees of freedom".to_owned(), &|law| law.freedom);
        add("Tail dependence".to_owned(), &|law| law.copula().tail_dependence()[0]);
        table
    }
}
