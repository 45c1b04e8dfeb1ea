//! Every step of every tour runs, and what its answer says in words is true of its numbers.

use actuarium::internal::form::Field;
use actuarium::internal::protocol::{Tour, TourStep, read_reply, respond};
use serde_json::json;

use crate::support::*;

fn step(id: &str, step: usize) -> TourStep {
    let request = json!({ "tour": { "id": id, "step": step } });
    read_reply::<Tour>(&respond(&request.to_string())).unwrap().steps.remove(step - 1)
}

/// A figure of a step's scenario, with one input changed.
fn figure_at(id: &str, number: usize, figure: &str, path: &str, value: f64) -> f64 {
    let mut scenario = step(id, number).scenario;
    actuarium::set(&mut scenario, path, json!(value)).unwrap();
    figures(&scenario.model, scenario.inputs).get(figure)
}

#[test]
fn every_step_has_a_question_an_answer_and_something_to_move() {
    let tours: Vec<Tour> = read_reply(&respond(r#"{"tours":{}}"#)).unwrap();
    assert_eq!(
        tours.iter().map(|tour| &tour.id).collect::<Vec<_>>(),
        ["premiums", "deductibles", "ruin", "gao"]
    );
    for tour in tours {
        for number in 1..=tour.steps.len() {
            let TourStep { scenario, question, answer } = step(&tour.id, number);
            assert_eq!(scenario.model, tour.id, "another engine may run it");
            println!("{question}\n  {answer}");
            assert!(question.contains('?') && !answer.contains('{'));
            let form = Field::from_schema(&actuarium::schema(&scenario.model).unwrap());
            let view = scenario.extras.client_view.unwrap().checked(&form, &scenario.inputs).unwrap();
            assert!(!view.adjustable.is_empty());
            for pin in scenario.extras.comparison {
                figures(&scenario.model, pin.inputs);
            }
        }
    }
}

#[test]
fn the_heavier_tail_is_dearer_only_far_out() {
    let at = |step, figure, tail| figure_at("premiums", step, figure, "tail_probability", tail);
    close(at(4, "pure_premium", 0.05), at(2, "pure_premium", 0.05), 1e-4);
    assert!(at(4, "premium", 0.005) > 1.5 * at(2, "premium", 0.005));
    assert!(at(4, "premium", 0.35) < at(2, "premium", 0.35));
}

#[test]
fn half_the_saving_takes_well_over_twice_the_deductible() {
    let level = |saving| figure_at("deductibles", 4, "level_for_target", "target_saving", saving);
    assert!(level(0.5) > 2.5 * level(0.25));
    near(figure_at("deductibles", 1, "payment_probability", "inflation", 0.0), 0.5, 0.03);
}

#[test]
fn reinsurance_helps_and_then_harms() {
    let ruin = |retention| figure_at("ruin", 4, "ruin_probability", "reinsurance.retention", retention);
    assert!(ruin(2.0) < ruin(5.0) && ruin(1.0) > ruin(5.0));
}

/// Boyle and Hardy's break-even rates are 5.6% under a(55) and 8.2% under PMA92(C20).
#[test]
fn the_guarantee_goes_from_worthless_to_ruinous() {
    let at = |step, figure| figure_at("gao", step, figure, "guaranteed_price", 9.0);
    near(at(1, "break_even_rate"), 0.056, 5e-4);
    near(at(3, "break_even_rate"), 0.082, 5e-4);
    let values = [1, 2, 3, 4].map(|step| at(step, "value"));
    assert!(values[0] < 0.01 && values.is_sorted() && values[3] > 80.0, "{values:?}");
}
