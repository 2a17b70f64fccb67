//! A map as it is written. Names and expressions are ranges of its text.

use super::Map;

/// A range of bytes in a map's text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TextRange {
    pub start: usize,
    pub end: usize,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Syntax {
    pub header: Option<Header>,
    /// `CONSTANT` blocks and functions, which are plain EXPRESS.
    pub declarations: Vec<TextRange>,
    /// The constants and functions that those declare.
    pub declared: Vec<TextRange>,
    pub renames: Vec<Rename>,
    pub blocks: Vec<Block>,
    /// The `LEAVE` statements.
    pub left: Vec<Leave>,
    /// The names of `COVER` statements.
    pub covered: Vec<Name>,
}

/// `MIGRATE a, b TO c;`
#[derive(Debug, Clone)]
pub(crate) struct Header {
    pub from: Vec<TextRange>,
    pub to: Vec<TextRange>,
}

/// `RENAME old TO new;`, or `RENAME owner.old TO new;` for an item or an attribute.
#[derive(Debug, Clone)]
pub(crate) struct Rename {
    pub from: Name,
    pub to: TextRange,
}

/// `owner`, `owner.member` or `*.member`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Name {
    pub owner: TextRange,
    pub member: Option<TextRange>,
}

impl Name {
    pub fn matches(self, map: &Map, item: &str) -> bool {
        match (self.member, item.split_once('.')) {
            (None, _) => map.is(self.owner, item),
            (Some(own), Some((owner, member))) => {
                map.is(own, member) && (map.is(self.owner, owner) || map.is(self.owner, "*"))
            }
            (Some(_), None) => false,
        }
    }
}

/// `LEAVE a, b.c : 'reason';`
#[derive(Debug, Clone)]
pub(crate) struct Leave {
    pub names: Vec<Name>,
    pub reason: String,
}

/// `MAP from TO to WHEN guard; … END_MAP;`
#[derive(Debug, Clone)]
pub(crate) struct Block {
    pub from: TextRange,
    pub to: Option<TextRange>,
    pub guard: Option<Expression>,
    pub assignments: Vec<Assignment>,
    pub drops: Vec<Drop>,
    /// The alternatives of `REPLACE BY`.
    pub replacements: Vec<Term>,
    /// `DROP SELF : 'reason';`, with the place of `SELF`.
    pub removal: Option<(TextRange, Option<String>)>,
    pub losses: Vec<Lose>,
}

impl Block {
    /// Whether it says what an instance becomes, and not only what its values are.
    pub fn decides_fate(&self) -> bool {
        self.to.is_some() || !self.replacements.is_empty() || self.removal.is_some()
    }
}

/// `LOSE 'what' WHEN guard;`
#[derive(Debug, Clone)]
pub(crate) struct Lose {
    pub what: String,
    pub guard: Option<Expression>,
}

/// `attribute := value WHEN guard;`, or with `+=`.
#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub attribute: TextRange,
    pub is_addition: bool,
    pub value: Term,
    pub guard: Option<Expression>,
}

/// `DROP a, b WHEN guard : 'reason';`
#[derive(Debug, Clone)]
pub(crate) struct Drop {
    pub attributes: Vec<TextRange>,
    pub guard: Option<Expression>,
    pub reason: Option<String>,
}

/// An EXPRESS expression over the old instance.
#[derive(Debug, Clone)]
pub(crate) struct Expression {
    pub text: TextRange,
    /// The names in it that may be attributes of the instance: `x`, `SELF.x` and `SELF\e.x`.
    pub names: Vec<TextRange>,
}

/// A value in the new schema.
#[derive(Debug, Clone)]
pub(crate) enum Term {
    Expression(Expression),
    /// An old attribute, a new enumeration item, or a constant of the map.
    Name(TextRange),
    /// `name(argument)`: a value of a new type, or else `whole` calls a function.
    Call {
        name: TextRange,
        argument: Box<Term>,
        whole: Expression,
    },
    /// `[a, b]`.
    List(TextRange, Vec<Term>),
    /// `NEW entity(attribute := value, …)`.
    New(TextRange, Vec<(TextRange, Term)>),
}

impl Term {
    /// Where errors about it point.
    pub fn place(&self) -> TextRange {
        match self {
            Self::Expression(expression) => expression.text,
            Self::Name(at) | Self::Call { name: at, .. } | Self::List(at, _) | Self::New(at, _) => {
                *at
            }
        }
    }

    /// The names in it that may be attributes of the old instance.
    pub fn names(&self) -> Vec<TextRange> {
        match self {
            Self::Expression(expression) => expression.names.clone(),
            Self::Name(name) => vec![*name],
            Self::Call { argument, .. } => argument.names(),
            Self::List(_, members) => members.iter().flat_map(Self::names).collect(),
            Self::New(_, values) => values.iter().flat_map(|(_, value)| value.names()).collect(),
        }
    }
}
