use actuarium::internal::form::{Field, Shape, model_of};
use actuarium::internal::protocol::{Description, Request};
use actuarium::{Error, Scenario};
use leptos::prelude::*;

use super::address::keep_in_address;
use super::problem::Problem;
use super::toolbar::{History, Presets};
use crate::form::Form;
use crate::report::{Glance, ReportView};
use crate::state::{Draft, PATHS, follow, held};
use crate::{dom, engine};

#[component]
pub fn ModelPage(link: String) -> impl IntoView {
    let model = model_of(&link).to_owned();
    let description = engine::fetch::<Description>(&Request::Describe { model: model.clone() });
    move || match description.get()? {
        Err(error) => Some(view! { <Problem error /> }.into_any()),
        Ok(description) => {
            let form = Field::from_schema(&description.schema);
            Some(match open(&link, &form) {
                Ok(scenario) => view! { <Workbench description form scenario /> }.into_any(),
                Err(error) => view! { <Problem error model=model.clone() /> }.into_any(),
            })
        }
    }
}

fn open(link: &str, form: &Field) -> Result<Scenario, Error> {
    let mut scenario = Scenario::from_link(link)?;
    form.fill(&mut scenario.inputs);
    form.check(&scenario.inputs, "")?;
    held::clear();
    held::lift(&mut scenario.inputs);
    Ok(scenario)
}

fn most_paths(form: &Field) -> u32 {
    match form.columns().iter().find(|field| field.name == PATHS).map(|field| &field.shape) {
        Some(Shape::Number(paths)) => paths.maximum as u32,
        _ => 0,
    }
}

#[component]
fn Workbench(description: Description, form: Field, scenario: Scenario) -> impl IntoView {
    let Description { info, mut presets, about_html, .. } = description;
    presets.iter_mut().for_each(|preset| held::lift(&mut preset.scenario.inputs));
    document().set_title(&format!("{} · Actuarium", scenario.title.as_ref().unwrap_or(&info.title)));
    let draft = Draft::new(scenario);
    let results = follow(draft, None);
    let is_too_large = keep_in_address(draft);
    let (default, most_paths) = (presets[0].scenario.clone(), most_paths(&form));
    let title = Memo::new(move |_| draft.scenario.read().title.clone());
    let note = Memo::new(move |_| draft.scenario.read().note.clone());
    view! {
        <header class="model-head">
            <h1>{info.title}</h1>
            <p class="question">{info.question}</p>
            {move || title.get().map(|title| view! { <p class="scenario-title">{title}</p> })}
            {move || note.get().map(|note| view! { <p class="scenario-note">{note}</p> })}
            <Presets draft presets />
            <p class="warning" hidden=move || !is_too_large.get()>
                "This much data does not fit in a link. The address now opens the example, so keep your file."
            </p>
        </header>
        <div class="workbench">
            <section class="inputs" aria-labelledby="inputs-heading">
                <div class="inputs-head">
                    <h2 id="inputs-heading">"Inputs"</h2>
                    <button class="skip" on:click=|_| dom::focus(".results")>"Skip to the results"</button>
                    <History draft default />
                </div>
                <Form draft form />
                <Glance draft results />
            </section>
            <ReportView draft results about_html most_paths />
        </div>
    }
}
