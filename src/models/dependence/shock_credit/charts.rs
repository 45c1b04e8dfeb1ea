use super::distribution::{Defaults, Effort};
use super::inputs::{Inputs, PortfolioInput};
use super::portfolio::Portfolio;
use crate::math::grid::including;
use crate::report::Unit::{Fraction, Number, Probability};
use crate::report::format::brief;
use crate::report::{Axis, Chart, Series, Style};

const BINS: usize = 240;

/// The portfolio along its slider, which moves no default rate.
pub struct Slider<'a> {
    inputs: &'a Inputs,
    portfolio: &'a Portfolio,
    axis: Axis,
    symbol: &'static str,
    own: f64,
    /// Those whose laws are drawn.
    shown: [f64; 4],
}

impl<'a> Slider<'a> {
    pub fn new(inputs: &'a Inputs, portfolio: &'a Portfolio) -> Self {
        let by_frequency =
            |label: &str, own| (Axis::new(label, Number).log(), "f", own, [1.0, 2.0, 4.0, 8.0]);
        let (axis, symbol, own, shown) = match inputs.portfolio {
            PortfolioInput::ByShare { share } => {
                (Axis::new("Share of defaults due to shocks c", Fraction), "c", share, [0.0, 0.2, 0.6, 1.0])
            }
            PortfolioInput::ByFrequency { frequency } => by_frequency("Frequency of shocks f", frequency),
            _ => by_frequency("Shocks f times as often, and as much milder", 1.0),
        };
        Self { inputs, portfolio, axis, symbol, own, shown }
    }

    fn law_at(&self, place: f64) -> Option<Defaults> {
        let portfolio = match self.inputs.portfolio {
            PortfolioInput::ByShare { .. } => Portfolio::with_share(place),
            _ => self.portfolio.with_frequency(place / self.own),
        };
        Defaults::new(&portfolio, self.inputs.counting, Effort::Chart).ok()
    }

    /// The law with no shocks is so narrow that it would flatten the others, so it starts switched off.
    pub fn laws(&self, own: &Defaults) -> Chart {
        let laws: Vec<(f64, Defaults)> =
            self.shown.iter().filter_map(|place| Some((*place, self.law_at(*place)?))).collect();
        let end =
            laws.iter().map(|(_, law)| law).chain([own]).map(|law| law.quantile(0.995)).fold(4.0, f64::max);
        let series = laws.iter().map(|(place, law)| {
            probabilities(&format!("{} = {}", self.symbol, brief(*place, self.axis.unit)), law, (0.0, end))
                .hidden(*place == 0.0)
        });
        law_chart("The same mean, with other shocks", series)
    }

    pub fn quantiles(&self, own: &Defaults) -> Chart {
        let [first, .., last] = self.shown;
        let between = if first == 0.0 { [0.05, 0.4, 0.8] } else { [1.4, 2.8, 5.6] };
        let places = including(
            vec![first.min(self.own), last.max(self.own)],
            self.shown.into_iter().chain(between).chain([self.own]),
        );
        let laws: Vec<(f64, Defaults)> =
            places.into_iter().filter_map(|place| Some((place, self.law_at(place)?))).collect();
        let series = |level: f64| {
            Series::new(
                brief(level, Probability),
                laws.iter().map(|(place, law)| (*place, law.quantile(level))),
            )
        };
        let level = self.inputs.level;
        let levels = [level].into_iter().chain([0.95, 0.5].into_iter().filter(|other| *other != level));
        let chart = Chart::of_series(
            "The quantiles, as the shocks change",
            self.axis.clone(),
            Axis::new("Defaults", Number),
            levels.map(series),
        );
        chart.mark("This portfolio", self.own, own.quantile(level))
    }
}

/// Neighbouring counts are averaged where there are many.
fn probabilities(label: &str, law: &Defaults, (from, to): (f64, f64)) -> Series {
    let shown = &law.probabilities[from as usize..law.probabilities.len().min(to as usize + 1)];
    let width = shown.len().div_ceil(BINS);
    let point = |(bin, chances): (usize, &[f64])| {
        (
            from + (bin * width + (width - 1) / 2) as f64,
            Some(chances.iter().sum::<f64>() / width as f64).filter(|mean| *mean > 1e-13).unwrap_or(0.0),
        )
    };
    Series::new(label, shown.chunks_exact(width).enumerate().map(point))
}

fn law_chart(title: &str, series: impl IntoIterator<Item = Series>) -> Chart {
    Chart::of_series(
        title,
        Axis::new("Defaults in the year", Number).whole(),
        Axis::new("Probability of each number", Probability),
        series,
    )
}

pub fn law(law: &Defaults, level: f64, mean: f64) -> Chart {
    let span = (law.quantile(1e-5), law.quantile(1.0 - (1.0 - level.max(0.99)) / 5.0) + 1.0);
    let series = probabilities("This portfolio", law, span).styled(if span.1 - span.0 < 60.0 {
        Style::Columns
    } else {
        Style::Area
    });
    law_chart("How many default", [series]).rule("Quantile", law.quantile(level)).rule("Mean", mean)
}
