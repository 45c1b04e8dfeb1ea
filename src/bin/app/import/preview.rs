//! The rows as they were read, and what was left out; or the fault.

use actuarium::internal::format;
use actuarium::internal::import::protocol::Found;
use leptos::prelude::*;

use super::session::{Session, Way};

pub fn preview(session: Session) -> impl IntoView {
    let fault = move || {
        let reply = session.reply.get()?;
        // An open question already says what is wrong.
        let is_asked = |fault: &String| {
            reply
                .choices
                .iter()
                .flat_map(|choice| &choice.doubt)
                .any(|doubt| doubt.question.starts_with(fault))
        };
        let fault = reply.outcome.clone().err().filter(|fault| !is_asked(fault))?;
        Some(view! { <p class="fault" role="alert">{fault}</p> })
    };
    let remarks = move || {
        let remarks = session.reply.get().map(|reply| reply.remarks).unwrap_or_default();
        remarks.into_iter().map(|remark| view! { <p>{remark}</p> }).collect_view()
    };
    view! {
        {fault}
        <div class="remarks" role="status">
            <p class="reading" hidden=move || !session.is_reading.get()>"Reading…"</p>
            {remarks}
        </div>
        {move || session.found().filter(|_| session.way.get() != Way::Grid).map(table)}
    }
}

fn table(found: Found) -> impl IntoView {
    let mut rows = found.preview.into_iter();
    let headings = rows.next().unwrap_or_default();
    let (shown, width) = (rows.len(), headings.len());
    let row = |(index, cells): (usize, Vec<String>)| {
        let gap = (shown < found.count && index + 1 == shown).then(|| {
            let text = format!("{} more rows", format::count((found.count - shown) as u32));
            view! { <tr class="gap"><td colspan=width>{text}</td></tr> }
        });
        view! { {gap} <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> }
    };
    view! {
        <div class="as-read" tabindex="0" role="region" aria-label="As it was read">
            <table>
                <thead><tr>{headings.into_iter().map(|title| view! { <th scope="col">{title}</th> }).collect_view()}</tr></thead>
                <tbody>{rows.enumerate().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}
