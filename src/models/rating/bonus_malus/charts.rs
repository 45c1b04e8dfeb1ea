use crate::math::grid::{including, linear};
use crate::report::Unit::Number;
use crate::report::{Axis, Chart, Series};
use crate::risk::bonus_malus::{Level, Scale};

fn yearly(label: &str, scale: &Scale, years: &[Vec<f64>], part: fn(Level) -> f64) -> Series {
    Series::new(label, (0..).zip(years).map(|(year, shares)| (f64::from(year), part(scale.level(shares)))))
}

fn year_axis() -> Axis {
    Axis::new("Years since entry", Number).whole()
}

pub fn level_by_year(scale: &Scale, years: &[Vec<f64>]) -> Chart {
    let series = [
        yearly("Mean", scale, years, |level| level.mean),
        yearly("Standard deviation", scale, years, |level| level.deviation),
    ];
    Chart::of_series("The premium level by year", year_axis(), Axis::new("Level", Number), series)
}

pub fn variation_by_year(scale: &Scale, years: &[Vec<f64>]) -> Chart {
    let label = "Coefficient of variation";
    Chart::of_series(
        "How uneven the premium is",
        year_axis(),
        Axis::new(label, Number),
        [yearly(label, scale, years, Level::variation)],
    )
}

fn by_frequency(title: &str, label: &str, frequency: f64, value: &dyn Fn(f64) -> Option<f64>) -> Chart {
    let frequencies = including(linear(1e-4, (1.5 * frequency).max(1.0), 100), [frequency]);
    let series = Series::graph(label, &frequencies, value);
    let chart =
        Chart::of_series(title, Axis::new("Claims a year", Number), Axis::new(label, Number), [series]);
    chart.mark("This driver", frequency, value(frequency))
}

pub fn efficiency(scale: &Scale, frequency: f64) -> Chart {
    let value = |frequency: f64| Some(scale.efficiency(frequency).ok()?.value);
    by_frequency("The efficiency against the frequency", "Efficiency", frequency, &value)
}

pub fn variation_by_frequency(scale: &Scale, frequency: f64) -> Chart {
    let value = |frequency: f64| Some(scale.long_run(frequency).ok()?.variation());
    by_frequency("How uneven it is in the long run", "Coefficient of variation", frequency, &value)
}
