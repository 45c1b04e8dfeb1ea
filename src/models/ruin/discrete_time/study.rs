//! The inputs as a model on whole steps.

use super::inputs::{ClaimsInput, Inputs, RuinRule, Total};
use crate::math::grid::{linear, round_up};
use crate::report::format::{count, money};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::ruin::Book;
use crate::risk::ruin::discrete::{
    Deficit, Geometric, MOST_FURTHER_STEPS, MOST_STEPS, Periods, Solution, too_many_steps,
};
use crate::risk::severity::{Form, Point, SeverityInput};
use crate::scenario::Error;

/// The charts of a mimicked book run to so many mean claims, if that takes few enough steps.
const USUAL_REACH: f64 = 80.0;
const CHART_STEPS: f64 = 40_000.0;
/// With mean claims any nearer to the premium, rounding decides whether ruin is certain.
const HIGHEST_MEAN: f64 = 1.0 - 1e-6;

pub struct Study<'a> {
    pub inputs: &'a Inputs,
    pub periods: Periods,
    pub source: Source,
    /// The capital in whole steps, for ruin at zero or less.
    pub start: usize,
}

pub enum Source {
    Continuous(Mimic),
    Table,
    Geometric(Geometric),
}

/// A book in continuous time, and how finely it is cut.
pub struct Mimic {
    pub book: Book,
    pub steps: f64,
}

/// ψ on one grid, against the capital in money.
pub struct Curve {
    solution: Solution,
    span: f64,
    rule: RuinRule,
}

impl Curve {
    pub fn new(periods: &Periods, rule: RuinRule, reach: f64, most_steps: usize) -> Self {
        let steps = (reach / periods.span() + 2.0).min(most_steps as f64 + 1.0);
        Self { solution: periods.solve(steps as usize), span: periods.span(), rule }
    }

    pub fn at(&self, capital: f64) -> Answer {
        let steps = self.rule.equivalent(capital / self.span);
        if steps > self.solution.steps() as f64 {
            return Err(too_many_steps());
        }
        Ok(self.solution.at(steps as usize))
    }

    /// The error falls in proportion to the step, so this and a curve with half its step remove most of it.
    pub fn extrapolated(&self, finer: &Self, capital: f64) -> Answer {
        self.at(capital).and(finer.at(capital))?;
        let [coarse, fine] = [self, finer].map(|curve| curve.solution.between(capital / curve.span));
        Ok(Estimate::approximation((2.0 * fine - coarse).clamp(0.0, 1.0)))
    }
}

impl Mimic {
    /// On a grid with another number of steps in a mean claim.
    pub fn curve(&self, steps: f64, rule: RuinRule, reach: f64) -> Curve {
        Curve::new(&Periods::approximating(&self.book, steps), rule, reach, MOST_FURTHER_STEPS)
    }

    /// Exponential claims can also be replaced by geometric ones.
    pub fn geometric(&self, steps: f64) -> Result<Geometric, Refusal> {
        match self.book.claims().form() {
            Form::Exponentials([_]) => Ok(Geometric::approximating(self.book.loading(), steps)),
            _ => Err(Refusal::because("it is for exponential claims only")),
        }
    }

    pub fn geometric_at(&self, rule: RuinRule, capital: f64) -> Answer {
        let start = rule.equivalent(capital * self.steps / self.book.mean());
        Ok(self.geometric(self.steps)?.ruin_probability(start))
    }
}

impl<'a> Study<'a> {
    pub fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        let (periods, source) = model_of(&inputs.claims)?;
        let start = inputs.ruin_rule.equivalent(inputs.capital / periods.span());
        if start > MOST_STEPS as f64 {
            let (most, span) = (count(MOST_STEPS as u32), money(periods.span()));
            return Err(Error::input(
                "capital",
                format!("It can be at most {most} steps, and a step is {span}."),
            ));
        }
        Ok(Self { inputs, periods, source, start: start as usize })
    }

    pub fn mimic(&self) -> Option<&Mimic> {
        let Source::Continuous(mimic) = &self.source else { return None };
        Some(mimic)
    }

    pub fn geometric(&self) -> Option<Geometric> {
        let Source::Geometric(geometric) = self.source else { return None };
        Some(geometric)
    }

    pub fn curve(&self, reach: f64) -> Curve {
        Curve::new(&self.periods, self.inputs.ruin_rule, reach, MOST_STEPS)
    }

    /// A deficit of so many steps from the whole start, in money from the capital itself.
    pub fn in_money(&self, deficit: f64) -> f64 {
        let (span, capital) = (self.periods.span(), self.inputs.capital);
        let offset = self.start as f64 - capital / span;
        (deficit + if offset < 1e-6 { 0.0 } else { offset }) * span
    }

    pub fn mean_deficit(&self, deficit: &Deficit) -> Answer {
        let steps = self.geometric().map_or_else(|| deficit.mean(), |law| Ok(law.mean_deficit().into()))?;
        Ok(steps.map(|steps| self.in_money(steps)))
    }

    /// The least whole number of steps that meets the target, in money.
    pub fn capital_for_target(&self) -> Answer {
        let target = self.inputs.target;
        let by_formula = |law: Geometric| Ok(law.steps_for(target).into());
        let steps = self.geometric().map_or_else(|| self.periods.steps_for(target), by_formula)?;
        let spared = self.inputs.ruin_rule.equivalent(0.0);
        Ok(steps.map(|steps| (steps - spared).max(0.0) * self.periods.span()))
    }

    /// The largest capital in the charts.
    pub fn reach(&self, needed: &Answer) -> f64 {
        let usual = match self.mimic() {
            Some(mimic) => USUAL_REACH * mimic.book.mean(),
            None => round_up(needed.as_ref().map_or(0.0, |needed| needed.value).max(10.0)),
        };
        usual.min(CHART_STEPS * self.periods.span()).max(self.inputs.capital)
    }

    /// At most so many steps and one more, evenly spread from zero to `last`.
    pub fn spread(last: f64, most: usize) -> Vec<f64> {
        let stride = round_up((last / most as f64).max(1.0));
        let count = ((last / stride + 1e-9) as usize).max(1);
        linear(0.0, count as f64 * stride, count).into_iter().map(f64::round).collect()
    }
}

fn model_of(claims: &ClaimsInput) -> Result<(Periods, Source), Error> {
    match *claims {
        ClaimsInput::Continuous { loading, steps, ref severity } => {
            let at = "claims.severity";
            let book = Book::new(severity.law(at)?, loading);
            let book = book.map_err(|refusal| refusal.blame(at, "These claims cannot be cut into steps"))?;
            let steps = f64::from(steps);
            Ok((Periods::approximating(&book, steps), Source::Continuous(Mimic { book, steps })))
        }
        ClaimsInput::Table { ref points } => {
            let point = |row: &Total| Point { amount: row.amount.into(), probability: row.probability };
            let totals =
                SeverityInput::Discrete { points: points.iter().map(point).collect() }.law("claims")?;
            check_mean(totals.mean(), "claims.points")?;
            Ok((Periods::of_totals(totals), Source::Table))
        }
        ClaimsInput::Geometric { probability, ratio } => {
            let geometric = Geometric { probability, ratio };
            check_mean(geometric.mean(), "claims.probability")?;
            Ok((geometric.periods(), Source::Geometric(geometric)))
        }
    }
}

fn check_mean(mean: f64, at: &str) -> Result<(), Error> {
    if mean <= HIGHEST_MEAN {
        return Ok(());
    }
    let mean = money(mean);
    Err(Error::input(
        at,
        format!("The mean claims of a period are {mean}, and must be below its premium of 1."),
    ))
}
