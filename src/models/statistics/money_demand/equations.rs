//! The partial adjustment equation, and the general error-correction one.

use super::data::Data;
use super::inputs::{DummyKind, Inputs};
use crate::math::{dot, ln};
use crate::report::Refusal;
use crate::scenario::Error;
use crate::stats::regression::Regression;

/// The places of the first terms in both equations.
pub const LAG: usize = 1;
pub const INCOME: usize = 2;
pub const RATE: usize = 3;
/// The same terms, in the labels of what they gain at a change of regime.
const NAMES: [&str; 4] = ["Constant", "Last quarter's money", "Income", "Rate"];

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Other,
    Inflation,
    Season,
    Impulse,
    /// What the term at this place gains at a change of regime.
    After(usize),
}

#[derive(Clone)]
pub struct Term {
    role: Role,
    label: String,
    /// One for every quarter.
    values: Vec<f64>,
}

impl Role {
    fn term(self, label: impl Into<String>, values: Vec<f64>) -> Term {
        Term { role: self, label: label.into(), values }
    }
}

pub struct Equation {
    roles: Vec<Role>,
    pub labels: Vec<String>,
    pub columns: Vec<Vec<f64>>,
    pub target: Vec<f64>,
    pub fit: Regression,
    /// What the lag's coefficient would be if money never adjusted.
    stuck: f64,
}

fn lagged(values: &[f64], lag: usize) -> Vec<f64> {
    (0..values.len()).map(|place| values[place.saturating_sub(lag)]).collect()
}

fn changes(values: &[f64]) -> Vec<f64> {
    values.iter().zip(lagged(values, 1)).map(|(now, last)| now - last).collect()
}

pub fn seasons(inputs: &Inputs, data: &Data) -> Vec<Term> {
    let wanted = (1..).zip(data.seasons()).filter(|_| inputs.seasons);
    wanted.map(|(season, values)| Role::Season.term(format!("Quarter {season}"), values)).collect()
}

/// The seasons and the dummies.
pub fn fixed_terms(inputs: &Inputs, data: &Data) -> Result<Vec<Term>, Error> {
    let mut terms = seasons(inputs, data);
    let as_lags = inputs.lags as usize + 1 + usize::from(inputs.inflation);
    for (row, dummy) in inputs.dummies.iter().enumerate() {
        let at = data.place(dummy.year, dummy.quarter, [as_lags + 1, 0], &format!("dummies.{row}.year"))?;
        terms.push(match dummy.kind {
            DummyKind::Impulse => Role::Impulse
                .term(format!("Impulse in {}", data.name(at)), data.column(|place| f64::from(place == at))),
            DummyKind::Step => Role::Other
                .term(format!("Step from {}", data.name(at)), data.column(|place| f64::from(place >= at))),
        });
    }
    Ok(terms)
}

/// The constant, last quarter's money, and the drivers so many quarters back.
pub fn level_terms(inputs: &Inputs, data: &Data, lag: usize, change: Option<usize>) -> Vec<Term> {
    let when = if lag > 0 { ", last quarter" } else { "" };
    let mut terms = vec![
        Role::Other.term("Constant", vec![1.0; data.count()]),
        Role::Other.term("Money, last quarter", lagged(&data.money, 1)),
        Role::Other.term(format!("Income{when}"), lagged(&data.income, lag)),
        Role::Other.term(format!("Rate{when}"), lagged(&data.rate, lag)),
    ];
    if let Some((change, wanted)) = change.zip(inputs.change) {
        let chosen =
            [(INCOME, wanted.income), (RATE, wanted.rate), (0, wanted.constant), (LAG, wanted.speed)];
        for (term, _) in chosen.into_iter().filter(|(_, is_wanted)| *is_wanted) {
            let values = data.column(|place| if place >= change { terms[term].values[place] } else { 0.0 });
            terms.push(Role::After(term).term(format!("{}, more after the change", NAMES[term]), values));
        }
    }
    terms.extend(
        inputs
            .inflation
            .then(|| Role::Inflation.term(format!("Inflation{when}"), lagged(&changes(&data.prices), lag))),
    );
    terms
}

