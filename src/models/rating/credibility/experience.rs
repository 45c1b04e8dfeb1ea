//! A portfolio's risks, each with its own level and trend, and the blend of those.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::blend::{Blend, Own, average};
use super::inputs::{ExperienceInput, Kind, PortfolioInput, Row, StructureInput};
use crate::scenario::Error;
use crate::scenario::attributes::SMALLEST_AMOUNT;

const ROWS: &str = "approach.experience.values";
const MOST_RISKS: usize = 5000;
const CLOSEST_PERIODS: f64 = 1e-6;

pub struct Risk {
    pub name: String,
    /// Each period that has a weight, in order.
    pub periods: Vec<(f64, Own)>,
    /// Its weighted mean, or under a trend its own line at the portfolio's middle period.
    pub level: Option<Own>,
    pub slope: Option<Own>,
}

pub struct Portfolio {
    pub risks: Vec<Risk>,
    pub levels: Blend,
    pub trend: Option<Trend>,
}

pub struct Trend {
    pub slopes: Blend,
    /// The weighted mean of all periods.
    pub middle: f64,
    pub priced_period: f64,
}

impl Risk {
    pub fn mean(&self) -> Option<Own> {
        (!self.periods.is_empty()).then(|| average(self.periods.iter().map(|(_, own)| *own)))
    }

    pub fn middle(&self) -> f64 {
        average(self.periods.iter().map(|(period, own)| Own { value: *period, ..*own })).value
    }

    /// The weighted sum of the squares of its periods about this one.
    pub fn leverage(&self, middle: f64) -> f64 {
        self.periods.iter().map(|(period, own)| own.weight * (period - middle) * (period - middle)).sum()
    }

    fn fitted_slope(&self) -> Option<f64> {
        let (middle, mean) = (self.middle(), self.mean()?.value);
        let product: f64 = self
            .periods
            .iter()
            .map(|(period, own)| own.weight * (period - middle) * (own.value - mean))
            .sum();
        (self.periods.len() > 1).then(|| product / self.leverage(middle))
    }

    /// The weighted squares about its own mean or line, and their degrees of freedom.
    fn scatter(&self) -> (f64, usize) {
        let (Some(mean), middle) = (self.mean(), self.middle()) else { return (0.0, 0) };
        let gap = |period: f64, own: &Own| {
            own.value - mean.value - self.slope.map_or(0.0, |slope| slope.value * (period - middle))
        };
        let squares =
            self.periods.iter().map(|(period, own)| own.weight * gap(*period, own) * gap(*period, own)).sum();
        (squares, self.periods.len() - 1 - usize::from(self.slope.is_some()))
    }
}

fn pooled_scatter(risks: &[Risk]) -> (f64, usize) {
    risks.iter().map(Risk::scatter).fold((0.0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1))
}

fn risks_of(input: &PortfolioInput) -> Result<Vec<Risk>, Error> {
    let row = |[risk, period, ratio, weight]: [f64; 4]| Row {
        risk: format!("State {risk}"),
        period,
        ratio,
        weight,
    };
    let rows: Vec<Row> = match &input.experience {
        ExperienceInput::Sample(sample) => sample.rows().map(row).collect(),
        ExperienceInput::Values(rows) => rows.clone(),
    };
    let (mut risks, mut seen) = (IndexMap::<&str, Vec<(f64, Own)>>::new(), BTreeSet::new());
    for (index, row) in rows.iter().enumerate() {
        let fault =
            |column: &str, message: &str| Err(Error::input(&format!("{ROWS}.{index}.{column}"), message));
        match row.risk.trim() {
            "" => return fault("risk", "Every row needs a risk."),
            name if !seen.insert((name, (row.period / CLOSEST_PERIODS).round() as i64)) => {
                return fault("period", "An earlier row has this risk and period.");
            }
            _ if row.weight > 0.0 && row.weight < SMALLEST_AMOUNT => {
                return fault("weight", "Must be 0, or at least 1e-12.");
            }
            name => {
                let own = Own {
                    value: row.ratio,
                    weight: if input.model == Kind::Buhlmann { 1.0 } else { row.weight },
                };
                risks.entry(name).or_default().extend((row.weight > 0.0).then_some((row.period, own)));
            }
        }
    }
    if risks.len() > MOST_RISKS {
        return Err(Error::input(ROWS, "There can be at most 5,000 risks."));
    }
    risks.values_mut().for_each(|periods| periods.sort_by(|one, other| one.0.total_cmp(&other.0)));
    Ok(risks
        .into_iter()
        .map(|(name, periods)| Risk { name: name.to_owned(), periods, level: None, slope: None })
        .collect())
}

