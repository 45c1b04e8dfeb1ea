//! Sweeps, tornadoes and goal seek, through the command line.
//!
//! Expected values are those of exponential claims with mean 1, whose probability of ruin has a closed form.

use actuarium::report::{Cell, Plot};
use actuarium::{Report, Scenario};
use libm::{exp, log};
use serde_json::json;

use crate::cli::{complaint, printed};
use crate::support::*;

const BOOK: &str =
    r#"ruin --set severity={"family":"exponential","mean":1} --set loading=0.25 --set capital=10"#;

fn ruin(capital: f64, loading: f64) -> f64 {
    exp(-loading * capital / (1.0 + loading)) / (1.0 + loading)
}

fn words(command: &str) -> Vec<&str> {
    command.split_whitespace().collect()
}

#[track_caller]
fn study(command: &str) -> Report {
    serde_json::from_str(&printed(&words(&format!("{command} --format json")))).unwrap()
}

#[track_caller]
fn refused(command: &str, expected: &str) {
    let message = complaint(&words(command));
    assert!(message.contains(expected), "{message}");
}

#[test]
fn a_sweep_follows_the_closed_form() {
    let report = study(&format!("sweep {BOOK} --figure ruin_probability --across capital=0:40:9"));
    let table = report.table("sweep_values").unwrap();
    assert_eq!(column(table, 0), [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0]);
    for (capital, found) in column(table, 0).into_iter().zip(column(table, 1)) {
        close(found, ruin(capital, 0.25), 1e-12);
    }
    report.charts.iter().for_each(crate::svg::check_drawing);
    let spaced = study(&format!("sweep {BOOK} --figure ruin_probability --across capital=1:100:3 --log"));
    assert_eq!(column(spaced.table("sweep_values").unwrap(), 0), [1.0, 10.0, 100.0]);
}

#[test]
fn two_inputs_give_a_heat_map() {
    let across = "--across capital=0:20:5 --across loading=0.1:0.3:3";
    let report = study(&format!("sweep {BOOK} --figure ruin_probability {across}"));
    let rows = &report.table("sweep_values").unwrap().rows;
    assert_eq!(rows.len(), 15);
    for row in rows {
        let [capital, loading, found] = [0, 1, 2].map(|index| row[index].number().unwrap());
        close(found, ruin(capital, loading), 1e-12);
    }
    assert!(matches!(report.charts[0].plot, Plot::HeatMap(_)));
    crate::svg::check_drawing(&report.charts[0]);
}

#[test]
fn a_point_without_a_value_is_a_gap_with_a_reason() {
    let pareto = r#"ruin --set severity={"family":"pareto","shape":3,"scale":2}"#;
    let report =
        study(&format!("sweep {pareto} --figure capital_for_target --across severity.shape=0.5:2.5:3"));
    let rows = &report.table("sweep_values").unwrap().rows;
    assert!(
        rows[0][1].number().is_none_or(f64::is_infinite) && rows[2][1].number().is_some_and(f64::is_finite)
    );
    assert!(report.warnings().contains("no finite value at 1 of 3 points"), "{}", report.warnings());
}

#[test]
fn a_tornado_ranks_the_inputs() {
    let report = study(&format!("sweep {BOOK} --figure ruin_probability --tornado 0.2"));
    let rows = &report.table("tornado_values").unwrap().rows;
    // A mean of 0.8 is as a capital of 10 / 0.8.
    let expected = [
        (ruin(10.0 / 0.8, 0.25), ruin(10.0 / 1.2, 0.25)),
        (ruin(8.0, 0.25), ruin(12.0, 0.25)),
        (ruin(10.0, 0.2), ruin(10.0, 0.3)),
    ];
    let mut ranked = expected.to_vec();
    ranked.sort_by(|a, b| (b.0 - b.1).abs().total_cmp(&(a.0 - a.1).abs()));
    for (row, (lowered, raised)) in rows.iter().zip(ranked) {
        close(row[3].number().unwrap(), lowered, 1e-12);
        close(row[4].number().unwrap(), raised, 1e-12);
    }
    assert_eq!(rows.len(), 4, "the target does not move this figure, and comes last");
    crate::svg::check_drawing(&report.charts[0]);
}

/// With the same draws, more capital can only save paths. Independent runs this close would zigzag.
#[test]
fn a_simulated_sweep_uses_common_random_numbers_on_any_number_of_workers() {
    let command = "sweep risk-process --set paths=2000 --figure ruin_probability --across capital=10:10.4:9";
    let report = study(&format!("{command} --workers 1"));
    assert_eq!(report, study(&format!("{command} --workers 3")));
    let found = column(report.table("sweep_values").unwrap(), 1);
    assert!(found.is_sorted_by(|a, b| a >= b) && found[8] < found[0], "{found:?}");
    let alone = figures("risk-process", json!({ "paths": 2000, "capital": 10.2 }));
    assert_eq!(found[4], alone.get("ruin_probability"));
}

#[test]
fn goal_seek_inverts_the_closed_form_even_far_from_the_usual_values() {
    for target in [0.5, 0.01, 1e-30] {
        let report =
            study(&format!("solve {BOOK} --figure ruin_probability --target {target} --for capital"));
        close(report.get("solution"), -5.0 * log(1.25 * target), 1e-8);
    }
}

#[test]
fn goal_seek_finds_the_published_break_even_rate() {
    // Boyle and Hardy: under a(55), a pension of 1 for 9 is fair at 5.61%.
    let command = "solve gao --set life_table.sample=a55-male --figure forward_annuity_price --target 9 --for curve.rate";
    near(study(command).get("solution"), 0.0561, 5e-5);
}

