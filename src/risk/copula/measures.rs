//! How strong the dependence is, overall and in each tail.

use std::f64::consts::FRAC_PI_2;

use libm::asin;

use super::Copula;
use crate::math::quadrature::integrate;
use crate::math::student::student_tail;
use crate::math::{expm1_ratio, pow};
use crate::report::Estimate;

impl Copula {
    /// The limits λ of the chance that one risk is extreme, given that the other is: upper, then lower.
    pub fn tail_dependence(self) -> [f64; 2] {
        let (rising, falling) =
            (|power: f64| 2.0 - pow(2.0, 1.0 / power), |power: f64| pow(0.5, 1.0 / power));
        match self {
            Self::Student { correlation, freedom } => {
                [2.0 * student_tail(
                    freedom + 1.0,
                    ((freedom + 1.0) * (1.0 - correlation) / (1.0 + correlation)).sqrt(),
                ); 2]
            }
            Self::Clayton { theta } if theta > 0.0 => [0.0, falling(theta)],
            Self::AliMikhailHaq { theta: 1.0 } => [0.0, 0.5],
            Self::Gumbel { theta } | Self::Nelsen2 { theta } | Self::Bb8 { theta, delta: 1.0 } => {
                [rising(theta), 0.0]
            }
            Self::Galambos { theta } => [falling(theta), 0.0],
            Self::GumbelSecond { theta } => [theta / 2.0, 0.0],
            Self::Nelsen12 { theta } => [rising(theta), falling(theta)],
            Self::Nelsen14 { theta } => [rising(theta), 0.5],
            Self::Nelsen19 { .. } => [0.0, 1.0],
            Self::Raftery { theta } => [0.0, 2.0 * theta / (1.0 + theta)],
            Self::Bb1 { theta, delta } => [rising(delta), falling(theta * delta)],
            Self::Bb4 { theta, delta } => [falling(delta), pow(2.0 - falling(delta), -1.0 / theta)],
            Self::Bb7 { theta, delta } => [rising(theta), falling(delta)],
            Self::Bb11 { theta } => [theta; 2],
            Self::JunkerMay { delta, turned_share, turned_delta, .. } => {
                [(1.0 - turned_share) * rising(delta), turned_share * rising(turned_delta)]
            }
            Self::Gaussian { .. }
            | Self::Clayton { .. }
            | Self::Frank { .. }
            | Self::AliMikhailHaq { .. }
            | Self::Fgm { .. }
            | Self::Bb8 { .. } => [0.0; 2],
        }
    }

    /// The same chances, for extremes that have this probability. The upper one is a difference, which loses
    /// digits as the probability falls.
    pub fn joint_extremes(self, tail: f64) -> [Estimate; 2] {
        let lower = self.probability([tail; 2]) / tail;
        let rounded = |chance: f64| Estimate::numerical(chance.clamp(0.0, 1.0), 1e-14 / tail);
        match self {
            _ if self.elliptical().is_some() => [lower.into(); 2],
            _ => [rounded(2.0 - (1.0 - self.probability([1.0 - tail; 2])) / tail), rounded(lower)],
        }
    }

    /// Pickands' function A, for an extreme-value copula.
    pub fn pickands(self, weight: f64) -> Option<f64> {
        self.exponent([weight, 1.0 - weight].map(|depth| depth.max(1e-12))).map(|exponent| exponent.value)
    }

    pub fn kendall_tau(self) -> Estimate {
        Estimate::exact(match self {
            Self::Gaussian { correlation } | Self::Student { correlation, .. } => {
                asin(correlation) / FRAC_PI_2
            }
            Self::Clayton { theta } => theta / (theta + 2.0),
            Self::Gumbel { theta } => 1.0 - 1.0 / theta,
            Self::Fgm { theta } => 2.0 * theta / 9.0,
            Self::Frank { theta } if theta.abs() < 0.02 => theta / 9.0 * (1.0 - theta * theta / 100.0),
            Self::Frank { theta } => {
                4.0 / (theta * theta.abs())
                    * integrate(&|t| 1.0 / expm1_ratio(t) - 1.0 + t / 2.0, &[0.0, theta.abs()])
            }
            Self::AliMikhailHaq { theta } => {
                2.0 * theta / 3.0 * integrate(&|t| (1.0 - t) * (1.0 - t) / (1.0 - theta * t), &[0.0, 1.0])
            }
            Self::Galambos { .. } | Self::GumbelSecond { .. } => {
                let part = |w: f64| {
                    self.exponent([w, 1.0 - w])
                        .map_or(0.0, |at| 1.0 - at.slopes[0] * at.slopes[1] / (at.value * at.value))
                };
                2.0 * integrate(&part, &[0.0, 0.25, 0.45, 0.5])
            }
            _ => {
                let [coarse, fine] = [80, 160].map(|steps| checkerboard_tau(&self.grid(steps)));
                return Estimate::numerical(fine + (fine - coarse) / 3.0, (fine - coarse).abs() + 1e-6);
            }
        })
    }
}

