//! Which lines the events hit, and the counts of claims that follow.

use std::rc::Rc;

use indexmap::IndexSet;

use super::inputs::{Inputs, Linkage, MOST_LINES};
use crate::math::exp;
use crate::risk::compound::Total;
use crate::risk::count::Law;
use crate::risk::severity::{Discrete, Point};
use crate::scenario::{Error, unknown_name};

const MOST_CLAIMS: f64 = 1e5;
/// A smaller rate or chance is taken as none.
const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone)]
pub struct Event {
    pub rate: f64,
    /// One for each line.
    pub chances: Vec<f64>,
}

#[derive(Clone)]
pub struct Shocks {
    pub lines: Vec<String>,
    pub events: Vec<Event>,
    pub linkage: Linkage,
    pub horizon: f64,
}

pub fn place_among(names: &[String], name: &str, what: &str, at: String) -> Result<usize, Error> {
    let known = || names.iter().map(String::as_str).collect::<Vec<_>>();
    names
        .iter()
        .position(|known| known == name.trim())
        .ok_or_else(|| Error::input(&at, unknown_name(what, name.trim(), &known())))
}

impl Shocks {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let names: Vec<String> = inputs.events.iter().map(|event| event.event.trim().to_owned()).collect();
        if let Some(row) = (0..names.len()).find(|row| names[..*row].contains(&names[*row])) {
            return Err(Error::input(&format!("events.{row}.event"), "An earlier row has this name."));
        }
        let lines: IndexSet<&str> = inputs.hits.iter().map(|hit| hit.line.trim()).collect();
        if lines.len() > MOST_LINES {
            return Err(Error::input("hits", format!("There can be at most {MOST_LINES} lines.")));
        }
        let mut chances = vec![vec![None; lines.len()]; names.len()];
        for (row, hit) in inputs.hits.iter().enumerate() {
            let event = place_among(&names, &hit.event, "event", format!("hits.{row}.event"))?;
            if chances[event][lines.get_index_of(hit.line.trim()).unwrap_or(0)].replace(hit.chance).is_some()
            {
                return Err(Error::input(
                    &format!("hits.{row}.line"),
                    "An earlier row has this event and line.",
                ));
            }
        }
        let known = |chance: Option<f64>| chance.filter(|chance| *chance > NEGLIGIBLE).unwrap_or(0.0);
        let events = inputs.events.iter().zip(chances).map(|(event, chances)| Event {
            rate: event.rate,
            chances: chances.into_iter().map(known).collect(),
        });
        let (lines, events) = (
            lines.into_iter().map(str::to_owned).collect(),
            events.filter(|event| event.rate > NEGLIGIBLE).collect(),
        );
        let shocks = Self { lines, events, linkage: inputs.linkage, horizon: inputs.horizon };
        match (shocks.expected_claims(), shocks.expected_events()) {
            (..1e-6, _) => Err(Error::input("hits", "The events bring next to no claims.")),
            (MOST_CLAIMS.., _) | (_, MOST_CLAIMS..) => Err(Error::input(
                "horizon",
                "There must be fewer than 100,000 events or claims in it, on average.",
            )),
            _ => Ok(shocks),
        }
    }

    pub fn linked(&self, linkage: Linkage) -> Self {
        Self { linkage, ..self.clone() }
    }

    /// The same lines, each with events of its own.
    pub fn separated(&self) -> Self {
        let own = |line: usize| Event {
            rate: self.rate_of_all(&[line]),
            chances: self.places().map(|other| f64::from(other == line)).collect(),
        };
        Self { events: self.places().map(own).collect(), ..self.clone() }
    }

    pub fn places(&self) -> std::ops::Range<usize> {
        0..self.lines.len()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.places().flat_map(|one| (0..one).map(move |other| (one, other)))
    }

    pub fn expected_events(&self) -> f64 {
        self.horizon * self.events.iter().map(|event| event.rate).sum::<f64>()
    }

    pub fn expected_claims(&self) -> f64 {
        self.horizon * self.places().map(|line| self.rate_of_all(&[line])).sum::<f64>()
    }

    /// Of the events that hit all the lines that are `Some(true)`, and none that are `Some(false)`.
    fn rate_of(&self, wanted: &dyn Fn(usize) -> Option<bool>) -> f64 {
        let chance = |event: &Event| {
            let those = |is_hit: bool| {
                self.places()
                    .filter(move |line| wanted(*line) == Some(is_hit))
                    .map(|line| event.chances[line])
            };
            match self.linkage {
                Linkage::Independent => those(true).chain(those(false).map(|chance| 1.0 - chance)).product(),
                Linkage::Comonotonic => {
                    (those(true).fold(1.0, f64::min) - those(false).fold(0.0, f64::max)).max(0.0)
                }
            }
        };
        self.events.iter().map(|event| event.rate * chance(event)).sum()
    }

    pub fn rate_of_all(&self, lines: &[usize]) -> f64 {
        self.rate_of(&|line| lines.contains(&line).then_some(true))
    }

    /// That of the equivalent fatal shock, which hits these lines and no other.
    pub fn rate_of_just(&self, lines: &[usize]) -> f64 {
        self.rate_of(&|line| Some(lines.contains(&line)))
    }

    /// Marshall and Olkin's law. An event must stay away for the longest spell of any line that it hits.
    pub fn quiet_chance(&self, spells: &[f64]) -> f64 {
        let exposure = |line: usize| {
            let is_longer = |other: usize| (spells[other], other) > (spells[line], line);
            spells[line]
                * self.rate_of(&|other| {
                    if other == line { Some(true) } else { is_longer(other).then_some(false) }
                })
        };
        exp(-self.places().map(exposure).sum::<f64>())
    }

    /// The chances that an event hits no line, one line, and so on.
    fn hit_counts(&self, event: &Event) -> Vec<f64> {
        if self.linkage == Linkage::Comonotonic {
            let ends = crate::stats::sample::sorted([&event.chances[..], &[0.0, 1.0]].concat());
            return ends.windows(2).rev().map(|pair| pair[1] - pair[0]).collect();
        }
        let with_line = |counts: Vec<f64>, chance: &f64| {
            let at = |hits: Option<usize>| hits.and_then(|hits| counts.get(hits)).copied().unwrap_or(0.0);
            (0..=counts.len())
                .map(|hits| at(Some(hits)) * (1.0 - chance) + at(hits.checked_sub(1)) * chance)
                .collect()
        };
        event.chances.iter().fold(vec![1.0], with_line)
    }

    /// The number of claims within a time, in all lines together.
    pub fn count(&self, years: f64) -> Total {
        let mut points: Vec<Point> =
            self.places().map(|line| Point { amount: (line + 1) as f64, probability: 0.0 }).collect();
        for event in &self.events {
            points
                .iter_mut()
                .zip(&self.hit_counts(event)[1..])
                .for_each(|(point, chance)| point.probability += event.rate * chance);
        }
        let mean = years * points.iter().map(|point| point.probability).sum::<f64>();
        Total::of(Law::Poisson { mean }.into(), Rc::new(Discrete::new(points)))
    }
}
