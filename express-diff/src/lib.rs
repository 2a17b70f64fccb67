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
//! A change *breaks data* if a file that is valid under the old schema may be invalid under the new
//! one, or mean something else. It *breaks the API* if Rust that uses the old schema's generated code
//! may no longer compile.
//!
//! # How it works
//!
//! | Module | Job |
//! |---|---|
//! | `side` | Indexes one schema, and puts its code in a normal form |
//! | `pairing` | Finds which types, attributes and functions of the two are the same |
//! | `reach` | Finds the rules and attributes that depend on changed code |
//! | `compare` | Lists the changes, and decides which break data |
//! | `api` | Decides which break Rust, from the generator's plan |
//! | `impact` | Counts the instances of one file that each touches |
//! | `concerns`, `filter` | Find the changes that one declaration has or inherits, and keep only those |
//! | `render` | Writes text, JSON and HTML |
//!
//! Each schema numbers its own declarations, so an id means something in one schema only. In the
//! source, `was` and `from` are ids in the old schema, and `is` and `to` are ids in the new one. A
//! *slot* is a position in an instance's record: `#1=ORDER('nut',2)` has two. An *original* attribute
//! is one that is not a subtype's redeclaration of an inherited attribute.

mod api;
mod change;
mod compare;
mod concerns;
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

use filter::Filtered;
use impact::Detection;
use pairing::{Pairing, TypeMap};
use render::Edition;
use side::Side;

/// The stack size needed to walk, print and drop the deepest tree that the parser accepts.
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
        /// The name that was asked for.
        name: String,
        /// A name that is spelt much like it.
        likely: Option<String>,
    },
}

/// The changes from one schema to another, as [`compare`] returns them.
pub struct Diff<'a> {
    old: &'a Schema,
    new: &'a Schema,
    types: TypeMap,
    changes: Vec<Change>,
    /// For each of `changes`, how to find the instances that it touches.
    detections: Vec<Detection>,
    /// How many generated Rust names differ only because the schema changed the letter case of a
    /// name.
    respelt_names: usize,
    measured: Option<Measured>,
    filtered: Option<Filtered>,
    /// What the page calls the old schema and the new one.
    editions: [Edition; 2],
}

/// Compares the root schemas of two compilations. See the [crate] for an example.
///
/// # Errors
///
/// [`Error::NoSchema`] if either compilation has no schema, and [`Error::Plan`] if Rust names
/// cannot be chosen for one.
pub fn compare<'a>(old: &'a Compilation, new: &'a Compilation) -> Result<Diff<'a>, Error> {
    let (Some(old_schema), Some(new_schema)) = (&old.schema, &new.schema) else {
        return Err(Error::NoSchema);
    };
    stacker::grow(STACK, || {
        let items = express_codegen::api::items;
        let (old_items, new_items) =
            threads::both(|| stacker::grow(STACK, || items(old_schema)), || items(new_schema));
        let old_side = Side::new(old_schema, &old.sources, old.trees());
        let new_side = Side::new(new_schema, &new.sources, new.trees());
        let pairing = Pairing::new(&old_side, &new_side);
        let mut drafts = compare::all(&pairing);
        let respelt_names = api::mark_breaking(&pairing, &old_items?, &new_items?, &mut drafts);
        let (changes, detections) = draft::finish(drafts);
        let (old, new, types) = (old_schema, new_schema, pairing.types);
        let editions = [&old_side, &new_side].map(Edition::of);
        let (measured, filtered) = (None, None);
        Ok(Diff {
            old,
            new,
            types,
            changes,
            detections,
            respelt_names,
            measured,
            filtered,
            editions,
        })
    })
}

impl<'a> Diff<'a> {
    /// The changes, in the order of the names of their declarations.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Finds what the changes do to one exchange file of the old schema.
    ///
    /// This validates `input` under the new schema, sets [`Change::impact`] on each change that
    /// breaks data, and returns the totals. `name` is what reports call the file.
    pub fn measure(&mut self, name: &str, input: &Input) -> &Measured {
        let report = stacker::grow(STACK, || {
            Model::from_input(&express_eval::interpret(self.new.clone()), input).validate()
        });
        self.measure_with(name, input, &report)
    }

    /// As [`measure`](Self::measure), but takes the `report` of validating `input` under the new
    /// schema, and so does not validate it again.
    pub fn measure_with(&mut self, name: &str, input: &Input, report: &Report) -> &Measured {
        let measured = stacker::grow(STACK, || impact::measure(self, name, input, report));
        self.measured.insert(measured)
    }

    /// The old schema and the new one.
    pub fn schemas(&self) -> (&'a Schema, &'a Schema) {
        (self.old, self.new)
    }

    /// Sets [`Change::handling`] on each change that breaks data, to what `handling` returns for
    /// it. `express_migrate::describe_handling` calls this.
    pub fn set_handling(&mut self, handling: impl Fn(&Change) -> Handling) {
        for change in self.changes.iter_mut().filter(|change| change.breaks.data) {
            change.handling = Some(handling(change));
        }
    }

    /// Gives the titles of the sides that are published editions, such as `IFC 4.3 ADD2`.
    ///
    /// The [page](Self::to_html) has them in its title. It names the files of such a side without
    /// their folders, which are only where this computer keeps its copies.
    pub fn set_editions(&mut self, old: Option<&str>, new: Option<&str>) {
        for (edition, title) in self.editions.iter_mut().zip([old, new]) {
            edition.title = title.map(str::to_owned);
        }
    }

    /// Renders the report that `expressc diff` prints: a summary, then the changes, the most
    /// serious first.
    pub fn to_text(&self, style: TextStyle) -> String {
        render::Text { diff: self, style }.to_string()
    }

    /// Renders the changes as JSON Lines: an object for each change, then one for the summary.
    pub fn to_json(&self) -> String {
        render::json(self)
    }

    /// Renders a self-contained HTML page, with search and filters.
    pub fn to_html(&self) -> String {
        render::html(self)
    }
}

impl fmt::Debug for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diff").field("changes", &self.changes).finish_non_exhaustive()
    }
}
