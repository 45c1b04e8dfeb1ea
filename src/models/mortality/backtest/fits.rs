//! Three forecasts from the same years. Each is normal on a scale of its own, so its intervals are exact.

use crate::life::projection::lee_carter::LeeCarter;
use crate::life::projection::{AgeLine, Experience, Factors, RandomWalk, Uncertainty, cairns_blake_dowd};
use crate::math::{exp, expm1, ln, ln1p};
use crate::report::Refusal;

#[derive(Clone, Copy, PartialEq)]
pub enum Contender {
    LeeCarter,
    CairnsBlakeDowd,
    /// The logarithm of each age's rate is a random walk of its own.
    OwnTrend,
}

impl Contender {
    pub const ALL: [Self; 3] = [Self::LeeCarter, Self::CairnsBlakeDowd, Self::OwnTrend];

    pub fn label(self) -> &'static str {
        ["Lee-Carter", "CBD", "Each age's own trend"][self as usize]
    }

    /// How its figures' names start.
    pub fn name(self) -> &'static str {
        ["lee_carter", "cbd", "own_trend"][self as usize]
    }

    /// The chance of dying in the year, from the value on this model's scale.
    fn probability(self, linked: f64) -> f64 {
        if self == Self::CairnsBlakeDowd { 1.0 / (1.0 + exp(-linked)) } else { probability_of(exp(linked)) }
    }
}

/// Reed and Merrell's integrated force, from a central rate.
fn hazard_of(rate: f64) -> f64 {
    rate + 0.008 * rate * rate
}

pub fn probability_of(rate: f64) -> f64 {
    -expm1(-hazard_of(rate))
}

/// One or two factors through the fitted years, and their walk.
struct Trend {
    factors: Vec<Factors>,
    walk: RandomWalk,
}

pub struct Fit {
    contender: Contender,
    pub lines: Vec<AgeLine>,
    /// One for all ages, or one for each.
    trends: Vec<Trend>,
}

impl Fit {
    pub fn new(contender: Contender, past: &Experience, uncertainty: Uncertainty) -> Result<Self, Refusal> {
        let line = |level: f64, loading: f64| AgeLine { level, loadings: [loading, 0.0] };
        let (lines, factors): (Vec<AgeLine>, Vec<Vec<Factors>>) = match contender {
            Contender::LeeCarter => {
                let fit = LeeCarter::by_matching_deaths(past)?;
                let lines =
                    fit.levels.iter().zip(&fit.sensitivities).map(|(level, loading)| line(*level, *loading));
                (lines.collect(), vec![fit.index.iter().map(|index| [*index, 0.0]).collect()])
            }
            Contender::CairnsBlakeDowd => {
                let lines = past.ages.iter().map(|age| cairns_blake_dowd::line_at(*age));
                (lines.collect(), vec![cairns_blake_dowd::by_least_squares(&with_hazards(past))?])
            }
            Contender::OwnTrend => {
                let logs =
                    |age: usize| (0..past.years.len()).map(|year| [ln(past.rate(age, year)), 0.0]).collect();
                (past.ages.iter().map(|_| line(0.0, 1.0)).collect(), (0..past.ages.len()).map(logs).collect())
            }
        };
        let trend = |factors: Vec<Factors>| Trend {
            walk: RandomWalk::fit(&past.years, &factors, 1.0, uncertainty),
            factors,
        };
        Ok(Self { contender, lines, trends: factors.into_iter().map(trend).collect() })
    }

    fn trend(&self, age: usize) -> &Trend {
        &self.trends[age.min(self.trends.len() - 1)]
    }

    /// Those that all ages share.
    pub fn factors(&self) -> &[Factors] {
        &self.trends[0].factors
    }

    fn linked(&self, age: usize, factors: Factors) -> f64 {
        let AgeLine { level, loadings } = self.lines[age];
        level + loadings[0] * factors[0] + loadings[1] * factors[1]
    }

    /// By places among the fitted ages and years.
    pub fn fitted(&self, age: usize, year: usize) -> f64 {
        self.contender.probability(self.linked(age, self.trend(age).factors[year]))
    }

    /// The median q of a later calendar year, between the ends of its interval. With an `exposure`, those allow for
    /// chance in the deaths.
    pub fn forecast(&self, age: usize, year: u32, score: f64, exposure: Option<f64>) -> [f64; 3] {
        let walk = &self.trend(age).walk;
        let linked = self.linked(age, walk.central(year - walk.last_year));
        let spread = walk.spread(self.lines[age].loadings, year - walk.last_year);
        let noise = exposure.map_or(0.0, |exposure| {
            let chance = self.contender.probability(linked).clamp(1e-12, 1.0 - 1e-12);
            let rate = -ln1p(-chance);
            // A logit moves m/q times as far as the logarithm of the rate does.
            let slope = if self.contender == Contender::CairnsBlakeDowd { rate / chance } else { 1.0 };
            slope * slope / (rate * exposure)
        });
        [-score, 0.0, score]
            .map(|score| self.contender.probability(linked + score * (spread * spread + noise).sqrt()))
    }
}

/// The shared fit takes q as 1 − exp(−m), so it is given the integrated force in place of m.
fn with_hazards(past: &Experience) -> Experience {
    let mut changed = past.within(&past.span());
    for (age, year) in past.cells() {
        changed.deaths[age][year] = past.exposures[age][year] * hazard_of(past.rate(age, year));
    }
    changed
}
