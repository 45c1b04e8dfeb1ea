//! A menu for each guess that the import made.

use actuarium::internal::import::Choice;
use leptos::prelude::*;

use super::session::{Session, Way};
use crate::dom;

pub fn choices(session: Session) -> impl IntoView {
    // A grid's layout is no guess.
    let is_shown = move |choice: &Choice| {
        let is_settled = session.way.get() == Way::Grid && session.grid.settles(&choice.name);
        !is_settled || choice.doubt.is_some()
    };
    let shown = move || session.choices().into_iter().filter(is_shown).collect::<Vec<_>>();
    view! {
        <div class="choices" role="group" aria-label="How it is read">
            <For each=shown key=|choice| choice.name.clone() children=move |choice| menu(session, choice) />
        </div>
    }
}

fn menu(session: Session, first: Choice) -> impl IntoView {
    let (id, note, name) = (dom::unique_id(), dom::unique_id(), first.name.clone());
    let correct = move |event| session.correct(&name, event_target_value(&event));
    let choice = Memo::new(move |_| {
        session
            .choices()
            .into_iter()
            .find(|choice| choice.name == first.name)
            .unwrap_or_else(|| first.clone())
    });
    let question = move || choice.get().doubt.map(|doubt| doubt.question);
    view! {
        <div class="choice" class:doubtful=move || question().is_some()>
            <p class="doubt" id=note.clone() hidden=move || question().is_none()>{question}</p>
            <label for=id.clone()>{move || choice.get().label}</label>
            <select id=id aria-describedby=note on:change=correct>{move || options(&choice.get())}</select>
        </div>
    }
}

/// An open question has no answer until the user gives one.
fn options(choice: &Choice) -> impl IntoView + use<> {
    let is_open = choice.needs_answer();
    let option = |(index, (value, label)): (usize, &(String, String))| {
        view! { <option value=value.clone() prop:selected={!is_open && index == choice.chosen}>{label.clone()}</option> }
    };
    view! {
        <option value="" disabled hidden prop:selected=is_open>"Choose…"</option>
        {choice.options.iter().enumerate().map(option).collect_view()}
    }
}
