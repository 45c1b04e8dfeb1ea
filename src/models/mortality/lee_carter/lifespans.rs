//! How unequal the observed ages at death are, and how far they lie from another population's.

use super::study::Study;
use crate::life::projection::Observations;
use crate::life::projection::lifespans::{divergence, entropy};
use crate::models::mortality::diagnostics::year_axis;
use crate::report::Unit::Number;
use crate::report::{Axis, Chart, Refusal, ReportBuilder, Series};
use crate::scenario::Error;

pub struct Lifespans<'a> {
    study: &'a Study<'a>,
    reference: Option<Observations>,
}

impl<'a> Lifespans<'a> {
    pub fn new(study: &'a Study) -> Result<Self, Error> {
        let reference = study.inputs.reference_population.as_ref();
        Ok(Self {
            study,
            reference: reference.map(|given| given.observations("reference_population")).transpose()?,
        })
    }

    fn rates(&self, data: &Observations, year: u32) -> Option<Vec<f64>> {
        Some(data.rates_from(year, self.study.outlook.age)).filter(|rates| !rates.is_empty())
    }

    fn entropy(&self, data: &Observations, year: u32) -> Option<f64> {
        self.rates(data, year).map(|rates| entropy(&rates))
    }

    /// Over the ages that both populations have.
    fn divergence(&self, year: u32) -> Option<f64> {
        let (own, other) = (self.rates(&self.study.data, year)?, self.rates(self.reference.as_ref()?, year)?);
        let ages = own.len().min(other.len());
        Some(divergence(&own[..ages], &other[..ages]))
    }

    pub fn add_figures(&self, report: &mut ReportBuilder) {
        let (data, age, year) = (&self.study.data, self.study.outlook.age, self.study.experience.last_year());
        let rates = data.rates_from(year, age);
        let label = format!("Entropy of survival from {age} to {} in {year}", age as usize + rates.len());
        report.figure("entropy", label, Number.of(entropy(&rates)));
        if self.reference.is_some() {
            let missing = || Refusal(format!("the second population has no rate for age {age} in {year}"));
            let label = format!("Divergence from the second population's ages at death in {year}");
            report.figure("divergence", label, Number.of(self.divergence(year).ok_or_else(missing)));
        }
    }

    fn by_year(&self, label: &str, value: &dyn Fn(u32) -> Option<f64>) -> Series {
        Series::new(label, self.study.experience.span().map(|year| (f64::from(year), value(year))))
    }

    pub fn entropy_chart(&self) -> Chart {
        let populations =
            [("This population", Some(&self.study.data)), ("The second population", self.reference.as_ref())];
        let series = populations.map(|(label, data)| self.by_year(label, &|year| self.entropy(data?, year)));
        let title = format!("Inequality of the observed ages at death, from {}", self.study.outlook.age);
        Chart::of_series(title, year_axis(), Axis::new("Entropy of the life table", Number), series)
    }

    pub fn divergence_chart(&self) -> Chart {
        let title =
            format!("Distance from the second population's ages at death, from {}", self.study.outlook.age);
        let series = self.by_year("Divergence", &|year| self.divergence(year));
        Chart::of_series(title, year_axis(), Axis::new("Kullback-Leibler divergence", Number), [series])
    }
}