#[test]
fn goal_seek_says_when_there_is_no_solution() {
    let solve = format!("solve {BOOK} --figure ruin_probability --for capital");
    refused(&format!("{solve} --target 0.9"), "comes closest at 0, where it is 80");
    refused(&format!("{solve} --target 0.01 --between 0:5"), "comes closest at 5");
    refused(&format!("solve {BOOK} --figure ruin_probability --for target --target 0.5"), "No one value");
    let policies = "--figure pure_premium --for portfolio.groups.0.policies";
    refused(&format!("solve premiums {policies} --target 1234567890"), "jumps from");
}

#[test]
fn goal_seek_gives_the_ends_of_a_flat_stretch_and_no_value_inside_it() {
    // The guarantee is worthless from the rate at which the annuity costs 9, which is 5.61% for Boyle and Hardy.
    let guarantee = "solve gao --set life_table.sample=a55-male --figure intrinsic_value --for curve.rate";
    let message = complaint(&words(&format!("{guarantee} --target 0")));
    let (_, stretch) = message.split_once("stays there from about ").expect(&message);
    near(stretch.split_once('%').unwrap().0.parse().unwrap(), 5.61, 5e-3);
    assert!(stretch.contains("or more"), "{message}");
    refused("solve aggregate-loss --figure stop_loss_premium --target 0 --for retention", "stays there from");
    let simulated = "solve risk-process --set paths=1000 --figure simulated_ruin_probability --for capital";
    refused(&format!("{simulated} --target 0"), "stays there from");
    let discrete = r#"solve aggregate-loss --set severity={"family":"discrete"} --figure var --for level"#;
    refused(&format!("{discrete} --target 10"), "stays there from about");
}

#[test]
fn a_figure_whose_label_changes_keeps_the_words_that_stay() {
    let report = study(&format!("sweep {BOOK} --figure capital_for_target --across target=0.01:0.05:3"));
    assert!(report.summary.contains("Capital for …") && report.warnings().is_empty(), "{}", report.summary);
    let fit = "loss-fit --set estimator=maximum-likelihood --set families.burr=false --set paths=null";
    let report = study(&format!("sweep {fit} --set limit=10 --figure mean --across limit=0.1:1:2"));
    assert!(report.warnings().contains("changes its meaning"), "{}", report.warnings());
    let rows = &report.table("sweep_values").unwrap().rows;
    assert_ne!(rows[0][3], rows[1][3], "each run names the family that won it");
}

#[test]
fn a_wrong_question_is_refused_by_name() {
    let sweep = "sweep ruin --figure ruin_probability --across";
    refused("sweep ruin --figure ruin_probabilty --across capital", r#"Did you mean "ruin_probability"?"#);
    refused(&format!("{sweep} capitol"), r#"Did you mean "capital"?"#);
    refused(&format!("{sweep} severity"), "severity: This input is not a number");
    refused(&format!("{sweep} capital=5:1"), "must start below its end");
    refused(&format!("{sweep} capital=-1:1"), "capital: Each end must be");
    refused(&format!("{sweep} target=2:8"), "these are 200% and 800%");
    refused(&format!("{sweep} capital=0:nan"), "capital: Each end must be");
    refused(&format!("{sweep} capital=0:1:5000"), "from 2 to 401 points");
    refused(&format!("{sweep} capital --across capital"), "two different inputs");
    refused("sweep ruin", "has no sweep");
}

#[test]
fn a_link_runs_the_analysis_that_it_carries() {
    let scenario = json!({
        "model": "ruin",
        "inputs": { "severity": { "family": "exponential", "mean": 1 }, "loading": 0.25 },
        "analysis": { "kind": "goal-seek", "figure": "ruin_probability", "target": 0.05, "input": "capital" },
    });
    let link = Scenario::from_json(&scenario.to_string()).unwrap().to_fragment();
    close(study(&format!("solve {link}")).get("solution"), -5.0 * log(1.25 * 0.05), 1e-8);
}

/// A study does not wait for a simulation if the figure is there before it.
#[test]
fn no_simulation_changes_a_computed_figure() {
    let options = actuarium::Options::with_parts(&[]);
    for model in models_under_test() {
        for preset in actuarium::presets(&model.id).unwrap() {
            let (computed, job) = actuarium::internal::stages::start(&preset.scenario, &options).unwrap();
            let Some(whole) = job.map(|_| whole_report(&preset.scenario)) else { continue };
            for (name, figure) in &computed.figures {
                assert_eq!(*figure, whole.figures[name], "{}: {}", model.id, preset.title);
            }
        }
    }
}

#[test]
fn every_model_has_a_tornado() {
    for model in models_under_test() {
        let mut scenario = actuarium::complete(&Scenario::new(&model.id)).unwrap();
        if scenario.inputs["paths"].is_number() {
            actuarium::set(&mut scenario, "paths", json!(1000)).unwrap();
        }
        let figure = figures(&model.id, scenario.inputs.clone()).headlines.remove(0);
        let report = study(&format!("sweep {} --figure {figure} --tornado", scenario.to_fragment()));
        report.charts.iter().for_each(crate::svg::check_drawing);
        let mut cells = report.tables.iter().flat_map(|table| &table.rows).flatten();
        assert!(report.summary.ends_with('.') && cells.all(|cell| *cell != Cell::Empty), "{}", model.id);
    }
}
