//! A step of a guided tour, at `#/tours/NAME/STEP`.

use actuarium::internal::protocol::{Request, Tour, TourStep};
use leptos::prelude::*;

use super::client::fixed_workbench;
use super::model::with_workspace;
use super::problem::Problem;
use crate::engine;

#[component]
pub fn TourPage(fragment: String) -> impl IntoView {
    let mut route = fragment.split('/').skip(2);
    let id = route.next().unwrap_or_default().to_owned();
    let step = route.next().map_or(1, |step| step.parse().unwrap_or(0));
    let tour = engine::fetch::<Tour>(&Request::Tour { id, step });
    move || match tour.get()? {
        Err(error) => Some(view! { <Problem error /> }.into_any()),
        Ok(tour) => {
            let scenario = tour.steps[step - 1].scenario.clone();
            let page = move |workspace| (heading(&tour, step), fixed_workbench(workspace)).into_any();
            Some(with_workspace(scenario.model.clone(), Ok(scenario), page).into_any())
        }
    }
}

fn heading(tour: &Tour, step: usize) -> impl IntoView + use<> {
    let TourStep { scenario, question, answer } = tour.steps[step - 1].clone();
    let link = |step: usize| format!("#/tours/{}/{step}", tour.id);
    let (onward, label) =
        if step < tour.steps.len() { (link(step + 1), "Next") } else { ("#/".to_owned(), "Finish") };
    view! {
        <header class="model-head tour">
            <p class="kicker">{format!("{} · step {step} of {}", tour.title, tour.steps.len())}</p>
            <div class="title-row">
                <h1>{scenario.title}</h1>
                <nav class="page-actions" aria-label="Steps">
                    {(step > 1).then(|| view! { <a class="button" href=link(step - 1)>"Previous"</a> })}
                    <a class="button primary" href=onward>{label}</a>
                </nav>
            </div>
            <div class="lesson">
                <p>{scenario.note}</p>
                <div class="card">
                    <p><strong>{question}</strong></p>
                    <details class="aside"><summary>"Show the answer"</summary> <p>{answer}</p></details>
                </div>
            </div>
        </header>
    }
}

/// For the home page.
pub fn tour_list() -> impl IntoView {
    let tours = engine::fetch::<Vec<Tour>>(&Request::Tours {});
    let entry = |tour: Tour| view! { <li><a href=format!("#/tours/{}/1", tour.id)>{tour.title}</a> <p>{tour.about}</p></li> };
    view! {
        <section class="tours">
            <h2>"Guided tours"</h2>
            <ul>{move || tours.get().and_then(Result::ok).unwrap_or_default().into_iter().map(entry).collect_view()}</ul>
        </section>
    }
}
