//! Expressions.

use super::*;

/// An expression \[216\]. Parentheses leave no node: they are outside the span of what they
/// enclose, and inside the span of the expression that has it as an operand.
pub type Expr = Node<ExprKind>;

/// The kinds of [`Expr`].
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// An integer literal. Never negative: a sign is a [`ExprKind::Unary`].
    Integer(i64),
    /// A real literal. Finite, and never negative.
    Real(f64),
    /// The value of a simple or an encoded string literal.
    String(CompactString),
    /// The bits of a binary literal, first to last.
    Binary(Vec<bool>),
    /// `TRUE`, `FALSE` or `UNKNOWN`.
    Logical(Logical),
    /// `?`
    Indeterminate,
    /// `SELF`
    SelfRef,
    /// `PI`
    Pi,
    /// `CONST_E`
    ConstE,
    /// A bare name: an attribute, variable, parameter, constant, enumeration item, population,
    /// or a function without parameters.
    Name(Ident),
    /// A call of a function, built in or not, or an entity constructor.
    Call(Box<Call>),
    /// `base.name`: an attribute \[179\], or an item of the enumeration `base` \[212\].
    Attribute(Box<Qualified>),
    /// `base\name` \[232\]
    Group(Box<Qualified>),
    /// `base[index]` or `base[index:end]` \[239\]
    Index(Box<Index>),
    /// `op operand`
    Unary(UnaryOp, Box<Expr>),
    /// `left op right`
    Operation(Box<Operation>),
    /// `[a, b : n]` \[169\]
    Aggregate(Vec<Element>),
    /// `{low < item <= high}`
    Interval(Box<Interval>),
    /// `QUERY(variable <* source | condition)`
    Query(Box<Query>),
}

/// A logical literal \[255\].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logical {
    /// `FALSE`
    False,
    /// `UNKNOWN`
    Unknown,
    /// `TRUE`
    True,
}

/// `name(args)` \[205, 219, 270\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Call {
    /// The function, entity or procedure.
    pub name: Ident,
    /// The arguments, which may be none.
    pub args: Vec<Expr>,
}

/// An expression, and the name after its `.` or `\`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Qualified {
    /// What is qualified.
    pub base: Expr,
    /// The attribute, enumeration item or entity.
    pub name: Ident,
}

/// An element of an aggregate, or part of a string or a binary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Index {
    /// What is indexed.
    pub base: Expr,
    /// The index, or the first of a range.
    pub index: Expr,
    /// The last index of a range.
    pub end: Option<Expr>,
}

/// An operator with two operands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Operation {
    /// The operator between the operands, such as `+` or `IN`.
    pub op: BinaryOp,
    /// The `a` of `a + b`.
    pub left: Expr,
    /// The `b` of `a + b`.
    pub right: Expr,
}

/// `value : repetition` in an aggregate initialiser \[203\].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Element {
    /// The member: the `x` of `[x]` or of `[x : 3]`.
    pub value: Expr,
    /// How many times it occurs, if not once.
    pub repetition: Option<Box<Expr>>,
}

/// `{low < item <= high}` \[243\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The `a` of `{a <= x < b}`.
    pub low: Expr,
    /// [`BinaryOp::Less`] or [`BinaryOp::LessEqual`].
    pub low_op: BinaryOp,
    /// The `x` of `{a <= x < b}`.
    pub item: Expr,
    /// [`BinaryOp::Less`] or [`BinaryOp::LessEqual`].
    pub high_op: BinaryOp,
    /// The `b` of `{a <= x < b}`.
    pub high: Expr,
}

/// `QUERY(variable <* source | condition)` \[277\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query {
    /// The name of each element in turn, which only the condition sees.
    pub variable: Ident,
    /// The `s` of `QUERY(x <* s | test)`: the aggregate whose members are tested.
    pub source: Expr,
    /// TRUE for the elements kept.
    pub condition: Expr,
}

/// An operator with one operand \[331\]. These bind tighter than every [`BinaryOp`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `NOT`
    Not,
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// `**`
    Power,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `DIV`
    Div,
    /// `MOD`
    Mod,
    /// `AND`
    And,
    /// `||`, which builds a complex entity instance.
    Combine,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `OR`
    Or,
    /// `XOR`
    Xor,
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterEqual,
    /// `:=:`
    InstanceEqual,
    /// `:<>:`
    InstanceNotEqual,
    /// `IN`
    In,
    /// `LIKE`
    Like,
}
