//! Figures, each with its accuracy or the reason that it has no value.

use actuarium::internal::export::figures_table;
use actuarium::internal::format;
use actuarium::internal::study::versus;
use actuarium::report::{Figure, Value};
use leptos::prelude::*;

use crate::state::{Comparison, Draft, Results};
use crate::take_away::table_buttons;

/// A headline with more characters is set smaller, to fit its column.
const WIDEST_VALUE: usize = 10;

fn figure(results: Results, name: String) -> Memo<Option<Figure>> {
    Memo::new(move |_| results.report.read().as_ref()?.figures.get(&name).cloned())
}

/// With a `comparison`, it also gives its value in each pinned scenario.
#[component]
pub fn Headline(
    results: Results,
    name: String,
    #[prop(optional_no_strip)] comparison: Option<Comparison>,
) -> impl IntoView {
    let (figure, own_name) = (figure(results, name.clone()), name.clone());
    let others = move || {
        let lines =
            comparison?.with_reports(|pinned| Some(versus(&own_name, figure.read().as_ref()?, pinned)))?;
        let lines = Some(lines).filter(|lines| !lines.is_empty())?;
        Some(
            view! { <dd class="versus">{lines.into_iter().map(|line| view! { <span>{line}</span> }).collect_view()}</dd> },
        )
    };
    let text = move |write: fn(&Figure) -> String| move || figure.read().as_ref().map(write);
    let is_missing =
        move || figure.read().as_ref().is_some_and(|shown| shown.quantity.value == Value::Unavailable);
    let value = Memo::new(move |_| figure.read().as_ref().map(|figure| format::quantity(&figure.quantity)));
    let is_long = move || value.read().as_ref().is_some_and(|value| value.chars().count() > WIDEST_VALUE);
    view! {
        <div class="figure" class:missing=is_missing class:long=is_long data-figure=name>
            <dt>{text(|figure| figure.label.clone())}</dt>
            <dd class="value">{value}</dd>
            <dd class="accuracy">{text(|figure| format::accuracy(&figure.quantity))}</dd>
            {others}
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
            <div class="title-row">
                <h2>"More figures"</h2> {table_buttons(move || figures_table(&results.report.get().unwrap_or_default()))}
            </div>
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
