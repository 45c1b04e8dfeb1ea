//! Johansen's test of how many long-run relations tie money, income and the rate.

use super::data::Data;
use super::inputs::Inputs;
use crate::math::singular::singular_pairs;
use crate::math::{dot, ln1p};
use crate::report::Unit::Number;
use crate::report::{Estimate, Refusal, Table, borrowed};
use crate::stats::regression::Regression;

/// The trace's critical values at 1%, 5% and 10%, in a large sample of series that drift (MacKinnon, Haug and Michelis, 1999).
const CRITICAL: [(&str, [f64; 3]); 3] = [
    ("None", [35.4628, 29.7961, 27.0669]),
    ("At most one", [19.9349, 15.4943, 13.4294]),
    ("At most two", [6.6349, 3.8415, 2.7055]),
];
/// A series that adds less than this share to the others, or a correlation this near to 1, is lost in rounding.
const LEAST_NEW: f64 = 1e-7;

fn too_regular() -> Refusal {
    Refusal::because("the series are too regular for the test")
}

/// Orthogonal unit vectors that span what the `controls` leave of some series.
fn directions(controls: &[Vec<f64>], series: &[&[f64]]) -> Result<Vec<Vec<f64>>, Refusal> {
    let left = |values: &&[f64]| Ok(Regression::new(controls, values)?.residuals);
    let pairs = singular_pairs(series.iter().map(left).collect::<Result<_, Refusal>>()?);
    let size = series.iter().map(|values| dot(values, values)).sum::<f64>().sqrt();
    pairs
        .into_iter()
        .map(|pair| (pair.value > LEAST_NEW * size).then_some(pair.left).ok_or_else(too_regular))
        .collect()
}

/// For each number of relations: the squared canonical correlation of the changes with the last levels, and the trace.
fn statistics(inputs: &Inputs, data: &Data) -> Result<Vec<[f64; 2]>, Refusal> {
    let (lags, end) = (inputs.lags as usize, data.count() - 1);
    if end < 4 * lags + 16 {
        return Err(Refusal::because("there are too few quarters for so many lags"));
    }
    let levels = [&data.money, &data.income, &data.rate];
    let changes = levels.map(|values| values.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<f64>>());
    let mut controls = vec![vec![1.0; end - lags]];
    for lag in 1..=lags {
        controls.extend(changes.iter().map(|values| values[lags - lag..end - lag].to_vec()));
    }
    controls
        .extend(data.seasons().iter().filter(|_| inputs.seasons).map(|values| values[lags + 1..].to_vec()));
    let of_changes = directions(&controls, &changes.each_ref().map(|values| &values[lags..]))?;
    let of_levels = directions(&controls, &levels.map(|values| &values[lags..end]))?;
    let cosines = of_levels.iter().map(|level| of_changes.iter().map(|change| dot(level, change)).collect());
    let squares: Vec<f64> =
        singular_pairs(cosines.collect()).iter().map(|pair| pair.value * pair.value).collect();
    if squares[0] > 1.0 - LEAST_NEW {
        return Err(too_regular());
    }
    let trace = |rank: usize| {
        -((end - lags) as f64) * squares[rank..].iter().map(|square| ln1p(-square)).sum::<f64>()
    };
    Ok((0..squares.len()).map(|rank| [squares[rank], trace(rank)]).collect())
}

pub fn table(inputs: &Inputs, data: &Data) -> Table {
    let mut table =
        Table::by("How many long-run relations? A trace above the critical value says more", "Relations")
            .with_columns(Number, ["Eigenvalue", "Johansen's trace", "Critical at 1%", "At 5%", "At 10%"]);
    let found = statistics(inputs, data);
    for (rank, (label, critical)) in CRITICAL.into_iter().enumerate() {
        let own = [0, 1].map(|place| Number.of(borrowed(&found).map(|found| found[rank][place])));
        table.row_for(
            label,
            own.into_iter().chain(critical.map(|value| Number.of(Estimate::numerical(value, 0.005)))),
        );
    }
    table
}
