//! What validation reports.

use std::fmt;

use expressc_support::text::{first_few, shortened, visible};

use crate::schema::Text;
use crate::{Explanation, Id};

/// How much a finding matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The file is not valid, or could not be shown to be.
    Error,
    /// Something is irregular, but its meaning is clear and the file still counts as valid.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

macro_rules! codes {
    ($($(#[$doc:meta])* $name:ident = $text:literal,)*) => {
        /// The kind of a finding.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $name,)*
        }

        impl Code {
            /// The code as the command line prints it, such as `duplicate-id`.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                }
            }
        }
    };
}

codes! {
    /// Text that is not a record.
    Syntax = "syntax",
    /// A second record with the same id.
    DuplicateId = "duplicate-id",
    /// An entity that the schema does not have.
    UnknownEntity = "unknown-entity",
    /// An abstract entity without a subtype.
    Abstract = "abstract",
    /// Entities that the schema does not allow together.
    Complex = "complex",
    /// Too many or too few values.
    Arity = "arity",
    /// A value of the wrong type or width.
    Type = "type",
    /// `$` where a value is needed.
    Required = "required",
    /// A reference to an instance that is not there.
    Dangling = "dangling",
    /// An aggregate of the wrong size.
    Bounds = "bounds",
    /// A repeated member of a set, or of a list or array `OF UNIQUE`.
    DuplicateElement = "duplicate-element",
    /// Too many or too few instances refer to this one, by the bounds of an inverse attribute.
    Inverse = "inverse",
    /// A broken `UNIQUE` rule.
    Unique = "unique",
    /// A broken `WHERE` rule of an entity or a type.
    Where = "where",
    /// A broken global rule.
    Global = "global",
    /// A rule that exceeded one of the [limits](crate::limits), or would never end.
    NotEvaluated = "not-evaluated",
    /// A form that the standard does not allow, but whose meaning is plain.
    Nonstandard = "nonstandard",
    /// A fault in the header.
    Header = "header",
    /// An instance that nothing refers to, although the schema imports its entity with `REFERENCE`
    /// rather than `USE`, which means that it may not stand alone.
    Unused = "unused",
    /// A finding that a known mistake in the published schema causes. The file is not at fault.
    Slip = "slip",
    /// Another file that this one refers to, and that was not read.
    External = "external",
    /// Something that the schema in use forbids. The file declares another edition of the schema,
    /// which may allow it.
    OtherEdition = "other-edition",
}

