//! Neal's slice sampler, for one step of a Markov chain in one variable.

use super::ln;
use super::random::Random;

const MOST_STEPS: usize = 50;

/// The next value after `from`, for a density with one peak whose spread is roughly the `width`.
pub fn slice_step(ln_density: impl Fn(f64) -> f64, from: f64, width: f64, random: &mut Random) -> f64 {
    let level = ln_density(from) + ln(random.uniform());
    let mut low = from - width * random.uniform();
    let mut high = low + width;
    // The steps that are allowed are shared out at random, which keeps the chain reversible.
    let downwards = (MOST_STEPS as f64 * random.uniform()) as usize;
    for (end, step, most) in [(&mut low, -width, downwards), (&mut high, width, MOST_STEPS - 1 - downwards)] {
        for _ in 0..most {
            if ln_density(*end) <= level {
                break;
            }
            *end += step;
        }
    }
    for _ in 0..4 * MOST_STEPS {
        let trial = low + (high - low) * random.uniform();
        if ln_density(trial) > level {
            return trial;
        }
        *(if trial < from { &mut low } else { &mut high }) = trial;
    }
    from
}
