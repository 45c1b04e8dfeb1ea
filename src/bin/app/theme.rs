//! Light and dark. The page follows the system until the user chooses otherwise.

use actuarium::internal::chart::Theme;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::MediaQueryList;

use crate::dom::storage;

const STORAGE_KEY: &str = "actuarium.theme";

fn name(theme: Theme) -> &'static str {
    if theme == Theme::Dark { "dark" } else { "light" }
}

fn dark_query() -> Option<MediaQueryList> {
    window().match_media("(prefers-color-scheme: dark)").ok()?
}

fn of_system() -> Theme {
    if dark_query().is_some_and(|query| query.matches()) { Theme::Dark } else { Theme::Light }
}

fn preferred() -> Theme {
    let stored = storage().and_then(|storage| storage.get_item(STORAGE_KEY).ok()?);
    let chosen =
        [Theme::Light, Theme::Dark].into_iter().find(|theme| stored.as_deref() == Some(name(*theme)));
    chosen.unwrap_or_else(of_system)
}

pub fn provide() {
    let theme = RwSignal::new(preferred());
    provide_context(theme);
    if let Some(query) = dark_query() {
        let follow = Closure::<dyn Fn()>::new(move || theme.set(preferred())).into_js_value();
        query.set_onchange(Some(follow.unchecked_ref()));
    }
    Effect::new(move |_| document().document_element()?.set_attribute("data-theme", name(theme.get())).ok());
}

pub fn current() -> RwSignal<Theme> {
    expect_context()
}

/// Going back to the system's own theme forgets the choice.
fn remember(theme: Theme) -> Option<()> {
    if theme == of_system() {
        return storage()?.remove_item(STORAGE_KEY).ok();
    }
    storage()?.set_item(STORAGE_KEY, name(theme)).ok()
}

#[component]
pub fn ThemeSwitch() -> impl IntoView {
    let theme = current();
    let other = move || if theme.get() == Theme::Dark { Theme::Light } else { Theme::Dark };
    let label = move || format!("Switch to the {} theme", name(other()));
    let switch = move |_| {
        remember(other());
        theme.set(other());
    };
    view! { <button class="theme-switch" aria-label=label title=label on:click=switch></button> }
}
