use actuarium::{Error, ErrorKind};
use leptos::prelude::*;

/// Says what is wrong, and offers the model's default scenario. The address stays as it came.
#[component]
pub fn Problem(error: Error, #[prop(optional)] model: Option<String>) -> impl IntoView {
    let is_link_at_fault = error.kind != ErrorKind::Internal;
    let heading = if is_link_at_fault { "This link cannot be opened" } else { "Something went wrong" };
    document().set_title(&format!("{heading} · Actuarium"));
    let default = model
        .map(|id| view! { <a class="button primary" href=format!("#/{id}")>"Open the default scenario"</a> });
    let reload =
        view! { <button class="primary" on:click=|_| _ = window().location().reload()>"Try again"</button> };
    view! {
        <section class="problem">
            <h1>{heading}</h1>
            <p role="alert">{error.to_string()}</p>
            <p class="actions">
                {default} {(!is_link_at_fault).then_some(reload)} <a class="button" href="#/">"See all models"</a>
            </p>
        </section>
    }
}
