use super::reinsurance::Alternatives;
use super::{Curves, Inputs, Retained};
use crate::math::grid::{geometric, including, linear};
use crate::models::ruin::axes::{capital_axis, capitals, error_axis, probability_axis, ruin_axis};
use crate::report::Unit::{Fraction, Number, PerMoney};
use crate::report::{Answer, Axis, Chart, Estimate, Series, Style, value_of};
use crate::risk::ruin::{Book, Precision, RuinApproximation};
use crate::risk::severity::{Claims, SeverityInput};

/// So many approximations are shown at first.
const USUAL: usize = 4;

/// A series for each approximation. All but the usual few start switched off.
fn overlays(curves: &Curves, height: impl Fn(f64, f64) -> f64) -> impl Iterator<Item = Series> {
    let capitals = capitals(curves.reach);
    curves.approximations.iter().map(move |(method, curve)| {
        let series = Series::graph(method.name(), &capitals, |capital| height(capital, curve(capital)));
        series.styled(Style::Dashed).hidden(!RuinApproximation::ALL[..USUAL].contains(method))
    })
}

pub fn ruin_curve(inputs: &Inputs, curves: &Curves, probability: Estimate) -> Chart {
    let capitals = including(capitals(curves.reach), [inputs.capital]);
    let reference = Series::graph("Reference", &capitals, &curves.reference);
    let y = probability_axis(&reference);
    let series = [reference].into_iter().chain(overlays(curves, |_, value| value));
    let marked = probability.drawable().filter(|_| inputs.capital <= curves.reach);
    Chart::of_series("Probability of ruin against capital", capital_axis(), y, series).mark(
        "This capital",
        inputs.capital,
        marked,
    )
}

pub fn relative_error(inputs: &Inputs, curves: &Curves) -> Chart {
    let errors = overlays(curves, |capital, value| value / (curves.reference)(capital) - 1.0);
    let series = [Series::graph("Reference", &capitals(curves.reach), |_| 0.0)].into_iter().chain(errors);
    Chart::of_series("Error of each approximation", capital_axis(), error_axis(), series)
        .rule("This capital", Some(inputs.capital).filter(|capital| *capital <= curves.reach))
}

pub fn capital_by_loading(inputs: &Inputs, retained: &Retained, needed: &Answer) -> Chart {
    let centre = if inputs.loading > 0.0 { inputs.loading } else { 0.2 };
    let loadings = including(geometric(centre / 4.0, centre * 3.0, 14), [centre]);
    let capital =
        |loading| retained.book(loading).ok()?.capital_for(inputs.target, Precision::Chart).ok()?.drawable();
    let series = [Series::graph("Capital for the target", &loadings, capital)];
    let x = Axis::new("Safety loading θ", Fraction);
    Chart::of_series("Capital for the target against the loading", x, capital_axis(), series).mark(
        "This loading",
        inputs.loading,
        value_of(needed),
    )
}

/// Other families with the same mean and variance, which shows what the tail alone does.
pub fn laws(inputs: &Inputs, book: &Book, curves: &Curves, second: Option<&Claims>) -> Chart {
    let capitals = capitals(curves.reach);
    let curve = |label: &str, book: Book| Series::graph(label, &capitals, book.curve(curves.reach));
    let variation = book.claims().variance().sqrt() / book.mean();
    let matched = |family: SeverityInput| {
        let law = family.with_variation(variation).filter(|_| (0.05..=4.0).contains(&variation))?;
        let law = law.with_mean(book.mean())?;
        let book = Book::new(law.law("").ok()?, book.loading()).ok()?;
        Some(curve(law.name(), book).styled(Style::Dashed))
    };
    let families = [
        SeverityInput::Gamma { shape: 1.0, scale: 1.0 },
        SeverityInput::Lognormal { mu: 0.0, sigma: 1.0 },
        SeverityInput::Pareto { shape: 3.0, scale: 1.0 },
    ];
    let mut series = vec![Series::graph("These claims", &capitals, &curves.reference)];
    let second = second.and_then(|claims| inputs.reinsurance.apply(claims).book(inputs.loading).ok());
    series.extend(second.map(|book| curve("The second size of claim", book)));
    series.extend(families.into_iter().filter_map(matched));
    if series.len() == 1 {
        series.clear();
    }
    let y = ruin_axis().log();
    Chart::of_series("Other laws with the same mean and variance", capital_axis(), y, series)
}

pub fn adjustment(book: &Book) -> Option<Chart> {
    let root = book.adjustment().ok()?.coefficient.value;
    let arguments = linear(0.0, (1.3 * root).min((root + book.claims().tilt_limit()) / 2.0), 40);
    let generating = |z: f64| {
        if z > 0.0 { Some(1.0 + book.claims().generating(z).ok()?.excess) } else { Some(1.0) }
    };
    let line = |z: f64| 1.0 + (1.0 + book.loading()) * book.mean() * z;
    let series = [
        Series::graph("M(z) of a claim", &arguments, generating),
        Series::graph("1 + (1 + θ)μz", &arguments, line).styled(Style::Dashed),
    ];
    let title = "The adjustment coefficient as a crossing";
    let chart = Chart::of_series(title, Axis::new("z", PerMoney), Axis::new("Value", Number), series);
    Some(chart.mark("R", root, line(root)))
}

fn by_retention(
    inputs: &Inputs,
    gross: &Claims,
    y: Axis,
    height: impl Fn(Option<Book>) -> Option<f64>,
) -> Option<Chart> {
    let Alternatives { current, axis, treaties } = inputs.reinsurance.alternatives(gross)?;
    let points =
        treaties.into_iter().map(|(at, treaty)| (at, height(treaty.apply(gross).book(inputs.loading).ok())));
    let series = Series::new(y.label.clone(), points);
    let marked = series.near(current);
    let title = format!("{} against the retention", y.label);
    Some(Chart::of_series(title, axis, y, [series]).mark("This treaty", current, marked))
}

pub fn ruin_by_retention(inputs: &Inputs, gross: &Claims) -> Option<Chart> {
    by_retention(inputs, gross, ruin_axis().log(), |book| {
        book.map_or(Some(1.0), |book| book.ruin_probability(inputs.capital, Precision::Chart).drawable())
    })
}

pub fn adjustment_by_retention(inputs: &Inputs, gross: &Claims) -> Option<Chart> {
    by_retention(inputs, gross, Axis::new("Adjustment coefficient", PerMoney), |book| {
        Some(book?.adjustment().ok()?.coefficient.value)
    })
}
