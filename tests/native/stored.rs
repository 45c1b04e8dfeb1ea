//! What users hold must open whole. Each model has a file in `tests/data/stored/models/`, with its
//! defaults on the first line and then a link on each. Lines are added, and never edited.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use actuarium::Scenario;
use actuarium::report::Accuracy;
use serde_json::{Map, Value, json};

use crate::support::*;

/// Every input that was stored still has its value. Later releases may add others.
pub fn is_part_of(stored: &Value, now: &Value) -> bool {
    match (stored, now) {
        (Value::Object(members), _) => members.iter().all(|(name, value)| is_part_of(value, &now[name])),
        (Value::Array(rows), Value::Array(others)) => {
            rows.len() == others.len() && rows.iter().zip(others).all(|(row, other)| is_part_of(row, other))
        }
        _ => stored == now,
    }
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/stored/models")
}

fn file_of(model: &str) -> PathBuf {
    folder().join(format!("{model}.jsonl"))
}

fn lines_of(model: &str) -> Vec<Value> {
    let text = fs::read_to_string(file_of(model)).unwrap_or_default();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn defaults_of(model: &str) -> Value {
    actuarium::complete(&Scenario::new(model)).unwrap().inputs
}

/// The simulated figures are there to hold the random draws still. Other tests show that they are right.
fn entry_for(scenario: &Scenario) -> Value {
    let report = whole_report(scenario);
    let charts = report.charts.iter().map(|chart| &chart.name);
    let parts: Vec<_> = charts.chain(report.tables.iter().map(|table| &table.name)).collect();
    let figures: Vec<_> = report.figures.keys().collect();
    let is_simulated =
        |name: &&String| matches!(report.figures[*name].quantity.accuracy, Accuracy::Sampling { .. });
    let simulated = figures.iter().copied().filter(is_simulated);
    let simulated: Map<_, _> = simulated.map(|name| (name.clone(), json!(report.get(name)))).collect();
    let link = scenario.to_fragment();
    json!({ "link": link, "scenario": scenario, "figures": figures, "parts": parts, "simulated": simulated })
}

fn missing_lines(model: &str) -> Vec<Value> {
    let lines = lines_of(model);
    let defaults = lines.is_empty().then(|| json!({ "defaults": defaults_of(model) }));
    let is_stored = |scenario: &Scenario| {
        lines.iter().skip(1).any(|entry| is_part_of(&entry["scenario"]["inputs"], &scenario.inputs))
    };
    let presets = actuarium::presets(model).unwrap().into_iter().map(|preset| preset.scenario);
    defaults
        .into_iter()
        .chain(presets.filter(|preset| !is_stored(preset)).map(|new| entry_for(&new)))
        .collect()
}

fn check_entry(entry: &Value) {
    let from_link = Scenario::from_link(entry["link"].as_str().unwrap()).unwrap();
    assert_eq!(from_link, Scenario::from_json(&entry["scenario"].to_string()).unwrap());
    assert!(is_part_of(&entry["scenario"], &json!(actuarium::complete(&from_link).unwrap())));
    let report = whole_report(&from_link);
    for name in entry["parts"].as_array().unwrap().iter().flat_map(Value::as_str) {
        assert!(report.chart(name).is_some() || report.table(name).is_some(), "{name}");
    }
    for name in entry["figures"].as_array().unwrap() {
        assert!(report.figures.contains_key(name.as_str().unwrap()), "{name}");
    }
    for (name, value) in entry["simulated"].as_object().into_iter().flatten() {
        close(report.get(name), value.as_f64().unwrap(), 1e-9);
    }
}

#[test]
fn what_was_stored_opens_whole() {
    for model in models_under_test() {
        if let [first, entries @ ..] = &lines_of(&model.id)[..] {
            assert!(is_part_of(&first["defaults"], &defaults_of(&model.id)), "{} has new defaults", model.id);
            entries.iter().for_each(check_entry);
        }
    }
}

#[test]
fn no_stored_model_has_gone() {
    for path in folder().read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        actuarium::schema(path.file_stem().unwrap().to_str().unwrap()).unwrap();
    }
}

#[test]
fn every_preset_is_stored() {
    for model in models_under_test() {
        for line in missing_lines(&model.id) {
            let advice = "Run: ACTUARIUM_STORE=1 cargo test every_preset_is_stored";
            assert!(
                std::env::var_os("ACTUARIUM_STORE").is_some(),
                "{} has more to store. {advice}",
                model.id
            );
            let mut file = OpenOptions::new().create(true).append(true).open(file_of(&model.id)).unwrap();
            writeln!(file, "{line}").unwrap();
        }
    }
}
