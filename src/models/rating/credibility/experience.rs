//! A portfolio's risks, each with its own level and trend, and the blend of those.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::blend::{Blend, Own, average};
use super::inputs::{ExperienceInput, Kind, PortfolioInput, Row, StructureInput};
use super::joint;
use crate::scenario::Error;
use crate::scenario::attributes::SMALLEST_AMOUNT;
use crate::stats::sample::{quantile, sorted};

const ROWS: &str = "approach.experience.values";
const MOST_RISKS: usize = 5000;
/// A risk is off centre if that raises the variance of its level by this factor.
const OFF_CENTRE: f64 = 1.1;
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
    /// Whether some risk's periods lie well to one side of the middle.
    pub is_uneven: bool,
}

/// A risk's blended level and slope.
pub struct Line {
    pub level: f64,
    pub slope: f64,
    pub credibilities: [f64; 2],
    /// Of its premium.
    pub squared_error: f64,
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
    let is_off_centre = |risk: &Risk| {
        !risk.periods.is_empty() && risk.leverage(middle) > OFF_CENTRE * risk.leverage(risk.middle())
    };
    let is_uneven = risks.iter().any(is_off_centre);
    for risk in risks.iter_mut() {
        let (own, overall) = (risk.leverage(risk.middle()), risk.leverage(middle));
        risk.slope =
            risk.fitted_slope().map(|value| Own { value, weight: if is_uneven { own } else { overall } });
        risk.level = risk.mean().zip(risk.slope).map(|(mean, slope)| Own {
            value: mean.value + slope.value * (middle - risk.middle()),
            weight: mean.weight * if is_uneven { own / overall } else { 1.0 },
        });
    }
    let slopes = blend(input, risks, |risk| risk.slope)?;
    Ok(Trend { slopes, middle, priced_period: input.period.unwrap_or_else(|| next_period(risks)), is_uneven })
}

/// The usual step after the last.
pub fn next_period(risks: &[Risk]) -> f64 {
    let last = risks
        .iter()
        .filter_map(|risk| risk.periods.last())
        .map(|(period, _)| *period)
        .fold(f64::MIN, f64::max);
    let steps = sorted(
        risks.iter().flat_map(|risk| risk.periods.windows(2)).map(|pair| pair[1].0 - pair[0].0).collect(),
    );
    last + if steps.is_empty() { 1.0 } else { quantile(&steps, 0.25) }
}

impl Portfolio {
    pub fn new(input: &PortfolioInput) -> Result<Self, Error> {
        let mut risks = risks_of(input)?;
        risks.iter_mut().for_each(|risk| risk.level = risk.mean());
        let trend = (input.model == Kind::Trend).then(|| fit_trend(input, &mut risks)).transpose()?;
        Ok(Self { levels: blend(input, &risks, |risk| risk.level)?, risks, trend })
    }

    /// How far a period is from the middle one. Without a trend that does not matter.
    fn lead(&self, period: Option<f64>) -> f64 {
        self.trend.as_ref().map_or(0.0, |trend| period.unwrap_or(trend.priced_period) - trend.middle)
    }

    pub fn line(&self, risk: &Risk) -> Line {
        let (levels, lead) = (self.levels, self.lead(None));
        let (level, credibility, squared_error) =
            (levels.estimate(risk.level), levels.credibility(risk.level), levels.squared_error(risk.level));
        let Some(Trend { slopes, middle, is_uneven, .. }) = self.trend else {
            return Line { level, slope: 0.0, credibilities: [credibility, 0.0], squared_error };
        };
        let apart = Line {
            level,
            slope: slopes.estimate(risk.slope),
            credibilities: [credibility, slopes.credibility(risk.slope)],
            squared_error: squared_error + lead * lead * slopes.squared_error(risk.slope),
        };
        let needs_joint = is_uneven || risk.periods.len() == 1;
        needs_joint.then(|| joint::blended(risk, [levels, slopes], middle, lead)).flatten().unwrap_or(apart)
    }

    /// For a period, or else for the one that is priced.
    pub fn premium(&self, risk: &Risk, period: Option<f64>) -> f64 {
        let line = self.line(risk);
        line.level + line.slope * self.lead(period)
    }

    pub fn collective_premium(&self) -> f64 {
        self.levels.mean + self.trend.as_ref().map_or(0.0, |trend| trend.slopes.mean * self.lead(None))
    }

    /// What the risk's own experience alone would charge.
    pub fn own_premium(&self, risk: &Risk) -> Option<f64> {
        Some(risk.level?.value + risk.slope.map_or(0.0, |slope| slope.value * self.lead(None)))
    }

    pub fn error(&self, risk: &Risk) -> f64 {
        self.line(risk).squared_error.sqrt()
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
