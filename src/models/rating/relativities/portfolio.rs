//! The drivers' frequencies: given, fitted to counts, or worked out from a tariff.

use indexmap::IndexMap;

use super::inputs::{
    Class, ClassesInput, Coefficient, Count, CountsInput, DriversInput, FREQUENCIES, MOST_CLASSES, Method,
    TariffInput,
};
use crate::math::roots::solve;
use crate::math::{exp, ln, ln1p};
use crate::report::Unit::Number;
use crate::report::format::{count, sketched};
use crate::risk::bonus_malus::{LARGEST_SHAPE, LEAST_SHAPE};
use crate::scenario::{Error, unknown_name};

const MOST_GROUPS: usize = 6;

#[derive(Clone)]
pub struct Portfolio {
    /// Each class's frequency and share.
    pub classes: Vec<(f64, f64)>,
    pub shape: f64,
}

impl Portfolio {
    pub fn frequency(&self) -> f64 {
        self.classes.iter().map(|(frequency, share)| frequency * share).sum()
    }

    /// Of the true frequency, over the square of its mean.
    pub fn relative_variance(&self) -> f64 {
        let square: f64 = self.classes.iter().map(|(frequency, share)| frequency * frequency * share).sum();
        square / (self.frequency() * self.frequency()) * (1.0 + 1.0 / self.shape) - 1.0
    }

    pub fn untariffed(input: &DriversInput) -> Result<Self, Error> {
        let (frequency, shape) = match input {
            DriversInput::Given { frequency, shape } => (*frequency, *shape),
            DriversInput::Fitted { counts: CountsInput::Values(counts), method } => fit(counts, *method)?,
            DriversInput::Fitted { counts: CountsInput::Sample(sample), method } => {
                let count = |[claims, policies]: [f64; 2]| Count { claims: claims as u32, policies };
                fit(&sample.rows().map(count).collect::<Vec<_>>(), *method)?
            }
        };
        Ok(Self { classes: vec![(frequency, 1.0)], shape })
    }

    fn of(classes: &[&Class], shape: f64) -> Self {
        let total: f64 = classes.iter().map(|class| class.weight).sum();
        Self { classes: classes.iter().map(|class| (class.frequency, class.weight / total)).collect(), shape }
    }

    /// The whole, and then each named group if there are several.
    pub fn tariffed(input: &TariffInput) -> Result<(Self, Vec<(String, Self)>), Error> {
        let (classes, at) = match &input.classes {
            ClassesInput::Listed { rows } => (rows.clone(), "tariff.classes.rows"),
            ClassesInput::Coefficients { intercept, coefficients, group_by } => {
                let classes = combinations(*intercept, coefficients, group_by.trim());
                (classes.map_err(|error| error.inside("tariff.classes"))?, "tariff.classes.coefficients")
            }
        };
        let used: Vec<&Class> = classes.iter().filter(|class| class.weight > 0.0).collect();
        let mut groups: IndexMap<&str, Vec<&Class>> = IndexMap::new();
        used.iter().for_each(|class| groups.entry(class.group.trim()).or_default().push(class));
        match groups.len() {
            0 => return Err(Error::input(at, "Some weight must be above zero.")),
            1 => groups.clear(),
            2..=MOST_GROUPS => {}
            _ => return Err(Error::input(at, format!("There can be at most {MOST_GROUPS} groups."))),
        }
        let named = |(name, classes): (&str, Vec<&Class>)| {
            (if name.is_empty() { "Ungrouped" } else { name }.to_owned(), Self::of(&classes, input.shape))
        };
        Ok((Self::of(&used, input.shape), groups.into_iter().map(named).collect()))
    }
}

/// The mean and the shape of a negative binomial law.
fn fit(counts: &[Count], method: Method) -> Result<(f64, f64), Error> {
    let fault = |message: &str| Error::input("drivers.counts", message);
    let policies: f64 = counts.iter().map(|row| row.policies).sum();
    let average = |value: &dyn Fn(u32) -> f64| {
        counts.iter().map(|row| row.policies * value(row.claims)).sum::<f64>() / policies
    };
    let mean = average(&f64::from);
    if !(FREQUENCIES.0..=FREQUENCIES.1).contains(&mean) {
        return Err(fault("The policies must have from 0.0001 to 20 claims on average."));
    }
    let excess = average(&|claims| (f64::from(claims) - mean) * (f64::from(claims) - mean)) - mean;
    let score = |shape: f64| {
        average(&|claims| (0..claims).map(|earlier| 1.0 / (shape + f64::from(earlier))).sum())
            - ln1p(mean / shape)
    };
    let shape = match method {
        Method::Moments => Some(mean * mean / excess),
        Method::Likelihood => {
            solve(|ln_shape| score(exp(ln_shape)), ln(LEAST_SHAPE), ln(LARGEST_SHAPE)).map(exp)
        }
    };
    match shape.filter(|shape| (LEAST_SHAPE..=LARGEST_SHAPE).contains(shape)) {
        Some(shape) => Ok((mean, shape)),
        None if excess > mean * mean => {
            Err(fault("These counts vary too much: their gamma shape is below 0.01."))
        }
        None => Err(fault(
            "These counts vary no more than Poisson counts, so the drivers do not differ and a scale has nothing to find.",
        )),
    }
}

fn combinations(intercept: f64, coefficients: &[Coefficient], group_by: &str) -> Result<Vec<Class>, Error> {
    let mut factors: IndexMap<&str, Vec<&Coefficient>> = IndexMap::new();
    coefficients.iter().for_each(|row| factors.entry(row.factor.trim()).or_default().push(row));
    if !group_by.is_empty() && !factors.contains_key(group_by) {
        return Err(Error::input(
            "group_by",
            unknown_name("factor", group_by, &factors.keys().copied().collect::<Vec<_>>()),
        ));
    }
    let mut classes = vec![Class { frequency: exp(intercept), weight: 1.0, group: String::new() }];
    for (name, levels) in factors {
        let total: f64 = levels.iter().map(|level| level.weight).sum();
        if total == 0.0 {
            return Err(Error::input(
                "coefficients",
                format!("Some weight of the factor {name} must be above zero."),
            ));
        }
        if classes.len() * levels.len() > MOST_CLASSES {
            return Err(Error::input(
                "coefficients",
                format!("The levels can make at most {} classes.", count(MOST_CLASSES as u32)),
            ));
        }
        let split = |class: &Class, level: &Coefficient| Class {
            frequency: class.frequency * exp(level.coefficient),
            weight: class.weight * level.weight / total,
            group: if !group_by.is_empty() && name == group_by { &level.level } else { &class.group }.clone(),
        };
        classes =
            classes.iter().flat_map(|class| levels.iter().map(move |level| split(class, level))).collect();
    }
    match classes.iter().find(|class| !(FREQUENCIES.0..=FREQUENCIES.1).contains(&class.frequency)) {
        Some(class) => {
            let message = format!(
                "They give a class {} claims a year. It must have from 0.0001 to 20.",
                sketched(class.frequency, Number)
            );
            Err(Error::input("coefficients", message))
        }
        None => Ok(classes),
    }
}
