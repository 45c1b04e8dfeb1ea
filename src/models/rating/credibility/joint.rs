//! A risk's level and slope, blended at once. Where its periods lie to one side of the portfolio's, each estimate
//! says something about the other, and blending them apart would trust both too much.

use super::blend::Blend;
use super::experience::{Line, Risk};

type Matrix = [[f64; 2]; 2];

/// With A the variances between risks and M the risk's weighted moments, its credibility is (s² + A·M)⁻¹·A·M.
pub fn blended(risk: &Risk, blends: [Blend; 2], middle: f64, lead: f64) -> Option<Line> {
    let (within, between) = (blends[0].within, blends.map(|blend| blend.between.max(0.0)));
    let sum = |term: &dyn Fn(f64, f64) -> f64| {
        risk.periods.iter().map(|(period, own)| own.weight * term(period - middle, own.value)).sum::<f64>()
    };
    let surprise = |time: f64, ratio: f64| ratio - blends[0].mean - blends[1].mean * time;
    let pulls = [between[0] * sum(&surprise), between[1] * sum(&|time, ratio| time * surprise(time, ratio))];
    let [weight, moment, square] = [0, 1, 2].map(|power| sum(&|time, _| crate::math::powi(time, power)));
    let spread = if weight > 0.0 { weight * risk.leverage(risk.middle()) } else { 0.0 };
    let determinant =
        within * (within + between[0] * weight + between[1] * square) + between[0] * between[1] * spread;
    let inverse: Matrix = [
        [within + between[1] * square, -between[0] * moment],
        [-between[1] * moment, within + between[0] * weight],
    ]
    .map(|row| row.map(|entry| entry / determinant));
    let [level, slope] =
        [0, 1].map(|side| blends[side].mean + inverse[side][0] * pulls[0] + inverse[side][1] * pulls[1]);
    // How much of each collective value is left in the premium.
    let doubts = [0, 1].map(|side| within * (inverse[0][side] + lead * inverse[1][side]));
    let part = |side: usize| {
        doubts[side] * (between[side] * [1.0, lead][side] + doubts[side] * blends[side].mean_variance)
    };
    let credibilities = [0, 1].map(|side| 1.0 - within * inverse[side][side]);
    determinant.is_normal().then(|| Line {
        level,
        slope,
        credibilities,
        squared_error: (part(0) + part(1)).max(0.0),
    })
}
