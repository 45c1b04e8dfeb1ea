//! Random binomial counts, for any number of trials.

use super::gamma::draw_gamma;
use super::ln;
use super::ln1p;
use super::random::Random;
use super::sampler::Sampler;

/// With fewer successes expected, they are found one by one.
const FEW: f64 = 10.0;

/// A trial succeeds if a uniform number falls below the chance. One of those numbers, near that place in their
/// order, has a beta law and settles all the trials on one side of it (Devroye, 1986).
pub fn draw_binomial(trials: f64, chance: f64, normal: &Sampler, random: &mut Random) -> f64 {
    if chance > 0.5 {
        return trials - draw_binomial(trials, 1.0 - chance, normal, random);
    }
    if trials * chance < FEW {
        return by_waiting(trials, chance, random);
    }
    let rank = (trials * chance).floor();
    let [below, above] = [rank, trials + 1.0 - rank].map(|shape| draw_gamma(shape, normal, random));
    match below / (below + above) {
        split if split <= chance => {
            rank + draw_binomial(trials - rank, (chance - split) / (1.0 - split), normal, random)
        }
        split => draw_binomial(rank - 1.0, chance / split, normal, random),
    }
}

fn by_waiting(trials: f64, chance: f64, random: &mut Random) -> f64 {
    if trials == 0.0 || chance <= 0.0 {
        return 0.0;
    }
    let (ln_miss, mut used) = (ln1p(-chance), 0.0);
    let is_within = |_: &u32| {
        used += (ln(random.uniform()) / ln_miss).floor() + 1.0;
        used <= trials
    };
    (0..).take_while(is_within).count() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_have_the_right_mean_and_variance() {
        const DRAWS: f64 = 40_000.0;
        let (normal, mut random) = (Sampler::normal(), Random::stream(2, 0));
        for (trials, chance) in [(3.0, 0.4), (60.0, 0.7), (25_000.0, 0.01), (1e9, 0.3)] {
            let (mean, variance) = (trials * chance, trials * chance * (1.0 - chance));
            let gaps: Vec<f64> = (0..DRAWS as usize)
                .map(|_| draw_binomial(trials, chance, &normal, &mut random) - mean)
                .collect();
            assert!((gaps.iter().sum::<f64>() / DRAWS).abs() < 4.0 * (variance / DRAWS).sqrt());
            crate::math::assert_close(gaps.iter().map(|gap| gap * gap).sum::<f64>() / DRAWS, variance, 0.03);
        }
    }
}
