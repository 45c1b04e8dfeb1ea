use super::effect::{Effect, WITH, WITHOUT};
use super::simulation::{Claims, Outcomes, Paths};
use super::treaties::Arrangement;
use crate::math::random::Random;
use crate::report::Unit::{Money, Probability, Years};
use crate::report::format::percent;
use crate::report::{Answer, Axis, Chart, Series, Style, Unit};

/// A path shows at most this many falls, and the search for one to show draws about this many claims.
const MOST_FALLS: usize = 250;
const SEARCHED_CLAIMS: usize = 20_000;
const MOST_SEARCHED_PATHS: usize = 200;

fn ruin_axis() -> Axis {
    Axis::new("Probability of ruin", Probability)
}

fn time_axis() -> Axis {
    Axis::new("Time", Years)
}

pub fn by_horizon(paths: &Paths, outcomes: &Outcomes) -> Chart {
    let series =
        paths.cases[0].arrangements.iter().zip(&outcomes.ruined_by_date).map(|(arrangement, shares)| {
            let found = shares.iter().map(|share| Ok(share.estimate()));
            Series::simulated(arrangement.cover.titles().0, paths.dates().into_iter().zip(found))
        });
    Chart::of_series("Ruin by each date", time_axis(), ruin_axis(), series)
}

fn along_capital(paths: &Paths, label: String, found: &dyn Fn(usize) -> Answer) -> Series {
    Series::simulated(
        label,
        paths.capitals.iter().enumerate().map(|(place, capital)| (*capital, found(place))),
    )
}

fn against_capital(paths: &Paths, title: &str, y: Axis, series: Vec<Series>) -> Chart {
    Chart::of_series(title, Axis::new("Capital u", Money), y, series)
        .rule("This capital", paths.capitals[paths.chosen])
}

pub fn ruin_curve(paths: &Paths, outcomes: &Outcomes) -> Chart {
    let curve = |(place, arrangement): (usize, &Arrangement)| {
        let side = if place == 0 { WITHOUT } else { WITH };
        let found = |capital: usize| Ok(outcomes.effect(0, place.max(1), capital).ruin_probability(side));
        along_capital(paths, arrangement.cover.titles().0.to_owned(), &found)
    };
    against_capital(
        paths,
        "Ruin against capital",
        ruin_axis(),
        paths.cases[0].arrangements.iter().enumerate().map(curve).collect(),
    )
}

/// A figure of both treaties, at each loading.
pub fn by_capital(
    paths: &Paths,
    outcomes: &Outcomes,
    title: &str,
    (label, unit): (&str, Unit),
    figure: fn(&Effect) -> Answer,
) -> Chart {
    let mut series = Vec::new();
    for (number, case) in
        paths.cases.iter().enumerate().filter(|(_, case)| case.horizon == paths.cases[0].horizon)
    {
        for treaty in 1..3 {
            let label =
                format!("{}, θ = {}", case.arrangements[treaty].cover.titles().0, percent(case.loading));
            let curve =
                along_capital(paths, label, &|capital| figure(outcomes.effect(number, treaty, capital)));
            series.push(if number == 0 { curve } else { curve.with_band([]).styled(Style::Dashed) });
        }
    }
    against_capital(paths, title, Axis::new(label, unit), series)
}

/// The surplus just before and after each claim. Of many claims, each run shows its lowest point.
fn surplus(paths: &Paths, claims: &Claims, arrangement: Arrangement) -> Vec<(f64, f64)> {
    let (capital, horizon, times) = (paths.capitals[paths.chosen], paths.cases[0].horizon, claims.times());
    let mut retained = Vec::new();
    arrangement.cover.fill_retained(&claims.amounts, &mut retained);
    retained.insert(0, 0.0);
    let at =
        |time: f64, claims_paid: usize| (time, capital + arrangement.income * time - retained[claims_paid]);
    let numbers: Vec<usize> = (0..times.len()).collect();
    let mut points = vec![at(0.0, 0)];
    for run in numbers.chunks(times.len().div_ceil(MOST_FALLS).max(1)) {
        let after = |claim: &usize| at(times[*claim], claim + 1);
        if let Some(lowest) = run.iter().min_by(|one, other| after(one).1.total_cmp(&after(other).1)) {
            points.extend([at(times[*lowest].next_down(), *lowest), after(lowest)]);
        }
    }
    points.push(at(horizon, times.len()));
    points.dedup_by(|later, kept| later.0 <= kept.0);
    points
}

/// A path that is ruined without cover, if one soon turns up.
pub fn path(paths: &Paths, seed: u32) -> Chart {
    let (mut draw, mut random, mut claims) =
        (paths.drawer(), Random::for_illustration(seed), Claims::default());
    let (arrangements, mut searched) = (paths.cases[0].arrangements, 0);
    for _ in 0..MOST_SEARCHED_PATHS {
        draw(&mut random, &mut claims);
        searched += claims.amounts.len();
        if searched > SEARCHED_CLAIMS
            || surplus(paths, &claims, arrangements[0]).iter().any(|(_, surplus)| *surplus < 0.0)
        {
            break;
        }
    }
    let series = arrangements
        .map(|arrangement| Series::new(arrangement.cover.titles().0, surplus(paths, &claims, arrangement)));
    let floor = Series::new("Ruin", [(0.0, 0.0), (paths.cases[0].horizon, 0.0)]).styled(Style::Dashed);
    Chart::of_series(
        "One path under the three arrangements",
        time_axis(),
        Axis::new("Surplus", Money),
        series.into_iter().chain([floor]),
    )
}
