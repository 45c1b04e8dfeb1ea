//! From rows to one fitted smile a day, in each group.

use indexmap::IndexMap;

use super::basis::Basis;
use super::inputs::{Maturity, Quote, SmilesInput};
use crate::finance::options::Expiry;
use crate::import::calendar_year;
use crate::math::exp;
use crate::math::linear::Vector;
use crate::report::format::years;
use crate::stats::sample::sorted;

/// Shorter options have erratic volatilities.
const LEAST_TERM: f64 = 7.0 / 365.0;

/// Each is a moneyness and a volatility.
pub type Points = Vec<(f64, f64)>;

pub struct Group {
    pub name: String,
    /// Each day's name and coefficients, oldest first.
    pub days: Vec<(String, Vector)>,
}

/// The smiles as they were quoted.
pub struct Quoted {
    /// By day, and then by the group's name or the term.
    pub smiles: IndexMap<String, IndexMap<String, Points>>,
    /// The maturities to interpolate to, if the smiles are by term.
    maturities: Option<Vec<f64>>,
    pub unpriced: usize,
}

fn volatility(quote: &Quote) -> Option<f64> {
    let expiry = Expiry { term: quote.term, forward: quote.forward, discount: exp(-quote.rate * quote.term) };
    let time_value = quote.price - expiry.intrinsic(quote.side, quote.strike);
    expiry.volatility(quote.strike, time_value).filter(|_| quote.term >= LEAST_TERM)
}

impl Quoted {
    pub fn new(input: &SmilesInput) -> Self {
        let (mut smiles, mut unpriced) = (IndexMap::<String, IndexMap<String, Points>>::new(), 0);
        let mut add = |day: &str, group: &str, moneyness: f64, volatility: f64| {
            let groups = smiles.entry(day.trim().to_owned()).or_default();
            groups.entry(group.trim().to_owned()).or_default().push((moneyness, volatility));
        };
        let mut targets = None;
        match input {
            SmilesInput::Sample { sample } => {
                sample.rows().for_each(|(group, [day, moneyness, volatility])| {
                    add(&day.to_string(), group, moneyness, volatility)
                });
            }
            SmilesInput::Volatilities { rows } => {
                rows.iter().for_each(|row| add(&row.day, &row.group, row.moneyness, row.volatility))
            }
            SmilesInput::Prices { maturities, rows } => {
                targets = Some(maturities.iter().map(|Maturity(term)| *term).collect());
                for row in rows {
                    match volatility(row) {
                        Some(found) => add(&row.day, &row.term.to_string(), row.strike / row.forward, found),
                        None => unpriced += 1,
                    }
                }
            }
        }
        // Days that are neither numbers nor dates stay in the order of the rows.
        let time = |day: &str| day.parse::<f64>().ok().or_else(|| calendar_year(day));
        if smiles.keys().all(|day| time(day).is_some()) {
            smiles
                .sort_by(|one, _, other, _| time(one).unwrap_or(0.0).total_cmp(&time(other).unwrap_or(0.0)));
        }
        Self { smiles, maturities: targets, unpriced }
    }

    /// The moneyness that nine smiles in ten reach on each side.
    pub fn usual_range(&self) -> Option<(f64, f64)> {
        let reach = |sign: f64| {
            let furthest =
                |points: &Points| points.iter().map(|point| sign * point.0).fold(f64::MIN, f64::max);
            let reaches = sorted(self.each().map(furthest).collect());
            reaches.get(reaches.len() / 10).map(|reach| sign * reach)
        };
        reach(-1.0).zip(reach(1.0))
    }

    pub fn keep_within(&mut self, (low, high): (f64, f64)) {
        for groups in self.smiles.values_mut() {
            groups
                .values_mut()
                .for_each(|points| points.retain(|point| (low - 1e-9..=high + 1e-9).contains(&point.0)));
            groups.retain(|_, points| !points.is_empty());
        }
    }

    pub fn each(&self) -> impl Iterator<Item = &Points> {
        self.smiles.values().flat_map(IndexMap::values)
    }

    /// The root of the mean squared gap between the quotes and their own day's fit.
    pub fn misfit(&self, basis: Basis) -> f64 {
        let fits = self.each().filter_map(|points| Some((basis.fit(points)?.1, points.len())));
        let (squares, count) = fits.fold((0.0, 0), |(squares, count), fit| (squares + fit.0, count + fit.1));
        (squares / count.max(1) as f64).sqrt()
    }

    /// The groups, and how many smiles had too few points for the basis.
    pub fn fitted(&self, basis: Basis) -> (Vec<Group>, usize) {
        let (mut groups, mut unfitted) = (IndexMap::<String, Vec<(String, Vector)>>::new(), 0);
        for maturity in self.maturities.iter().flatten() {
            groups.entry(years(*maturity)).or_default();
        }
        for (day, smiles) in &self.smiles {
            let fits: Vec<(String, Vector)> = smiles
                .iter()
                .filter_map(|(name, points)| Some((name.clone(), basis.fit(points)?.0)))
                .collect();
            unfitted += smiles.len() - fits.len();
            let fits = match &self.maturities {
                Some(maturities) => maturities
                    .iter()
                    .filter_map(|term| Some((years(*term), interpolated(&fits, *term)?)))
                    .collect(),
                None => fits,
            };
            for (name, coefficients) in fits.into_iter().collect::<IndexMap<_, _>>() {
                groups.entry(name).or_default().push((day.clone(), coefficients));
            }
        }
        (groups.into_iter().map(|(name, days)| Group { name, days }).collect(), unfitted)
    }
}

/// On the straight line between the nearest terms on either side, which are the names of the `fits`.
fn interpolated(fits: &[(String, Vector)], target: f64) -> Option<Vector> {
    let terms = || fits.iter().filter_map(|(name, fit)| Some((name.parse::<f64>().ok()?, fit)));
    let (before, early) =
        terms().filter(|(term, _)| *term <= target).max_by(|one, other| one.0.total_cmp(&other.0))?;
    let (after, late) =
        terms().filter(|(term, _)| *term >= target).min_by(|one, other| one.0.total_cmp(&other.0))?;
    let share = if after > before { (target - before) / (after - before) } else { 0.0 };
    Some(early * (1.0 - share) + late * share)
}
