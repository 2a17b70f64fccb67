//! Tells what changed between two EXPRESS schemas, and what that breaks.
//!
//! ```
//! use express_model::Loader;
//!
//! let load = |text| Loader::new().text("shop.exp", text).load();
//! let old = load("SCHEMA shop; ENTITY order; n : INTEGER; END_ENTITY; END_SCHEMA;")?;
//! let new = load("SCHEMA shop; ENTITY order; quantity : INTEGER; END_ENTITY; END_SCHEMA;")?;
//!
//! let diff = express_diff::compare(&old, &new)?;
//! let change = &diff.changes()[0];
//! assert_eq!((change.code().as_str(), &*change.item), ("attribute-renamed", "order.quantity"));
//! assert!(change.breaks.api && !change.breaks.data);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Pass | Job |
//! |---|---|
//! | `side` | Indexes one schema, and puts its code in a normal form |
//! | `pairing` | Finds which types, attributes and functions of the two are the same |
//! | `reach` | Finds the rules and attributes that depend on changed code |
//! | `compare` | Lists the changes, and decides which break data |
//! | `api` | Decides which break Rust, from the generator's plan |
//! | `impact` | Counts the instances of one file that each touches |
//! | `render` | Writes text, JSON and HTML |

mod api;
mod change;
mod compare;
mod correspondence;
mod draft;
mod filter;
mod groups;
mod impact;
mod pairing;
mod reach;
mod render;
mod side;
mod words;

use std::fmt;

use express_model::{Compilation, Schema};
use expressc_support::threads;
use step_runtime::{Input, Model, Report};

pub use change::{Action, Breaks, Change, Handling, Impact, Place, Subject};
pub use correspondence::Correspondence;
pub use impact::Measured;
pub use render::TextStyle;

use impact::Exposure;
use pairing::{Pairing, TypeMap};
use side::Side;

/// Room to walk, print and drop the deepest tree that the parser accepts.
const STACK: usize = 32 << 20;

/// Why two schemas could not be compared.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A compilation has errors, or was only checked.
    #[error("only schemas that were loaded without errors can be compared")]
    NoSchema,
    /// The generator could not plan the code of a schema.
    #[error(transparent)]
    Plan(#[from] express_codegen::Error),
    /// Neither schema has a name that was given to [`Diff::retain_named`].
    #[error("neither schema has `{name}`{}", likely.as_ref().map_or(String::new(), |it| format!("; did you mean `{it}`?")))]
    UnknownName {
        /// The name.
        name: String,
        /// A name that is spelt much like it.
        likely: Option<String>,
    },
}

/// All that changed from one schema to another.
pub struct Diff<'a> {
    old: &'a Schema,
    new: &'a Schema,
    types: TypeMap,
    changes: Vec<Change>,
    /// Parallel to `changes`.
    exposures: Vec<Exposure>,
    respelt: usize,
    measured: Option<Measured>,
}

/// Compares the root schemas of two compilations.
pub fn compare<'a>(old: &'a Compilation, new: &'a Compilation) -> Result<Diff<'a>, Error> {
    let (Some(old_schema), Some(new_schema)) = (&old.schema, &new.schema) else {
        return Err(Error::NoSchema);
    };
    stacker::grow(STACK, || {
        let read = |compilation: &Compilation, schema| {
            (side::parse(&compilation.sources), express_codegen::api::items(schema))
        };
        let ((old_trees, old_items), (new_trees, new_items)) = threads::both(
            || stacker::grow(STACK, || read(old, old_schema)),
            || read(new, new_schema),
        );
        let old_side = Side::new(old_schema, &old.sources, &old_trees);
        let new_side = Side::new(new_schema, &new.sources, &new_trees);
        let pairing = Pairing::new(&old_side, &new_side);
        let mut drafts = compare::all(&pairing);
        let respelt = api::tag(&pairing, &old_items?, &new_items?, &mut drafts);
        let (changes, exposures) = draft::finish(drafts);
        let (old, new, types) = (old_schema, new_schema, pairing.types);
        Ok(Diff { old, new, types, changes, exposures, respelt, measured: None })
    })
}

impl<'a> Diff<'a> {
    /// The changes, in the order of the names of their declarations.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Reads a file of the old schema, and sets [`Change::impact`] of each change that breaks data.
    /// Reports call the file `name`.
    pub fn measure(&mut self, name: &str, input: &Input) -> &Measured {
        let report = stacker::grow(STACK, || {
            Model::from_input(&express_eval::interpret(self.new.clone()), input).validate()
        });
        self.measure_with(name, input, &report)
    }

    /// As [`measure`](Self::measure), with the findings on `input` under the new schema at hand.
    pub fn measure_with(&mut self, name: &str, input: &Input, report: &Report) -> &Measured {
        let measured = stacker::grow(STACK, || impact::measure(self, name, input, report));
        self.measured.insert(measured)
    }

    /// The old schema and the new one.
    pub fn schemas(&self) -> (&'a Schema, &'a Schema) {
        (self.old, self.new)
    }

    /// Sets [`Change::handling`] of each change that breaks data. `express-migrate` knows what to say.
    pub fn set_handling(&mut self, handling: impl Fn(&Change) -> Handling) {
        for change in self.changes.iter_mut().filter(|change| change.breaks.data) {
            change.handling = Some(handling(change));
        }
    }

    /// A report for people.
    pub fn to_text(&self, style: TextStyle) -> String {
        render::Text { diff: self, style }.to_string()
    }

    /// One JSON object a line for each change, and then a summary.
    pub fn to_json(&self) -> String {
        render::json(self)
    }

    /// One page with search and filters, which loads nothing else.
    pub fn to_html(&self) -> String {
        render::html(self)
    }
}

impl fmt::Debug for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diff").field("changes", &self.changes).finish_non_exhaustive()
    }
}
