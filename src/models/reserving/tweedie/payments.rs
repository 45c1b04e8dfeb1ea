//! The incremental payments, however they were given.

use indexmap::IndexMap;

use super::inputs::{CellInput, CellsInput, PaymentsInput};
use crate::report::Refusal;
use crate::risk::reserving::{MOST_ORIGINS, Triangle};
use crate::samples::reserving::PaymentSample;
use crate::scenario::Error;
use crate::scenario::attributes::SMALLEST_AMOUNT;
use crate::stats::two_way::Entry;

const ROWS: &str = "payments.cells.rows";

#[derive(Clone)]
pub struct Payments {
    /// The cumulative amounts.
    pub triangle: Triangle,
    pub volumes: Vec<f64>,
    /// The known cells, as payments for each unit of volume.
    pub entries: Vec<Entry>,
    /// By origin and lag.
    pub counts: Option<Vec<Vec<f64>>>,
}

impl Payments {
    pub fn new(input: &PaymentsInput) -> Result<Self, Error> {
        match input {
            PaymentsInput::Sample(sample) => Self::of_cells(&cells_of(*sample)),
            PaymentsInput::Cells(cells) => Self::of_cells(cells),
            PaymentsInput::Triangle(input) => Ok(Self::of_triangle(input.triangle("payments.triangle")?)),
        }
    }

    fn of_triangle(triangle: Triangle) -> Self {
        let mut entries = Vec::new();
        for row in triangle.origins() {
            let entry =
                |column| Some(Entry { row, column, response: triangle.increment(row, column)?, weight: 1.0 });
            entries.extend((0..=triangle.latest_lag(row)).filter_map(entry));
        }
        Self { volumes: vec![1.0; triangle.origins().len()], entries, counts: None, triangle }
    }

    fn of_cells(input: &CellsInput) -> Result<Self, Error> {
        let origins = by_origin(&input.rows)?;
        let (mut entries, mut cumulative) = (Vec::new(), Vec::new());
        for (row, (name, cells)) in origins.iter().enumerate() {
            let (weight, mut paid) = (cells[0].volume, 0.0);
            let mut amounts = Vec::new();
            for (column, cell) in cells.iter().enumerate() {
                let response = if input.per_volume { cell.payment } else { cell.payment / weight };
                entries.push(Entry { row, column, response, weight });
                paid += if input.per_volume { cell.payment * weight } else { cell.payment };
                amounts.push(Some(paid));
            }
            cumulative.push(((*name).to_owned(), amounts));
        }
        let counts_of =
            |cells: &Vec<&CellInput>| cells.iter().map(|cell| cell.count.map(f64::from)).collect();
        Ok(Self {
            triangle: Triangle::new(cumulative),
            volumes: origins.values().map(|cells| cells[0].volume).collect(),
            counts: origins.values().map(counts_of).collect(),
            entries,
        })
    }

    /// The numbers of origins and of lags.
    pub fn size(&self) -> (usize, usize) {
        (self.volumes.len(), self.triangle.last_lag() + 1)
    }

    /// The origin and the lag of each cell that is yet to come.
    pub fn future(&self) -> impl Iterator<Item = (usize, usize)> {
        let of_origin = |origin: usize| {
            (self.triangle.latest_lag(origin) + 1..=self.triangle.last_lag()).map(move |lag| (origin, lag))
        };
        self.triangle.origins().flat_map(of_origin)
    }