/// 4·E[C(U, V)] − 1, with the mass of each cell of the grid spread evenly over it.
fn checkerboard_tau(grid: &[Vec<f64>]) -> f64 {
    let of_cell = |(low, high): (&[f64], &[f64])| {
        (high[1] - high[0] - low[1] + low[0]) * (low[0] + low[1] + high[0] + high[1])
    };
    grid.windows(2).flat_map(|rows| rows[0].windows(2).zip(rows[1].windows(2)).map(of_cell)).sum::<f64>()
        - 1.0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each formula for a limit must agree with its own distribution function, far out.
    #[test]
    fn every_limit_is_that_of_its_copula() {
        let (theta, delta) = (2.0, 1.5);
        for copula in [
            Copula::Student { correlation: 0.3, freedom: 1.5 },
            Copula::Clayton { theta },
            Copula::Clayton { theta: -0.4 },
            Copula::Frank { theta: -9.0 },
            Copula::Gumbel { theta: 1.2 },
            Copula::Galambos { theta: 0.4 },
            Copula::GumbelSecond { theta: 0.7 },
            Copula::AliMikhailHaq { theta: 1.0 },
            Copula::Nelsen2 { theta },
            Copula::Nelsen12 { theta },
            Copula::Nelsen14 { theta: 1.2 },
            Copula::Nelsen19 { theta },
            Copula::Raftery { theta: 0.6 },
            Copula::Bb1 { theta, delta },
            Copula::Bb4 { theta, delta },
            Copula::Bb7 { theta, delta },
            Copula::Bb7 { theta: 20.0, delta },
            Copula::Bb8 { theta, delta: 0.7 },
            Copula::Bb8 { theta, delta: 1.0 },
            Copula::Bb11 { theta: 0.3 },
        ] {
            for (near, limit) in copula.joint_extremes(1e-8).into_iter().zip(copula.tail_dependence()) {
                assert!((near.value - limit).abs() < 1e-5, "{copula:?}: {near:?} and {limit}");
            }
        }
    }

    /// Frank's generator is near −ln(ct) for a small t, with c = θ/(1 − e^−θ). So the thin corner of each part
    /// still adds (ct)^(2^(1/δ) − 1), which fades slowly.
    #[test]
    fn junker_and_mays_copula_nears_its_limits_at_the_known_rate() {
        let tail = 1e-8;
        let thin_corner =
            |theta: f64, delta: f64| pow(tail / expm1_ratio(-theta), pow(2.0, 1.0 / delta) - 1.0);
        let copula = Copula::JunkerMay {
            theta: 2.0,
            delta: 1.5,
            turned_share: 0.3,
            turned_theta: -4.0,
            turned_delta: 3.0,
        };
        let rests = [0.3 * thin_corner(-4.0, 3.0), 0.7 * thin_corner(2.0, 1.5)];
        for (side, rest) in rests.into_iter().enumerate() {
            let (near, limit) = (copula.joint_extremes(tail)[side], copula.tail_dependence()[side]);
            assert!((near.value - limit - rest).abs() < 1e-6, "{near:?} and {limit}");
        }
    }

    /// The closed forms are Nelsen's and Joe's.
    #[test]
    fn the_grid_gives_kendalls_tau_within_its_error() {
        for (copula, tau) in [
            (Copula::Bb1 { theta: 2.0, delta: 1.5 }, 2.0 / 3.0),
            (Copula::Nelsen2 { theta: 3.0 }, 1.0 / 3.0),
            (Copula::Raftery { theta: 0.5 }, 0.4),
            (Copula::Bb11 { theta: 0.5 }, 1.25 / 3.0),
            (Copula::Bb11 { theta: 1.0 }, 1.0),
        ] {
            let found = copula.kendall_tau();
            assert!((found.value - tau).abs() <= found.error(), "{copula:?}: {found:?}");
        }
    }
}
