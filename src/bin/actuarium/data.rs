//! `--data`, and the flags that correct how its files are read.

use std::collections::BTreeSet;

use actuarium::Scenario;
use actuarium::internal::form::Field;
use actuarium::internal::import::{self, Choice, Corrections, Import, Source};
use actuarium::internal::path;
use clap::Args;
use indexmap::IndexMap;

use crate::{Outcome, files};

/// With several inputs, a correction that starts with `INPUT:` is for that one alone.
#[derive(Args)]
#[command(next_help_heading = "Importing")]
pub struct Data {
    /// Fill a table from a CSV, TSV or XLSX file, such as losses=claims.csv. The file - is standard input
    #[arg(long, value_name = "INPUT=FILE")]
    data: Vec<String>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Vec<String>,
    /// The code page of text that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Vec<String>,
    /// What stands between cells
    #[arg(long, value_name = "tab|semicolon|comma|bar|space|none")]
    separator: Vec<String>,
    /// The number of the row that has the headings
    #[arg(long, value_name = "ROW|none")]
    heading: Vec<String>,
    /// Which of the input's tables to fill, where it has several
    #[arg(long, value_name = "NAME")]
    table: Vec<String>,
    /// The column that holds something, by heading, letter or number, such as loss=Paid
    #[arg(long, value_name = "ROLE=COLUMN")]
    column: Vec<String>,
    /// Read only the rows with this value, such as sex=male
    #[arg(long, value_name = "HEADING=VALUE")]
    only: Vec<String>,
    /// The decimal mark
    #[arg(long, value_name = "point|comma")]
    decimal: Vec<String>,
    /// What a rate without a per cent sign is
    #[arg(long, value_name = "fraction|per-cent")]
    rates: Vec<String>,
    /// The order of a date such as 01/02/2024
    #[arg(long, value_name = "day-first|month-first")]
    dates: Vec<String>,
    /// What to do with a row of totals
    #[arg(long, value_name = "skip|keep")]
    totals: Vec<String>,
    /// What to do with a row that lacks a value, or with a blank increment
    #[arg(long, value_name = "refuse|skip|zero")]
    blanks: Vec<String>,
    /// A triangle with a row for each origin, or for each amount
    #[arg(long, value_name = "wide|long")]
    layout: Vec<String>,
    /// What a triangle's amounts are
    #[arg(long, value_name = "cumulative|incremental")]
    amounts: Vec<String>,
    /// What zeros below a triangle's diagonal are
    #[arg(long, value_name = "future|keep")]
    zeros: Vec<String>,
    /// What a life table's values are
    #[arg(long, value_name = "qx|per-cent|per-mille|px|lx")]
    measure: Vec<String>,
    /// Whether to end a life table with a rate of 1
    #[arg(long, value_name = "yes|no")]
    close: Vec<String>,
}

impl Data {
    /// The `scenario` has every input spelled out.
    pub fn fill(&self, scenario: &mut Scenario) -> Outcome<()> {
        let mut files: IndexMap<&str, Vec<&str>> = IndexMap::new();
        for argument in &self.data {
            let (input, file) =
                argument.split_once('=').ok_or(format!("--data takes INPUT=FILE, not {argument:?}."))?;
            files.entry(input).or_default().push(file);
        }
        let inputs: Vec<&str> = files.keys().copied().collect();
        let mut unused: BTreeSet<(&str, &str)> = self.flags().collect();
        for (input, names) in files {
            let mut given = Vec::new();
            for (flag, argument) in self.flags() {
                given
                    .extend(correction(flag, argument, input, &inputs)?.map(|pair| (pair, (flag, argument))));
            }
            let choices =
                fill_one(scenario, input, &names, &given.iter().map(|(pair, _)| pair.clone()).collect())?;
            for (_, flag) in
                given.iter().filter(|((name, _), _)| choices.iter().any(|choice| choice.name == *name))
            {
                unused.remove(flag);
            }
        }
        match unused.first() {
            Some((flag, argument)) => {
                Err(format!("--{flag} {argument} applies to no file given with --data.").into())
            }
            None => Ok(()),
        }
    }

    fn flags(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let flags = [
            ("sheet", &self.sheet),
            ("encoding", &self.encoding),
            ("separator", &self.separator),
            ("heading", &self.heading),
            ("table", &self.table),
            ("column", &self.column),
            ("only", &self.only),
            ("decimal", &self.decimal),
            ("rates", &self.rates),
            ("dates", &self.dates),
            ("totals", &self.totals),
            ("blanks", &self.blanks),
            ("layout", &self.layout),
            ("amounts", &self.amounts),
            ("zeros", &self.zeros),
            ("measure", &self.measure),
            ("close", &self.close),
        ];
        flags
            .into_iter()
            .flat_map(|(flag, arguments)| arguments.iter().map(move |argument| (flag, argument.as_str())))
    }
}

/// The name of a choice and its value, unless the argument is for another of the `inputs`.
fn correction(flag: &str, argument: &str, input: &str, inputs: &[&str]) -> Outcome<Option<(String, String)>> {
    let (owner, value) =
        argument.split_once(':').filter(|(owner, _)| inputs.contains(owner)).unwrap_or((input, argument));
    let (name, value) = match (flag, value.split_once('=')) {
        ("column" | "only", Some((subject, value))) => (import::choice_name(flag, subject), value),
        ("column" | "only", None) => {
            return Err(format!("--{flag} takes NAME=VALUE, not {argument:?}.").into());
        }
        _ => (flag.to_owned(), value),
    };
    Ok((owner == input).then(|| (name, value.to_owned())))
}

/// Returns the choices that the import made.
fn fill_one(
    scenario: &mut Scenario,
    input: &str,
    names: &[&str],
    corrections: &Corrections,
) -> Outcome<Vec<Choice>> {
    let form = Field::from_schema(&actuarium::schema(&scenario.model)?);
    let field = form.at(&scenario.inputs, input).map_err(|message| format!("--data {input}: {message}"))?;
    let current = path::get(&scenario.inputs, input).cloned().unwrap_or_default();
    if import::targets(field, &current).is_empty() {
        return Err(format!("--data {input}: This input is not a table.").into());
    }
    let contents = names.iter().map(|name| files::read_data(name)).collect::<Outcome<Vec<_>>>()?;
    let sources: Vec<Source> =
        names.iter().zip(&contents).map(|(name, bytes)| Source { name, bytes }).collect();
    let Import { choices, remarks, outcome, .. } = import::import(&sources, field, &current, corrections);
    let files = names.join(", ");
    if let Some(question) = choices.iter().filter(|choice| choice.needs_answer()).find_map(question) {
        return Err(format!("{files}: {question}").into());
    }
    let (target, rows) = outcome.map_err(|fault| format!("{files}: {fault}"))?;
    for note in choices.iter().filter_map(question).chain(remarks) {
        eprintln!("note: {files}: {note}");
    }
    actuarium::set(scenario, input, target.filled(rows.into()))?;
    Ok(choices)
}

/// A doubt, and the flag that settles it.
fn question(choice: &Choice) -> Option<String> {
    let flag = match choice.name.split_once('.') {
        Some((flag, subject)) => format!("--{flag} {subject}=…"),
        None => format!("--{}", choice.name),
    };
    Some(format!("{} Settle it with {flag}, one of: {}.", choice.doubt.as_ref()?.question, choice.allowed()))
}
