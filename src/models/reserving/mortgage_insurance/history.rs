//! What the past claims show: their triangle, the two older methods, and how well the curve fits them.

use std::collections::BTreeMap;

use super::curve::{Curve, Fit, Term};
use super::economy::Economy;
use super::inputs::{HistoryInput, Inputs, Past};
use crate::math::exp;
use crate::report::Unit::{CalendarYear, Fraction, Number};
use crate::report::{Axis, Cell, Chart, HeatMap, Refusal, Series, Style, Table, borrowed};
use crate::scenario::Error;
use crate::stats::two_way::{Entry, TwoWay};

/// The separation method has a factor for each calendar year, and is slow beyond so many.
const MOST_YEARS: u32 = 100;

pub struct History {
    pub rows: Vec<Past>,
    economy: Economy,
    pub fit: Result<Fit, Refusal>,
}

/// A sum over rows of the history.
#[derive(Clone, Copy, Default)]
struct Total {
    exposure: f64,
    claims: f64,
    fitted: f64,
}

impl Total {
    fn residual(self) -> Option<f64> {
        (self.fitted > 1e-12).then(|| (self.claims - self.fitted) / self.fitted.sqrt())
    }
}

fn calendar_year(row: &Past) -> u32 {
    row.advance_year + row.development_year
}

fn span(years: impl Iterator<Item = u32> + Clone) -> std::ops::RangeInclusive<u32> {
    years.clone().min().unwrap_or(0)..=years.max().unwrap_or(0)
}

