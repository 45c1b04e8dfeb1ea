//! The user's saved scenarios, and the bundled data with its credit and terms.

use actuarium::internal::protocol::{Request, SampleListing, ShelfListing};
use leptos::prelude::*;

use super::problem::Problem;
use super::saved::saved_scenarios;
use crate::engine;
use crate::report::links;

#[component]
pub fn Library() -> impl IntoView {
    document().set_title("Library · Actuarium");
    let shelves = engine::fetch::<Vec<ShelfListing>>(&Request::Library {});
    let contents = move || match shelves.get()? {
        Ok(shelves) => Some(shelves.into_iter().map(shelf).collect_view().into_any()),
        Err(error) => Some(view! { <Problem error /> }.into_any()),
    };
    view! {
        <header class="hero">
            <h1>"Library"</h1>
            <p>"Your scenarios, and sample data to try the models on. The data keeps its owners' terms, and is not under Actuarium's licence."</p>
        </header>
        {saved_scenarios()}
        {contents}
    }
}

fn shelf(shelf: ShelfListing) -> impl IntoView {
    view! {
        <section class="shelf">
            <h2>{shelf.title}</h2>
            <p class="terms">"Terms: " {shelf.terms}</p>
            <div class="samples">{shelf.samples.into_iter().map(sample).collect_view()}</div>
        </section>
    }
}

fn sample(sample: SampleListing) -> impl IntoView {
    view! {
        <article class="card sample">
            <h3>{sample.title} " " <code>{sample.name}</code></h3>
            {(!sample.about.is_empty()).then(|| view! { <p>{sample.about}</p> })}
            <p class="help">{sample.credit}</p>
            {links(sample.uses)}
        </article>
    }
}