    /// Refuses what the model cannot produce, or leaves without an estimate.
    pub fn check(&self, power: f64) -> Result<(), Refusal> {
        let cell =
            |entry: &Entry| format!("origin {} at lag {}", self.triangle.name(entry.row), entry.column);
        if let Some(entry) = self.entries.iter().find(|entry| entry.response < 0.0) {
            return Err(Refusal(format!(
                "the payment of {} is negative, which this model rules out",
                cell(entry)
            )));
        }
        if let Some(entry) = self.entries.iter().find(|entry| entry.response == 0.0 && power == 2.0) {
            return Err(Refusal(format!(
                "the payment of {} is zero, which a power of 2 rules out",
                cell(entry)
            )));
        }
        let is_hidden = |origin: &usize| {
            self.triangle.latest(*origin) > 0.0
                && self.entries.iter().all(|entry| entry.row != *origin || entry.response == 0.0)
        };
        if let Some(origin) = self.triangle.origins().find(is_hidden) {
            return Err(Refusal(format!(
                "holes hide all that origin {} has paid",
                self.triangle.name(origin)
            )));
        }
        let (mut has_origin, mut has_lag) = (vec![false; self.size().0], vec![false; self.size().1]);
        for entry in &self.entries {
            (has_origin[entry.row], has_lag[entry.column]) = (true, true);
        }
        match self.future().find(|(origin, lag)| !has_origin[*origin] || !has_lag[*lag]) {
            Some((origin, lag)) => Err(Refusal(format!(
                "holes leave no estimate for origin {} at lag {lag}",
                self.triangle.name(origin)
            ))),
            None => Ok(()),
        }
    }
}

fn cells_of(sample: PaymentSample) -> CellsInput {
    let cell = |[origin, lag, payment, count, volume]: [f64; 5]| CellInput {
        origin: origin.to_string(),
        lag: lag as u32,
        payment,
        count: Some(count as u32),
        volume,
    };
    CellsInput { rows: sample.rows().map(cell).collect(), per_volume: true }
}

/// Each origin's cells in the order of their lags. The origins that have come furthest are first.
fn by_origin(rows: &[CellInput]) -> Result<IndexMap<&str, Vec<&CellInput>>, Error> {
    let mut origins: IndexMap<&str, Vec<&CellInput>> = IndexMap::new();
    for (index, cell) in rows.iter().enumerate() {
        let earlier = origins.entry(cell.origin.trim()).or_default();
        check_cell(cell, earlier, &rows[0]).map_err(|error| error.inside(&format!("{ROWS}.{index}")))?;
        earlier.push(cell);
    }
    if origins.len() > MOST_ORIGINS {
        return Err(Error::input(ROWS, format!("There can be at most {MOST_ORIGINS} origins.")));
    }
    for (name, cells) in &mut origins {
        cells.sort_by_key(|cell| cell.lag);
        if let Some(lag) = (0..cells.len()).find(|lag| cells[*lag].lag as usize != *lag) {
            let message =
                format!("Origin {name} has no row for lag {lag}. Lags count from 0, and a payment may be 0.");
            return Err(Error::input(ROWS, message));
        }
    }
    origins.sort_by(|_, one, _, other| other.len().cmp(&one.len()));
    if origins[0].len() == 1 {
        return Err(Error::input(
            ROWS,
            "No origin has a payment after lag 0, so there is no development to learn from.",
        ));
    }
    Ok(origins)
}

fn check_cell(cell: &CellInput, same_origin: &[&CellInput], first: &CellInput) -> Result<(), Error> {
    let fault = match cell.count {
        _ if cell.origin.trim().is_empty() => ("origin", "Every row needs an origin."),
        _ if same_origin.iter().any(|other| other.lag == cell.lag) => {
            ("lag", "An earlier row has this origin and lag.")
        }
        _ if same_origin.iter().any(|other| other.volume != cell.volume) => {
            ("volume", "An earlier row gives this origin another volume.")
        }
        _ if cell.payment != 0.0 && cell.payment < SMALLEST_AMOUNT => {
            ("payment", "Must be 0, or at least 1e-12.")
        }
        count if count.is_some() != first.count.is_some() => {
            ("count", "Either every row has a count, or none has.")
        }
        Some(count) if (count == 0) != (cell.payment == 0.0) => {
            ("count", "It must be 0 exactly when the payment is.")
        }
        _ => return Ok(()),
    };
    Err(Error::input(fault.0, fault.1))
}
