//! One Markov chain: Gibbs' sampler, with slice steps where a law has no formula.

use super::country::Country;
use super::inputs::{Penalty, Variances};
use crate::math::gamma::draw_gamma;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::slice::slice_step;
use crate::math::{exp, powi};

/// A slice starts so many standard deviations wide.
const WIDTH: f64 = 3.0;

pub struct Rules {
    pub country: Country,
    pub penalty: Penalty,
    pub variances: Variances,
    evidence: Vec<(f64, f64)>,
    /// The total weight of each area's neighbours.
    ties: Vec<f64>,
    normal: Sampler,
}

pub struct Chain<'a> {
    rules: &'a Rules,
    /// u.
    pub spatial: Vec<f64>,
    /// x = u + v.
    pub risks: Vec<f64>,
    /// κ and λ.
    pub variances: [f64; 2],
}

impl Rules {
    pub fn new(country: Country, penalty: Penalty, variances: Variances) -> Self {
        let tie = |place: usize| {
            country.anchors[place] + country.neighbours[place].iter().map(|(_, weight)| weight).sum::<f64>()
        };
        let (evidence, ties) = country.places().map(|place| (country.evidence(place), tie(place))).unzip();
        Self { country, penalty, variances, evidence, ties, normal: Sampler::normal() }
    }

    /// Chains start far apart, so that it shows if they have not met.
    pub fn start(&self, random: &mut Random) -> Chain<'_> {
        let usual = self.country.rough_variance() + 1e-6;
        let variances = match self.variances {
            Variances::Fixed { spatial, local } => [spatial, local],
            Variances::Estimated { .. } => [(); 2].map(|()| usual * exp(self.normal.draw(random))),
        };
        let level = usual.sqrt() * self.normal.draw(random) / 2.0;
        let risks: Vec<f64> = self
            .evidence
            .iter()
            .map(|(seen, precision)| level + seen * precision / (precision + 1.0 / usual))
            .collect();
        Chain { rules: self, spatial: risks.clone(), risks, variances }
    }

    fn ln_likelihood(&self, place: usize, risk: f64) -> f64 {
        let (area, (seen, precision)) = (&self.country.areas[place], self.evidence[place]);
        match self.country.noise {
            Some(_) => -precision * (risk - seen) * (risk - seen) / 2.0,
            None => area.observed * risk - area.exposure * self.country.ratio(risk),
        }
    }

    /// A risk, given its data and a normal prior.
    fn draw_risk(&self, place: usize, from: f64, (centre, variance): (f64, f64), random: &mut Random) -> f64 {
        let (seen, precision) = self.evidence[place];
        let deviation = (variance / (1.0 + variance * precision)).sqrt();
        if self.country.noise.is_some() || precision == 0.0 {
            return centre + deviation * (deviation * precision * (seen - centre) + self.normal.draw(random));
        }
        let ln_density = |risk: f64| {
            self.ln_likelihood(place, risk) - (risk - centre) * (risk - centre) / (2.0 * variance)
        };
        slice_step(ln_density, from, WIDTH * deviation, random)
    }
}

impl Chain<'_> {
    /// The weighted sum of the `size` of a spatial part's differences from its neighbours'.
    fn strain(&self, place: usize, own: f64, size: impl Fn(f64) -> f64) -> f64 {
        let others = self.rules.country.neighbours[place]
            .iter()
            .map(|&(other, weight)| weight * size(own - self.spatial[other]));
        others.sum::<f64>() + self.rules.country.anchors[place] * size(own)
    }

    /// The risk is drawn with its spatial part integrated out, which mixes well however small either variance is.
    fn smooth_step(&mut self, place: usize, random: &mut Random) {
        let ([spatial, local], ties) = (self.variances, self.rules.ties[place]);
        let (centre, variance) = (-self.strain(place, 0.0, |gap| gap) / ties, spatial / ties);
        self.risks[place] =
            self.rules.draw_risk(place, self.risks[place], (centre, variance + local), random);
        let share = variance / (variance + local);
        self.spatial[place] = centre
            + share * (self.risks[place] - centre)
            + (share * local).sqrt() * self.rules.normal.draw(random);
    }

    /// The spatial part moves once with the area's own part held, and once with its risk held.
    fn sharp_step(&mut self, place: usize, random: &mut Random) {
        let ([spatial, local], rules) = (self.variances, self.rules);
        let (own, reach) = (self.risks[place] - self.spatial[place], spatial / rules.ties[place].sqrt());
        let (ln_prior, width) = (
            |part: f64| -self.strain(place, part, f64::abs) / spatial,
            |precision: f64| WIDTH / (1.0 / (reach * reach) + precision).sqrt(),
        );
        let with_own = |part: f64| ln_prior(part) + rules.ln_likelihood(place, part + own);
        let moved = slice_step(with_own, self.spatial[place], width(rules.evidence[place].1), random);
        let risk = rules.draw_risk(place, moved + own, (moved, local), random);
        let with_risk = |part: f64| ln_prior(part) - (risk - part) * (risk - part) / (2.0 * local);
        (self.spatial[place], self.risks[place]) =
            (slice_step(with_risk, moved, width(1.0 / local), random), risk);
    }

    fn draw_variances(&mut self, prior: f64, random: &mut Random) {
        let (country, normal) = (&self.rules.country, &self.rules.normal);
        // Each border is met from both sides, and an anchor from one.
        let total = |size: fn(f64) -> f64| {
            let part = |place: usize| {
                self.strain(place, self.spatial[place], size)
                    + country.anchors[place] * size(self.spatial[place])
            };
            country.places().map(part).sum::<f64>() / 2.0
        };
        let (scale, shape) = match self.rules.penalty {
            Penalty::Square => (total(|gap| gap * gap) / 2.0, country.rank / 2.0),
            Penalty::Absolute => (total(f64::abs), country.rank),
        };
        let own =
            country.places().map(|place| powi(self.risks[place] - self.spatial[place], 2)).sum::<f64>() / 2.0;
        let laws = [(scale, shape), (own, country.areas.len() as f64 / 2.0)];
        self.variances =
            laws.map(|(scale, shape)| (scale + prior / 2.0) / draw_gamma(shape - 1.0, normal, random));
    }

    pub fn step(&mut self, random: &mut Random) {
        for place in self.rules.country.places() {
            match self.rules.penalty {
                Penalty::Square => self.smooth_step(place, random),
                Penalty::Absolute => self.sharp_step(place, random),
            }
        }
        if let Variances::Estimated { prior } = self.rules.variances {
            self.draw_variances(prior, random);
        }
    }
}
