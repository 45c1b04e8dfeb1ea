//! How the estimators fare on samples from a known copula.

use super::estimators::{Corners, elliptical_fit};
use super::tail_sizes;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Unit::Number;
use crate::report::{Answer, Axis, Chart, ReportBuilder, Series, Style, Table};
use crate::risk::copula::Copula;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Moments, summary};

const ESTIMATORS: [&str; 3] =
    ["Upper, from the ranks", "Lower, from the ranks", "Either, for an elliptical law"];

pub struct Study {
    copula: Copula,
    length: usize,
    tail_size: usize,
    /// Whether the copula was fitted to data, and stands in for theirs.
    is_stand_in: bool,
    normal: Sampler,
}

summary! {
    pub struct Outcomes {
        /// For each estimator.
        errors: Vec<Moments>,
        squares: Vec<Moments>,
        by_size: Fan,
    }
}

impl Study {
    pub fn new(copula: Copula, length: usize, tail_size: usize, is_stand_in: bool) -> Self {
        Self { copula, length, tail_size, is_stand_in, normal: Sampler::normal() }
    }

    fn truths(&self) -> Vec<f64> {
        let [upper, lower] = self.copula.tail_dependence();
        [upper, lower].into_iter().chain(self.copula.elliptical().map(|_| upper)).collect()
    }

    /// The tail that the fan follows: the upper, unless only the lower has any dependence.
    fn side(&self) -> usize {
        usize::from(self.truths()[0] == 0.0 && self.truths()[1] > 0.0)
    }

    fn sizes(&self) -> Vec<usize> {
        tail_sizes(self.length, self.tail_size, 24)
    }

    fn fan(&self, outcomes: &Outcomes) -> Chart {
        let sizes: Vec<f64> = self.sizes().into_iter().map(|size| size as f64).collect();
        let truth = Series::graph("The truth", &sizes, |_| self.truths()[self.side()]).styled(Style::Dashed);
        let (x, y) = (Axis::new("Tail size k", Number), Axis::new(ESTIMATORS[self.side()], Number));
        let series = outcomes.by_size.series(&sizes).into_iter().chain([truth]);
        Chart::of_series("A small tail is noisy, and a large one biased", x, y, series)
            .rule("This size", self.tail_size as f64)
    }

    fn table(&self, outcomes: &Outcomes) -> Table {
        let mut table = Table::by("The estimators, on simulated samples", "Estimator");
        table =
            table.with_columns(Number, ["Truth", "Bias", "Standard deviation", "Root mean squared error"]);
        for (place, truth) in self.truths().into_iter().enumerate() {
            let (errors, root) = (outcomes.errors[place], root_mean(&outcomes.squares[place]));
            table.row_for(
                ESTIMATORS[place],
                [Ok(truth.into()), errors.mean(), errors.deviation(), root].map(|found| Number.of(found)),
            );
        }
        table
    }
}

fn root_mean(squares: &Moments) -> Answer {
    Ok(squares.mean()?.map(|square| square.max(0.0).sqrt()))
}

impl Simulation for Study {
    type Summary = Outcomes;

    fn cost(&self) -> f64 {
        self.length as f64 * (100.0 + self.copula.cost())
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let (truths, sizes, side) = (self.truths(), self.sizes(), self.side());
        let (mut errors, mut by_size) = (vec![Vec::new(); truths.len()], vec![Vec::new(); sizes.len()]);
        for _ in 0..paths {
            let (first, second): (Vec<f64>, Vec<f64>) = (0..self.length)
                .map(|_| <(f64, f64)>::from(self.copula.draw_values(&self.normal, random)))
                .unzip();
            let corners = Corners::new([&first, &second]);
            let fitted =
                self.copula.elliptical().and_then(|_| elliptical_fit([&first, &second], self.tail_size).ok());
            let estimates = corners
                .at(self.tail_size)
                .into_iter()
                .chain(fitted.map(|copula| copula.tail_dependence()[0]));
            errors
                .iter_mut()
                .zip(estimates.zip(&truths))
                .for_each(|(errors, (estimate, truth))| errors.push(estimate - truth));
            by_size
                .iter_mut()
                .zip(&sizes)
                .for_each(|(estimates, size)| estimates.push(corners.at(*size)[side]));
        }
        let squares =
            |errors: &Vec<f64>| Moments::of(&errors.iter().map(|error| error * error).collect::<Vec<_>>());
        Outcomes {
            squares: errors.iter().map(squares).collect(),
            errors: errors.iter().map(|errors| Moments::of(errors)).collect(),
            by_size: Fan::of(&by_size),
        }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        outcomes.errors[self.side()].mean()
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let (outcomes, tail) = (&tally.summary, ["upper", "lower"][self.side()]);
        report.headline(
            "bias",
            format!("Bias of the {tail} estimate at this k"),
            Number.of(self.estimate(outcomes)),
        );
        report.figure(
            "root_mean_squared_error",
            "Its root mean squared error",
            Number.of(root_mean(&outcomes.squares[self.side()])),
        );
        if self.is_stand_in {
            report.explain("The bias is that on samples as long as the data, drawn from the Student copula of the elliptical estimate.");
        }
        report.chart("estimator_spread", || self.fan(outcomes));
        report.table("study", || self.table(outcomes));
    }
}
