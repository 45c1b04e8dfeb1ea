//! Figures of a total, each with an estimate of its error.

use super::Lattice;
use super::blur::Blur;
use crate::math::extrapolate::to_zero_step;
use crate::report::{Answer, Estimate, Refusal, Unit, format};

#[derive(Clone)]
pub(super) enum Grids {
    /// The claims lie on the lattice, so only rounding errors remain.
    Exact(Lattice),
    /// The claims were spread onto spans h, 2h and 4h, and figures are extrapolated to no span.
    Refined { lattices: Box<[Lattice; 3]>, blur: Option<Blur> },
}

#[derive(Clone)]
pub struct Distribution {
    pub(super) grids: Grids,
    pub(super) mean: Estimate,
    /// The greatest total that can occur.
    pub(super) largest: f64,
}

impl Distribution {
    pub fn finest(&self) -> &Lattice {
        match &self.grids {
            Grids::Exact(lattice) => lattice,
            Grids::Refined { lattices, .. } => &lattices[0],
        }
    }

    pub fn is_exact(&self) -> bool {
        matches!(self.grids, Grids::Exact(_))
    }

    pub(super) fn is_blurred(&self) -> bool {
        matches!(self.grids, Grids::Refined { blur: Some(_), .. })
    }

    fn blur_at(&self, amount: f64) -> f64 {
        if let Grids::Refined { blur: Some(blur), .. } = self.grids { blur.at(amount) } else { 0.0 }
    }

    /// Whether figures at this amount can be read.
    pub fn covers(&self, amount: f64) -> bool {
        let end = match &self.grids {
            Grids::Exact(lattice) => lattice.end(),
            Grids::Refined { lattices, .. } => lattices[2].end(),
        };
        amount <= end || amount >= self.largest
    }

    pub(super) fn is_accurate_at(&self, amount: f64) -> bool {
        let tolerance = if self.is_blurred() { 4e-3 } else { 2e-5 };
        let is_near = |found: Estimate| found.error() <= tolerance * found.value.max(1e-3);
        self.exceedance(amount).is_ok_and(is_near)
    }

    pub(super) fn read(&self, figure: impl Fn(&Lattice) -> Option<f64>) -> Answer {
        let reading = || match &self.grids {
            Grids::Exact(lattice) => Some((figure(lattice)?, 0.0)),
            Grids::Refined { lattices, .. } => {
                let [fine, middle, coarse] = lattices.each_ref().map(&figure);
                Some(to_zero_step([fine?, middle?, coarse?]))
            }
        };
        let (value, error) = reading().ok_or_else(beyond_the_grid)?;
        Ok(Estimate::numerical(value, error))
    }

    /// Value at risk: the least amount that is not exceeded with probability `level`.
    pub fn quantile(&self, level: f64) -> Answer {
        let on = |lattice: &Lattice, level| Some(lattice.quantile(level)?.min(self.largest));
        let found = self.read(|lattice| on(lattice, level))?;
        if self.is_exact() || found.value == 0.0 {
            return Ok(found);
        }
        let finest = self.finest();
        let moved = on(finest, level).zip(on(finest, level - finest.noise - finest.kink_error(found.value)));
        let rounding = moved.map_or(0.0, |(at, below)| at - below);
        let error = found.error() + rounding + 2.0 * self.blur_at(found.value);
        Ok(Estimate::numerical(found.value.clamp(0.0, self.largest), error))
    }

    /// P(S > amount).
    pub fn exceedance(&self, amount: f64) -> Answer {
        if amount >= self.largest {
            return Ok(0.0.into());
        }
        let found = self.read(|on| self.covers(amount).then(|| 1.0 - on.probability(amount)))?;
        let finest = self.finest();
        let blurred = if amount > 0.0 {
            finest.mass_around(amount, self.blur_at(amount)) + finest.kink_error(amount)
        } else {
            0.0
        };
        let error = found.error() + finest.noise + blurred;
        Ok(Estimate::numerical(found.value.clamp(0.0, 1.0), error))
    }

