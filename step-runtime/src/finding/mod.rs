//! What validation reports.

mod code;
mod fault;
mod message;
mod repeats;
mod report;

use std::fmt;

use expressc_support::text::{first_few, shortened, visible};

use crate::schema::{Constraint, Text};
use crate::{Explanation, Id};
pub use code::{Code, Severity};
pub use fault::Fault;
pub use report::Report;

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
/// The [`message`](Self::message) is made from the other fields, so a program never has to parse it.
///
/// ```
/// use step_runtime::{Code, Id, Model, Schema};
///
/// let report = Model::parse(&Schema::empty(), "DATA; #7=POINT(); ENDSEC;")?.validate();
/// let finding = report.errors().find(|it| it.code == Code::UnknownEntity).unwrap();
/// assert_eq!((finding.instance, finding.found.as_deref()), (Some(Id(7)), Some("POINT")));
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The broad class of the fault, which decides its severity.
    pub code: Code,
    /// What exactly is wrong.
    pub fault: Fault,
    /// Where the fault is in the file. `None` for an instance that a program inserted, and for a
    /// global rule with no [`witnesses`](Self::witnesses).
    pub position: Option<Position>,
    /// The faulty instance. A rule of a type is reported on the instance that holds the value.
    pub instance: Option<Id>,
    /// The attribute that holds the faulty value, such as `Axis2`, or the inverse attribute.
    pub attribute: Option<String>,
    /// The position from 1 of the faulty value in the innermost list of the attribute.
    pub member: Option<usize>,
    /// The entity that declares that attribute, or whose declaration the record does not meet.
    pub declared_by: Option<String>,
    /// What the schema or the standard asks for, such as `IfcDirection` or `at least 2`.
    pub expected: Option<String>,
    /// What the file has in its place, such as `#5, an IfcCartesianPoint` or `1 member`.
    pub found: Option<String>,
    /// What the findings of one kind must share of [`found`](Self::found) to count as repeats.
    pub(crate) found_type: Option<String>,
    /// Why, as a clause: what stopped a rule, or which instance has the same unique values.
    pub cause: Option<String>,
    /// The name that was probably meant, where one is misspelt.
    pub suggestion: Option<String>,
    /// The rule, by its place in the tables of the model's schema. `None` for a derived struct's
    /// rule, and for a closure.
    pub constraint: Option<Constraint>,
    /// The rule's name, such as `IfcShapeModel.WR11`: the entity, type or global rule that declares
    /// it, and its label. Where two schemas declare that name, the schema's comes first.
    pub rule: Option<String>,
    /// The rule in EXPRESS.
    pub rule_text: Option<Text>,
    /// The instances that made the rule fail, such as the members of a list that failed its test.
    /// Empty if the rule does not single any out.
    pub witnesses: Vec<Id>,
    /// Clauses that a tool has added to the message, such as that another edition allows this.
    pub remarks: Vec<String>,
    /// A sentence for people, which names the instance and its type.
    pub message: String,
    /// Why a user might accept this fault, if a profile such as `exchange` or `import` tolerates it.
    pub tolerated: Option<&'static str>,
    /// What is wrong with the published schema, if the code is [`Code::Slip`].
    pub slip: Option<&'static str>,
    /// Whether the user has chosen to accept the finding, which makes it a warning.
    pub is_waived: bool,
    /// Why the user's own profile makes an error of what would otherwise be a warning.
    pub insisted: Option<&'static str>,
    /// Why the rule is broken. `step-check` fills it in, and so does code that was generated with
    /// explanations. [`Options::explain`](crate::Options::explain) says for how many findings.
    pub because: Option<Box<Explanation>>,
    /// The instances whose missing, mistyped or dangling values the rule read.
    pub caused_by: Vec<Id>,
}

impl Finding {
    /// Creates a finding in your own words, with no position, instance or rule.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), ..Self::of(Fault::Other) }
    }

    /// Creates a finding of a known kind, with that kind's usual code. Fill in the fields that its
    /// wording needs, and then call [`reword`](Self::reword).
    pub fn of(fault: Fault) -> Self {
        Self {
            code: fault.usual_code(),
            fault,
            position: None,
            instance: None,
            attribute: None,
            member: None,
            declared_by: None,
            expected: None,
            found: None,
            found_type: None,
            cause: None,
            suggestion: None,
            constraint: None,
            rule: None,
            rule_text: None,
            witnesses: Vec::new(),
            remarks: Vec::new(),
            message: String::new(),
            tolerated: None,
            slip: None,
            is_waived: false,
            insisted: None,
            because: None,
            caused_by: Vec::new(),
        }
    }

    pub(crate) fn declared_by(self, entity: impl fmt::Display) -> Self {
        Self { declared_by: Some(entity.to_string()), ..self }
    }

    pub(crate) fn expecting(self, expected: impl fmt::Display) -> Self {
        Self { expected: Some(expected.to_string()), ..self }
    }

    pub(crate) fn having(self, found: impl fmt::Display) -> Self {
        Self { found: Some(found.to_string()), ..self }
    }

    /// As [`having`](Self::having), for a name that tells this fault from others of its kind.
    pub(crate) fn naming(self, name: impl fmt::Display) -> Self {
        Self { found_type: Some(name.to_string()), ..self.having(name) }
    }

    pub(crate) fn since(self, cause: impl fmt::Display) -> Self {
        Self { cause: Some(cause.to_string()), ..self }
    }

    /// Sets the finding's position.
    pub fn at(self, position: impl Into<Option<Position>>) -> Self {
        Self { position: position.into(), ..self }
    }

    /// Sets the instance that the finding is about.
    pub fn on(self, instance: impl Into<Option<Id>>) -> Self {
        Self { instance: instance.into(), ..self }
    }

    /// Where the fault is, for a list of repeats: `#7 (line 12)`, or as much of that as is known.
    pub fn place(&self) -> String {
        match (self.instance, self.position) {
            (Some(id), Some(position)) => format!("{id} (line {})", position.line),
            (Some(id), None) => id.to_string(),
            (None, Some(position)) => format!("line {}", position.line),
            (None, None) => "the whole file".to_owned(),
        }
    }

    /// Whether it comes from a rule about the whole file, and so has no instance of its own.
    pub const fn is_global(&self) -> bool {
        self.instance.is_none() && self.rule.is_some()
    }

    /// The severity of its code, unless the finding is waived or insisted on.
    pub const fn severity(&self) -> Severity {
        match (self.is_waived, self.insisted) {
            (true, _) => Severity::Warning,
            (_, Some(_)) => Severity::Error,
            _ => self.code.severity(),
        }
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
