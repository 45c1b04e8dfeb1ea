//! Controls that several parts of the page use.

mod dialog;
mod feedback;
mod fields;

pub use self::dialog::{dialog_button, modal};
pub use self::feedback::Feedback;
pub use self::fields::{checkbox, file_input, menu, number_entry};
