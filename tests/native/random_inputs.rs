//! Seeded inputs from anywhere in their ranges must give a sound report or name a field.
//! `ACTUARIUM_SEEDS=0..5000 cargo test random_inputs` searches further.

use std::ops::Range;
use std::panic::catch_unwind;
use std::time::Instant;

use actuarium::internal::form::{Field, Number, Shape};
use actuarium::internal::protocol::{Outcome, Progress, Request, read_reply, respond};
use actuarium::internal::stages;
use actuarium::{Options, Scenario};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::{Map, Value, json};

use crate::catalogue::check_report;
use crate::support::{form_of, models_under_test};

struct Generator {
    random: Xoshiro256PlusPlus,
    /// The chance that an input leaves its default.
    boldness: f64,
}

impl Generator {
    fn number(&mut self, number: &Number, usual: f64) -> f64 {
        let Number { minimum, maximum, .. } = *number;
        let share: f64 = self.random.random();
        let value = match self.random.random_range(0..10) {
            0 => minimum,
            1 => maximum,
            2 => minimum + share * (maximum - minimum),
            3 | 4 => maximum * libm::pow(minimum.max(1e-12) / maximum, share),
            _ if usual == 0.0 => share * maximum.min(10.0),
            _ => usual * libm::pow(10.0, 2.0 * share - 1.0),
        };
        (if number.whole { value.round() } else { value }).clamp(minimum, maximum)
    }

    fn members(&mut self, fields: &[Field]) -> Map<String, Value> {
        let mut members = Map::new();
        for field in fields {
            if field.default.is_none() || self.random.random_bool(self.boldness) {
                members.insert(field.name.clone(), self.value(field));
            }
        }
        members
    }

    fn value(&mut self, field: &Field) -> Value {
        match &field.shape {
            // Most of its range is past the limit on work.
            Shape::Number(_) if field.name == "paths" => json!(self.random.random_range(100..5000)),
            Shape::Number(number) => {
                json!(self.number(number, field.starting_value().as_f64().unwrap_or(0.0)))
            }
            Shape::Text if field.name == "risk" => json!(self.random.random_range(0..3).to_string()),
            Shape::Text => field.starting_value(),
            Shape::Flag => json!(self.random.random_bool(0.5)),
            Shape::Choice(options) => json!(options.choose(&mut self.random).unwrap().name),
            Shape::Record(fields) => self.members(fields).into(),
            Shape::Variants { tag, variants } => {
                let variant = variants.choose(&mut self.random).unwrap();
                let mut members = self.members(&variant.fields);
                match tag {
                    Some(tag) => members.insert(tag.clone(), json!(variant.name)),
                    None => members.insert(variant.name.clone(), self.value(&variant.fields[0])),
                };
                members.into()
            }
            Shape::List { item, least, .. } => {
                let mut rows: Vec<Value> =
                    (0..least + self.random.random_range(0..3)).map(|_| self.value(item)).collect();
                ["weight", "probability"].into_iter().for_each(|name| scale_to_one(&mut rows, name));
                if field.name.ends_with("pattern") {
                    let total: f64 = rows.iter().filter_map(Value::as_f64).sum();
                    rows.iter_mut().for_each(|row| *row = json!(row.as_f64().unwrap() / total.max(1e-300)));
                }
                rows.into()
            }
        }
    }
}

fn scale_to_one(rows: &mut [Value], name: &str) {
    let total: f64 = rows.iter().filter_map(|row| row[name].as_f64()).sum();
    for row in rows.iter_mut().filter(|_| total > 0.0) {
        if let Some(share) = row[name].as_f64() {
            row[name] = json!(share / total);
        }
    }
}

fn seeds() -> Range<u64> {
    let text = std::env::var("ACTUARIUM_SEEDS").unwrap_or("0..60".to_owned());
    let (from, to) = text.split_once("..").unwrap();
    from.parse().unwrap()..to.parse().unwrap()
}

fn check_first_task(scenario: &Scenario, computed: &str) {
    stages::load(&scenario.to_json());
    let outcome: Outcome = read_reply(&stages::report(&stages::chunk(0), computed, "{}")).unwrap();
    assert_eq!(outcome.progress.unwrap().done, 1);
    check_report(&outcome.report);
}

/// Whether the inputs were accepted.
fn check(form: &Field, scenario: &Scenario) -> bool {
    // The first chunk is the partial result that the page shows, and the most that a long path allows here.
    let request = Request::Run { scenario: scenario.to_json(), options: Options::default(), foretaste: true };
    match read_reply::<Outcome>(&respond(&json!(request).to_string())) {
        Ok(outcome) => {
            check_report(&outcome.report);
            if outcome.progress.is_some_and(Progress::is_search) {
                check_first_task(scenario, &outcome.computed.unwrap());
            }
        }
        Err(error) => {
            let mut inputs = scenario.inputs.clone();
            form.fill(&mut inputs);
            assert!(error.path.as_ref().is_some_and(|path| form.at(&inputs, path).is_ok()), "{error}");
            return false;
        }
    }
    true
}

#[test]
fn no_inputs_break_a_model() {
    let mut failures = Vec::new();
    for model in models_under_test() {
        let form = form_of(&model.id);
        let mut accepted = 0;
        for seed in seeds() {
            let boldness = [0.2, 0.5, 0.9][seed as usize % 3];
            let inputs = Generator { random: Xoshiro256PlusPlus::seed_from_u64(seed), boldness }.value(&form);
            let scenario = Scenario::new(&model.id).with_inputs(inputs);
            println!("{}", scenario.to_json());
            let start = Instant::now();
            let outcome = catch_unwind(|| check(&form, &scenario));
            println!("{} with seed {seed} took {:.2} s", model.id, start.elapsed().as_secs_f64());
            match outcome {
                Ok(was_accepted) => accepted += usize::from(was_accepted),
                Err(_) => failures.push(format!("{} with seed {seed}", model.id)),
            }
        }
        assert!(4 * accepted >= seeds().count(), "{} refused most inputs", model.id);
    }
    assert!(failures.is_empty(), "{failures:?}");
}
