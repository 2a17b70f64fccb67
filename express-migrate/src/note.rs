//! What a migration reports.

use std::cmp::Ordering;
use std::fmt;

use expressc_support::text::shortened;
use step_runtime::Id;

/// One thing that a migration did beyond moving a value to its new place.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What was done.
    pub action: Action,
    /// The instance, unless the note is about the whole file.
    pub instance: Option<Id>,
    /// The entity, attribute or rule that it is about, such as `order.fax`.
    pub item: String,
    /// Describes it, as a sentence.
    pub message: String,
    /// Why a loss or an error was unavoidable, or the reason that the map gives.
    pub reason: Option<String>,
}

impl Note {
    pub(crate) fn new(action: Action, instance: Id, item: String, message: String) -> Self {
        Self { action, instance: Some(instance), item, message, reason: None }
    }

    pub(crate) fn because(self, reason: Option<&str>) -> Self {
        Self { reason: reason.map(str::to_owned), ..self }
    }
}

/// The kinds of [`Note`]. They sort from the most serious to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// A value or an instance has no place in the new schema.
    Lost,
    /// The result has an error that the input did not have.
    Unresolved,
    /// A map computed a value that its attribute cannot hold.
    Skipped,
    /// A record is malformed under the old schema, and was left as it is.
    Copied,
    /// A map says that a value or an instance is not needed.
    Dropped,
    /// An attribute was given a value that does not come from the file.
    Defaulted,
    /// An instance was added.
    Created,
    /// An instance is gone, and what referred to it holds its value.
    Replaced,
    /// An instance is of another entity.
    Retyped,
    /// An attribute was given a value that a map, or the old schema, computes from the instance.
    Computed,
    /// A value is of another type, or an enumeration item has another name.
    Converted,
    /// Something may not mean what it did, and should be checked. It sorts after [`Self::Copied`].
    Warned,
}

// `Warned` is declared last so that the others keep the numbers that `as` gives them.
impl Ord for Action {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |action| match action {
            Self::Warned => (Self::Copied as u8, 1),
            action => (action as u8, 0),
        };
        rank(*self).cmp(&rank(*other))
    }
}

impl PartialOrd for Action {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Action {
    /// Its name in the command line's output.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Lost => "lost",
            Self::Unresolved => "unresolved",
            Self::Skipped => "skipped",
            Self::Copied => "copied",
            Self::Dropped => "dropped",
            Self::Defaulted => "defaulted",
            Self::Created => "created",
            Self::Replaced => "replaced",
            Self::Retyped => "retyped",
            Self::Computed => "computed",
            Self::Converted => "converted",
            Self::Warned => "warned",
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// A value as a file writes it, cut short for a message.
pub(crate) fn excerpt(value: &impl fmt::Display) -> String {
    const SHOWN: usize = 60;
    shortened(&value.to_string(), SHOWN)
}
