//! Stable laws: their density and quantiles, and their fit to returns.

mod comparison;
mod estimators;
mod inputs;
mod law;
mod likelihood;
mod simulation;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::estimators::{Found, INDICES, estimate};
use self::inputs::{Estimator, LawInput};
use self::law::Law;
use self::likelihood::MOST_SKEWNESS;
use crate::math::stable::Centred;
use crate::models::{Info, Model};
use crate::report::Unit::Number;
use crate::report::format::{self, percent};
use crate::report::{Answer, Estimate, ReportBuilder};
use crate::risk::series::{Meaning, falls, is_lumpy, persistence, varies};
use crate::scenario::Error;
use crate::simulation::Job;
use crate::stats::sample::sorted;

const ROWS: &str = "law.rows";

impl Model for Inputs {
    const INFO: Info = Info {
        id: "stable-distribution",
        area: "statistics",
        title: "Stable distributions",
        question: "What do stable laws look like, and does one describe my returns better than the normal law?",
        keywords: "alpha-stable Lévy Cauchy Paretian heavy fat tails returns fit McCulloch Koutrouvelis Hill Student \
                   infinite variance value at risk",
        neighbours: &["extreme-value-tails", "ruin-stable-diffusion", "portfolio-var-copula"],
    };
    const CORRECTS: &str = "A sign in the distribution function";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let data = self.data()?;
        let found = match (&self.law, &data) {
            (&LawInput::Given { index, skewness, scale, location }, _) => {
                [Law::new(Centred { index, skewness }, scale, location, self.form); 2]
            }
            (_, data) => data.as_ref().map(Data::fit).expect("every other law has data")?,
        };
        self.add_figures(report, found, data.is_some());
        let (law, rising) = (found[0], data.as_ref().map(|data| &data.rising[..]));
        report.chart("density", || views::density(law, rising, false));
        report.chart("log_density", || views::density(law, rising, true));
        report.chart("distribution", || views::distribution(law, rising));
        report.chart("lower_tail", || views::tail(law, rising, -1.0));
        report.chart("upper_tail", || views::tail(law, rising, 1.0));
        if let Some(data) = &data {
            comparison::add(self, report, data, found);
        } else if self.paths.is_some() {
            report.explain("Samples test a fit, and this law was not fitted.");
        }
        report.table("at_values", || views::at_values(self, found));
        report.table("quantiles", || views::quantiles(self, found));
        report.table("draws", || views::draws(law, self.seed));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let test = |(paths, Data { rising, estimator, .. })| {
            // Both have the same maximum, and the last bits of an FFT differ between machines.
            let estimator =
                if estimator == Estimator::LikelihoodFft { Estimator::Likelihood } else { estimator };
            Job::new(simulation::Test { rising, estimator, fitted: Default::default() }, paths, self.seed)
        };
        self.paths.zip(self.data()?).map(test).transpose()
    }
}

struct Data {
    rising: Vec<f64>,
    estimator: Estimator,
    /// Whether each value is close to the one before it.
    is_like_prices: bool,
}

impl Data {
    fn fit(&self) -> Result<Found, Error> {
        estimate(self.estimator, &self.rising)
            .map_err(|refusal| refusal.blame("law.estimator", "It finds no law"))
    }
}

/// A measure of a law, with the error that its search leaves.
fn measured([law, other]: Found, measure: impl Fn(Law) -> Answer) -> Answer {
    let found = measure(law)?;
    if law.scale == other.scale && law.shape.index == other.shape.index || found.value.is_infinite() {
        return Ok(found);
    }
    let gap = (measure(other)?.value - found.value).abs().min(found.value.abs() + law.scale);
    Ok(Estimate::numerical(found.value, found.error() + gap + 1e-7 * found.value.abs()))
}

impl Inputs {
    fn data(&self) -> Result<Option<Data>, Error> {
        let (estimator, losses, unit) = match &self.law {
            LawInput::Given { .. } => return Ok(None),
            LawInput::Index { estimator, sample, market } => {
                (estimator, falls(&sample.prices(*market)), 100.0)
            }
            LawInput::Own { estimator, meaning, rows } => {
                let dated: Vec<_> = rows.iter().map(|row| (row.date.as_deref(), row.value)).collect();
                (
                    estimator,
                    meaning.losses(&dated, ROWS, "value")?,
                    if *meaning == Meaning::Prices { 100.0 } else { 1.0 },
                )
            }
        };
        if !varies(&losses) || is_lumpy(&losses) {
            return Err(Error::input(
                ROWS,
                "More than a tenth of the values are the same, which no stable law would give.",
            ));
        }
        let rising = sorted(losses.iter().map(|loss| (0.0 - loss) / unit).collect());
        Ok(Some(Data { rising, estimator: *estimator, is_like_prices: persistence(&losses) > 0.9 }))
    }

    fn add_figures(&self, report: &mut ReportBuilder, found: Found, is_fitted: bool) {
        let (law, tail) = (found[0], 1.0 - self.level);
        let loss = measured(found, |law| Ok(law.quantile(tail)?.map(|value| -value)));
        let parameter = |value: &dyn Fn(Law) -> f64| Number.of(measured(found, |law| Ok(value(law).into())));
        report.headline("value_at_risk", format!("VaR at {}", percent(self.level)), Number.of(&loss));
        report.headline("shortfall", "TVaR", Number.of(measured(found, |law| law.shortfall(tail))));
        report.headline("index", "Index α", parameter(&|law| law.shape.index));
        let is_at_an_end = is_fitted && law.shape.skewness.abs() >= MOST_SKEWNESS;
        let skewness = match is_at_an_end {
            true => Number.of(Estimate::approximation(law.shape.skewness)),
            false => parameter(&|law| law.shape.skewness),
        };
        report.headline_if(is_fitted, "skewness", "Skewness β", skewness);
        report.figure("scale", "Scale σ", parameter(&|law| law.scale));
        report.figure("location", "Location μ", parameter(&|law| law.location(self.form)));
        let moments = match law.shape.index {
            2.0 => "It is the normal law, with a standard deviation of σ√2",
            ..=1.0 => "It has neither a mean nor a variance",
            _ => "It has a mean, but its variance is infinite",
        };
        let opening = loss.map_or(String::new(), |loss| {
            format!(
                "A value below {} has a chance of {}. ",
                format::estimate(loss.map(|loss| -loss), Number),
                percent(tail)
            )
        });
        report.summary(format!("{opening}{}.", moments.replace("It ", "This law ")));
        if is_at_an_end {
            report.warn("The skewness is at the end of the range that is searched. At 1 or −1 one tail is light, and its figures differ entirely.");
        }
        if is_fitted && law.shape.index <= INDICES.0 + 1e-3 {
            report.warn("The index is at 0.6, the lowest that is sought, so the tails may be heavier still.");
        }
    }
}
