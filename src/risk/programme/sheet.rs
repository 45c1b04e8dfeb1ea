//! On one lattice, the joint law of U, the year's kept parts of claims, and S, its losses to the
//! layer that has annual terms. They come from the same claims, so they are dependent.

use super::grid::Ruler;
use crate::report::Refusal;
use crate::risk::compound::{Rule, companion_means, joint_masses, margin_masses, masses};
use crate::risk::count::Count;
use crate::risk::severity::{Claims, Discrete, Severity};

/// How a claim divides between U and S.
pub struct Split {
    pub kept: Claims,
    pub layer: Option<Crossing>,
}

/// While a claim crosses the layer, the part that is kept stands still.
pub struct Crossing {
    pub claims: Claims,
    pub limit: f64,
    /// The part that is kept of such a claim.
    pub standstill: f64,
    /// The kept part, capped at that.
    pub below: Claims,
}

/// The years with one value of S.
pub struct Strip {
    pub layer_losses: f64,
    /// By the points of U.
    pub masses: Vec<f64>,
    cumulative: Vec<f64>,
    /// These two include the years in which U is beyond the lattice.
    pub probability: f64,
    /// E[U; this S].
    pub kept_mean: f64,
}

pub struct Sheet {
    pub span: f64,
    pub layer_span: f64,
    /// The last has all the years in which S is beyond the lattice, and neither of the two totals.
    pub strips: Vec<Strip>,
}

fn on_ruler(claims: &dyn Severity, ruler: Ruler) -> Vec<f64> {
    masses(&Rule::MeanPreserving.tails(claims, ruler.span, ruler.points))
}

impl Strip {
    fn new(layer_losses: f64, masses: Vec<f64>, probability: f64, kept_mean: f64) -> Self {
        let add = |sum: &mut f64, mass: &f64| {
            *sum += mass;
            Some(*sum)
        };
        let cumulative = masses.iter().scan(0.0, add).collect();
        Self { layer_losses, masses, cumulative, probability, kept_mean }
    }

    /// The probability of this S and of U up to so many spans. A point holds the mass of half a
    /// span on either side.
    pub fn up_to(&self, position: f64) -> f64 {
        if position < 0.0 {
            return 0.0;
        }
        let shifted = (position - 0.5).clamp(0.0, (self.masses.len() - 1) as f64);
        let below = shifted as usize;
        self.cumulative[below]
            + self.masses.get(below + 1).map_or(0.0, |mass| mass * (shifted - below as f64))
    }
}

impl Sheet {
    pub fn new(count: &Count, split: &Split, across: Ruler, up: Option<Ruler>) -> Result<Self, Refusal> {
        let kept = on_ruler(&*split.kept, across);
        let mut rest = margin_masses(count, &kept)?;
        let mut strips = match split.layer.as_ref().zip(up) {
            Some((crossing, up)) => crossing.strips(count, (&kept, split.kept.mean()), across, up)?,
            None => Vec::new(),
        };
        for strip in &strips {
            rest.iter_mut().zip(&strip.masses).for_each(|(rest, mass)| *rest -= mass);
        }
        strips.push(Strip::new(up.map_or(0.0, Ruler::end), rest, 0.0, 0.0));
        Ok(Self { span: across.span, layer_span: up.map_or(0.0, |up| up.span), strips })
    }

    /// With the same two margins, as if U, which has this mean, were independent of S.
    pub fn decoupled(&self, kept_mean: f64) -> Self {
        let points = 0..self.strips[0].masses.len();
        let margin: Vec<f64> =
            points.map(|point| self.strips.iter().map(|strip| strip.masses[point]).sum()).collect();
        let spread = |chance: f64| margin.iter().map(|mass| chance * mass).collect();
        let (beyond, within) = self.strips.split_last().expect("there is a strip beyond the lattice");
        let kept_mean = if kept_mean.is_finite() { kept_mean } else { 0.0 };
        let apart = |&Strip { layer_losses, probability, .. }: &Strip| {
            Strip::new(layer_losses, spread(probability), probability, probability * kept_mean)
        };
        let rest = 1.0 - within.iter().map(|strip| strip.probability).sum::<f64>();
        let last = Strip::new(beyond.layer_losses, spread(rest), 0.0, 0.0);
        Self { strips: within.iter().map(apart).chain([last]).collect(), ..*self }
    }
}

impl Crossing {
    fn strips(
        &self,
        count: &Count,
        (kept, kept_mean): (&[f64], f64),
        across: Ruler,
        up: Ruler,
    ) -> Result<Vec<Strip>, Refusal> {
        let parts = on_ruler(&*self.claims, up);
        let full = on_ruler(&Discrete::of_sample(&[self.limit]), up);
        let claim = self.claim_masses(kept, &parts, &full, across);
        let rows = joint_masses(count, &claim, [across.points, up.points])?;
        let probabilities = margin_masses(count, &parts)?;
        // They serve only the variance, which is then infinite.
        let means = match kept_mean.is_finite() {
            true => companion_means(count, &parts, &self.kept_means(kept_mean, &parts, &full))?,
            false => vec![0.0; up.points],
        };
        let strip = |(index, row): (usize, Vec<f64>)| {
            Strip::new(index as f64 * up.span, row, probabilities[index], means[index])
        };
        Ok(rows.into_iter().enumerate().map(strip).collect())
    }

    /// Every claim is first put at the standstill. Those below the layer then move down within the
    /// first row, and those above it move up within the row of the limit, which `full` marks.
    fn claim_masses(&self, kept: &[f64], parts: &[f64], full: &[f64], across: Ruler) -> Vec<Vec<f64>> {
        let standstill = on_ruler(&Discrete::of_sample(&[self.standstill]), across);
        let below = on_ruler(&*self.below, across);
        let row = |index: usize| {
            let down = if index == 0 { 1.0 } else { 0.0 };
            let mass = |point: usize| {
                parts[index] * standstill[point]
                    + down * (below[point] - standstill[point])
                    + full[index] * (kept[point] - below[point])
            };
            (0..across.points).map(mass).collect()
        };
        let is_used = |index: &usize| parts[*index] > 0.0 || full[*index] > 0.0;
        (0..=(0..parts.len()).rfind(is_used).unwrap_or(0)).map(row).collect()
    }

    /// For each part in the layer, the mean of the kept part over those claims, by the same moves.
    fn kept_means(&self, kept_mean: f64, parts: &[f64], full: &[f64]) -> Vec<f64> {
        let below = self.below.mean();
        let mean = |(part, full): (&f64, &f64)| part * self.standstill + full * (kept_mean - below);
        let mut means: Vec<f64> = parts.iter().zip(full).map(mean).collect();
        means[0] += below - self.standstill;
        means
    }
}