impl Code {
    /// The severity of a finding with this code, unless it [is waived](Finding::is_waived).
    pub const fn severity(self) -> Severity {
        match self {
            Self::Nonstandard
            | Self::Header
            | Self::Unused
            | Self::Slip
            | Self::External
            | Self::OtherEdition => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// A place in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The character on that line, from 1.
    pub column: u32,
}

impl Position {
    /// The start of a file.
    pub const START: Self = Self { line: 1, column: 1 };

    /// Converts a position within a part of a file to one in the whole file, where that part starts
    /// at `origin`.
    #[inline]
    pub(crate) fn counted_from(self, origin: Self) -> Self {
        let indent = if self.line == 1 { origin.column - 1 } else { 0 };
        let line = self.line.saturating_add(origin.line - 1);
        Self { line, column: self.column.saturating_add(indent) }
    }
}

/// One thing that is wrong with a model.
///
/// ```
/// use step_runtime::{Code, Id, Model, Schema};
///
/// let report = Model::parse(&Schema::empty(), "DATA; #7=POINT(); ENDSEC;")?.validate();
/// let finding = report.errors().find(|it| it.code == Code::UnknownEntity).unwrap();
/// assert_eq!(finding.instance, Some(Id(7)));
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The kind of fault.
    pub code: Code,
    /// Where the fault is in the file. `None` for an instance that a program inserted, and for a
    /// global rule with no [`witnesses`](Self::witnesses).
    pub position: Option<Position>,
    /// The faulty instance. A rule of a type is reported on the instance that holds the value.
    pub instance: Option<Id>,
    /// The rule's name, such as `IfcShapeModel.WR11`: the entity, type or global rule that declares
    /// it, and its label.
    pub rule: Option<String>,
    /// The rule in EXPRESS.
    pub rule_text: Option<Text>,
    /// The instances that made the rule fail, such as the members of a list that failed its test.
    /// Empty if the rule does not single any out.
    pub witnesses: Vec<Id>,
    /// A sentence for people, which names the instance and its type.
    pub message: String,
    /// Why a user might accept this broken rule, if a profile such as `exchange` tolerates it.
    pub tolerated: Option<&'static str>,
    /// Whether the user has chosen to accept the finding, which makes it a warning.
    pub is_waived: bool,
    /// Why the rule is broken, where `step-check` was asked to explain it.
    pub because: Option<Box<Explanation>>,
    /// The instances whose missing, mistyped or dangling values the rule read.
    pub caused_by: Vec<Id>,
}

impl Finding {
    /// Creates a finding with no position, instance or rule.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            position: None,
            instance: None,
            rule: None,
            rule_text: None,
            witnesses: Vec::new(),
            message: message.into(),
            tolerated: None,
            is_waived: false,
            because: None,
            caused_by: Vec::new(),
        }
    }

    /// Sets the finding's position.
    pub fn at(self, position: impl Into<Option<Position>>) -> Self {
        Self { position: position.into(), ..self }
    }

    /// Sets the instance that the finding is about.
    pub fn on(self, instance: impl Into<Option<Id>>) -> Self {
        Self { instance: instance.into(), ..self }
    }

    /// The severity of its code, or [`Severity::Warning`] if the finding is waived.
    pub const fn severity(&self) -> Severity {
        if self.is_waived { Severity::Warning } else { self.code.severity() }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.position {
            write!(f, "{line}:{column}: ")?;
        }
        write!(f, "{}[{}]: {}", self.severity().as_str(), self.code, self.message)
    }
}

/// The outcome of validating a model.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Every finding, in the order of the file; global rules come last.
    pub findings: Vec<Finding>,
    /// How many instances the model has, including malformed ones.
    pub instances: usize,
    /// How many instances are wholly or partly of entities that the schema does not have.
    pub unknown: usize,
    /// How many checks were made. A check is one rule or inverse attribute on one instance, or one
    /// rule on the whole model.
    pub checked: usize,
    /// How many checks could not be made, because they depend on an unknown or unreadable instance,
    /// or were left out of the generated code.
    pub unchecked: usize,
}

impl Report {
    /// Whether there are no errors. Checks that were left [`unchecked`](Self::unchecked) do not
    /// count as errors.
    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }

    /// The findings that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity() == Severity::Error)
    }

    /// The findings that are warnings.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity() == Severity::Warning)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))
    }
}

/// `name` with its indefinite article.
pub(crate) fn with_article(name: &str) -> String {
    let is_vowel = name.starts_with(['a', 'e', 'i', 'o', 'u', 'A', 'E', 'I', 'O', 'U']);
    let sounds_like_you = name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("uni"));
    format!("{} {name}", if is_vowel && !sounds_like_you { "an" } else { "a" })
}

/// The first few of `items`, and how many more there are.
pub(crate) fn list_some(items: impl ExactSizeIterator<Item = impl fmt::Display>) -> String {
    list_some_with(", ", items)
}

pub(crate) fn list_some_with(
    separator: &str,
    items: impl ExactSizeIterator<Item = impl fmt::Display>,
) -> String {
    const SHOWN: usize = 5;
    first_few(items, SHOWN, separator)
}

/// The start of a user's text, short enough for a message and without control characters.
pub(crate) fn excerpt(text: &str) -> String {
    const SHOWN: usize = 60;
    shortened(text, SHOWN).chars().map(visible).collect()
}
