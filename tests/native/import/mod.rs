//! Files as people save them. Each test states the rows that a clean file would give.

mod command_line;
mod life_tables;
mod lists;
mod mortality;
mod properties;
mod triangles;
mod workbooks;

use actuarium::Scenario;
use actuarium::internal::form::Field;
use actuarium::internal::import::{self, Source};
use actuarium::internal::path;
use serde_json::Value;

/// A model, and the path of one of its inputs.
type Input = (&'static str, &'static str);

const LOSSES: Input = ("ruin", "severity");
const FITTED: Input = ("loss-fit", "losses");
const TRIANGLE: Input = ("chain-ladder", "triangle");
const LIFE_TABLE: Input = ("gao", "life_table");
const CURVE: Input = ("gao", "curve");
const MORTALITY: Input = ("lee-carter", "mortality");

#[derive(Debug)]
struct Read {
    outcome: Result<Value, String>,
    /// The remarks, and the doubts that need no answer.
    notes: String,
    /// The choices that need an answer.
    questions: Vec<String>,
}

fn read_files((model, at): Input, files: &[(&str, &[u8])], corrections: &[(&str, &str)]) -> Read {
    let mut scenario = actuarium::complete(&Scenario::new(model)).unwrap();
    let form = Field::from_schema(&actuarium::schema(model).unwrap());
    let (field, current) =
        (form.at(&scenario.inputs, at).unwrap(), path::get(&scenario.inputs, at).unwrap_or(&Value::Null));
    let sources: Vec<Source> = files.iter().map(|&(name, bytes)| Source { name, bytes }).collect();
    let corrections = corrections.iter().map(|&(name, value)| (name.to_owned(), value.to_owned())).collect();
    let read = import::import(&sources, field, current, &corrections);
    let outcome = read.outcome.map(|(target, rows)| {
        // Whatever is read must be within the input's ranges.
        actuarium::set(&mut scenario, at, target.filled(rows.clone().into())).unwrap();
        actuarium::complete(&scenario).unwrap();
        rows.into()
    });
    let (questions, settled): (Vec<_>, Vec<_>) =
        read.choices.into_iter().partition(|choice| choice.needs_answer());
    let doubts = settled.into_iter().filter_map(|choice| Some(choice.doubt?.question));
    let notes = doubts.chain(read.remarks).collect::<Vec<_>>().join("\n");
    Read { outcome, notes, questions: questions.into_iter().map(|choice| choice.name).collect() }
}

fn read(input: Input, file: impl AsRef<[u8]>) -> Read {
    corrected(input, file, &[])
}

fn corrected(input: Input, file: impl AsRef<[u8]>, corrections: &[(&str, &str)]) -> Read {
    read_files(input, &[("file", file.as_ref())], corrections)
}

impl Read {
    /// The rows, which no open question stands against.
    #[track_caller]
    fn rows(&self) -> &Value {
        assert!(self.questions.is_empty(), "{self:?}");
        self.outcome.as_ref().unwrap()
    }

    #[track_caller]
    fn fault(&self) -> &str {
        self.outcome.as_ref().unwrap_err()
    }

    #[track_caller]
    fn notes(&self, words: &str) -> &Self {
        assert!(self.notes.contains(words), "{self:?}");
        self
    }
}
