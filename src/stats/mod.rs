//! Estimation from data, and summaries of simulated values. Those merge, and their size does not grow with the paths.

mod amounts;
mod buckets;
pub mod clusters;
pub mod columns;
mod fan;
pub mod garch;
pub mod glm;
mod histogram;
mod moments;
pub mod ranks;
pub mod regression;
pub mod sample;
mod share;
pub mod student;
pub mod two_way;
pub mod unit_root;

pub use amounts::{Amounts, LEAST_CASES, Measures, check_cases};
pub use fan::Fan;
pub use histogram::Histogram;
pub use moments::Moments;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use share::Share;

/// A 95% interval reaches this many standard errors to either side.
pub const SCORE: f64 = 1.959_963_984_540_054;

/// What a chunk of paths leaves behind.
pub trait Summary: Serialize + DeserializeOwned {
    /// Takes in the summary of the next chunk.
    fn merge(&mut self, later: Self);
}

/// Place by place. Every chunk gives a list of the same length.
impl<T: Summary> Summary for Vec<T> {
    fn merge(&mut self, later: Self) {
        debug_assert_eq!(self.len(), later.len());
        self.iter_mut().zip(later).for_each(|(own, later)| own.merge(later));
    }
}

/// For a part that either every chunk has or none has.
impl<T: Summary> Summary for Option<T> {
    fn merge(&mut self, later: Self) {
        if let (Some(own), Some(later)) = (self, later) {
            own.merge(later);
        }
    }
}

/// Declares a struct of summaries, which is itself a summary that merges field by field.
macro_rules! summary {
    ($(#[$doc:meta])* $seen:vis struct $name:ident { $($(#[$note:meta])* $shown:vis $field:ident: $kind:ty,)+ }) => {
        $(#[$doc])*
        #[derive(serde::Serialize, serde::Deserialize)]
        $seen struct $name { $($(#[$note])* $shown $field: $kind,)+ }

        impl $crate::stats::Summary for $name {
            fn merge(&mut self, later: Self) {
                $($crate::stats::Summary::merge(&mut self.$field, later.$field);)+
            }
        }
    };
}
pub(crate) use summary;
