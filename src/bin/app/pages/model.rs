use actuarium::internal::protocol::{Description, Request};
use actuarium::{Error, Scenario};
use leptos::prelude::*;
use serde_json::Value;

use super::address::keep_in_address;
use super::client::client_page;
use super::home::model_list;
use super::problem::Problem;
use super::toolbar::{History, Presets, actions};
use crate::form::Form;
use crate::report::{Glance, ReportView};
use crate::state::{Catalogue, Workspace};
use crate::take_away::Printer;
use crate::{dom, engine};

#[component]
pub fn ModelPage(model: String, scenario: Result<Scenario, Error>) -> impl IntoView {
    with_workspace(model, scenario, |workspace| {
        if workspace.is_fixed() { client_page(workspace) } else { workbench(workspace) }
    })
}

/// Shows the page once the model is described and the scenario is found sound.
pub fn with_workspace(
    model: String,
    scenario: Result<Scenario, Error>,
    page: impl Fn(Workspace) -> AnyView + Send + 'static,
) -> impl IntoView {
    let description = engine::fetch::<Description>(&Request::Describe { model: model.clone() });
    let open =
        move |description| match scenario.clone().and_then(|scenario| Workspace::open(description, scenario))
        {
            Ok(workspace) => {
                Effect::new(move || document().set_title(&format!("{} · Actuarium", workspace.title())));
                let printer = Printer::provide(workspace);
                view! { <div class="screen">{page(workspace)}</div> {printer.view()} }.into_any()
            }
            Err(error) => view! { <Problem error model=model.clone() /> }.into_any(),
        };
    move || match description.get()? {
        Ok(description) => Some(untrack(|| open(description))),
        Err(error) => Some(view! { <Problem error /> }.into_any()),
    }
}

fn workbench(workspace: Workspace) -> AnyView {
    let (Description { info, presets, .. }, draft) = (workspace.description.get_value(), workspace.draft);
    let default = presets[0].scenario.inputs.clone();
    let title = Memo::new(move |_| draft.scenario.read().title.clone());
    let note = Memo::new(move |_| draft.scenario.read().note.clone());
    view! {
        <header class="model-head">
            <div class="title-row"><h1>{info.title}</h1> {actions(workspace)}</div>
            <p class="question">{info.question}</p>
            {move || title.get().map(|title| view! { <p class="scenario-title">{title}</p> })}
            {move || note.get().map(|note| view! { <p class="scenario-note">{note}</p> })}
            <Presets draft presets />
            {keep_in_address(workspace)}
        </header>
        <div class="workbench">
            {inputs(workspace, default, view! { <Form draft form=workspace.form.get_value() /> }.into_any())}
            <ReportView workspace />
        </div>
        {neighbours(info.id)}
    }
    .into_any()
}

fn neighbours(model: String) -> impl IntoView {
    let catalogue = expect_context::<Catalogue>();
    move || {
        let all = catalogue.listings();
        let find = |id: &String| all.iter().find(|listing| listing.info.id == *id).cloned();
        let related = find(&model)?.neighbours.iter().filter_map(find).collect();
        Some(
            view! { <nav class="related" aria-label="Related models">{model_list("Related models".to_owned(), related)}</nav> },
        )
    }
}

/// "Reset" brings back the `default`.
pub fn inputs(Workspace { draft, results, .. }: Workspace, default: Value, fields: AnyView) -> impl IntoView {
    view! {
        <section class="inputs" aria-labelledby="inputs-heading">
            <div class="inputs-head">
                <h2 id="inputs-heading">"Inputs"</h2>
                <button class="skip" on:click=|_| dom::focus(".results")>"Skip to the results"</button>
                <History draft default />
            </div>
            {fields}
            <Glance draft results />
        </section>
    }
}
