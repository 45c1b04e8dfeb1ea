use super::inputs::Inputs;
use super::peaks::{PeaksFit, above};
use super::study::{Data, Study};
use crate::math::exp;
use crate::math::grid::{geometric, including, linear};
use crate::report::Unit::{Money, Number, PerMoney, Probability};
use crate::report::{Axis, Chart, Series, Style};
use crate::risk::extremes::Extreme;
use crate::stats::SCORE;
use crate::stats::sample::{against_quantiles, density_columns, mean, quantile, thinned};

/// The threshold charts end where so few losses are left.
const FEWEST: usize = 12;

pub fn tail(inputs: &Inputs, study: &Study) -> Option<Chart> {
    let (peaks, rising) =
        (study.peaks.clone().ok()?, study.data.as_ref().map_or(&[][..], |data| &data.rising));
    let (seen, count) = (above(rising, peaks.excess.location), rising.len() as f64);
    let least = (1.0 - inputs.level).min(1.0 / count).min(peaks.share / 10.0) / 3.0;
    let fitted = geometric(peaks.share, least, 80)
        .into_iter()
        .map(|tail| (peaks.excess.exceeded(tail / peaks.share), tail));
    let observed =
        thinned(seen.len()).map(|place| (seen[place], ((seen.len() - place) as f64 - 0.5) / count));
    let series = [
        Series::scatter("Generalised Pareto law", fitted).styled(Style::Line),
        Series::scatter("Observed", observed),
    ];
    let x = Axis { log: peaks.excess.location > 0.0, ..Axis::new("Loss", Money) };
    let chart = Chart::of_series(
        "The tail",
        x,
        Axis::new("Chance that a loss exceeds it", Probability).log(),
        series,
    );
    Some(chart.mark(
        "Value at risk",
        peaks.value_at_risk(inputs.level).unwrap_or(f64::NAN),
        1.0 - inputs.level,
    ))
}

pub fn return_levels(inputs: &Inputs, study: &Study) -> Option<Chart> {
    let (law, maxima) =
        (study.maximum.clone().ok()?, study.data.as_ref().map_or(&[][..], |data| &data.maxima));
    let longest = 2.0 * inputs.return_period.max(maxima.len() as f64).max(50.0);
    let periods = including(geometric(1.1, longest, 60), [inputs.return_period]);
    let level = |law: Extreme, period: f64| law.quantile(1.0 - 1.0 / period);
    let band = |&period: &f64| {
        let margin = SCORE
            * study.data.as_ref()?.blocks.as_ref().ok()?.standard_error(&|law| level(law, period)).ok()?;
        // It is even in the logarithm of the height above the law's foot, and so leans upwards as it should.
        let foot = law.quantile(0.001);
        let height = level(law, period) - foot;
        Some((period, foot + height * exp(-margin / height), foot + height * exp(margin / height)))
    };
    let fitted = Series::graph("Extreme value law", &periods, |period| level(law, period))
        .with_band(periods.iter().filter_map(band));
    let observed = thinned(maxima.len())
        .map(|place| ((maxima.len() + 1) as f64 / (maxima.len() - place) as f64, maxima[place]));
    let (x, y) = (Axis::new("Return period, in blocks", Number).log(), Axis::new("Return level", Money));
    let highest = maxima.iter().copied().fold(level(law, longest), f64::max);
    let y = y.within(f64::MIN, 2.0 * highest - level(law, 1.1));
    let chart = Chart::of_series(
        "How large a loss, how often",
        x,
        y,
        [fitted, Series::scatter("Block maxima", observed)],
    );
    Some(chart.mark("This period", inputs.return_period, level(law, inputs.return_period)))
}

pub fn maxima(study: &Study) -> Option<Chart> {
    let (law, maxima) = (study.maximum.clone().ok()?, study.data.as_ref().map(|data| &data.maxima));
    let span = (law.quantile(0.001), law.quantile(if law.shape > 0.5 { 0.95 } else { 0.99 }));
    let observed = maxima.map(|maxima| density_columns("Block maxima", maxima, span));
    let fitted =
        Series::graph("Extreme value law", &linear(span.0, span.1, 150), |amount| law.density(amount));
    Some(Chart::of_series(
        "The largest loss of a block",
        Axis::new("Loss", Money),
        Axis::new("Density", PerMoney),
        [fitted].into_iter().chain(observed),
    ))
}

/// From the median up, or from the threshold if that is lower.
fn thresholds(data: &Data, steps: usize) -> Option<Vec<f64>> {
    let (count, from) = (data.rising.len(), quantile(&data.rising, 0.5).min(data.threshold));
    let most = Some(above(&data.rising, from).len().min(count - 1)).filter(|most| *most > FEWEST)?;
    let mut places: Vec<f64> = geometric(most as f64, FEWEST as f64, steps)
        .iter()
        .map(|left| data.rising[count - 1 - left.round() as usize])
        .collect();
    places.dedup();
    Some(including(places, [data.threshold]))
}

fn by_threshold(title: &str, y: Axis, data: &Data, series: impl IntoIterator<Item = Series>) -> Chart {
    Chart::of_series(title, Axis::new("Threshold", Money), y, series).rule("This threshold", data.threshold)
}

pub fn mean_excess(data: &Data) -> Option<Chart> {
    let places = thresholds(data, 80)?;
    let observed =
        Series::graph("Observed", &places, |threshold| mean(above(&data.rising, threshold)) - threshold);
    let line = |threshold: f64| {
        data.peaks
            .as_ref()
            .ok()
            .filter(|_| threshold >= data.threshold)
            .map(|fit| fit.peaks.mean_excess(threshold))
    };
    let series = [observed, Series::graph("Generalised Pareto law", &places, line).styled(Style::Dashed)];
    Some(by_threshold(
        "The mean excess, which should be straight",
        Axis::new("Mean excess", Money),
        data,
        series,
    ))
}

pub fn shapes(data: &Data) -> Option<Chart> {
    let fits: Vec<(f64, Option<PeaksFit>)> =
        thresholds(data, 24)?.into_iter().map(|at| (at, PeaksFit::new(&data.rising, at).ok())).collect();
    let band = fits.iter().filter_map(|(threshold, fit)| {
        let (shape, error) = (
            fit.as_ref()?.peaks.excess.shape,
            fit.as_ref()?.standard_error(&|peaks| Ok(peaks.excess.shape)).ok()?,
        );
        Some((*threshold, shape - SCORE * error.value, shape + SCORE * error.value))
    });
    let shapes =
        fits.iter().map(|(threshold, fit)| (*threshold, fit.as_ref().map(|fit| fit.peaks.excess.shape)));
    let series = Series::new("Shape, with its 95% interval", shapes).with_band(band);
    Some(by_threshold("The shape, which should be steady", Axis::new("Shape ξ", Number), data, [series]))
}

pub fn quantile_plot(title: &str, rising: &[f64], quantile: &dyn Fn(f64) -> f64) -> Chart {
    let points = against_quantiles("Observed", rising, quantile);
    let line = Series::graph(
        "A perfect fit",
        &[points.points[0].0, points.points[points.points.len() - 1].0],
        |amount| amount,
    );
    Chart::of_series(
        title,
        Axis::new("Fitted quantile", Money),
        Axis::new("Observed", Money),
        [points, line.styled(Style::Dashed)],
    )
}
