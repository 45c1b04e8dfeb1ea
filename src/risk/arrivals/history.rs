//! Dated losses, and the period in which they were observed.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use crate::import::Date;
use crate::risk::severity::LOSS_HEADINGS;
use crate::samples::LossSample;
use crate::scenario::Error;
use crate::scenario::attributes::{input, positive_money};
use crate::scenario::field::Content;

const DAYS_A_YEAR: f64 = 365.25;
const MOST_YEARS: f64 = 200.0;

#[derive(Deserialize, JsonSchema)]
pub struct HistoryInput {
    /// # Losses
    #[schemars(transform = input(json!({ "sample": "danish-profits" })))]
    losses: DatedLosses,
    /// # First day observed
    /// Otherwise 1 January before the first loss.
    #[schemars(transform = input(json!("1980-01-01")).off())]
    first_day: Option<String>,
    /// # Last day observed
    /// Otherwise 31 December after the last loss.
    #[schemars(transform = input(json!("1990-12-31")).off())]
    last_day: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum DatedLosses {
    /// # A bundled sample
    Sample(#[schemars(title = "Sample", transform = input(json!("danish-profits")))] LossSample),
    /// # My own losses
    Values(
        #[schemars(title = "Dates and amounts", transform = input(json!([
            { "date": "2024-02-12", "loss": 1 },
            { "date": "2024-07-03", "loss": 5 },
            { "date": "2024-11-20", "loss": 2 }
        ])).rows(1, 50_000))]
        Vec<DatedLoss>,
    ),
}

#[derive(Deserialize, JsonSchema)]
struct DatedLoss {
    /// # Date
    #[schemars(transform = input(json!("2024-12-31")).required().holding(Content::Date))]
    date: String,
    /// # Loss
    #[schemars(transform = positive_money(1.0).required().known_as(LOSS_HEADINGS))]
    loss: f64,
}

/// At least one loss.
pub struct History {
    pub first_day: Date,
    pub last_day: Date,
    /// The length of the period, in years.
    pub span: f64,
    /// Years from its start, in rising order.
    pub times: Vec<f64>,
    pub amounts: Vec<f64>,
    /// The whole years from the start to each loss, by the calendar.
    pub years: Vec<usize>,
    /// The years from each loss to the next, all positive.
    pub waits: Vec<f64>,
    /// The number of losses in each whole quarter from the start.
    pub quarters: Vec<f64>,
    /// How many losses share their date with an earlier one.
    pub ties: usize,
    /// How many were given that lie outside the period.
    pub left_out: usize,
}

fn read_date(text: &str, at: &str) -> Result<Date, Error> {
    Date::read(text)
        .ok_or_else(|| Error::input(at, "Must be a date with the year first, such as 1998-06-30."))
}

impl DatedLosses {
    fn read(&self) -> Result<Vec<(Date, f64)>, Error> {
        match self {
            Self::Sample(sample) => Ok(sample.load().dated("loss").expect("bundled losses have dates")),
            Self::Values(rows) => {
                let dated = |(index, row): (usize, &DatedLoss)| {
                    Ok((read_date(&row.date, &format!("losses.values.{index}.date"))?, row.loss))
                };
                rows.iter().enumerate().map(dated).collect()
            }
        }
    }
}

impl HistoryInput {
    /// The losses, for the input at the path `at`.
    pub fn history(&self, at: &str) -> Result<History, Error> {
        self.read().map_err(|error| error.inside(at))
    }

    fn read(&self) -> Result<History, Error> {
        let mut losses = self.losses.read()?;
        losses.sort_by_key(|(date, _)| *date);
        let edge =
            |given: &Option<String>, at, usual| given.as_ref().map_or(Ok(usual), |text| read_date(text, at));
        let first_day = edge(&self.first_day, "first_day", losses[0].0.first_of_year())?;
        let last_day = edge(&self.last_day, "last_day", losses[losses.len() - 1].0.last_of_year())?;
        let given = losses.len();
        losses.retain(|(date, _)| (first_day..=last_day).contains(date));
        if losses.is_empty() {
            let at = if self.first_day.is_some() { "first_day" } else { "last_day" };
            return Err(Error::input(at, format!("No loss lies between {first_day} and {last_day}.")));
        }
        if last_day.end() - first_day.start() > MOST_YEARS {
            let message = format!("From {first_day} to {last_day} is over the limit of {MOST_YEARS} years.");
            return Err(Error::input("losses", message));
        }
        Ok(History { left_out: given - losses.len(), ..History::new(&losses, first_day, last_day) })
    }
}

impl History {
    fn new(losses: &[(Date, f64)], first_day: Date, last_day: Date) -> Self {
        let span = last_day.end() - first_day.start();
        let days = || losses.chunk_by(|one, next| one.0 == next.0);
        // The losses of one day are spread evenly over it, so that no wait is zero.
        let spread = |day: &[(Date, f64)]| {
            let (start, count) = (f64::from(day[0].0.days_since(first_day)), day.len());
            (0..count).map(move |place| (start + (place as f64 + 0.5) / count as f64) / DAYS_A_YEAR)
        };
        let times: Vec<f64> = days().flat_map(spread).collect();
        Self {
            waits: times.windows(2).map(|pair| pair[1] - pair[0]).collect(),
            // Months and years are not all of one length, so the last day may reach past the span.
            times: times.into_iter().map(|time| time.min(span)).collect(),
            amounts: losses.iter().map(|(_, amount)| *amount).collect(),
            years: losses.iter().map(|(date, _)| date.years_since(first_day)).collect(),
            quarters: count_by_quarter(losses, first_day, span),
            ties: losses.len() - days().count(),
            left_out: 0,
            first_day,
            last_day,
            span,
        }
    }

    /// The longer of the waits before the first loss and after the last, in mean waits.
    pub fn longest_edge(&self) -> f64 {
        let (first, last) = (self.times[0], self.times[self.times.len() - 1]);
        let between = self.waits.iter().sum::<f64>() / self.waits.len().max(1) as f64;
        if between > 0.0 { first.max(self.span - last) / between } else { 0.0 }
    }
}

fn count_by_quarter(losses: &[(Date, f64)], first_day: Date, span: f64) -> Vec<f64> {
    let whole_quarters = |years: f64| (4.0 * years + 1e-9) as usize;
    let mut counts = vec![0.0; whole_quarters(span)];
    for (date, _) in losses {
        if let Some(count) = counts.get_mut(whole_quarters(date.start() - first_day.start())) {
            *count += 1.0;
        }
    }
    counts
}
