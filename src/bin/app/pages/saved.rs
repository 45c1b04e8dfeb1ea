//! The user's own part of the library.

use std::sync::Arc;

use actuarium::internal::form::{Saved, write_library};
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;

use crate::state::{Catalogue, saved};
use crate::take_away::{download, file_name};
use crate::widgets::{Feedback, file_input};
use crate::{dom, open};

/// A saved scenario with its key.
type Entry = (String, Arc<Saved>);

/// As much of a saved scenario as the list shows.
#[derive(Deserialize)]
struct Cover {
    model: String,
    title: Option<String>,
}

#[derive(Clone, Copy, Default)]
struct Shelf {
    entries: RwSignal<Option<Vec<Entry>>>,
    /// Why they could not be read.
    fault: RwSignal<Option<String>>,
    /// What was deleted while this page was open, and can be put back.
    deleted: RwSignal<Vec<Arc<Saved>>>,
}

pub fn saved_scenarios() -> impl IntoView {
    let (shelf, revision, feedback) = (Shelf::default(), saved::revision(), Feedback::of_page());
    Effect::new(move || {
        revision.track();
        spawn_local(shelf.load());
    });
    let is_empty = move || shelf.entries.read().as_ref().map(Vec::is_empty);
    let entries = move || shelf.entries.get().unwrap_or_default();
    view! {
        <section class="shelf saved">
            <div class="title-row">
                <h2>"Your scenarios"</h2>
                <div class="page-actions">
                    <button hidden=move || shelf.deleted.read().is_empty() on:click=move |_| feedback.follow(shelf.put_back())>
                        "Undo delete"
                    </button>
                    <label class="button">{file_input(false, move |files| open::files(files, feedback))} "Import"</label>
                    <button disabled=move || is_empty() != Some(false) on:click=move |_| shelf.export()>"Export all"</button>
                </div>
            </div>
            <p class="terms">"They are kept in this browser alone, and go if its site data is cleared. Export them to keep a copy."</p>
            {move || shelf.fault.get().map(|fault| view! { <p class="warning" role="alert">{fault}</p> })}
            <p class="empty" hidden=move || is_empty() != Some(true)>"Nothing is saved yet. Use Save on a model's page."</p>
            <ul><For each=entries key=|(key, _)| key.clone() children=move |(key, entry)| shelf.row(key, entry, feedback) /></ul>
        </section>
    }
}

impl Shelf {
    async fn load(self) {
        let listed = saved::list().await;
        self.fault.try_set(listed.as_ref().err().cloned());
        let shared =
            |all: Vec<(String, Saved)>| all.into_iter().map(|(key, entry)| (key, Arc::new(entry))).collect();
        self.entries.try_set(listed.ok().map(shared));
    }

    fn export(self) {
        let all: Vec<Saved> =
            self.entries.read().iter().flatten().map(|(_, entry)| Saved::clone(entry)).collect();
        download("actuarium-library.json", &write_library(&all));
    }

    async fn delete(self, key: String, entry: Arc<Saved>) -> Result<String, String> {
        saved::remove(&key).await?;
        self.deleted.try_update(|deleted| deleted.push(entry));
        dom::focus("main");
        Ok("Deleted. You can undo that until you leave this page.".to_owned())
    }

    async fn put_back(self) -> Result<String, String> {
        let last: Vec<Saved> =
            self.deleted.read_untracked().last().map(|entry| Saved::clone(entry)).into_iter().collect();
        saved::add(&last).await?;
        self.deleted.try_update(Vec::pop);
        Ok("It is back in the library.".to_owned())
    }

    fn row(self, key: String, entry: Arc<Saved>, feedback: Feedback) -> impl IntoView {
        let (cover, catalogue) =
            (serde_json::from_str::<Cover>(&entry.text).ok(), expect_context::<Catalogue>());
        let (when, model) = (dom::local_time(&entry.saved), cover.as_ref().map(|cover| cover.model.clone()));
        let title = cover.map_or(Some("Damaged entry".to_owned()), |cover| cover.title);
        let title = title.filter(|title| !title.trim().is_empty());
        let title = StoredValue::new(title.unwrap_or_else(|| "Untitled".to_owned()));
        let about = move || {
            model.as_ref().map_or("It can still be downloaded".to_owned(), |id| catalogue.title_of(id))
        };
        let entry = StoredValue::new(entry);
        let open = move |_| {
            open::scenario(&entry.read_value().text).unwrap_or_else(|fault| feedback.say(Err(fault)))
        };
        let save = move |_| download(&file_name(&title.read_value(), "json"), &entry.read_value().text);
        view! {
            <li>
                <div><button class="link" on:click=open>{title.get_value()}</button> <p class="help">{about} " · " {when}</p></div>
                <div class="tools" role="group" aria-label=title.get_value()>
                    <button on:click=save>"Download"</button>
                    <button on:click=move |_| feedback.follow(self.delete(key.clone(), entry.get_value()))>"Delete"</button>
                </div>
            </li>
        }
    }
}
