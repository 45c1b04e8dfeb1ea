//! The dialog that makes a link.

mod address;
mod adjustable;
mod notices;

use actuarium::Scenario;
use actuarium::internal::extras::ClientView;
use actuarium::internal::form::{MAX_TEXT, fragment_of};
use leptos::prelude::*;

use self::address::PublicAddress;
use crate::state::{Draft, Workspace, held, saved, whole_json};
use crate::take_away::{copy, download_scenario};
use crate::widgets::{Feedback, dialog_button};

/// Chromium's addresses end at 2 MB, and a link is at most about two thirds of its JSON.
const MOST_JSON_BYTES: usize = 2_500_000;

pub fn fits_a_link(json: &str) -> bool {
    json.len() <= MOST_JSON_BYTES
}

pub fn fragment_if_it_fits(model: &str, json: &str) -> Option<String> {
    fits_a_link(json).then(|| fragment_of(model, json))
}

pub fn share_button(workspace: Workspace) -> AnyView {
    // The choice outlasts the dialog.
    let client_view = RwSignal::new(None);
    dialog_button("Share", "primary", "Share this scenario", move || share(workspace, client_view))
}

pub fn save_button(workspace: Workspace) -> AnyView {
    dialog_button("Save", "", "Save in the library", move || {
        let feedback = Feedback::default();
        let save = move |_| {
            let json = whole_json(&workspace.scenario());
            feedback.follow(async move { saved::save(json?).await });
        };
        view! {
            {title_and_note(workspace.draft)}
            {notices::faulty(workspace)}
            <p class="actions"><button class="primary" on:click=save>"Save"</button> <a class="button" href="#/library">"See the library"</a></p>
            {feedback.view()}
        }
        .into_any()
    })
}

fn share(workspace: Workspace, client_view: RwSignal<Option<ClientView>>) -> AnyView {
    let (address, feedback) = (PublicAddress::load(), Feedback::default());
    let scenario = Memo::new(move |_| {
        let mut scenario = workspace.scenario();
        let form = workspace.form.read_value();
        scenario.extras.client_view = client_view.get().map(|view| view.tidied(&form, &scenario.inputs));
        scenario
    });
    let link = Memo::new(move |_| {
        let scenario = scenario.read();
        Some(address.base() + &fragment_if_it_fits(&scenario.model, &held::redeem(&scenario.to_json()))?)
    });
    Effect::watch(move || link.track(), move |(), _, _| feedback.clear(), false);
    let has_no_link = move || link.read().is_none();
    let copy_link = move |_| feedback.follow(copy(link.get().unwrap_or_default(), "The link is copied."));
    let copy_frame = move |_| {
        feedback.follow(copy(
            frame(&link.get().unwrap_or_default(), &workspace.title()),
            "The frame's HTML is copied.",
        ));
    };
    view! {
        {title_and_note(workspace.draft)}
        {adjustable::choice(workspace, client_view)}
        <label class="control" hidden=has_no_link>"Link" <input type="text" readonly prop:value=move || link.get() /></label>
        {notices::faulty(workspace)}
        {notices::about_link(workspace, scenario, link)}
        {address.view()}
        <p class="actions">
            <button class="primary" hidden=has_no_link on:click=copy_link>"Copy the link"</button>
            <button hidden=move || has_no_link() || client_view.read().is_none() on:click=copy_frame>"Copy as a frame"</button>
            <button on:click=move |_| feedback.say(download_scenario(&scenario.read()))>"Download a scenario file"</button>
        </p>
        {feedback.view()}
    }
    .into_any()
}

/// HTML for course notes.
fn frame(link: &str, title: &str) -> String {
    let [link, title] =
        [link, title].map(|text| text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;"));
    format!(r#"<iframe src="{link}" title="{title}" width="100%" height="760" loading="lazy"></iframe>"#)
}

fn title_and_note(draft: Draft) -> impl IntoView {
    let (Scenario { title, note, .. }, fault) = (draft.scenario.get(), RwSignal::new(None));
    // `maxlength` would cut a paste short without a word.
    let write =
        move |name: &'static str, place: fn(&mut Scenario) -> &mut Option<String>| {
            move |event| {
                let text = event_target_value(&event);
                let is_too_long = text.chars().count() > MAX_TEXT;
                fault.set(is_too_long.then(|| {
                    format!("The {name} may have {MAX_TEXT} characters, so this change is not kept.")
                }));
                if !is_too_long {
                    draft.describe(name, |scenario| {
                        *place(scenario) = Some(text).filter(|text| !text.trim().is_empty())
                    });
                }
            }
        };
    view! {
        <label class="control">
            "Title" <input type="text" autofocus prop:value=title.unwrap_or_default() on:input=write("title", |scenario| &mut scenario.title) />
        </label>
        <label class="control">
            "Note" <textarea class="prose" rows="3" prop:value=note.unwrap_or_default() on:input=write("note", |scenario| &mut scenario.note)></textarea>
        </label>
        {move || fault.get().map(|fault| view! { <p class="fault" role="alert">{fault}</p> })}
    }
}
