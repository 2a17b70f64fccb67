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
    /// `CONSTANT` blocks, functions and entities, which are plain EXPRESS.
    pub declarations: Vec<TextRange>,
    /// The constants and functions that those declare.
    pub declared: Vec<TextRange>,
    /// The entities that those declare.
    pub entities: Vec<TextRange>,
    pub renames: Vec<Rename>,
    /// A block that names several entities is here once for each.
    pub blocks: Vec<Block>,
    /// The `LEAVE` statements.
    pub left: Vec<Leave>,
    /// The names of `COVER` statements.
    pub covered: Vec<Name>,
    /// The names of `SHARE` statements.
    pub shared: Vec<TextRange>,
    /// The names of `PRUNE` statements.
    pub pruned: Vec<(TextRange, Pruning)>,
    pub header_edits: Vec<HeaderEdit>,
}

/// When an instance is lost along with the instances that it refers to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pruning {
    /// `PRUNE`: when a mandatory attribute has lost every instance that it referred to.
    Emptied,
    /// `PRUNE WHOLE`: when any instance that it refers to is lost.
    Whole,
}

/// `HEADER 'start*end' TO 'text' : 'reason';`
#[derive(Debug, Clone)]
pub(crate) struct HeaderEdit {
    pub pattern: String,
    pub replacement: String,
    pub reason: Option<String>,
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
    /// The attribute of `WHEN LOST`, or the word `ENTITY`.
    pub lost: Option<TextRange>,
    pub guard: Option<Expression>,
    pub assignments: Vec<Assignment>,
    pub additions: Vec<Addition>,
    pub drops: Vec<Drop>,
    /// The alternatives of `REPLACE BY`.
    pub replacements: Vec<Term>,
    pub removal: Option<Removal>,
    pub reports: Vec<Report>,
}

impl Block {
    pub fn new(from: TextRange) -> Self {
        let (to, lost, guard, removal) = Default::default();
        let (assignments, additions, drops, replacements, reports) = Default::default();
        Self {
            from,
            to,
            lost,
            guard,
            assignments,
            additions,
            drops,
            replacements,
            removal,
            reports,
        }
    }

    /// Whether it says what an instance becomes, and not only what its values are.
    pub fn decides_fate(&self) -> bool {
        self.to.is_some() || !self.replacements.is_empty() || self.removal.is_some()
    }
}

/// `DROP SELF : 'reason';` or `LOSE SELF : 'reason';`
#[derive(Debug, Clone)]
pub(crate) struct Removal {
    /// Where the word `SELF` is.
    pub place: TextRange,
    pub is_loss: bool,
    pub reason: Option<String>,
}

/// `ADD value WHEN guard;`
#[derive(Debug, Clone)]
pub(crate) struct Addition {
    pub value: Term,
    pub guard: Option<Expression>,
}

/// `LOSE 'what' WHEN guard;`, or with `WARN`.
#[derive(Debug, Clone)]
pub(crate) struct Report {
    pub is_loss: bool,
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
    /// The word `ENTITY`.
    Entity(TextRange),
    /// `FOR LOST (name, value) a ELSE b`, with its alternatives.
    ForLost(TextRange, Vec<Term>),
    /// Within a `FOR LOST`, the variable for the lost attribute's name.
    LostName(TextRange),
    /// Within a `FOR LOST`, the variable for the lost value.
    LostValue(TextRange),
}

impl Term {
    /// Where errors about it point.
    pub fn place(&self) -> TextRange {
        match self {
            Self::Expression(expression) => expression.text,
            Self::Name(at)
            | Self::Call { name: at, .. }
            | Self::List(at, _)
            | Self::New(at, _)
            | Self::Entity(at)
            | Self::ForLost(at, _)
            | Self::LostName(at)
            | Self::LostValue(at) => *at,
        }
    }

    /// The names in it that may be attributes of the old instance.
    pub fn names(&self) -> Vec<TextRange> {
        match self {
            Self::Expression(expression) => expression.names.clone(),
            Self::Name(name) => vec![*name],
            Self::Call { argument, .. } => argument.names(),
            Self::Entity(_) | Self::LostName(_) | Self::LostValue(_) => Vec::new(),
            Self::List(_, members) | Self::ForLost(_, members) => {
                members.iter().flat_map(Self::names).collect()
            }
            Self::New(_, values) => values.iter().flat_map(|(_, value)| value.names()).collect(),
        }
    }

    /// Whether it, or any term within it, passes `test`.
    pub fn any(&self, test: fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Call { argument, .. } => argument.any(test),
                Self::List(_, all) | Self::ForLost(_, all) => all.iter().any(|it| it.any(test)),
                Self::New(_, values) => values.iter().any(|(_, value)| value.any(test)),
                _ => false,
            }
    }
}
