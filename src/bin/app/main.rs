//! The page. It knows schemas and reports, and no model: all computing is done by workers.

mod chart;
mod dom;
mod engine;
mod form;
mod import;
mod pages;
mod report;
mod search;
mod state;
mod theme;

use actuarium::internal::form::model_of;
use leptos::ev;
use leptos::prelude::*;

use self::pages::{Home, Library, ModelPage};
use self::search::Search;
use self::state::Catalogue;
use self::theme::ThemeSwitch;

fn main() {
    if let Some(placeholder) = document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(App);
}

#[component]
fn App() -> impl IntoView {
    theme::provide();
    provide_context(Catalogue::load());
    // Following a link changes this. A page that writes its own scenario there does not.
    let fragment = RwSignal::new(dom::fragment());
    window_event_listener(ev::hashchange, move |_| {
        fragment.set(dom::fragment());
        window().scroll_to_with_x_and_y(0.0, 0.0);
        dom::focus("main");
    });
    let page = move || match fragment.get() {
        link if model_of(&link).is_empty() => view! { <Home /> }.into_any(),
        link if model_of(&link) == "library" => view! { <Library /> }.into_any(),
        link => view! { <ModelPage link /> }.into_any(),
    };
    view! {
        <header class="masthead">
            <a class="brand" href="#/">"Actuarium"</a>
            <a class="section" href="#/library">"Library"</a>
            <Search />
            <ThemeSwitch />
        </header>
        <main tabindex="-1">{page}</main>
        <footer>"Everything is computed in this browser, and nothing that you enter leaves it."</footer>
    }
}