fn blend(input: &PortfolioInput, risks: &[Risk], own: fn(&Risk) -> Option<Own>) -> Result<Blend, Error> {
    let owns: Vec<Own> = risks.iter().filter_map(own).collect();
    let (squares, freedom) = pooled_scatter(risks);
    let need = match input.model {
        Kind::Trend => "A trend needs at least two risks with two periods, and one of them with three.",
        _ => "There must be at least two risks with a weight, and one of them with two periods.",
    };
    if (owns.len() < 2 || freedom == 0) && !matches!(input.structure, StructureInput::Given { .. }) {
        return Err(Error::input(ROWS, need));
    }
    Ok(Blend::new(&owns, squares / freedom as f64, input.structure, input.collective))
}

fn fit_trend(input: &PortfolioInput, risks: &mut [Risk]) -> Result<Trend, Error> {
    if let StructureInput::Given { .. } = input.structure {
        return Err(Error::input("approach.structure", "A trend has its structure parameters estimated."));
    }
    let periods: Vec<Own> = risks
        .iter()
        .flat_map(|risk| &risk.periods)
        .map(|(period, own)| Own { value: *period, ..*own })
        .collect();
    let middle = average(periods.iter().copied()).value;
    for risk in risks.iter_mut() {
        risk.slope = risk.fitted_slope().map(|value| Own { value, weight: risk.leverage(middle) });
    }
    let next = periods.iter().map(|period| period.value).fold(f64::MIN, f64::max) + 1.0;
    Ok(Trend {
        slopes: blend(input, risks, |risk| risk.slope)?,
        middle,
        priced_period: input.period.unwrap_or(next),
    })
}

impl Portfolio {
    pub fn new(input: &PortfolioInput) -> Result<Self, Error> {
        let mut risks = risks_of(input)?;
        let trend = (input.model == Kind::Trend).then(|| fit_trend(input, &mut risks)).transpose()?;
        for risk in &mut risks {
            // A single period is carried to the middle along the collective slope.
            let shift = |trend: &Trend| {
                risk.slope.map_or(trend.slopes.mean, |slope| slope.value) * (trend.middle - risk.middle())
            };
            risk.level =
                risk.mean().map(|mean| Own { value: mean.value + trend.as_ref().map_or(0.0, shift), ..mean });
        }
        Ok(Self { levels: blend(input, &risks, |risk| risk.level)?, risks, trend })
    }

    /// How far the priced period is from the middle one.
    fn lead(&self) -> f64 {
        self.trend.as_ref().map_or(0.0, |trend| trend.priced_period - trend.middle)
    }

    pub fn line(&self, risk: &Risk, period: f64) -> f64 {
        let drift = |trend: &Trend| trend.slopes.estimate(risk.slope) * (period - trend.middle);
        self.levels.estimate(risk.level) + self.trend.as_ref().map_or(0.0, drift)
    }

    pub fn premium(&self, risk: &Risk) -> f64 {
        self.line(risk, self.trend.as_ref().map_or(0.0, |trend| trend.priced_period))
    }

    pub fn collective_premium(&self) -> f64 {
        self.levels.mean + self.trend.as_ref().map_or(0.0, |trend| trend.slopes.mean * self.lead())
    }

    /// What the risk's own experience alone would charge.
    pub fn own_premium(&self, risk: &Risk) -> Option<f64> {
        let drift = |trend: &Trend| risk.slope.map_or(trend.slopes.mean, |slope| slope.value) * self.lead();
        Some(risk.level?.value + self.trend.as_ref().map_or(0.0, drift))
    }

    pub fn error(&self, risk: &Risk) -> f64 {
        let of_slope = self.trend.as_ref().map_or(0.0, |trend| trend.slopes.squared_error(risk.slope));
        (self.levels.squared_error(risk.level) + self.lead() * self.lead() * of_slope).sqrt()
    }

    /// How many standard errors a slope that all risks share is from zero.
    pub fn shared_trend_score(&self) -> Option<f64> {
        let slope =
            |risk: &Risk| Some(Own { value: risk.fitted_slope()?, weight: risk.leverage(risk.middle()) });
        let shared = average(self.risks.iter().filter_map(slope));
        let (squares, freedom) = pooled_scatter(&self.risks);
        let explained = shared.value * shared.value * shared.weight;
        (freedom > 8).then(|| {
            shared.value * (shared.weight * (freedom - 1) as f64 / (squares - explained).max(0.0)).sqrt()
        })
    }
}
