//! How far a figure moves when each input in turn is lowered and raised.

use serde_json::Value;

use super::findings::{Finding, Findings, Wanted};
use super::{Dial, Method, Trial};
use crate::report::{Axis, Bar, Cell, Chart, ReportBuilder, Table, Unit, format};
use crate::scenario::Error;
use crate::scenario::field::Field;

pub const USUAL_CHANGE: f64 = 0.1;
const MOST_BARS: usize = 12;
/// A share above this is a level, such as 99.5%, and what moves is its distance from 100%.
const LEAST_LEVEL: f64 = 0.9;

pub struct Tornado {
    dials: Vec<Dial>,
    change: f64,
}

struct Swing<'a> {
    dial: &'a Dial,
    /// The input's value and the figure's, lowered and then raised.
    ends: [(f64, &'a Finding); 2],
    size: f64,
}

impl Tornado {
    pub fn new(form: &Field, inputs: &Value, change: f64) -> Result<Self, Error> {
        if !(1e-4..=1.0).contains(&change) {
            return Err(Error::input("change", "Must be from 0.01% to 100% (a fraction: 10% is 0.1)."));
        }
        let dials = Dial::all(form, inputs).into_iter().filter(|dial| !dial.number.is_technical).collect();
        Ok(Self { dials, change })
    }

    fn ends(&self, dial: &Dial) -> [f64; 2] {
        let (number, value) = (&dial.number, dial.value);
        let is_level =
            number.unit.is_per_cent() && number.maximum <= 1.0 && value > LEAST_LEVEL && value < 1.0;
        let step = match number.unit {
            Unit::CalendarYear => 1.0,
            _ if number.whole => (self.change * value.abs()).round().max(1.0),
            _ if is_level => self.change * (1.0 - value),
            _ => self.change * value.abs(),
        };
        [value - step, value + step].map(|end| if step == 0.0 { value } else { dial.allowed(end) })
    }

    /// The largest first. An input at zero has none.
    fn swings<'a>(&'a self, findings: &'a Findings) -> Result<Vec<Swing<'a>>, Wanted> {
        let ends = self.dials.iter().map(|dial| (dial, self.ends(dial)));
        let moving: Vec<(&Dial, [f64; 2])> = ends.filter(|(_, [low, high])| low < high).collect();
        let trials = moving.iter().flat_map(|(dial, ends)| ends.map(|end| Trial::of(&[(dial, end)])));
        let (found, base) = (findings.all(trials)?, findings.base()?);
        let swing = |((dial, [low, high]), pair): ((&'a Dial, [f64; 2]), &[&'a Finding])| {
            let values = || [pair[0], pair[1], base].into_iter().filter_map(Finding::number);
            let size = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
            Swing { dial, ends: [(low, pair[0]), (high, pair[1])], size: size.max(0.0) }
        };
        let mut swings: Vec<Swing> = moving.into_iter().zip(found.chunks(2)).map(swing).collect();
        swings.sort_by(|a, b| b.size.total_cmp(&a.size));
        Ok(swings)
    }

    fn explain(&self, report: &mut ReportBuilder) {
        report.explain(format!(
            "Each input moves by {} of its value, within its range. A whole number moves by at least 1, and a \
             level above 90% by that share of its distance from 100%.",
            format::percent(self.change)
        ));
        let still = self.dials.iter().filter(|dial| self.ends(dial) == [dial.value; 2]);
        let still: Vec<&str> = still.map(|dial| dial.label.as_str()).collect();
        if !still.is_empty() {
            report.explain(format!("These are zero, and so were not moved: {}.", still.join("; ")));
        }
    }
}

impl Swing<'_> {
    /// Nothing, if the figure did not move or is not finite at both ends.
    fn bar(&self, base: f64) -> Option<Bar> {
        let [low, high] = self.ends.map(|(input, _)| format::brief(input, self.dial.number.unit));
        let [lowered, raised] = self.ends.map(|(_, found)| found.number());
        let bar = Bar::new(format!("{}, {low} to {high}", self.dial.label), lowered?, raised?).about(base);
        Some(bar).filter(|_| self.size > 1e-12 * base.abs() && self.size.is_finite())
    }

    fn is_broken(&self) -> bool {
        self.ends.iter().any(|(_, found)| !found.number().is_some_and(f64::is_finite))
    }
}

impl Method for Tornado {
    fn conclude(&self, findings: &Findings, report: &mut ReportBuilder) -> Result<(), Wanted> {
        let (swings, figure, base) = (self.swings(findings)?, findings.axis()?, findings.base()?);
        let bar = |swing: &Swing| swing.bar(base.number()?);
        let now = format::quantity(&base.quantity);
        report.summary(match swings.iter().find(|swing| swing.size > 0.0) {
            Some(most) => format!("“{}” is {now}, and “{}” moves it most.", figure.label, most.dial.label),
            None => format!("“{}” is {now}, and none of these changes moves it.", figure.label),
        });
        let title = format!("What moves “{}”", figure.label);
        let bars = swings.iter().filter_map(bar).take(MOST_BARS);
        report.chart("tornado", || Chart::of_bars(&title, figure.clone(), bars));
        report.table("tornado_values", || table(&title, &figure, &swings));
        let broken: Vec<&str> =
            swings.iter().filter(|swing| swing.is_broken()).map(|swing| swing.dial.label.as_str()).collect();
        if !broken.is_empty() {
            let inputs = broken.join("; ");
            report.warn(format!("These have no bar, and the table of runs says why: {inputs}."));
        }
        findings.pass_on_warnings(report);
        self.explain(report);
        Ok(())
    }
}

fn table(title: &str, figure: &Axis, swings: &[Swing]) -> Table {
    let inputs = ["Input", "Lowered to", "Raised to"].map(|label| (label, Unit::Number));
    let figures = ["Figure when lowered", "Figure when raised"].map(|label| (label, figure.unit));
    let mut table = Table::new(title, inputs.into_iter().chain(figures));
    for Swing { dial, ends, .. } in swings {
        let inputs = ends.map(|(input, _)| Cell::from(dial.number.unit.of(input)));
        let figures = ends.map(|(_, found)| found.quantity.clone().into());
        table.row([dial.label.as_str().into()].into_iter().chain(inputs).chain(figures));
    }
    table
}
