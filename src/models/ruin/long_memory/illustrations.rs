//! Single paths that show what long memory looks like, and where it comes from.

use super::Inputs;
use crate::math::grid::including;
use crate::math::random::Random;
use crate::math::{ln, pow};
use crate::models::ruin::portfolio::{path, path_axes};
use crate::report::Unit::{Money, Number};
use crate::report::format::brief;
use crate::report::{Axis, Chart, Series, Style};

const PATH_STEPS: usize = 512;
const CLAIMS: usize = 300;
/// The mean length of a period, in claims.
const MEAN_PERIOD: f64 = 20.0;
/// Claims average this share more than usual in a bad period, and this share less in a good one.
const CONTRAST: f64 = 0.4;

pub fn sample_paths(inputs: &Inputs) -> Chart {
    let indices = including(vec![0.5, inputs.hurst_index.max(0.9)], [inputs.hurst_index]);
    let series = indices.into_iter().filter_map(|hurst| {
        let mut random = Random::for_illustration(inputs.seed);
        let [losses, _] = inputs.surplus_with(hurst).draw_losses(inputs.horizon, PATH_STEPS, &mut random)?;
        let label = format!("H = {}", brief(hurst, Number));
        Some(path(label, inputs.capital, inputs.horizon, &losses))
    });
    let (x, y) = path_axes();
    Chart::of_series("Paths from the same random numbers", x, y, series)
}

/// Whether each claim falls in a bad period. Good periods have a Pareto tail with index 3 − 2H, and bad
/// ones an exponential tail.
fn draw_periods(hurst: f64, random: &mut Random) -> Vec<bool> {
    let tail_index = 3.0 - 2.0 * hurst;
    let shortest = MEAN_PERIOD * (tail_index - 1.0) / tail_index;
    let (mut is_bad, mut end) = (true, 0.0);
    let mut state = |claim: usize| {
        while end <= claim as f64 {
            is_bad = !is_bad;
            let tail = random.uniform();
            end += if is_bad { -MEAN_PERIOD * ln(tail) } else { shortest * pow(tail, -1.0 / tail_index) };
        }
        is_bad
    };
    (0..CLAIMS).map(&mut state).collect()
}

pub fn good_and_bad_periods(inputs: &Inputs) -> Chart {
    let mut random = Random::for_illustration(inputs.seed);
    let periods = draw_periods(inputs.hurst_index, &mut random);
    let mean = |is_bad: bool| inputs.mean_claim * if is_bad { 1.0 + CONTRAST } else { 1.0 - CONTRAST };
    let numbered = || (1..).map(f64::from).zip(periods.iter().copied());
    let claims = numbered().map(|(number, is_bad)| (number, mean(is_bad) * (0.5 + random.uniform())));
    let shading = numbered().flat_map(|(number, is_bad)| {
        let height = is_bad.then_some(1.5 * mean(true));
        [(number - 0.5, height), (number + 0.499, height)]
    });
    let series = [
        Series::new("Claim", claims).styled(Style::Points),
        Series::new("Bad period", shading).styled(Style::Area),
    ];
    let (x, y) = (Axis::new("Number of the claim", Number).whole(), Axis::new("Size of the claim", Money));
    Chart::of_series("Good and bad periods (synthetic)", x, y, series)
}
