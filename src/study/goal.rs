//! Goal seek: the value of an input at which a figure equals a target.

use super::findings::{Finding, Findings, Wanted};
use super::scan::Scan;
use super::surroundings::{Shape, Surroundings};
use super::{Dial, Method};
use crate::math::roots::solve_within;
use crate::report::{Accuracy, Answer, Axis, Chart, Estimate, Refusal, ReportBuilder, Series, Style, format};
use crate::scenario::Error;

/// The search ends once its bracket has shrunk to this share, or the miss to that share of the figure's error.
const NARROWING: f64 = 1e-11;
const SHARE_OF_ERROR: f64 = 0.01;
/// A miss below this share of the smaller one at the bracket's ends is rounding, and no jump.
const ROUNDING: f64 = 1e-7;

pub struct Goal {
    dial: Dial,
    target: f64,
    between: Option<(f64, f64)>,
}

/// The input's value, or why a crossing has none.
type Root = Result<f64, Refusal>;

impl Goal {
    pub fn new(dial: Dial, target: f64, between: Option<(f64, f64)>) -> Result<Self, Error> {
        if !target.is_finite() {
            return Err(Error::input("target", "Must be a finite number."));
        }
        between.map_or(Ok(()), |(from, to)| dial.check_range(from, to))?;
        Ok(Self { dial, target, between })
    }

    fn is_met(&self, found: &Finding, slack: f64) -> bool {
        found.number().is_some_and(|value| (value - self.target).abs() <= slack)
    }

    /// Narrows a crossing down to its root. The solver sees a zero, and so stops, at a value not yet tried.
    fn narrow(&self, findings: &Findings, (low, high): (f64, f64)) -> Result<Root, Wanted> {
        let (mut wanted, mut seen) = (None, Vec::new());
        let miss = |value: f64| {
            let value = if self.dial.number.whole { value.round() } else { value };
            let Ok(found) = findings.at(&self.dial, value).map_err(|trials| wanted = Some(trials)) else {
                return 0.0;
            };
            seen.push((value, found));
            let is_met = self.is_met(found, SHARE_OF_ERROR * found.quantity.accuracy.error());
            if is_met { 0.0 } else { found.number().map_or(f64::NAN, |figure| figure - self.target) }
        };
        let tolerance = if self.dial.number.whole { 0.25 } else { NARROWING * (high - low) };
        let root = solve_within(miss, low, high, tolerance);
        wanted.map_or_else(|| Ok(self.judge(root, seen)), Err)
    }

    /// A change of sign may also be a jump, or hide a stretch where there is no figure.
    fn judge(&self, root: Option<f64>, mut seen: Vec<(f64, &Finding)>) -> Root {
        let Some(root) = root else {
            let (value, found) = seen[seen.len() - 1];
            let (value, reason) = (self.dial.write(value), format::accuracy(&found.quantity));
            return Err(Refusal(format!("the figure passes the target around {value}, but there {reason}")));
        };
        let misses = seen.iter().take(2).filter_map(|(_, end)| Some((end.number()? - self.target).abs()));
        let smaller_miss = misses.fold(f64::INFINITY, f64::min);
        let rounding = ROUNDING * smaller_miss + 1e-10 * self.target.abs();
        seen.sort_by(|a, b| (a.0 - root).abs().total_cmp(&(b.0 - root).abs()));
        let (value, found) = seen[0];
        if self.is_met(found, found.quantity.accuracy.error() + rounding) {
            return Ok(value);
        }
        let is_above = |found: &Finding| found.number() > Some(self.target);
        let other = seen.iter().find(|(_, other)| is_above(other) != is_above(found)).unwrap_or(&seen[0]);
        let mut sides = [seen[0], *other];
        sides.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [before, after] = sides.map(|(_, found)| format::quantity(&found.quantity));
        let [left, right] = sides.map(|(value, _)| self.dial.write(value));
        let place = if left == right { format!("at {left}") } else { format!("between {left} and {right}") };
        Err(Refusal(format!("the figure jumps from {before} to {after} {place}")))
    }

