//! The chain ladder. "The book" is Wüthrich (2016), chapter 5, and "the peer" chainladder-python 0.10.1.

mod bootstrap;
mod choices;
mod hard_inputs;
mod published;

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "chain-ladder";

fn sample(name: &str) -> Value {
    json!({ "triangle": { "sample": name } })
}

/// Inputs with these rows of cumulative amounts, whose origins count from 1.
fn own(rows: Value) -> Value {
    let row = |(origin, amounts): (u32, &Value)| json!({ "origin": origin.to_string(), "amounts": amounts });
    json!({ "triangle": { "values": (1..).zip(rows.as_array().unwrap()).map(row).collect::<Value>() } })
}

fn base() -> Value {
    own(json!([[100, 150, 175, 180], [110, 170, 190], [120, 175], [130]]))
}

fn taylor_ashe() -> Vec<Vec<f64>> {
    let lines = include_str!("../../../src/samples/data/triangle-genins.csv").lines().skip(1);
    lines.map(|line| line.split(',').skip(1).filter_map(|cell| cell.parse().ok()).collect()).collect()
}

fn excluding(inputs: Value, links: &[(&str, u32)]) -> Value {
    let entries: Value = links.iter().map(|(origin, lag)| json!({ "origin": origin, "lag": lag })).collect();
    with(inputs, json!({ "excluded": entries }))
}

fn whole_report(inputs: Value) -> Report {
    let report =
        actuarium::run(&actuarium::Scenario::new(MODEL).with_inputs(inputs), &Default::default()).unwrap();
    crate::catalogue::check_report(&report);
    report
}

#[track_caller]
fn all_near(found: &[f64], expected: &[f64], absolute: f64) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(found, expected)| near(*found, *expected, absolute));
}
