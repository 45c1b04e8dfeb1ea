//! Shows the report in place of the page: as a preview, and whenever the browser prints.

use leptos::ev;
use leptos::prelude::*;

use super::export::obstacle;
use super::paper::{Contents, paper};
use crate::dom;
use crate::state::Workspace;
use crate::widgets::checkbox;

#[derive(Clone, Copy)]
pub struct Printer {
    workspace: Workspace,
    is_previewing: RwSignal<bool>,
    contents: RwSignal<Contents>,
}

impl Printer {
    pub fn provide(workspace: Workspace) -> Self {
        let contents = RwSignal::new(Contents { charts: true, tables: true, method: true });
        let printer = Self { workspace, is_previewing: RwSignal::new(false), contents };
        provide_context(printer);
        printer
    }

    pub fn preview(self) {
        self.is_previewing.set(true);
        window().scroll_to_with_x_and_y(0.0, 0.0);
        request_animation_frame(|| dom::focus(".print-bar .primary"));
    }

    pub fn view(self) -> impl IntoView {
        let is_printing = RwSignal::new(false);
        let listeners = [
            window_event_listener(ev::beforeprint, move |_| is_printing.set(true)),
            window_event_listener(ev::afterprint, move |_| is_printing.set(false)),
        ];
        on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
        let is_shown = Memo::new(move |_| self.is_previewing.get() || is_printing.get());
        let sheet = move || match is_shown.get().then(|| obstacle(self.workspace))? {
            Some(text) => {
                Some(view! { <article class="paper"><p class="warning">{text}</p></article> }.into_any())
            }
            None => Some(paper(self.workspace, self.contents.get())),
        };
        view! { {move || self.is_previewing.get().then(|| self.bar())} {sheet} }
    }

    fn bar(self) -> impl IntoView {
        let part = move |label: &str, place: fn(&mut Contents) -> &mut bool| {
            let is_on = Signal::derive(move || *place(&mut self.contents.get()));
            checkbox(label.to_owned(), is_on, move |on| *place(&mut self.contents.write()) = on)
        };
        let close = move |_| {
            self.is_previewing.set(false);
            dom::focus("main");
        };
        view! {
            <div class="print-bar">
                <button on:click=close>"Back to the model"</button>
                {part("Charts", |contents| &mut contents.charts)}
                {part("Tables", |contents| &mut contents.tables)}
                {part("Method in full", |contents| &mut contents.method)}
                <button class="primary" on:click=|_| _ = window().print()>"Print or save as PDF"</button>
            </div>
        }
    }
}
