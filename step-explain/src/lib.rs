//! Says why a rule is broken, from the schema alone.
//!
//! A program does not call this crate. It depends on it if its code was generated with
//! `Builder::explanations` or `expressc generate --explanations`, and its validations then fill in
//! [`Finding::because`](step_runtime::Finding::because) and
//! [`Finding::caused_by`](step_runtime::Finding::caused_by). `step-check` uses it too.
//!
//! Validation keeps only a rule's verdict, so explaining runs the rule again, in the interpreter:
//!
//! | Module | Job |
//! |---|---|
//! | `embedded` | Compiles the EXPRESS that generated code carries, when a rule is first broken |
//! | `rulebook` | Goes through the findings |
//! | `broken` | Finds the rule and the value of `SELF` that a finding is about |
//! | `trace` | Evaluates any part of the rule, with the variables as they were at that point |
//! | `reasons` | Descends into the parts that decided the verdict, and makes a claim of each |
//! | `words` | Names expressions and values as the file has them: `#12.bounds` |
//! | `steps` | Flattens the claims into steps |
//! | `budget` | Limits the work |
//! | `causes` | Finds the faulty values that a broken rule read |

mod broken;
mod budget;
mod causes;
mod embedded;
mod reasons;
mod rulebook;
mod steps;
mod trace;
mod words;

#[doc(hidden)]
pub use broken::is_broken_rule;
pub use rulebook::Rulebook;

/// All that generated code names in this crate. Users commit that code, so nothing here may change
/// while `step-runtime` accepts its version.
#[doc(hidden)]
pub mod __generated {
    pub use step_runtime::{Finding, Model, Options};

    pub use crate::embedded::{Embedded, Source};
}
