//! How far a simulation or a search has come, with the button that stops it or carries it on.

use actuarium::internal::form::{Field, Shape};
use actuarium::internal::format;
use actuarium::internal::protocol::Progress;
use leptos::prelude::*;

use crate::state::{PATHS, Simulation, Workspace};

/// Four times the paths halve an interval.
const MORE: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Running,
    Stopped,
    Finished,
}

/// `paths simulated`.
fn what_is_done(progress: Progress) -> String {
    format!("{} {}", progress.counted.noun(), if progress.is_search() { "tried" } else { "simulated" })
}

fn status(simulation: Simulation, stage: Stage) -> Option<String> {
    let progress = simulation.progress.get()?;
    let (so_far, total) = (progress.so_far(), format::count(progress.total));
    Some(match (stage, simulation.pace()) {
        (Stage::Finished, _) => format!("{total} {}", what_is_done(progress)),
        (Stage::Stopped, _) => format!("Stopped after {so_far}"),
        (_, Some((seconds, share))) => format!("{so_far}, {}", format::time_left(seconds, share)),
        (_, None) => so_far,
    })
}

fn most_paths(form: &Field) -> u32 {
    match form.columns().iter().find(|field| field.name == PATHS).map(|field| &field.shape) {
        Some(Shape::Number(paths)) => paths.maximum as u32,
        _ => 0,
    }
}

/// For a link that asks for a very long simulation, comparison or analysis.
#[component]
pub fn LongRunNotice(workspace: Workspace) -> impl IntoView {
    let results = workspace.results;
    let run = move |_| {
        results.consent.give();
        if results.simulation.is_stopped.get() {
            results.continued.notify();
        }
    };
    view! {
        <Show when=move || results.consent.is_awaited()>
            <p class="warning long-run" role="status">
                "This link asks for a long run, which will keep this computer busy." <button class="primary" on:click=run>"Run it"</button>
            </p>
        </Show>
    }
}

#[component]
pub fn SimulationBar(workspace: Workspace) -> impl IntoView {
    let Workspace { draft, results, .. } = workspace;
    let (simulation, most_paths) = (results.simulation, most_paths(&workspace.form.read_value()));
    let progress = move || simulation.progress.get().unwrap_or(Progress { total: 1, ..Progress::default() });
    let stage = Memo::new(move |_| match progress() {
        Progress { done, total, .. } if done >= total => Stage::Finished,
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
        Stage::Finished => draft.set(PATHS, (MORE * progress().total).min(most_paths).into()),
    };
    let is_at_limit = move || stage.get() == Stage::Finished && progress().total >= most_paths;
    let is_out_of_reach =
        move || (workspace.is_fixed() || progress().is_search()) && stage.get() == Stage::Finished;
    let lost_worker = move || {
        let text =
            "A worker stopped and was replaced. Its share was run again, so the results are unaffected.";
        simulation.has_lost_worker.get().then(|| view! { <p class="warning">{text}</p> })
    };
    view! {
        <Show when=move || simulation.progress.read().is_some() && !draft.is_faulty()>
            <div class="simulation">
                <progress aria-label=move || format::name_in_words(&what_is_done(progress())) max=move || progress().total value=move || progress().done />
                <span>{move || status(simulation, stage.get())}</span>
                <button hidden=is_out_of_reach aria-disabled=move || is_at_limit().to_string() on:click=act>{action}</button>
            </div>
        </Show>
        <div role="status">{lost_worker}</div>
    }
}
