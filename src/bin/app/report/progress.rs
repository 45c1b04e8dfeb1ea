//! How far a simulation has come, with the button that stops it or carries it on.

use actuarium::internal::format;
use actuarium::internal::protocol::Progress;
use leptos::prelude::*;

use crate::state::{Draft, PATHS, Results, Simulation};

/// Four times the paths halve an interval.
const MORE: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Running,
    Stopped,
    Finished,
}

fn status(simulation: Simulation, stage: Stage) -> Option<String> {
    let Progress { done, paths } = simulation.progress.get()?;
    let [done, paths] = [done, paths].map(format::count);
    Some(match (stage, simulation.pace()) {
        (Stage::Finished, _) => format!("{paths} paths simulated"),
        (Stage::Stopped, _) => format!("Stopped after {done} of {paths} paths"),
        (_, Some((seconds, share))) => {
            format!("{done} of {paths} paths, {}", format::time_left(seconds, share))
        }
        (_, None) => format!("{done} of {paths} paths"),
    })
}

#[component]
pub fn SimulationBar(draft: Draft, results: Results, most_paths: u32) -> impl IntoView {
    let simulation = results.simulation;
    let progress = move || simulation.progress.get().unwrap_or(Progress { done: 0, paths: 1 });
    let stage = Memo::new(move |_| match progress() {
        Progress { done, paths } if done >= paths => Stage::Finished,
        _ if simulation.is_stopped.get() => Stage::Stopped,
        _ => Stage::Running,
    });
    // One button changes its job, so that it keeps the keyboard's focus.
    let action = move || match stage.get() {
        Stage::Running => "Stop",
        Stage::Stopped => "Continue",
        Stage::Finished => "Run more paths",
    };
    let act = move |_| match stage.get() {
        Stage::Running => simulation.pause(),
        Stage::Stopped => results.continued.notify(),
        Stage::Finished => draft.set(PATHS, (MORE * progress().paths).min(most_paths).into()),
    };
    let is_at_limit = move || stage.get() == Stage::Finished && progress().paths >= most_paths;
    let lost_worker = move || {
        let text =
            "A worker stopped and was replaced. Its paths were run again, so the results are unaffected.";
        simulation.has_lost_worker.get().then(|| view! { <p class="warning">{text}</p> })
    };
    view! {
        <Show when=move || simulation.progress.read().is_some() && !draft.is_faulty()>
            <div class="simulation">
                <progress aria-label="Paths simulated" max=move || progress().paths value=move || progress().done />
                <span>{move || status(simulation, stage.get())}</span>
                <button aria-disabled=move || is_at_limit().to_string() on:click=act>{action}</button>
            </div>
        </Show>
        <div role="status">{lost_worker}</div>
    }
}