    /// P(S > amount) for an amount that is itself uncertain, and may lie either side of a point mass.
    pub fn exceedance_of(&self, amount: Estimate) -> Answer {
        let centre = self.exceedance(amount.value)?;
        let [high, low] = [-1.0, 1.0]
            .map(|side| self.exceedance((amount.value + side * amount.error()).max(0.0)).unwrap_or(centre));
        Ok(Estimate::bracket((low.value - low.error()).max(0.0), (high.value + high.error()).min(1.0)))
    }

    /// P(from < S ≤ to).
    pub(super) fn between(&self, from: f64, to: f64) -> Answer {
        let found = self.read(|on| self.covers(to).then(|| on.probability(to) - on.probability(from)))?;
        Ok(Estimate { value: found.value.max(0.0), ..found })
    }

    /// P(S ≥ amount).
    pub fn at_least(&self, amount: f64) -> Answer {
        self.exceedance((amount - 1e-8 * self.finest().span.max(amount / 100.0)).max(0.0))
    }

    /// E[min(S, amount)].
    pub fn limited_mean(&self, amount: f64) -> Answer {
        if amount >= self.largest {
            return Ok(self.mean);
        }
        let found = self.read(|on| self.covers(amount).then(|| on.limited_mean(amount)))?;
        Ok(Estimate::numerical(found.value, found.error() + self.rounding_up_to(amount)))
    }

    /// E[min(S, amount)²].
    pub fn limited_square(&self, amount: f64) -> Answer {
        let amount = amount.min(self.largest);
        let found = self.read(|on| self.covers(amount).then(|| on.limited_square(amount)))?;
        Ok(Estimate::numerical(found.value, found.error() + 2.0 * amount * self.rounding_up_to(amount)))
    }

    /// E[(S − retention)₊], from the exact mean, since the grid leaves out the far tail.
    pub fn stop_loss(&self, retention: f64) -> Answer {
        if retention >= self.largest {
            return Ok(0.0.into());
        }
        let excess = |mean: f64, limited: f64| (mean - limited).max(0.0);
        let limited = self.limited_mean(retention)?;
        let value = excess(self.mean.value, limited.value);
        Ok(Estimate::numerical(value, self.mean.error() + limited.error()))
    }

    /// The average of the value at risk over the levels above `level`.
    pub fn tvar(&self, level: f64) -> Answer {
        let var = self.quantile(level)?;
        if var.value >= self.largest || self.mean.value.is_infinite() {
            return Ok(if var.value >= self.largest { var } else { self.mean });
        }
        let found = self.read(|lattice| {
            let var = lattice.quantile(level)?;
            Some(var + (self.mean.value - lattice.limited_mean(var)).max(0.0) / (1.0 - level))
        })?;
        let rounding = (self.mean.error() + self.rounding_up_to(var.value)) / (1.0 - level);
        let value = found.value.clamp(var.value, self.largest);
        Ok(Estimate::numerical(value, found.error() + rounding + self.blur_at(var.value)))
    }

    /// The errors in a limited mean that extrapolation does not see.
    fn rounding_up_to(&self, amount: f64) -> f64 {
        let cells = if self.is_exact() { 0.0 } else { 1e-9 * amount.min(self.mean.value) };
        let (finest, blur) = (self.finest(), self.blur_at(amount));
        finest.noise * amount
            + finest.part_span_error(amount)
            + blur * finest.mass_around(amount, blur)
            + cells
    }

    /// The grid in words.
    pub fn describe(&self) -> String {
        let lattice = self.finest();
        let points = format::number(lattice.cumulative.len() as f64, Unit::Number);
        let beyond = 1.0 - lattice.probability(lattice.end());
        let beyond = format::quantity(
            &Unit::Probability.of(Estimate::numerical(beyond, lattice.noise.max(beyond / 100.0))),
        );
        let grid = format!("{points} points at a span of {}", format::money(lattice.span));
        let check = if self.is_exact() { "" } else { ", checked against two coarser grids" };
        format!(
            "{grid}{check}. The mass beyond the grid is {beyond}; TVaR and stop-loss premiums \
             include it through the exact mean."
        )
    }
}

pub(super) fn beyond_the_grid() -> Refusal {
    Refusal::because("it lies beyond the largest grid")
}
