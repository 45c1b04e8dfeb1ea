use super::{Assets, NAMES};
use crate::math::grid::{geometric, including};
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::models::dependence::clouds::{MOST_DOTS, cloud, rank_chart};
use crate::report::Unit::{Money, Probability};
use crate::report::{Axis, Chart, Series, Style, value_of};
use crate::stats::ranks::rank_shares;

/// The corner is where both ranks are above this.
const CORNER: f64 = 0.9;

pub fn by_tail(assets: &Assets) -> Chart {
    let ends = assets.tails.iter().fold((0.001, 0.1), |(low, high), tail| (tail.min(low), tail.max(high)));
    let tails = including(geometric(ends.0, ends.1, 7), [assets.tails[0]]);
    let of_law =
        |law: usize| Series::graph(NAMES[law], &tails, |tail| value_of(&assets.value_at_risk(law, tail)));
    let historical =
        Series::graph("Historical", &geometric(ends.0, ends.1, 40), |tail| assets.historical(tail).ok())
            .styled(Style::Points);
    let copula = of_law(2);
    let marked = copula.at(assets.tails[0]);
    let (x, y) = (Axis::new("Tail probability", Probability).log(), Axis::new("Value at risk", Money));
    Chart::of_series("The value at risk under each law", x, y, [copula, of_law(0), of_law(1), historical])
        .mark("This level", assets.tails[0], marked)
}

/// The data, and as many pairs from the copula and from the normal law.
fn samples(assets: &Assets, seed: u32) -> Vec<(&'static str, Vec<[f64; 2]>)> {
    let (normal, mut random) = (Sampler::normal(), Random::for_illustration(seed));
    let [first, second] = &assets.pairs.losses;
    let mut samples =
        vec![("Observed", first.iter().zip(second).map(|(first, second)| [*first, *second]).collect())];
    for place in [2, 0] {
        let drawn = assets.laws[place].iter().map(|law| {
            (0..assets.count().min(10 * MOST_DOTS)).map(|_| law.draw(&normal, &mut random)).collect()
        });
        samples.extend(drawn.map(|pairs| (NAMES[place], pairs)));
    }
    samples
}

pub fn scatter(assets: &Assets, seed: u32) -> Chart {
    let series = samples(assets, seed)
        .into_iter()
        .enumerate()
        .map(|(place, (name, pairs))| cloud(name, &pairs).hidden(place == 2));
    let [x, y] = assets.pairs.names.map(|name| Axis::new(format!("{name}, loss"), Money));
    Chart::of_series("The data, beside simulated pairs", x, y, series)
}

pub fn corner(assets: &Assets, seed: u32) -> Chart {
    let corner = |(name, pairs): (&str, Vec<[f64; 2]>)| {
        let [first, second] =
            [0, 1].map(|side| rank_shares(&pairs.iter().map(|pair| pair[side]).collect::<Vec<_>>()));
        let ranks: Vec<[f64; 2]> = first
            .into_iter()
            .zip(second)
            .map(<[f64; 2]>::from)
            .filter(|[first, second]| first.min(*second) > CORNER)
            .collect();
        cloud(&format!("{name}: {}", ranks.len()), &ranks)
    };
    rank_chart(
        "Days in the worst tenth for both",
        assets.pairs.names,
        samples(assets, seed).into_iter().map(corner),
    )
}
