//! Random Poisson counts.

use super::random::Random;
use super::{exp, ln, ln_gamma};

/// Transformed rejection holds from this mean on. A product of uniforms would underflow near 700.
const LEAST_FOR_REJECTION: f64 = 10.0;

pub fn draw_poisson(mean: f64, random: &mut Random) -> usize {
    if mean < LEAST_FOR_REJECTION { by_product(mean, random) } else { by_rejection(mean, random) }
}

fn by_product(mean: f64, random: &mut Random) -> usize {
    let floor = exp(-mean);
    let (mut product, mut count) = (random.uniform(), 0);
    while product > floor {
        product *= random.uniform();
        count += 1;
    }
    count
}

/// Hörmann's PTRS (1993), with his constants.
fn by_rejection(mean: f64, random: &mut Random) -> usize {
    let width = 0.931 + 2.53 * mean.sqrt();
    let flare = -0.059 + 0.02483 * width;
    let hat_area = 1.1239 + 1.1328 / (width - 3.4);
    let surely_under = 0.9277 - 3.6224 / (width - 2.0);
    loop {
        let (place, height) = (random.uniform() - 0.5, random.uniform());
        let margin = 0.5 - place.abs();
        let count = ((2.0 * flare / margin + width) * place + mean + 0.43).floor();
        if margin >= 0.07 && height <= surely_under {
            return count as usize;
        }
        if count < 0.0 || (margin < 0.013 && height > margin) {
            continue;
        }
        let ln_probability = count * ln(mean) - mean - ln_gamma(count + 1.0);
        if ln(height * hat_area / (flare / (margin * margin) + width)) <= ln_probability {
            return count as usize;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::special::gamma_upper;

    #[test]
    fn counts_follow_the_law_on_both_sides_of_the_switch_and_past_underflow() {
        const DRAWS: usize = 100_000;
        for mean in [0.3, 9.9, 10.0, 47.5, 800.0, 1e6] {
            let mut random = Random::stream(3, 0);
            let counts: Vec<usize> = (0..DRAWS).map(|_| draw_poisson(mean, &mut random)).collect();
            for score in [-2.5, -1.0, 0.0, 1.0, 2.5] {
                let limit = (mean + score * f64::sqrt(mean)).max(0.0).floor();
                // P(N ≤ k) = Q(k + 1, mean).
                let expected = gamma_upper(limit + 1.0, mean);
                let found = counts.iter().filter(|count| **count as f64 <= limit).count() as f64;
                let error = (expected * (1.0 - expected) / DRAWS as f64).sqrt();
                assert!((found / DRAWS as f64 - expected).abs() < 4.0 * error, "{mean} at {limit}");
            }
        }
    }
}
