//! Opens a link, a scenario file or an exported library that is pasted, picked or dropped.

use actuarium::Scenario;
use actuarium::internal::form::read_library;
use actuarium::internal::import::decode_text;
use leptos::ev;
use leptos::prelude::*;
use web_sys::File;

use crate::dom;
use crate::state::{saved, stash};
use crate::widgets::{Feedback, dialog_button, file_input};

/// A full library, with room for its layout.
const MOST_FILE_MEGABYTES: f64 = 150.0;

/// Opens a scenario's JSON.
pub fn scenario(json: &str) -> Result<(), String> {
    Scenario::from_json(json).map_err(|error| error.to_string())?;
    dom::go_to(&stash::put(json.to_owned()));
    Ok(())
}

/// Only what follows the `#` is used, so a link to any copy of the site opens here.
fn pasted(text: &str) -> Result<(), String> {
    if text.trim_start().starts_with('{') {
        return scenario(text);
    }
    // E-mail breaks a long link into lines, and may put it in brackets.
    let link: String = text.split_whitespace().collect();
    let (_, route) = link.split_once("#/").ok_or("This is no link to a scenario: it has no “#/” in it.")?;
    dom::go_to(&format!("#/{}", route.trim_end_matches(['>', ')', ']', '"', '.', ','])));
    Ok(())
}

/// Returns what to say, if the page does not change.
async fn read(file: &File) -> Result<Option<String>, String> {
    if file.size() > MOST_FILE_MEGABYTES * 1e6 {
        return Err(format!("The file is over the limit of {MOST_FILE_MEGABYTES} MB."));
    }
    let buffer = dom::outcome(file.array_buffer()).await.map_err(|_| "The file could not be read.")?;
    let text = decode_text(&js_sys::Uint8Array::new(&buffer).to_vec())?;
    match read_library(&text) {
        Some(library) => saved::import(library.map_err(|error| error.to_string())?).await.map(Some),
        None => scenario(&text).map(|()| None),
    }
}

pub fn files(files: Vec<File>, feedback: Feedback) {
    feedback.clear();
    leptos::task::spawn_local(async move {
        let [file] = &files[..] else { return feedback.say(Err("Open one file at a time.".to_owned())) };
        if let Some(news) = read(file).await.transpose() {
            feedback.say(news.map_err(|message| format!("{}: {message}", file.name())));
        }
    });
}

pub fn accept_drops_and_pastes(feedback: Feedback) {
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        if !event.default_prevented()
            && !dom::listed(event.data_transfer().and_then(|data| data.files())).is_empty()
        {
            dom::close_dialog();
            files(dom::dropped(&event), feedback);
        }
    });
    window_event_listener(ev::paste, move |event| {
        let text = dom::pasted_text(&event);
        if text.contains("#/") && !dom::is_typing(&event) && !dom::is_in_dialog() {
            pasted(&text).unwrap_or_else(|message| feedback.say(Err(message)));
        }
    });
}

#[component]
pub fn OpenButton() -> impl IntoView {
    dialog_button("Open", "section", "Open a link or a file", contents)
}

fn contents() -> AnyView {
    let (text, feedback) = (RwSignal::new(String::new()), Feedback::default());
    let open = move |_| pasted(&text.read()).unwrap_or_else(|message| feedback.say(Err(message)));
    view! {
        <label class="control">
            "Paste a link"
            <textarea rows="3" autofocus spellcheck="false" on:input=move |event| text.set(event_target_value(&event))></textarea>
        </label>
        <p class="actions"><button class="primary" on:click=open>"Open the link"</button></p>
        <label class="drop">
            {file_input(false, move |picked| files(picked, feedback))}
            <span class="button">"Choose a file"</span>
            <span class="help">"or drop it on any page: a scenario file, or an exported library."</span>
        </label>
        {feedback.view()}
    }
    .into_any()
}
