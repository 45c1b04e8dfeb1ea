//! Figures, each with its accuracy or the reason that it has no value.

use actuarium::internal::format;
use actuarium::report::{Figure, Value};
use leptos::prelude::*;

use crate::state::{Draft, Results};

fn figure(results: Results, name: String) -> Memo<Option<Figure>> {
    Memo::new(move |_| results.report.read().as_ref()?.figures.get(&name).cloned())
}

#[component]
pub fn Headline(results: Results, name: String) -> impl IntoView {
    let figure = figure(results, name.clone());
    let text = move |write: fn(&Figure) -> String| move || figure.read().as_ref().map(write);
    let is_missing =
        move || figure.read().as_ref().is_some_and(|shown| shown.quantity.value == Value::Unavailable);
    view! {
        <div class="figure" class:missing=is_missing data-figure=name>
            <dt>{text(|figure| figure.label.clone())}</dt>
            <dd class="value">{text(|figure| format::quantity(&figure.quantity))}</dd>
            <dd class="accuracy">{text(|figure| format::accuracy(&figure.quantity))}</dd>
        </div>
    }
}

/// The figures that are not headlines.
#[component]
pub fn AllFigures(results: Results) -> impl IntoView {
    let names = Memo::new(move |_| -> Vec<String> {
        let Some(report) = &*results.report.read() else { return Vec::new() };
        report.figures.keys().filter(|name| !report.headlines.contains(name)).cloned().collect()
    });
    view! {
        <section class="card result" hidden=move || names.read().is_empty()>
            <h2>"More figures"</h2>
            <dl class="more-figures">
                <For each=move || names.get() key=String::clone let:name><Headline results name /></For>
            </dl>
        </section>
    }
}

/// On a phone the first figure stays in sight while the inputs scroll.
#[component]
pub fn Glance(draft: Draft, results: Results) -> impl IntoView {
    let first = move || {
        let report = results.report.read();
        let figure = report.as_ref().and_then(|report| report.figures.get(report.headlines.first()?))?;
        let value =
            if draft.is_faulty() { "out of date".to_owned() } else { format::quantity(&figure.quantity) };
        Some(view! { <span>{figure.label.clone()}</span> <strong>{value}</strong> })
    };
    view! { <p class="glance" aria-hidden="true">{first}</p> }
}