impl Equation {
    /// Quarters before the `start` serve only as lags.
    fn new(terms: Vec<Term>, target: &[f64], start: usize, stuck: f64) -> Result<Self, Refusal> {
        if target.len() < start + terms.len() + 6 {
            return Err(Refusal::because("there are too few quarters for so many terms"));
        }
        let roles = terms.iter().map(|term| term.role).collect();
        let (labels, columns): (_, Vec<Vec<f64>>) =
            terms.into_iter().map(|term| (term.label, term.values[start..].to_vec())).unzip();
        let fit = Regression::new(&columns, &target[start..])?;
        if fit.squares() < 1e-18 * dot(target, target) || !crate::risk::series::varies(&target[start..]) {
            return Err(Refusal::because("the terms give money exactly, and leave no error to study"));
        }
        Ok(Self { roles, labels, columns, target: target[start..].to_vec(), fit, stuck })
    }

    pub fn partial_adjustment(terms: Vec<Term>, data: &Data) -> Result<Self, Refusal> {
        Self::new(terms, &data.money, 1, 1.0)
    }

    pub fn error_correction(inputs: &Inputs, data: &Data, fixed: Vec<Term>) -> Result<Self, Refusal> {
        let (mut terms, lags) = (level_terms(inputs, data, 1, data.change), inputs.lags as usize);
        let inflation = changes(&data.prices);
        let series = [
            ("money", &data.money, 1),
            ("income", &data.income, 0),
            ("the rate", &data.rate, 0),
            ("inflation", &inflation, 0),
        ];
        for (name, values, first) in series.into_iter().take(3 + usize::from(inputs.inflation)) {
            terms.extend((first..=lags).map(|lag| {
                Role::Other.term(format!("Change in {name}, lag {lag}"), lagged(&changes(values), lag))
            }));
        }
        terms.extend(fixed);
        Self::new(terms, &changes(&data.money), lags + 1 + usize::from(inputs.inflation), 0.0)
    }

    /// Whether a term is one quarter's alone, whose residual it makes zero.
    pub fn is_impulse(&self, place: usize) -> bool {
        self.roles[place] == Role::Impulse
    }

    pub fn place_of(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|own| *own == role)
    }

    /// What the seasons and the impulses add to a row's fit, which does not last.
    pub fn passing(&self, row: usize) -> f64 {
        let passes = |place: &usize| matches!(self.roles[*place], Role::Impulse | Role::Season);
        (0..self.labels.len())
            .filter(passes)
            .map(|place| self.fit.coefficients[place] * self.columns[place][row])
            .sum()
    }

    /// The multipliers that give one of the first terms' coefficients, before any change of regime or after it.
    pub fn in_regime(&self, term: usize, is_after: bool) -> Vec<f64> {
        let mut multipliers = self.fit.only(term);
        if let Some(place) = self.place_of(Role::After(term)).filter(|_| is_after) {
            multipliers[place] = 1.0;
        }
        multipliers
    }

    pub fn coefficient(&self, term: usize, is_after: bool) -> f64 {
        dot(&self.in_regime(term, is_after), &self.fit.coefficients)
    }

    /// The share of the gap from the long run that closes in a quarter.
    pub fn speed(&self, is_after: bool) -> f64 {
        self.stuck - self.coefficient(LAG, is_after)
    }

    pub fn settling_speed(&self, is_after: bool) -> Result<f64, Refusal> {
        Some(self.speed(is_after))
            .filter(|speed| *speed > 1e-9 && *speed < 2.0)
            .ok_or_else(|| Refusal::because("money does not settle to any long run"))
    }

    /// In years.
    pub fn half_life(&self, is_after: bool) -> Result<f64, Refusal> {
        Ok(ln(0.5) / ln((1.0 - self.settling_speed(is_after)?).abs()) / 4.0)
    }

    /// A driver's long-run effect, and its standard error by the delta method.
    pub fn long_run(&self, driver: usize, is_after: bool) -> Result<(f64, f64), Refusal> {
        let speed = self.settling_speed(is_after)?;
        let effect = self.coefficient(driver, is_after) / speed;
        let [own, lag] = [driver, LAG].map(|term| self.in_regime(term, is_after));
        let slopes: Vec<f64> = own.iter().zip(lag).map(|(own, lag)| own + effect * lag).collect();
        Ok((effect, self.fit.standard_error(&slopes) / speed))
    }
}
