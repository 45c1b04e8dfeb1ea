//! The guesses that an import makes, and the user's corrections to them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::sheet::{shorten, words_of};

/// Why a file could not be read, in words that name the cell.
pub type Fault = String;

/// The value that the user wants for each named [`Choice`].
pub type Corrections = BTreeMap<String, String>;

/// The name of a choice that is about one role or column, such as `only.line_of_business`.
pub fn choice_name(flag: &str, subject: &str) -> String {
    format!("{flag}.{}", words_of(subject).replace(' ', "_"))
}

/// One decision on how to read a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// The command line has a flag of this name. `column.loss` is `--column loss=…`.
    pub name: String,
    pub label: String,
    /// Each is a value and its label.
    pub options: Vec<(String, String)>,
    pub chosen: usize,
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub question: String,
    /// Whether the guess is too weak to go on without an answer.
    pub needs_answer: bool,
}

impl Choice {
    pub(super) fn among(name: &str, label: &str, options: Vec<(String, String)>, guess: usize) -> Self {
        Self { name: name.to_owned(), label: label.to_owned(), options, chosen: guess, doubt: None }
    }

    pub(super) fn new(name: &str, label: &str, options: &[(&str, &str)], guess: usize) -> Self {
        let options = options.iter().map(|&(value, label)| (value.to_owned(), label.to_owned()));
        Self::among(name, label, options.collect(), guess)
    }

    /// The guess is the usual reading, but the file does not prove it.
    pub(super) fn unsure(self, question: Option<String>) -> Self {
        let doubt = question.map(|question| Doubt { question, needs_answer: false });
        Self { doubt: self.doubt.or(doubt), ..self }
    }

    /// Another reading is as likely as the guess.
    pub(super) fn open(self, question: Option<String>) -> Self {
        let doubt = question.map(|question| Doubt { question, needs_answer: true });
        Self { doubt: doubt.or(self.doubt), ..self }
    }

    pub fn needs_answer(&self) -> bool {
        self.doubt.as_ref().is_some_and(|doubt| doubt.needs_answer)
    }

    /// By its value, its label, or either side of the colon in a label such as `B: Paid`.
    fn find(&self, wanted: &str) -> Option<usize> {
        let wanted = wanted.trim().to_lowercase();
        let by = |spelling: fn(&(String, String)) -> Option<&str>| {
            self.options
                .iter()
                .position(|option| spelling(option).is_some_and(|text| text.to_lowercase() == wanted))
        };
        by(|(value, _)| Some(value))
            .or_else(|| by(|(_, label)| Some(label.split_once(": ")?.1)))
            .or_else(|| by(|(_, label)| label.split(": ").next()))
    }

    /// The values of the first options, for a message.
    pub fn allowed(&self) -> String {
        let written = |(value, label): &(String, String)| match label.split_once(": ") {
            Some((_, heading)) => format!("{value} ({heading})"),
            None => value.clone(),
        };
        let shown: Vec<String> = self.options.iter().take(12).map(written).collect();
        shown.join(", ") + if self.options.len() > shown.len() { ", …" } else { "" }
    }
}

pub struct Inquiry<'a> {
    pub corrections: &'a Corrections,
    pub choices: Vec<Choice>,
    pub remarks: Vec<String>,
    pub wants_more: bool,
}

impl<'a> Inquiry<'a> {
    pub fn new(corrections: &'a Corrections) -> Self {
        Self { corrections, choices: Vec::new(), remarks: Vec::new(), wants_more: false }
    }

    pub fn is_corrected(&self, name: &str) -> bool {
        self.corrections.contains_key(name)
    }

    /// The index of the user's correction, or else of the guess.
    pub fn choose(&mut self, mut choice: Choice) -> Result<usize, Fault> {
        let mut outcome = Ok(choice.chosen);
        if let Some(wanted) = self.corrections.get(&choice.name) {
            let (label, allowed) = (&choice.label, choice.allowed());
            let unknown = || format!("{label}: “{}” is not among {allowed}.", shorten(wanted));
            outcome = choice.find(wanted).ok_or_else(unknown);
            choice = Choice { chosen: outcome.clone().unwrap_or(choice.chosen), doubt: None, ..choice };
        }
        // Several files share their choices, and a doubt about any of them stands.
        match self.choices.iter_mut().find(|earlier| earlier.name == choice.name) {
            Some(earlier) if choice.doubt.is_some() && !earlier.needs_answer() => *earlier = choice,
            Some(_) => {}
            None => self.choices.push(choice),
        }
        outcome
    }

    pub fn remark(&mut self, text: impl Into<String>) {
        let text = text.into();
        if !self.remarks.contains(&text) {
            self.remarks.push(text);
        }
    }

    /// Says which rows were left out, if any were. They come in rising order.
    pub fn left_out(&mut self, rows: &[usize], why: &str) {
        const MOST_RUNS: usize = 6;
        let run = |run: &[usize]| match run {
            [first, .., last] => format!("{first}–{last}"),
            _ => run[0].to_string(),
        };
        let runs: Vec<String> =
            rows.chunk_by(|row, next| row + 1 == *next).take(MOST_RUNS + 1).map(run).collect();
        match rows {
            [] => {}
            [row] => self.remark(format!("Row {row} was left out: {why}.")),
            _ if runs.len() <= MOST_RUNS => {
                self.remark(format!("Rows {} were left out: {why}.", runs.join(", ")))
            }
            _ => self.remark(format!("{} rows were left out ({}, …): {why}.", rows.len(), runs.join(", "))),
        }
    }
}
