//! Guided tours: ordinary scenarios, each with a question.
//!
//! An answer quotes no number of its own. It has `{figure}` or `{figure path=value …}` instead, which
//! is computed from the step's scenario with those changes.

use serde::{Deserialize, Serialize};

use super::{Options, complete, set, start};
use crate::report::format;
use crate::scenario::{Error, ErrorKind, Scenario, unknown_name};

const TOURS: [&str; 4] = [
    include_str!("tours/premiums.json"),
    include_str!("tours/deductibles.json"),
    include_str!("tours/ruin.json"),
    include_str!("tours/gao.json"),
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tour {
    /// That of the model whose engine runs all its steps.
    pub id: String,
    pub title: String,
    pub about: String,
    pub steps: Vec<TourStep>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TourStep {
    pub scenario: Scenario,
    pub question: String,
    pub answer: String,
}

/// Their answers are yet to be worked out.
pub fn all() -> Vec<Tour> {
    TOURS.iter().map(|json| serde_json::from_str(json).expect("the tours are tested")).collect()
}

/// The tour, with the answer of one step worked out. Steps count from 1.
pub fn at_step(id: &str, step: usize) -> Result<Tour, Error> {
    let (tours, unknown) = (all(), |message| Error::new(ErrorKind::DamagedLink, message));
    let ids: Vec<&str> = tours.iter().map(|tour| tour.id.as_str()).collect();
    let tour = tours.iter().find(|tour| tour.id == id);
    let mut tour = tour.cloned().ok_or_else(|| unknown(unknown_name("tour", id, &ids)))?;
    let no_such_step = unknown(format!("This tour has steps 1 to {}.", tour.steps.len()));
    let step = tour.steps.get_mut(step.wrapping_sub(1)).ok_or(no_such_step)?;
    step.scenario = complete(&step.scenario)?;
    step.answer = worked_out(&step.answer, &step.scenario)?;
    Ok(tour)
}

fn worked_out(answer: &str, scenario: &Scenario) -> Result<String, Error> {
    let piece = |(index, text): (usize, &str)| {
        if index % 2 == 0 { Ok(text.to_owned()) } else { quote(text, scenario) }
    };
    answer.split(['{', '}']).enumerate().map(piece).collect()
}

fn quote(request: &str, scenario: &Scenario) -> Result<String, Error> {
    let (mut words, mut scenario) = (request.split(' '), scenario.clone());
    let name = words.next().unwrap_or_default();
    for (path, text) in words.filter_map(|change| change.split_once('=')) {
        set(&mut scenario, path, serde_json::from_str(text).unwrap_or_else(|_| text.into()))?;
    }
    let (report, _) = start(&scenario, &Options::with_parts(&[]))?;
    let quantity = report.figures.get(name).map(|figure| &figure.quantity);
    let found = quantity.and_then(|quantity| Some(format::estimate(quantity.answer().ok()?, quantity.unit)));
    found.ok_or_else(|| Error::new(ErrorKind::Internal, format!("The tour's figure {name} has no value.")))
}
