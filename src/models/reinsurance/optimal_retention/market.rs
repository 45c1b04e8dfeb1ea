//! The two sources of cover, capital and reinsurance, and the retention that meets each goal.

use super::inputs::Goal;
use crate::math::roots;
use crate::report::Refusal;
use crate::risk::capital::{Choice, Reinsurer, Retentions, Shareholders, Split};

#[derive(Clone, Copy)]
pub struct Market<'a> {
    pub retentions: &'a Retentions<'a>,
    pub reinsurer: Reinsurer,
    pub shareholders: Shareholders,
}

/// A retention with its price.
#[derive(Clone, Copy)]
pub struct Quote {
    pub split: Split,
    pub capital: f64,
    pub excess_return: f64,
    pub reinsurer_margin: f64,
}

impl Quote {
    pub fn cost_of_capital(&self) -> f64 {
        self.excess_return * self.capital
    }

    /// The premium less the gross expected claims.
    pub fn margin(&self) -> f64 {
        self.cost_of_capital() + self.reinsurer_margin
    }
}

impl Market<'_> {
    pub fn gross_mean(&self) -> f64 {
        self.retentions.portfolio.cumulants.mean
    }

    fn excess(&self, split: &Split) -> Result<f64, Refusal> {
        self.shareholders.expansion.sound_excess(&split.kept)
    }

    pub fn quote(&self, split: &Split) -> Result<Quote, Refusal> {
        let (reinsurer_margin, excess_return) =
            (self.reinsurer.margin(split)?, self.shareholders.excess_return);
        let capital = self.shareholders.capital(self.excess(split)?);
        Ok(Quote { split: *split, capital, excess_return, reinsurer_margin })
    }

    pub fn quote_at(&self, retention: f64) -> Option<Quote> {
        self.quote(&self.retentions.split(retention)).ok()
    }

    /// The retention for the goal, and the market in which to price it: the greatest return changes that.
    pub fn solve(&self, goal: Goal) -> Result<(Choice, Self), Refusal> {
        self.retentions.portfolio.cumulants.finite_to(1)?;
        let choice = match goal {
            Goal::LeastPremium => self.retentions.best(&|split| Ok(self.quote(split)?.margin()))?,
            Goal::GreatestReturn { loading } => return self.greatest_return(loading * self.gross_mean()),
            Goal::Capital { capital } => self.supported_by(capital)?.into(),
            Goal::Retention { retention } => self.retentions.split(retention).into(),
        };
        Ok((choice, *self))
    }

    /// With L left for shareholders and a quantile Q above the mean, r* = ηL/(Q − L). So the best
    /// retention has the greatest L/Q.
    fn greatest_return(&self, margin: f64) -> Result<(Choice, Self), Refusal> {
        if self.shareholders.loss_share == 0.0 {
            return Err(Refusal::because(
                "with none of the capital at risk, the premium does not fix the return",
            ));
        }
        let parts = |split: &Split| Ok((margin - self.reinsurer.margin(split)?, self.excess(split)?));
        // This ranks as −L/Q does, and stays finite where Q is zero.
        let choice = self
            .retentions
            .best(&|split| parts(split).map(|(left, excess)| -left / (excess + left.abs())))?;
        let (left, excess) = parts(&choice.split)?;
        if left <= 0.0 {
            return Err(Refusal::because(
                "the loading does not pay for the reinsurance that the method needs",
            ));
        }
        if left >= excess {
            return Err(Refusal::because("this loading needs no capital at all, so the return has no limit"));
        }
        let excess_return = self.shareholders.loss_share * left / (excess - left);
        Ok((choice, Self { shareholders: Shareholders { excess_return, ..self.shareholders }, ..*self }))
    }

    /// The highest retention that needs no more than this capital.
    fn supported_by(&self, capital: f64) -> Result<Split, Refusal> {
        let shortfall = |split: &Split| {
            self.excess(split)
                .map_or(f64::INFINITY, |excess| self.shareholders.capital(excess) / capital - 1.0)
        };
        if shortfall(&self.retentions.none()) <= 0.0 {
            return Ok(self.retentions.none());
        }
        let shortfall_at = |retention: f64| shortfall(&self.retentions.split(retention));
        let bracket = self.retentions.grid.windows(2).rfind(|pair| shortfall_at(pair[0]) <= 0.0);
        let root = bracket.and_then(|pair| roots::solve(shortfall_at, pair[0], pair[1]));
        let root = root.filter(|root| shortfall_at(*root).abs() < 1e-6);
        let beyond =
            || Refusal::because("this capital supports a higher retention than the method can judge");
        Ok(self.retentions.split(root.ok_or_else(beyond)?))
    }

    /// The ends of the stretch around `best` in which the margin exceeds its own by at most this share.
    pub fn near_best(&self, best: &Quote, share: f64) -> [Result<f64, Refusal>; 2] {
        let ceiling = (1.0 + share) * best.margin();
        let over =
            |retention: f64| self.quote_at(retention).map_or(f64::INFINITY, |at| at.margin() - ceiling);
        let grid = &self.retentions.grid;
        let centre = best.split.retention.min(grid[grid.len() - 1]);
        let end = |outside: Option<f64>, limit: f64| {
            let Some(outside) = outside else { return Ok(limit) };
            let root = roots::solve_within(over, centre, outside, 1e-12 * centre);
            let root = root.filter(|root| over(*root).abs() <= 1e-6 * ceiling);
            root.ok_or_else(|| Refusal::because("it lies where the method does not hold"))
        };
        let none = self.retentions.none();
        let lower = grid.iter().copied().rfind(|retention| *retention < centre && over(*retention) > 0.0);
        let higher = grid.iter().copied().find(|retention| *retention > centre && over(*retention) > 0.0);
        [
            end(lower, 0.0),
            end(higher, none.retention).and_then(|at| self.quote(&self.retentions.split(at)).map(|_| at)),
        ]
    }
}
