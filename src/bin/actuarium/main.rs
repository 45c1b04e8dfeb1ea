//! The engine behind a command line.

mod analysis;
mod data;
mod files;
mod progress;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use actuarium::internal::export::Dossier;
use actuarium::internal::extras::Analysis;
use actuarium::internal::form::Field;
use actuarium::internal::protocol::Progress;
use actuarium::internal::{export, stages};
use actuarium::{Options, Report, Scenario};
use clap::{Args, Parser, Subcommand, ValueEnum};
use serde::Serialize;
use serde_json::Value;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// An actuarial workbench.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the models
    List {
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Print the JSON schema of a model's inputs
    Schema { model: String },
    /// Print a link that opens a scenario in the page
    Link {
        /// Where the page is served
        #[arg(long, value_name = "URL", default_value = "http://localhost:8080/")]
        base: String,
        #[command(flatten)]
        source: Source,
    },
    /// Run a scenario and print its report
    Run {
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        source: Source,
    },
    /// Follow a figure across one input or two, or across all of them in a tornado
    Sweep {
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        sweep: analysis::SweepFlags,
    },
    /// Find the value of an input that makes a figure equal a target
    Solve {
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        solve: analysis::SolveFlags,
    },
}

#[derive(Args)]
struct Output {
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write the tables as CSV, the charts as SVG and a workbook into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many threads share the work [default: one for each core]
    #[arg(long, value_name = "N")]
    workers: Option<u32>,
}

#[derive(Args)]
struct Source {
    /// A model's id, a JSON file or a link
    scenario: String,
    /// Change an input, such as severity.sigma=1.2. The value is JSON, or else text
    #[arg(long = "set", value_name = "PATH=VALUE")]
    changes: Vec<String>,
    #[command(flatten)]
    data: data::Data,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

fn main() -> ExitCode {
    let output = execute(Arguments::parse().command);
    match output.and_then(|text| print(&text)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// A reader that stops early, such as `head`, is no failure.
fn print(text: &str) -> Outcome<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn execute(command: Command) -> Outcome<String> {
    match command {
        Command::List { format: Format::Json } => json(&actuarium::models()),
        Command::List { format: Format::Text } => Ok(catalogue()),
        Command::Schema { model } => json(&actuarium::schema(&model)?),
        Command::Link { source, base } => {
            let scenario = source.read()?;
            // Only a run finds inputs that contradict each other.
            stages::start(&scenario, &Options::with_parts(&[]))?;
            let page = base.split('#').next().unwrap_or_default();
            Ok(format!("{page}{}\n", scenario.to_fragment()))
        }
        Command::Run { source, output } => {
            let scenario = source.read()?;
            let report = output.run(&scenario)?;
            output.write(scenario, report)
        }
        Command::Sweep { source, output, sweep } => {
            let scenario = source.read()?;
            let report = output.analyse(&scenario, &sweep.analysis(&scenario)?)?;
            output.write(scenario, report)
        }
        Command::Solve { source, output, solve } => {
            let scenario = source.read()?;
            let report = output.analyse(&scenario, &solve.analysis(&scenario)?)?;
            if report.number("solution").is_none() {
                return Err(report.summary.into());
            }
            output.write(scenario, report)
        }
    }
}

impl Output {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.workers = self.workers;
        options
    }

    fn run(&self, scenario: &Scenario) -> Outcome<Report> {
        let mut bar = progress::Bar::default();
        let mut show = |now: Progress| bar.show(now.done, now.total, now.counted.noun());
        Ok(stages::run_with_progress(scenario, &self.options(), &mut show)?)
    }

    fn analyse(&self, scenario: &Scenario, analysis: &Analysis) -> Outcome<Report> {
        let mut bar = progress::Bar::default();
        Ok(stages::analyse(scenario, analysis, &self.options(), &mut |done, all| {
            bar.show(done, all, "runs")
        })?)
    }

    fn write(&self, scenario: Scenario, report: Report) -> Outcome<String> {
        let model = actuarium::models().into_iter().find(|model| model.id == scenario.model);
        let model_title = model.map(|model| model.title).unwrap_or_default();
        let title = scenario.title.as_ref().filter(|title| !title.is_empty()).unwrap_or(&model_title);
        let printed = match self.format {
            Format::Json => json(&report)?,
            Format::Text => export::report_text(title, &report),
        };
        if let Some(folder) = &self.out {
            let form = Field::from_schema(&actuarium::schema(&scenario.model)?);
            let version = format!("Actuarium {}", env!("CARGO_PKG_VERSION"));
            let caveats = Vec::new();
            files::write_report(folder, &Dossier { model_title, version, form, scenario, report, caveats })?;
        }
        Ok(printed)
    }
}

fn json(value: &impl Serialize) -> Outcome<String> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

fn catalogue() -> String {
    let models = actuarium::models();
    let width = models.iter().map(|model| model.id.len()).max().unwrap_or(0);
    models.iter().map(|model| format!("{:width$}  {}\n", model.id, model.question)).collect()
}

impl Source {
    fn read(&self) -> Outcome<Scenario> {
        let mut scenario = files::read_scenario(&self.scenario)?;
        for change in &self.changes {
            let (path, text) =
                change.split_once('=').ok_or(format!("--set takes PATH=VALUE, not {change:?}."))?;
            let value = serde_json::from_str(text).unwrap_or_else(|_| Value::from(text));
            actuarium::set(&mut scenario, path, value)?;
        }
        let mut scenario = actuarium::complete(&scenario)?;
        self.data.fill(&mut scenario)?;
        Ok(scenario)
    }
}
