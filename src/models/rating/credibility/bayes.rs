//! Conjugate pairs, whose posterior mean is exactly a credibility premium.

use super::belief::Belief;
use super::inputs::{BayesInput, Pair, Total};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Number, PerMoney};
use crate::report::format::sketched;
use crate::report::{Axis, Cell, Chart, ReportBuilder, Series, Style, Table};
use crate::scenario::Error;

const NOTHING: Total = Total { total: 0.0, exposure: 0.0 };
/// The history shows at most about so many stages.
const MOST_STAGES: usize = 50;

impl Pair {
    /// The prior mean, and the exposure that the prior is worth.
    fn prior(self) -> (f64, f64) {
        match self {
            Self::Poisson { shape, rate } => (shape / rate, rate),
            Self::Gamma { claim_shape, shape, rate } => {
                (claim_shape * rate / (shape - 1.0), (shape - 1.0) / claim_shape)
            }
            Self::Normal { claim_deviation, mean, deviation } => {
                (mean, claim_deviation * claim_deviation / (deviation * deviation))
            }
            Self::Binomial { trials, a, b } => (f64::from(trials) * a / (a + b), (a + b) / f64::from(trials)),
            Self::NegativeBinomial { shape, a, b } => (shape * b / (a - 1.0), (a - 1.0) / shape),
        }
    }

    fn credibility(self, seen: Total) -> f64 {
        seen.exposure / (seen.exposure + self.prior().1)
    }

    fn premium(self, seen: Total) -> f64 {
        let (mean, constant) = self.prior();
        (seen.total + constant * mean) / (seen.exposure + constant)
    }

    fn belief(self, seen: Total) -> Belief {
        let Total { total, exposure } = seen;
        match self {
            Self::Poisson { shape, rate } => {
                Belief::Gamma { shape: shape + total, scale: 1.0 / (rate + exposure) }
            }
            Self::Gamma { claim_shape, shape, rate } => Belief::InverseGamma {
                shape: shape + exposure * claim_shape,
                scale: claim_shape * (rate + total),
            },
            Self::Normal { claim_deviation, .. } => Belief::Normal {
                mean: self.premium(seen),
                deviation: claim_deviation / (exposure + self.prior().1).sqrt(),
            },
            Self::Binomial { trials, a, b } => Belief::Beta {
                a: a + total,
                b: b + (exposure * f64::from(trials) - total).max(0.0),
                scale: f64::from(trials),
            },
            Self::NegativeBinomial { shape, a, b } => {
                Belief::Odds { a: b + total, b: a + exposure * shape, scale: shape }
            }
        }
    }

    fn fault(self, Total { total, exposure }: Total) -> Option<&'static str> {
        match self {
            Self::Normal { .. } => None,
            _ if total < 0.0 => Some("This likelihood allows nothing below zero."),
            Self::Gamma { .. } => None,
            _ if total.fract() != 0.0 => Some("A count must be a whole number."),
            Self::Binomial { trials, .. } if total > exposure * f64::from(trials) => {
                Some("The count is more than its trials.")
            }
            _ => None,
        }
    }
}

impl BayesInput {
    pub fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let mut stages = vec![NOTHING];
        for (index, seen) in self.observations.iter().enumerate() {
            if let Some(message) = self.pair.fault(*seen) {
                return Err(Error::input(&format!("approach.observations.{index}.total"), message));
            }
            stages.push(Total {
                total: stages[index].total + seen.total,
                exposure: stages[index].exposure + seen.exposure,
            });
        }
        let (pair, seen) = (self.pair, stages[stages.len() - 1]);
        report.headline("premium", "Premium", Number.of(pair.premium(seen)));
        report.headline("credibility", "Credibility Z", Fraction.of(pair.credibility(seen)));
        report.headline("collective_mean", "Prior mean", Number.of(pair.prior().0));
        report.headline("constant", "Exposure that earns 50%", Number.of(pair.prior().1));
        report.figure("lower", "The true mean, 2.5% point", Number.of(pair.belief(seen).quantile(0.025)));
        report.figure("upper", "The true mean, 97.5% point", Number.of(pair.belief(seen).quantile(0.975)));
        report.summary(format!(
            "The observations get a weight of {}, and move the premium from {} to {}.",
            sketched(pair.credibility(seen), Fraction),
            sketched(pair.prior().0, Number),
            sketched(pair.premium(seen), Number),
        ));
        let is_shown = |count: &usize| {
            count.is_multiple_of(stages.len().div_ceil(MOST_STAGES)) || count + 1 == stages.len()
        };
        let shown: Vec<(f64, Total)> =
            (0..stages.len()).filter(is_shown).map(|count| (count as f64, stages[count])).collect();
        report.chart("densities", || densities(pair, seen));
        report.chart("premium_by_observation", || history(pair, &shown));
        report.table("by_observation", || by_observation(pair, &shown));
        Ok(())
    }
}

fn own_mean(seen: Total) -> Option<f64> {
    (seen.exposure > 0.0).then(|| seen.total / seen.exposure)
}

fn densities(pair: Pair, seen: Total) -> Option<Chart> {
    let (prior, posterior) = (pair.belief(NOTHING), pair.belief(seen));
    let span = |belief: Belief, tail: f64| belief.quantile(tail).ok().zip(belief.quantile(1.0 - tail).ok());
    let (wide, narrow) = (span(prior, 0.02)?, span(posterior, 0.002)?);
    let places =
        including(linear(wide.0.min(narrow.0), wide.1.max(narrow.1), 120), linear(narrow.0, narrow.1, 80));
    let series = [
        Series::graph("After the observations", &places, |at| posterior.density(at)).styled(Style::Area),
        Series::graph("Before them", &places, |at| prior.density(at)),
    ];
    let chart = Chart::of_series(
        "What is believed of the true mean",
        Axis::new("True mean", Number),
        Axis::new("Density", PerMoney),
        series,
    );
    Some(chart.rule("Premium", pair.premium(seen)))
}

fn history(pair: Pair, stages: &[(f64, Total)]) -> Chart {
    let interval = |&(count, seen): &(f64, Total)| {
        Some((count, pair.belief(seen).quantile(0.025).ok()?, pair.belief(seen).quantile(0.975).ok()?))
    };
    let premiums = Series::new(
        "Premium, and a 95% interval for the true mean",
        stages.iter().map(|(count, seen)| (*count, pair.premium(*seen))),
    );
    let own = Series::new("Own mean", stages.iter().map(|(count, seen)| (*count, own_mean(*seen))))
        .styled(Style::Dashed);
    let series = [premiums.with_band(stages.iter().filter_map(interval)), own];
    Chart::of_series(
        "The premium after each observation",
        Axis::new("Observations", Number).whole(),
        Axis::new("Mean", Number),
        series,
    )
}

fn by_observation(pair: Pair, stages: &[(f64, Total)]) -> Table {
    let columns = [
        ("Observations", Number),
        ("Exposure", Number),
        ("Own mean", Number),
        ("Credibility Z", Fraction),
        ("Premium", Number),
    ];
    let mut table = Table::new("As the observations come in", columns);
    for &(count, seen) in stages {
        table.row_for(
            count,
            [
                Cell::from(seen.exposure),
                own_mean(seen).into(),
                pair.credibility(seen).into(),
                pair.premium(seen).into(),
            ],
        );
    }
    table
}
