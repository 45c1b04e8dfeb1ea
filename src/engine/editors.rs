//! Answers to the editors of the shared input types.

use serde_json::{Value, json};

use super::protocol::Edit;
use crate::finance::CurveInput;
use crate::life::LifeTableInput;
use crate::models::typed;
use crate::risk::bonus_malus::ScaleInput;
use crate::risk::count::CountInput;
use crate::risk::reserving::TriangleInput;
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;
use crate::scenario::editable::Editable;
use crate::scenario::field::{Editor, Field, schema_of};

pub fn answer(editor: Editor, value: &Value, edit: &Edit) -> Result<Value, Error> {
    match editor {
        Editor::Severity => answer_for::<SeverityInput>(value, edit),
        Editor::Count => answer_for::<CountInput>(value, edit),
        Editor::LifeTable => answer_for::<LifeTableInput>(value, edit),
        Editor::Curve => answer_for::<CurveInput>(value, edit),
        Editor::Triangle => answer_for::<TriangleInput>(value, edit),
        Editor::Scale => answer_for::<ScaleInput>(value, edit),
    }
}

fn answer_for<T: Editable>(value: &Value, edit: &Edit) -> Result<Value, Error> {
    let field = Field::from_schema(&schema_of::<T>());
    let checked = |mut value: Value| {
        field.fill(&mut value);
        field.check(&value, "").map(|()| value)
    };
    let current: T = typed(&checked(value.clone())?)?;
    match edit {
        Edit::Preview => Ok(json!(current.preview()?)),
        Edit::Resemble { earlier } => {
            let like = checked(earlier.clone()).and_then(|earlier| typed(&earlier));
            // The plain new variant will do where a likeness is out of its range.
            like.and_then(|earlier| checked(json!(current.resembling(&earlier))))
                .or_else(|_| Ok(value.clone()))
        }
        Edit::SetHandle { name, to } => checked(json!(current.with_handle(name, *to)?)),
    }
}
