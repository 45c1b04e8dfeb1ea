//! A figure against one input as a line, or against two as a heat map.

use serde_json::Value;

use super::findings::{Finding, Findings, Wanted};
use super::{Dial, Method, Trial};
use crate::report::{Axis, Cell, Chart, HeatMap, ReportBuilder, Series, Table, Unit, format};
use crate::scenario::Error;
use crate::scenario::extras::Span;
use crate::scenario::field::Field;

/// Along one input, and along each of two.
pub const USUAL_POINTS: [u32; 2] = [21, 11];
const MOST_POINTS: [u32; 2] = [401, 51];

pub struct Sweep(Vec<Range>);

struct Range {
    dial: Dial,
    values: Vec<f64>,
    log: bool,
}

impl Sweep {
    pub fn new(form: &Field, inputs: &Value, across: &[Span]) -> Result<Self, Error> {
        match across {
            [first, second] if first.input == second.input => {
                Err(Error::input(&first.input, "Choose two different inputs."))
            }
            [_] | [_, _] => {
                let range =
                    |span: &Span| Range::new(Dial::find(form, inputs, &span.input)?, span, across.len());
                Ok(Self(across.iter().map(range).collect::<Result<_, _>>()?))
            }
            _ => Err(Error::input("across", "A sweep goes across one input or two.")),
        }
    }

    /// The first input moves fastest.
    fn places(&self) -> Vec<Vec<(&Dial, f64)>> {
        let (across, up) = (&self.0[0], self.0.get(1));
        let heights: Vec<Option<(&Dial, f64)>> = up.map_or(vec![None], |up| up.places().map(Some).collect());
        let row = |height| across.places().map(move |place| [place].into_iter().chain(height).collect());
        heights.into_iter().flat_map(row).collect()
    }

    /// Where the figure `changes_meaning`, a last column has its label in each run.
    fn table(&self, title: &str, figure: &Axis, found: &[&Finding], changes_meaning: bool) -> Table {
        let inputs = self.0.iter().map(|range| (range.dial.label.as_str(), range.dial.number.unit));
        let results = [(figure.label.as_str(), figure.unit), ("Accuracy", Unit::Number)];
        let meaning = changes_meaning.then_some(("Meaning", Unit::Number));
        let mut table = Table::new(title, inputs.chain(results).chain(meaning));
        for (place, found) in self.places().into_iter().zip(found) {
            let quantity = &found.quantity;
            let accuracy =
                if quantity.reason.is_some() { Cell::Empty } else { format::accuracy(quantity).into() };
            let meaning = changes_meaning.then(|| found.label().map_or(Cell::Empty, Cell::from));
            let inputs = place.iter().map(|(_, value)| Cell::from(*value));
            table.row(inputs.chain([quantity.clone().into(), accuracy]).chain(meaning));
        }
        table
    }
}

impl Range {
    fn new(dial: Dial, span: &Span, dimensions: usize) -> Result<Self, Error> {
        dial.check_range(span.from, span.to)?;
        let most = MOST_POINTS[dimensions - 1];
        if !(2..=most).contains(&span.points) {
            return Err(dial.fault(&format!("This sweep may have from 2 to {most} points.")));
        }
        if span.log && (dimensions > 1 || span.from <= 0.0) {
            return Err(dial.fault("A logarithmic sweep has one input, and starts above zero."));
        }
        Ok(Self { values: dial.values(span), dial, log: span.log })
    }

    fn places(&self) -> impl Iterator<Item = (&Dial, f64)> {
        self.values.iter().map(|value| (&self.dial, *value))
    }

    /// The scenario's own value, if it is in view.
    fn present(&self) -> Option<f64> {
        Some(self.dial.value)
            .filter(|value| (self.values[0]..=self.values[self.values.len() - 1]).contains(value))
    }
}

impl Method for Sweep {
    fn conclude(&self, findings: &Findings, report: &mut ReportBuilder) -> Result<(), Wanted> {
        let found = findings.all(self.places().iter().map(|place| Trial::of(place)))?;
        let (figure, base) = (findings.axis()?, findings.base()?);
        let inputs: Vec<String> = self.0.iter().map(|range| format!("“{}”", range.dial.label)).collect();
        let title = format!("{} against {}", figure.label, inputs.join(" and "));
        report.summary(summary(&figure, &found));
        report.chart("sweep", || match &self.0[..] {
            [across, up] => heat_map(&title, across, up, &figure, &found),
            ranges => line(&title, &ranges[0], &figure, &found, base),
        });
        report
            .table("sweep_values", || self.table(&title, &figure, &found, findings.two_meanings().is_some()));
        let gaps = found.iter().filter(|found| !found.number().is_some_and(f64::is_finite)).count();
        if gaps > 0 {
            let points = found.len();
            report.warn(format!(
                "The figure has no finite value at {gaps} of {points} points. The table says why."
            ));
        }
        findings.pass_on_warnings(report);
        Ok(())
    }
}

fn summary(figure: &Axis, found: &[&Finding]) -> String {
    let mut valued: Vec<(f64, &Finding)> =
        found.iter().filter_map(|found| Some((found.number()?, *found))).collect();
    valued.sort_by(|a, b| a.0.total_cmp(&b.0));
    let write = |(_, found): &(f64, &Finding)| format::quantity(&found.quantity);
    match valued.first().map(write).zip(valued.last().map(write)) {
        None => format!("“{}” has no value at any of these points.", figure.label),
        Some((low, high)) if low == high => format!("“{}” stays at {low}.", figure.label),
        Some((low, high)) => format!("At these points “{}” runs from {low} to {high}.", figure.label),
    }
}

fn line(title: &str, range: &Range, figure: &Axis, found: &[&Finding], base: &Finding) -> Chart {
    let answers = || range.values.iter().zip(found).map(|(x, found)| (*x, found.quantity.answer()));
    let is_rough = answers().any(|(_, answer)| answer.is_ok_and(|estimate| estimate.drawable().is_none()));
    let series = if is_rough || found.iter().any(|found| found.is_simulated()) {
        Series::simulated(&figure.label, answers())
    } else {
        Series::new(&figure.label, range.values.iter().zip(found).map(|(x, found)| (*x, found.number())))
    };
    let chart =
        Chart::of_series(title, Axis { log: range.log, ..range.dial.axis() }, figure.clone(), [series]);
    chart.mark("This scenario", range.dial.value, range.present().and(base.number()))
}

fn heat_map(title: &str, across: &Range, up: &Range, figure: &Axis, found: &[&Finding]) -> Chart {
    let position = |range: &Range, value: f64| range.values.partition_point(|other| *other < value);
    let value = |x, y| found[position(up, y) * across.values.len() + position(across, x)].number();
    let heat = HeatMap::graph(&figure.label, figure.unit, (across.values.clone(), up.values.clone()), value);
    let chart = Chart::of_heat(title, across.dial.axis(), up.dial.axis(), heat);
    chart.mark("This scenario", across.dial.value, across.present().and(up.present()))
}
