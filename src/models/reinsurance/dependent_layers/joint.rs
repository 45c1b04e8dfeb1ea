//! The joint law of the two totals on the user's lattice, and annual terms, which need all of it.

use super::inputs::AnnualTerms;
use super::year::Year;
use crate::math::grid::linear;
use crate::report::Unit::{Money, Number, Probability};
use crate::report::{Axis, Chart, Estimate, HeatMap, Refusal, Table, format};
use crate::risk::compound::{JOINT_NOISE, joint_masses, joint_panjer, margin_masses};
use crate::risk::programme::Band;
use crate::risk::severity::{Discrete, Point, Severity};

/// Along each axis of the heat map, and of the table for annual terms.
const MOST_SHOWN: f64 = 48.0;
const MOST_POINTS: f64 = 400.0;
const FAINTEST: f64 = 1e-14;

/// One event's masses in a table of this size. Those beyond it are left out.
fn event_masses(year: &Year, span: f64, size: [usize; 2]) -> Vec<Vec<f64>> {
    let mut masses = year.pair.masses(span, size);
    masses.truncate(size[1]);
    masses.iter_mut().for_each(|row| row.truncate(size[0]));
    masses
}

pub fn heat_map(year: &Year, span: f64) -> Option<Chart> {
    let points = |side: usize| {
        let reach =
            year.total(side).reach_for(1.0 - 1e-5).unwrap_or(0.0).max(year.pair.sides[side].extent(1e-3));
        (reach / span + 1.0).clamp(4.0, MOST_SHOWN) as usize
    };
    let size = [points(0), points(1)];
    let event = event_masses(year, span, size);
    // The recursion keeps the digits of tiny probabilities, which the transform drowns.
    let (law, faintest) = match joint_panjer(&year.count, &event) {
        Ok(law) => (law, FAINTEST),
        Err(_) => (joint_masses(&year.count, &event, size).ok()?, 10.0 * JOINT_NOISE),
    };
    let [xs, ys] = size.map(|points| linear(0.0, (points - 1) as f64 * span, points - 1));
    let mass = |x: f64, y: f64| {
        Some(law[(y / span).round() as usize][(x / span).round() as usize]).filter(|mass| *mass > faintest)
    };
    let heat = HeatMap::graph("Probability", Probability, (xs, ys), mass).log();
    let (x, y) = (Axis::new("First layer's total", Money), Axis::new("Second layer's total", Money));
    Some(Chart::of_heat("The joint law, on the lattice", x, y, heat))
}

/// The joint law with one more point on each axis, which holds all that lies beyond.
fn closed_law(year: &Year, span: f64, size: [usize; 2]) -> Result<Vec<Vec<f64>>, Refusal> {
    let margin = |side: usize| {
        let mut alone = [0, 0];
        alone[side] = size[side];
        let masses: Vec<f64> = year.pair.masses(span, alone).into_iter().flatten().take(size[side]).collect();
        margin_masses(&year.count, &masses)
    };
    let mut law = joint_masses(&year.count, &event_masses(year, span, size), size)?;
    for (row, whole) in law.iter_mut().zip(margin(1)?) {
        row.push(whole - row.iter().sum::<f64>());
    }
    let mut rest = margin(0)?;
    rest.push(1.0 - rest.iter().sum::<f64>());
    law.iter().for_each(|row| rest.iter_mut().zip(row).for_each(|(rest, mass)| *rest -= mass));
    law.push(rest);
    Ok(law)
}

impl AnnualTerms {
    fn bands(self) -> [Band; 2] {
        [
            Band { limit: self.first_limit, retention: self.first_deductible },
            Band { limit: self.second_limit, retention: self.second_deductible },
        ]
    }

    pub fn check(self, span: f64) -> Result<(), Refusal> {
        let widest = self.bands()[0].top().max(self.bands()[1].top());
        if widest / span > MOST_POINTS {
            return Err(Refusal(format!(
                "the annual terms reach {}, more than {MOST_POINTS} spans",
                format::money(widest)
            )));
        }
        Ok(())
    }

    pub fn table(self, year: &Year, span: f64, level: f64) -> Option<Table> {
        let bands = self.bands();
        let law =
            closed_law(year, span, bands.map(|band| ((band.top() / span).ceil() as usize).max(1))).ok()?;
        let first: Vec<f64> =
            (0..law[0].len()).map(|across| law.iter().map(|row| row[across]).sum()).collect();
        let second: Vec<f64> = law.iter().map(|row| row.iter().sum()).collect();
        let paid =
            |across: usize, up: usize| bands[0].part(across as f64 * span) + bands[1].part(up as f64 * span);
        let level_in_words = format::number(level, Probability);
        let labels = [
            "Mean".to_owned(),
            "S.d.".to_owned(),
            format!("VaR {level_in_words}"),
            format!("TVaR {level_in_words}"),
        ];
        let title = "Both layers under the annual terms, on the lattice";
        let mut table = Table::new(title, [("The totals taken as", Number)]).with_columns(Money, labels);
        let mut add = |label: &str, mass: &dyn Fn(usize, usize) -> f64| {
            let cells = (0..second.len()).flat_map(|up| (0..first.len()).map(move |across| (across, up)));
            let point =
                |(across, up)| Point { amount: paid(across, up), probability: mass(across, up).max(0.0) };
            let found =
                measures(&Discrete::new(cells.map(point).collect()), level, bands[0].limit + bands[1].limit);
            table.row_for(label, found.map(|found| Money.of(found)));
        };
        add("They are", &|across, up| law[up][across]);
        add("Independent", &|across, up| first[across] * second[up]);
        Some(table)
    }
}

/// The mean, the standard deviation, VaR and TVaR of a payment of at most `largest`.
fn measures(paid: &Discrete, level: f64, largest: f64) -> [Estimate; 4] {
    let (tail, noise) = (1.0 - level, JOINT_NOISE * largest);
    let var = paid.upper_quantile(tail);
    let doubt = paid.upper_quantile(tail - JOINT_NOISE) - paid.upper_quantile(tail + JOINT_NOISE);
    [
        Estimate::numerical(paid.mean(), noise),
        Estimate::numerical(paid.variance(), noise * largest).map(|variance| variance.max(0.0).sqrt()),
        Estimate::numerical(var, doubt + noise),
        Estimate::numerical(var + paid.stop_loss(var) / tail, noise / tail),
    ]
}