impl History {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let row = |[advance, development, loans, months_observed, claims]: [f64; 5]| Past {
            advance_year: advance as u32,
            development_year: development as u32,
            loans,
            claims: claims as u32,
            months_observed,
            loan_to_value: 1.0,
            area: 1,
        };
        let rows: Vec<Past> = match &inputs.history {
            HistoryInput::Sample(sample) => sample.rows().map(row).collect(),
            HistoryInput::Values(rows) => rows.clone(),
        };
        if let Some(index) = rows.iter().position(|row| f64::from(row.claims) > row.loans) {
            return Err(Error::input(
                &format!("history.values.{index}.claims"),
                "There are more claims than loans.",
            ));
        }
        if span(rows.iter().map(|row| row.advance_year)).count() > MOST_YEARS as usize {
            return Err(Error::input(
                "history.values",
                format!("The years of advance can span at most {MOST_YEARS} years."),
            ));
        }
        let economy = Economy::past(&inputs.indices)?;
        Ok(Self { fit: Fit::new(inputs, &rows, &economy), rows, economy })
    }

    fn totals<Key: Ord>(&self, key: impl Fn(&Past) -> Key) -> BTreeMap<Key, Total> {
        let mut totals: BTreeMap<Key, Total> = BTreeMap::new();
        for (index, row) in self.rows.iter().enumerate() {
            let total = totals.entry(key(row)).or_default();
            total.exposure += row.exposure();
            total.claims += f64::from(row.claims);
            total.fitted += self.fit.as_ref().map_or(0.0, |fit| fit.claims[index]);
        }
        totals
    }

    fn cells(&self) -> BTreeMap<(u32, u32), Total> {
        self.totals(|row| (row.advance_year, row.development_year))
    }

    fn advance_years(&self) -> Vec<u32> {
        self.totals(|row| row.advance_year).into_keys().collect()
    }

    fn last_development_year(&self) -> u32 {
        *span(self.rows.iter().map(|row| row.development_year)).end()
    }

    pub fn by_calendar_year(&self) -> Chart {
        let totals = self.totals(calendar_year);
        let series = |label: &str, value: &dyn Fn(&Total) -> Option<f64>| {
            Series::new(label, totals.iter().map(|(year, total)| (f64::from(*year), value(total))))
        };
        let series = [
            series("Actual", &|total| Some(total.claims)).styled(Style::Columns),
            series("Fitted", &|total| self.fit.is_ok().then_some(total.fitted)),
        ];
        Chart::of_series(
            "Past claims, actual and fitted",
            Axis::new("Year", CalendarYear).whole(),
            Axis::new("Claims", Number),
            series,
        )
    }

    pub fn indices(&self) -> Chart {
        let series = |label: &str, index: &BTreeMap<u32, f64>| {
            Series::new(label, index.iter().map(|(year, value)| (f64::from(*year), exp(*value))))
        };
        let series = [
            series("House prices, in January", &self.economy.prices),
            series("Affordability, at mid-year", &self.economy.affordability),
        ];
        Chart::of_series(
            "Past prices and affordability",
            Axis::new("Year", CalendarYear).whole(),
            Axis::new("Index", Number),
            series,
        )
    }

    pub fn residuals(&self) -> Chart {
        let (cells, years) = (self.cells(), span(self.rows.iter().map(|row| row.advance_year)));
        let places =
            ((0..=self.last_development_year()).map(f64::from).collect(), years.map(f64::from).collect());
        let residual =
            |development: f64, advance: f64| cells.get(&(advance as u32, development as u32))?.residual();
        let heat = HeatMap::graph("Actual less fitted, over the root of fitted", Number, places, residual);
        let (x, y) = (
            Axis::new("Development year", Number).whole(),
            Axis::new("Year of advance", CalendarYear).whole(),
        );
        Chart::of_heat("Residuals of the fitted curve", x, y, heat.diverging())
    }

    pub fn coefficients(&self, published: &Curve) -> Option<Table> {
        let fit = self.fit.as_ref().ok()?;
        let columns = ["Fitted", "Standard error", "Published curve"];
        let mut table =
            Table::by("Coefficients of the logarithm of the rate", "Term").with_columns(Number, columns);
        let given =
            |term: Term| published.terms.iter().find(|(own, _)| *own == term).map(|(_, value)| *value);
        for (place, (term, coefficient)) in fit.curve.terms.iter().enumerate() {
            let error = fit
                .dispersion()
                .map(|dispersion| (dispersion.max(1.0) * fit.glm.variance([(place, 1.0)])).sqrt());
            table.row_for(
                term.label(),
                [Cell::from(*coefficient), Number.of(error).into(), given(*term).into()],
            );
        }
        Some(table)
    }

    pub fn triangle(&self) -> Table {
        let (cells, developments) = (self.cells(), 0..=self.last_development_year());
        let table = Table::by("Past claims by development year", "Year of advance");
        let mut table = table
            .with_columns(Number, developments.clone().map(|year| year.to_string()))
            .with_decimals(Number, Some(1));
        for advance in self.advance_years() {
            let row = || developments.clone().map(|development| cells.get(&(advance, development)));
            table.row_for(format!("{advance}, actual"), row().map(|cell| cell.map(|cell| cell.claims)));
            if self.fit.is_ok() {
                table.row_for(format!("{advance}, fitted"), row().map(|cell| cell.map(|cell| cell.fitted)));
            }
        }
        table
    }

    pub fn margins(&self) -> Option<Table> {
        self.fit.as_ref().ok()?;
        let mut table =
            Table::by("Residuals by margin", "Margin").with_columns(Number, ["Actual", "Fitted", "Residual"]);
        let margins = [
            ("Advanced in", self.totals(|row| row.advance_year)),
            ("Development year", self.totals(|row| row.development_year)),
            ("Calendar year", self.totals(calendar_year)),
        ];
        for (name, totals) in margins {
            for (key, total) in totals {
                table.row_for(
                    format!("{name} {key}"),
                    [Some(total.claims), Some(total.fitted), total.residual()],
                );
            }
        }
        Some(table)
    }

    /// Only for the years of advance that were observed from their start.
    pub fn factors(&self) -> Table {
        let (cells, last) = (self.cells(), self.last_development_year());
        let table = Table::by("Age-to-age factors: why the chain ladder fails", "Year of advance");
        let mut table = table
            .with_columns(Number, (0..last).map(|from| format!("{from} to {}", from + 1)))
            .with_decimals(Number, Some(2));
        for advance in self.advance_years() {
            let cumulative =
                |to: u32| (0..=to).map(|year| Some(cells.get(&(advance, year))?.claims)).sum::<Option<f64>>();
            let factor =
                |from: u32| Some(cumulative(from + 1)? / cumulative(from).filter(|claims| *claims > 0.0)?);
            if (0..last).any(|from| factor(from).is_some()) {
                table.row_for(advance.to_string(), (0..last).map(factor));
            }
        }
        table
    }

    /// A Poisson fit matches the sums of the rates along every column and diagonal, as the method asks.
    pub fn separation(&self) -> Table {
        let (years, cells) = (span(self.rows.iter().map(calendar_year)), self.cells());
        let entry = |(&(advance, development), total): (&(u32, u32), &Total)| Entry {
            row: (advance + development - years.start()) as usize,
            column: development as usize,
            response: 1e4 * total.claims / total.exposure,
            weight: 1.0,
        };
        let (entries, size): (Vec<Entry>, _) = (
            cells.iter().map(entry).collect(),
            (years.clone().count(), self.last_development_year() as usize + 1),
        );
        let factors = TwoWay::fit(&entries, size, 1.0).map(|fit| fit.factors());
        let columns = [
            ("Calendar year", CalendarYear),
            ("Claims per 10,000 loans λ", Number),
            ("Development year", Number),
            ("Share r", Fraction),
        ];
        let mut table = Table::new("The separation method", columns);
        for place in 0..size.0.max(size.1) {
            let has_year = entries.iter().any(|entry| entry.row == place);
            let has_development = entries.iter().any(|entry| entry.column == place);
            table.row([
                has_year.then(|| f64::from(*years.start()) + place as f64).into(),
                has_year.then(|| Number.of(borrowed(&factors).map(|(levels, _)| levels[place]))).into(),
                has_development.then_some(place as f64).into(),
                has_development
                    .then(|| Fraction.of(borrowed(&factors).map(|(_, shares)| shares[place])))
                    .into(),
            ]);
        }
        table
    }
}
