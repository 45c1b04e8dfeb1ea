use super::estimators::Estimator;
use super::inputs::Inputs;
use super::sample::Sample;
use crate::math::grid::{geometric, including, linear};
use crate::math::{exp, ln, ln1p};
use crate::report::Unit::{Fraction, Money, Number, PerMoney, Probability};
use crate::report::{Axis, Chart, Series, Style, value_of};
use crate::stats::sample::{against_quantiles, density_columns, thinned};

/// Each estimator's name and index.
pub type Fits<'a> = &'a [(String, f64)];

fn losses(sample: &Sample) -> Vec<f64> {
    sample.logs.iter().map(|log| sample.threshold * exp(*log)).collect()
}

pub fn tail(sample: &Sample, fits: Fits) -> Chart {
    let (losses, count) = (losses(sample), sample.logs.len() as f64);
    let amounts = geometric(sample.threshold, losses[losses.len() - 1], 40);
    let fitted = |(name, index): &(String, f64)| {
        Series::graph(name, &amounts, |amount| exp(-index * ln(amount / sample.threshold)))
    };
    let observed = Series::scatter(
        "Observed",
        thinned(losses.len()).map(|place| (losses[place], (count - place as f64 - 0.5) / count)),
    );
    let (x, y) =
        (Axis::new("Loss", Money).log(), Axis::new("Share of the losses above it", Probability).log());
    Chart::of_series(
        "The tail, which should be straight",
        x,
        y.within(0.02 / count, 1.0),
        fits.iter().map(fitted).chain([observed]),
    )
}

pub fn density(sample: &Sample, fits: Fits) -> Option<Chart> {
    let losses = losses(sample);
    let span = Some((sample.threshold, losses[losses.len() * 9 / 10]))
        .filter(|(from, to)| *to > from * (1.0 + 1e-9))?;
    let amounts = geometric(span.0, span.1, 120);
    let fitted = |(name, index): &(String, f64)| {
        Series::graph(name, &amounts, |amount| index / amount * exp(-index * ln(amount / span.0)))
    };
    let series = fits.iter().map(fitted).chain([density_columns("Observed", &losses, span)]);
    Some(Chart::of_series(
        "All but the largest tenth",
        Axis::new("Loss", Money),
        Axis::new("Density", PerMoney),
        series,
    ))
}

fn quantile_plot(title: &str, y: Axis, rising: &[f64], lines: Fits) -> Chart {
    let ends = [0.0, ln(rising.len() as f64 + 1.0)];
    let line = |(name, index): &(String, f64)| {
        Series::graph(name, &ends, |depth| depth / index).styled(Style::Dashed)
    };
    let points = against_quantiles("Observed", rising, &|level| -ln1p(-level));
    Chart::of_series(
        title,
        Axis::new("Exponential quantile", Number),
        y,
        [points].into_iter().chain(lines.iter().map(line)),
    )
}

pub fn pareto_quantiles(sample: &Sample, fits: Fits) -> Chart {
    quantile_plot(
        "Straight, if the losses are Pareto",
        Axis::new("Logarithm of the loss over the threshold", Number),
        &sample.logs,
        fits,
    )
}

pub fn exponential_quantiles(sample: &Sample) -> Chart {
    quantile_plot("Straight, if the losses are exponential", Axis::new("Loss", Money), &losses(sample), &[])
}

pub fn outliers(inputs: &Inputs, clean: &Sample, robust: &Estimator) -> Chart {
    let factors = including(geometric(1.0, inputs.outlier_factor.max(1000.0), 9), [inputs.outlier_factor]);
    let series = |estimator: &Estimator| {
        Series::graph(estimator.name(), &factors, |factor| {
            value_of(&estimator.index(&clean.with_outliers(inputs.outliers, factor).logs))
        })
    };
    let x = Axis::new(format!("Factor on the largest {}", inputs.outliers), Number).log();
    Chart::of_series(
        "What outliers do",
        x,
        Axis::new("Index α", Number),
        [series(robust), series(&Estimator::Likelihood)],
    )
}

pub fn trade_off(count: usize, robust: &Estimator) -> Chart {
    let place = |estimator: Estimator| (estimator.breakdown(), estimator.variance());
    let medians =
        Series::scatter("Generalised medians", (2..=10).map(|size| place(Estimator::Median { size })))
            .styled(Style::Line);
    let trimmed = Series::new(
        "Trimmed means",
        linear(0.0, 0.3, 30).into_iter().map(|upper| place(Estimator::Trimmed { lower: 0.0, upper })),
    );
    let quantiles = Estimator::usual(count)
        .into_iter()
        .map(|(_, estimator)| estimator)
        .filter(|estimator| matches!(estimator, Estimator::Quantiles(_)));
    let (x, y) = (
        Axis::new("Share of outliers that it withstands", Fraction),
        Axis::new("Variance, against maximum likelihood's", Number),
    );
    let chart = Chart::of_series(
        "The price of robustness",
        x,
        y,
        [medians, trimmed, Series::scatter("Quantiles", quantiles.map(place))],
    );
    chart.mark("This one", robust.breakdown(), robust.variance())
}
