use super::simulation::Simulated;
use super::{Inputs, OTHER_INDICES, OWN};
use crate::models::ruin::axes::{capital_axis, ruin_axis};
use crate::report::Unit::{Number, Probability};
use crate::report::format::{brief, years};
use crate::report::{Answer, Axis, Chart, Estimate, Series, Style, value_of};
use crate::risk::ruin::diffusion::{Outcomes, Ruined};

/// A point is drawn if at least so many paths were ruined.
const LEAST_RUINS: u64 = 5;

/// The simulated curve inside its bounds, and the one for independent claims.
fn against_capital(
    inputs: &Inputs,
    title: String,
    (ruined, own): (&[Ruined], Estimate),
    bounds: &dyn Fn(f64) -> [f64; 2],
    independent: &dyn Fn(f64) -> Estimate,
) -> Chart {
    let capitals = inputs.capitals();
    let seen = |(place, ruined): (usize, &Ruined)| {
        let found = match place {
            OWN => Some(own).filter(|own| own.error() < 1.5 * own.value),
            _ => (ruined.best.hits >= LEAST_RUINS).then(|| ruined.estimate()),
        };
        Some((capitals[place], Ok(found?)))
    };
    let simulated = Series::simulated("Simulated", ruined.iter().enumerate().filter_map(seen));
    let marked = simulated.at(inputs.capital);
    let band =
        capitals.map(|capital| (capital, bounds(capital))).map(|(capital, [low, high])| (capital, low, high));
    let lowest =
        band.iter().map(|(_, low, _)| *low).fold(1.0, f64::min).max(marked.unwrap_or(1.0).min(1e-12));
    let band = band.map(|(capital, low, high)| (capital, low.max(lowest / 10.0), high.max(lowest / 10.0)));
    let independent =
        Series::graph("Independent claims", &capitals, |capital| independent(capital).drawable());
    let series = [simulated, Series::band("Bounds", band), independent.styled(Style::Dashed)];
    let y = ruin_axis().log().within(lowest / 10.0, 1.0);
    Chart::of_series(title, capital_axis(), y, series).mark("This capital", inputs.capital, marked)
}

pub fn ruin_curve(inputs: &Inputs, outcomes: &Outcomes, own: Estimate) -> Chart {
    let title = format!("Ruin within {} against capital", years(inputs.horizon));
    let bounds = |capital: f64| inputs.surplus().bounds_within(capital, inputs.horizon);
    let independent = |capital: f64| inputs.independent().ruin_within(capital, inputs.horizon);
    against_capital(inputs, title, (&outcomes.within, own), &bounds, &independent)
}

pub fn ultimate_ruin_curve(inputs: &Inputs, outcomes: &Outcomes, own: Estimate) -> Option<Chart> {
    let title = "Ruin at any time against capital".to_owned();
    let bounds = |capital: f64| inputs.surplus().ultimate_bounds(capital);
    let independent = |capital: f64| inputs.independent().ultimate_ruin(capital);
    (inputs.surplus().drift > 0.0)
        .then(|| against_capital(inputs, title, (&outcomes.ever, own), &bounds, &independent))
}

/// `read` takes the outcomes at one index, and the place of this capital among them.
fn along_index(
    label: String,
    inputs: &Inputs,
    simulated: &Simulated,
    independent: Answer,
    read: &dyn Fn(&Outcomes, usize) -> Answer,
) -> Series {
    let others =
        OTHER_INDICES.into_iter().zip(&simulated.others).map(|(hurst, found)| (hurst, read(found, 0)));
    // A neighbour's noise would put a kink beside this index's own point.
    let apart = [(0.5, independent)]
        .into_iter()
        .chain(others)
        .filter(|(hurst, _)| (hurst - inputs.hurst_index).abs() > 0.02);
    let mut points: Vec<(f64, Answer)> = apart.collect();
    points.push((inputs.hurst_index, read(&simulated.own, OWN)));
    points.sort_by(|left, right| left.0.total_cmp(&right.0));
    Series::simulated(label, points)
}

fn index_axis() -> Axis {
    Axis::new("Hurst index H", Number)
}

pub fn by_hurst_index(inputs: &Inputs, simulated: &Simulated) -> Chart {
    let (independent, capital) = (inputs.independent(), inputs.capital);
    let (label, plain) =
        (format!("Within {}", years(inputs.horizon)), independent.ruin_within(capital, inputs.horizon));
    let soon =
        along_index(label, inputs, simulated, Ok(plain), &|found, place| Ok(found.within[place].estimate()));
    let (label, plain) = ("Any time".to_owned(), independent.ultimate_ruin(capital));
    let ever =
        along_index(label, inputs, simulated, Ok(plain), &|found, place| Ok(inputs.plain(found, place)[1]));
    Chart::of_series("Ruin against the Hurst index", index_axis(), ruin_axis(), [soon, ever])
        .rule("This index", inputs.hurst_index)
}

pub fn capital_by_hurst_index(inputs: &Inputs, simulated: &Simulated) -> Chart {
    let label = format!("Capital for {} within {}", brief(inputs.target, Probability), years(inputs.horizon));
    let needed = |found: &Outcomes, _| found.capital_for(inputs.target);
    let series = [along_index(label, inputs, simulated, inputs.independent_capital(), &needed)];
    let marked = value_of(&needed(&simulated.own, OWN));
    Chart::of_series("What dependence costs in capital", index_axis(), capital_axis(), series).mark(
        "This index",
        inputs.hurst_index,
        marked,
    )
}
