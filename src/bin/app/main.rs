//! The page. It knows schemas and reports, and no model: all computing is done by workers.

mod chart;
mod dom;
mod engine;
mod explore;
mod form;
mod import;
mod offline;
mod open;
mod pages;
mod report;
mod search;
mod share;
mod state;
mod take_away;
mod theme;
mod widgets;

use leptos::ev;
use leptos::prelude::*;

use self::open::OpenButton;
use self::search::Search;
use self::state::{Catalogue, stash};
use self::theme::ThemeSwitch;
use self::widgets::Feedback;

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
    let toast = Feedback::default();
    provide_context(toast);
    open::accept_drops_and_pastes(toast);
    stash::guard();
    let offline = offline::keep();
    // Following a link changes this. A page that writes its own scenario there does not.
    let fragment = RwSignal::new(dom::fragment());
    window_event_listener(ev::hashchange, move |_| {
        fragment.set(dom::fragment());
        toast.clear();
        window().scroll_to_with_x_and_y(0.0, 0.0);
        dom::focus("main");
    });
    view! {
        <header class="masthead">
            <a class="brand" href="#/">"Actuarium"</a>
            <a class="section" href="#/library">"Library"</a>
            <OpenButton />
            <Search />
            <ThemeSwitch />
        </header>
        {offline::update_banner(offline)}
        <main tabindex="-1">{move || pages::at(&fragment.read())}</main>
        <footer class="colophon">
            "Everything is computed in this browser, and nothing that you enter leaves it. "
            <span>{move || offline.get().remark()}</span>
        </footer>
        {toast.toast()}
    }
}
