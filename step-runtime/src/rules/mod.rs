//! EXPRESS values, with every operator and built-in function: what rules are written in.
//!
//! Generated rules and `express-eval` both call these, so each piece of the language's semantics
//! is written once. Nothing here fails or panics. An operation on `?` or on the wrong kind of value
//! gives `?` or UNKNOWN, and a rule that passes a limit is stopped and reported as
//! [`NotEvaluated`], whatever it goes on to return.
//!
//! A program needs this module only to write a rule by hand, or to call a procedure of the schema.
//!
//! | Word | Meaning |
//! |---|---|
//! | `?` | No value, as an unset attribute has: [`Value::INDETERMINATE`] |
//! | Logical | TRUE, FALSE or UNKNOWN. Only FALSE breaks a rule |
//! | Aggregate | A list, an array, a bag or a set |
//! | Witness | An instance that made a rule fail, which its finding names |
//!
//! ```
//! use step_runtime::Logical;
//! use step_runtime::rules::Value;
//!
//! let sizes = Value::list([1, 2, 3].map(Value::from));
//! assert_eq!(sizes.none(|size| size.greater_than(5).is_true()), Logical::True);
//! assert_eq!(sizes.at(4).equals(1), Logical::Unknown);
//! ```

mod aggregate;
mod arithmetic;
mod assign;
mod bounds;
mod built;
mod collections;
mod compare;
mod constants;
mod context;
mod cycles;
mod declared;
mod entity;
mod equal_values;
mod export;
mod faulty_reads;
mod format;
mod gather;
mod identity;
mod import;
mod inspect;
mod joins;
#[cfg(feature = "derive")]
pub(crate) mod linked;
mod load;
mod loose;
mod memo;
mod meter;
mod numeric;
mod query;
mod reads;
mod search;
mod select;
mod stack;
mod text;
mod through_subject;
mod types;
mod union;
mod usage;
mod value;

pub use arithmetic::Range;
pub use assign::Step;
pub use compare::Order;
pub use context::{Context, Cx};
#[doc(hidden)]
pub use declared::Declared;
pub use memo::CallKey;
pub use meter::NotEvaluated;
pub use search::Visit;
pub use stack::{deeper, has_stack_to_spare};
pub use value::Value;

use built::Built;
pub(crate) use constants::Foreign;
pub(crate) use declared::Target;
pub(crate) use export::Exporter;
pub(crate) use identity::Hashing;
pub(crate) use import::Importer;
pub(crate) use loose::{Loose, LooseEntities};
pub(crate) use meter::{Metered, Witnesses, metered, steps_left};
pub(crate) use reads::Positions;
