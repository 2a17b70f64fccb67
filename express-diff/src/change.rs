//! One difference between two schemas.

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

use step_runtime::Id;

/// One difference between two schemas.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What sort of thing changed.
    pub subject: Subject,
    /// What happened to it.
    pub action: Action,
    /// The name of what changed, such as `wall` or `wall.height`. A rename gives the new name, and
    /// a move gives the old one.
    pub item: String,
    /// What may stop working.
    pub breaks: Breaks,
    /// Describes the change, in words that follow the name: `was a subtype of product`.
    pub message: String,
    /// Where the item is declared in the old schema. For an added attribute or rule, where its
    /// owner is.
    pub old: Option<Place>,
    /// Where the item is declared in the new schema. For a removed attribute or rule, where its
    /// owner is.
    pub new: Option<Place>,
    /// The old rule, function or record layout, if it helps to see the change.
    pub old_text: Option<String>,
    /// The new rule, function or record layout, if it helps to see the change.
    pub new_text: Option<String>,
    /// For a change to a record, the subtypes whose records change in the same way.
    pub subtypes: Vec<String>,
    /// The changed functions, constants and attributes that the item depends on.
    pub via: Vec<String>,
    /// Whether the item's own text is unchanged, so that it differs only through [`Self::via`].
    pub is_indirect: bool,
    /// What the change does to the file given to [`Diff::measure`](crate::Diff::measure). Only a
    /// change that breaks data has this.
    pub impact: Option<Impact>,
    /// What a migration does about it, once [`Diff::set_handling`](crate::Diff::set_handling) has
    /// said so. Only a change that breaks data has this.
    pub handling: Option<Handling>,
    /// The names and strings to mark in the two texts, even where both spell them alike.
    pub(crate) differing_words: BTreeSet<String>,
    /// What else the item is called: its name before a rename, or after a move.
    pub(crate) other_names: Vec<String>,
    /// Whether the change also applies to the subtypes of the item's entity or type.
    pub(crate) is_inherited: bool,
}

/// What a migration does about a change that breaks data.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Handling {
    /// The two schemas say enough to convert the data, and nothing is lost.
    Automatic,
    /// A map says what to do.
    Mapped,
    /// A file that the change touches may lose values or gain errors. A map may say why.
    Manual(Option<String>),
}

impl Handling {
    /// Its name in the command line's output.
    pub const fn as_str(&self) -> &'static str {
        match self {
            Self::Automatic => "automatic",
            Self::Mapped => "mapped",
            Self::Manual(_) => "manual",
        }
    }
}

impl Change {
    /// The kind of change, as reports write it: `attribute-added`.
    pub fn code(&self) -> String {
        format!("{}-{}", self.subject, self.action)
    }

    /// Whether it causes an error in the file given to [`Diff::measure`](crate::Diff::measure).
    pub fn fails(&self) -> bool {
        self.impact.as_ref().is_some_and(|impact| impact.failures.is_some_and(|count| count > 0))
    }
}

macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$each:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$each])* $variant,)*
        }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in the command line's output.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }
    };
}

named! {
    /// What sort of thing changed.
    Subject {
        /// The root schema as a whole, such as its name.
        Schema = "schema",
        /// An entity, its supertypes, or its limits on subtypes.
        Entity = "entity",
        /// The slots of an entity's Part 21 record.
        Record = "record",
        /// An explicit, derived or inverse attribute.
        Attribute = "attribute",
        /// A defined type, an enumeration or a select.
        Type = "type",
        /// A `WHERE` or `UNIQUE` clause of an entity, a type or a global rule.
        Rule = "rule",
        /// A function.
        Function = "function",
        /// A procedure.
        Procedure = "procedure",
        /// A constant.
        Constant = "constant",
    }
}

named! {
    /// What happened to it.
    Action {
        /// Only the new schema has it.
        Added = "added",
        /// Only the old schema has it.
        Removed = "removed",
        /// It is defined differently.
        Changed = "changed",
        /// It has another name.
        Renamed = "renamed",
        /// It has another owner or position.
        Moved = "moved",
    }
}

/// What a change may break.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Breaks {
    /// A file that is valid under the old schema may be invalid, or mean something else.
    pub data: bool,
    /// Rust written against the old schema's generated code may not compile.
    pub api: bool,
}

impl Breaks {
    /// `data`, `api`, both or neither.
    pub fn names(self) -> Vec<&'static str> {
        self.data.then_some("data").into_iter().chain(self.api.then_some("api")).collect()
    }
}

/// A place in a schema's source.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The schema's file, as it was given to the loader.
    pub file: PathBuf,
    /// The line, from 1.
    pub line: usize,
    /// The character on that line, from 1.
    pub column: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.display(), self.line)
    }
}

/// What a change does to one exchange file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Impact {
    /// How many instances the change touches.
    pub instances: usize,
    /// The ids of the first few of those. If any instance fails validation because of the change,
    /// only those that fail.
    pub examples: Vec<Id>,
    /// How many of the file's errors under the new schema the change causes. A changed rule always
    /// has a count, even 0. Any other change has one only if it causes errors.
    pub failures: Option<usize>,
}

impl Impact {
    /// Whether the change matters to the file. A global rule may fail on no instance at all.
    pub fn touches(&self) -> bool {
        self.instances > 0 || self.failures.is_some_and(|failures| failures > 0)
    }
}
