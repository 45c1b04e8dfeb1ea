//! Claims per loan, published or fitted to a history.

use super::economy::{Change, Economy};
use super::inputs::{AREAS, CurveInput, Inputs, Past};
use crate::math::{exp, ln};
use crate::report::Refusal;
use crate::stats::glm::{Glm, Observation};

/// Loans of one kind in one development year.
#[derive(Clone, Copy)]
pub struct Risk {
    pub advance_year: u32,
    pub development_year: u32,
    pub loan_to_value: f64,
    pub area: u32,
    pub change: Change,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Term {
    Constant,
    Age,
    LnAge,
    LoanToValue { logged: bool },
    Affordability,
    Growth { logged: bool },
    Trend { from: u32 },
    Area(u32),
}

impl Term {
    fn of(self, risk: &Risk) -> f64 {
        let age = f64::from(risk.development_year);
        match self {
            Self::Constant => 1.0,
            Self::Age => age,
            Self::LnAge => ln(age + 0.5),
            Self::LoanToValue { logged: true } => ln(risk.loan_to_value),
            Self::LoanToValue { logged: false } => risk.loan_to_value,
            Self::Affordability => risk.change.affordability,
            Self::Growth { logged: true } => risk.change.growth,
            Self::Growth { logged: false } => exp(risk.change.growth),
            Self::Trend { from } => f64::from(risk.advance_year) - f64::from(from),
            Self::Area(area) => f64::from(risk.area == area),
        }
    }

    pub fn label(self) -> String {
        let logarithm =
            |logged: bool, name: &str| if logged { format!("ln {name}") } else { name.to_owned() };
        match self {
            Self::Constant => "Constant".to_owned(),
            Self::Age => "Development year j".to_owned(),
            Self::LnAge => "ln(j + ½)".to_owned(),
            Self::LoanToValue { logged } => format!("Loan to value, {}", logarithm(logged, "L")),
            Self::Affordability => "Affordability, ln A".to_owned(),
            Self::Growth { logged } => format!("Price growth, {}", logarithm(logged, "G")),
            Self::Trend { from } => format!("Years of advance after {from}"),
            Self::Area(area) => format!("Area {area}"),
        }
    }
}

#[derive(Clone)]
pub struct Curve {
    /// The logarithm of the rate is the sum of these terms, each times its coefficient.
    pub terms: Vec<(Term, f64)>,
    /// The areas that have no claims at all.
    quiet_areas: Vec<u32>,
}

impl Curve {
    pub fn published(input: &CurveInput) -> Self {
        let mut terms = vec![
            (Term::Constant, ln(input.scale)),
            (Term::Age, -input.age_decay),
            (Term::LnAge, input.age_power),
            (Term::LoanToValue { logged: true }, input.loan_to_value_power),
            (Term::Affordability, -input.affordability_power),
            (Term::Growth { logged: true }, -input.growth_power),
        ];
        let factors = || (2..).zip([input.area_2, input.area_3, input.area_4]);
        terms.extend(
            factors()
                .filter(|(_, factor)| *factor > 0.0)
                .map(|(area, factor)| (Term::Area(area), ln(factor))),
        );
        Self {
            terms,
            quiet_areas: factors().filter(|(_, factor)| *factor == 0.0).map(|(area, _)| area).collect(),
        }
    }

    /// It may pass 1, and be infinite.
    pub fn rate(&self, risk: &Risk) -> f64 {
        if self.quiet_areas.contains(&risk.area) {
            return 0.0;
        }
        exp(self.terms.iter().map(|(term, coefficient)| coefficient * term.of(risk)).sum())
    }
}

pub struct Fit {
    pub curve: Curve,
    pub glm: Glm,
    /// The fitted claims of each row of the history.
    pub claims: Vec<f64>,
}

impl Past {
    /// In loans observed for a whole year.
    pub fn exposure(&self) -> f64 {
        self.loans * self.months_observed / 12.0
    }

    fn risk(&self, economy: &Economy) -> Result<Risk, Refusal> {
        let Self { advance_year, development_year, loan_to_value, area, .. } = *self;
        let lack = || {
            Refusal(format!(
                "the indices do not cover the loans of {advance_year} up to {}",
                advance_year + development_year
            ))
        };
        let change = economy.change(advance_year, development_year).ok_or_else(lack)?;
        Ok(Risk { advance_year, development_year, loan_to_value, area, change })
    }
}

/// Those that the history can speak of. The first area with claims is the base.
fn terms_for(inputs: &Inputs, risks: &[&Risk], areas: &[u32]) -> Vec<Term> {
    let logged = !inputs.unlogged;
    let first_year = risks.iter().map(|risk| risk.advance_year).min().unwrap_or(0);
    let mut terms = vec![
        Term::Age,
        Term::LnAge,
        Term::LoanToValue { logged },
        Term::Affordability,
        Term::Growth { logged },
    ];
    terms.extend(inputs.trend.then_some(Term::Trend { from: first_year }));
    terms.extend(areas.iter().skip(1).map(|area| Term::Area(*area)));
    terms.retain(|term| risks.iter().any(|risk| term.of(risk) != term.of(risks[0])));
    [vec![Term::Constant], terms].concat()
}

impl Fit {
    pub fn new(inputs: &Inputs, history: &[Past], economy: &Economy) -> Result<Self, Refusal> {
        let risks: Vec<Risk> = history.iter().map(|row| row.risk(economy)).collect::<Result<_, _>>()?;
        let seen = (1..=AREAS as u32).filter(|area| history.iter().any(|row| row.area == *area));
        let (areas, quiet_areas): (Vec<u32>, Vec<u32>) =
            seen.partition(|area| history.iter().any(|row| row.area == *area && row.claims > 0));
        if areas.is_empty() {
            return Err(Refusal::because("the history has no claims"));
        }
        let rows = || history.iter().zip(&risks).filter(|(row, _)| areas.contains(&row.area));
        let terms = terms_for(inputs, &rows().map(|(_, risk)| risk).collect::<Vec<_>>(), &areas);
        let observation = |(row, risk): (&Past, &Risk)| Observation {
            terms: terms.iter().map(|term| term.of(risk)).enumerate().collect(),
            offset: ln(row.exposure()),
            response: f64::from(row.claims),
            weight: 1.0,
        };
        let glm = Glm::fit(&rows().map(observation).collect::<Vec<_>>(), terms.len(), 1.0)?;
        let curve =
            Curve { terms: terms.into_iter().zip(glm.coefficients.iter().copied()).collect(), quiet_areas };
        let claims =
            history.iter().zip(&risks).map(|(row, risk)| row.exposure() * curve.rate(risk)).collect();
        Ok(Self { curve, glm, claims })
    }

    /// How many times as variable as Poisson counts the claims are.
    pub fn dispersion(&self) -> Result<f64, Refusal> {
        Ok(self.glm.deviance / self.glm.freedom()?)
    }
}