    /// The root, with the error that the figure's own error and the slope around it imply.
    fn with_error(&self, findings: &Findings, root: f64, scan: &Scan) -> Result<Answer, Wanted> {
        let found = findings.at(&self.dial, root)?;
        let (accuracy, miss) = (found.quantity.accuracy, scan.miss(found).unwrap_or(0.0).abs());
        // A formula is good to about ten digits.
        let error = accuracy.error().max(1e-10 * self.target.abs()) + miss;
        let around = Surroundings { dial: &self.dial, findings, target: self.target, root, error };
        let slope = match around.shape()? {
            Shape::Flat([from, to]) => {
                let reason = format!("within its accuracy, the figure stays there from {from} to {to}");
                return Ok(Err(Refusal(reason)));
            }
            _ if self.dial.number.whole && accuracy.error() == 0.0 => return Ok(Ok(Estimate::exact(root))),
            Shape::Sloping(slope) => slope,
            Shape::Isolated => {
                let root = self.dial.write(root);
                return Ok(Err(Refusal(format!(
                    "the figure is there at {root}, but has no slope around that"
                ))));
            }
        };
        let reach = error / slope;
        Ok(Ok(match accuracy {
            Accuracy::Sampling { standard_error, .. } => {
                Estimate::simulated(root, standard_error / slope, (root - reach, root + reach))
            }
            Accuracy::Approximation => Estimate::approximation(root),
            _ if reach <= 1e-8 * root.abs() && accuracy.error() == 0.0 => Estimate::exact(root),
            _ => Estimate::numerical(root, reach),
        }))
    }

    fn solve(&self, findings: &Findings, scan: &Scan) -> Result<Answer, Wanted> {
        let mut first_refusal = None;
        for crossing in scan.crossings() {
            match self.narrow(findings, crossing)? {
                Ok(root) => return self.with_error(findings, root, scan),
                Err(refusal) => _ = first_refusal.get_or_insert(refusal),
            }
        }
        Ok(Err(first_refusal.unwrap_or_else(|| self.never_reached(scan))))
    }

    fn never_reached(&self, scan: &Scan) -> Refusal {
        let (low, high) = scan.ends();
        let searched =
            format!("{} values from {} to {}", scan.tried.len(), self.dial.write(low), self.dial.write(high));
        Refusal(match scan.nearest().map(|index| scan.tried[index]) {
            None => format!("the figure has no value at any of {searched}"),
            Some((value, found)) => {
                let (figure, value) = (format::quantity(&found.quantity), self.dial.write(value));
                format!("among {searched}, the figure comes closest at {value}, where it is {figure}")
            }
        })
    }

    /// Far values would squeeze the ones that matter into a corner, so they are left out.
    fn chart(&self, scan: &Scan, figure: &Axis, root: Option<f64>) -> Chart {
        let usual = self.dial.usual_span(2, false);
        let (from, to) = self.between.unwrap_or((usual.from, usual.to));
        let (from, to) =
            scan.crossings().first().map_or((from, to), |(low, high)| (from.min(*low), to.max(*high)));
        let shown = scan.tried.iter().filter(|(value, _)| (from..=to).contains(value));
        let mut points: Vec<_> = shown.map(|(value, found)| (*value, found.number())).collect();
        points.extend(root.map(|root| (root, Some(self.target))));
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let target = Series::new("Target", [(from, self.target), (to, self.target)]);
        let series = [Series::new(&figure.label, points), target.styled(Style::Dashed)];
        let x = Axis { log: usual.log && from > 0.0, ..self.dial.axis() };
        let chart = Chart::of_series("The values that were tried", x, figure.clone(), series);
        chart.mark("Solution", root.unwrap_or(f64::NAN), self.target)
    }
}

impl Method for Goal {
    fn conclude(&self, findings: &Findings, report: &mut ReportBuilder) -> Result<(), Wanted> {
        let scan = Scan::run(&self.dial, self.target, self.between, findings)?;
        let (answer, figure) = (self.solve(findings, &scan)?, findings.axis()?);
        let root = answer.as_ref().ok().map(|root| root.value);
        let reached = root.map(|root| findings.at(&self.dial, root)).transpose()?;
        let label = reached.and_then(Finding::label).unwrap_or(&figure.label);
        let solution = self.dial.number.unit.of(answer.clone());
        let (input, target) = (&self.dial.label, format::given(self.target, figure.unit));
        report.summary(match &answer {
            Ok(_) => {
                format!("“{label}” is {target} when “{input}” is {}.", format::quantity(&solution))
            }
            Err(Refusal(reason)) => {
                format!("No one value of “{input}” makes “{label}” {target}: {reason}.")
            }
        });
        report.headline("solution", input, solution);
        if let Some((root, found)) = root.zip(reached) {
            report.headline("reached", label, found.quantity.clone());
            found.warnings().for_each(|warning| report.warn(format!("At the solution: {warning}")));
            let is_elsewhere = |(low, high): &(f64, f64)| !(low..=high).contains(&&root);
            if let Some((low, high)) = scan.crossings().into_iter().find(is_elsewhere) {
                let [low, high] = [low, high].map(|end| self.dial.write(end));
                let place =
                    if low == high { format!("at {low}") } else { format!("between {low} and {high}") };
                report.warn(format!(
                    "There may be other solutions: the figure also reaches the target {place}."
                ));
            }
        }
        report.chart("goal_seek", || self.chart(&scan, &figure, root));
        Ok(())
    }
}
