//! Expressions.

use step_schema::{AttributeId, FunctionId, ItemId, Logical, TypeId};

use super::VariableId;

/// An expression that gives a value.
#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    /// A literal, `PI`, `CONST_E`, or a constant that is one of these.
    Literal(Literal),
    /// `SELF`.
    This,
    /// The value of a variable.
    Variable(VariableId),
    /// A condition, used as a value.
    Condition(Box<Condition>),
    /// `value.attribute`; `?` when the value has no such attribute.
    Attribute(Box<Expr>, AttributeRef),
    /// `value\entity`: the value if it is such an entity, else `?`. Left out where it cannot
    /// change the result.
    Group(Box<Expr>, TypeId),
    /// `value[index]`, of an aggregate, a string or a binary.
    Index(Box<Expr>, Box<Expr>),
    /// `value[first:last]`.
    Slice(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Unary minus.
    Negate(Box<Expr>),
    /// A binary operator on numbers, strings, binaries, aggregates or partial entities.
    Arithmetic(Arithmetic, Box<Expr>, Box<Expr>),
    /// An aggregate initialiser. It takes its kind from the other operand, or from a conversion.
    Aggregate(Vec<Element>),
    /// `QUERY`.
    Query(Box<Filter>),
    /// `SIZEOF(QUERY(…))`.
    Count(Box<Filter>),
    /// `SIZEOF([…] * TYPEOF(value))`, over distinct types; 0 for `?`.
    CountTypes(Box<Expr>, Vec<TypeId>),
    /// `names * TYPEOF(value)` for names that are not constant, as (value, names).
    TypesAmong(Box<Expr>, Box<Expr>),
    /// `USEDIN` with a constant role that names an attribute; `None` for `''`.
    UsedIn(Box<Expr>, Option<Role>),
    /// Every instance of an entity, as a set, in a global rule.
    Population(TypeId),
    /// A call of a function or the value of a constant.
    Call(FunctionId, Vec<Expr>),
    /// A call of a built-in function, with the right number of arguments.
    BuiltIn(BuiltIn, Vec<Expr>),
    /// One entity constructor, or several joined by `||`. The arguments are the values of each
    /// entity's own slots, in order.
    Construct(Vec<TypeId>, Vec<Expr>),
    /// A conversion that an assignment, an argument or a result implies.
    Convert(Box<Expr>, Conversion),
    /// An aggregate whose members are witnesses if the rule is broken, as the population is in
    /// `SIZEOF(project) <= 1`; or a [`Count`](Self::Count) whose matches are. It stands only where [`Condition::Forbid`] could.
    Blame(Box<Expr>),
    /// The members of a population that are among some candidates; all if those are `?`, or halt.
    Among(Box<Expr>, Box<Expr>),
    /// What may refer to the instances in a value through an attribute. Only in candidates.
    Referrers(Box<Expr>, AttributeId),
    /// What the instances in a value refer to through an attribute. Only in candidates.
    Referents(Box<Expr>, AttributeId),
    /// Halts the rule. It stands for a function that changes a variable of the enclosing one.
    SideEffect,
    /// The set of all that a depth-first search finds.
    Reachable(Box<Walk>),
}

impl Expr {
    /// `[]`, as a set.
    pub fn empty_set() -> Self {
        Self::Convert(Box::new(Self::Aggregate(Vec::new())), Conversion::Set)
    }
}

/// A depth-first search of the instance graph.
#[derive(Debug, Clone, PartialEq)]
pub struct Walk {
    /// The function that it is the whole of, for which the results of `next` are remembered.
    pub function: FunctionId,
    /// Where it starts, which is not part of the result.
    pub start: Expr,
    /// An aggregate of what it does not pass through.
    pub excluded: Expr,
    /// Holds each instance in turn, within `next` alone.
    pub variable: VariableId,
    /// The aggregate of what follows that instance.
    pub next: Expr,
}

/// A value that is known from the schema.
#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    /// `?`.
    Indeterminate,
    /// `TRUE`, `FALSE` or `UNKNOWN`.
    Logical(Logical),
    /// An integer, which may be negative.
    Integer(i64),
    /// A finite real.
    Real(f64),
    /// A string, decoded.
    String(String),
    /// A binary, as the characters `0` and `1`.
    Binary(String),
    /// An enumeration item. It has no type, and so no order, without [`Conversion::Defined`].
    Item(ItemId),
}

/// The attribute that a name means. The ids are of original attributes, never of redeclarations.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum AttributeRef {
    /// This one.
    Exact(AttributeId),
    /// The first of these that the instance has, where the static type is a select or a supertype.
    /// Empty where no possible type has the attribute.
    OneOf(Vec<AttributeId>),
}

/// The second argument of `USEDIN`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Role {
    /// The entity that the string names: the attribute's owner, or a subtype of it.
    pub entity: TypeId,
    /// The original explicit attribute.
    pub attribute: AttributeId,
}

/// A binary operator that gives a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// `+`: sum, concatenation or union.
    Add,
    /// `-`: difference.
    Subtract,
    /// `*`: product or intersection.
    Multiply,
    /// `/`.
    Divide,
    /// `DIV`.
    IntegerDivide,
    /// `MOD`.
    Modulo,
    /// `**`.
    Power,
    /// `||`.
    Combine,
}

/// An element of an aggregate initialiser.
#[derive(Debug, Clone, PartialEq)]
pub struct Element {
    /// Its value.
    pub value: Expr,
    /// How often it stands, for `value : repetition`.
    pub repetition: Option<Expr>,
}

/// The members of an aggregate for which a condition is TRUE.
#[derive(Debug, Clone, PartialEq)]
pub struct Filter {
    /// The aggregate.
    pub source: Expr,
    /// The variable that holds each member.
    pub variable: VariableId,
    /// The test.
    pub condition: Condition,
}

/// A conversion to a declared type. `?` stays `?`.
#[derive(Debug, Clone, PartialEq)]
pub enum Conversion {
    /// To a set, which drops repeats.
    Set,
    /// To a bag.
    Bag,
    /// To a list.
    List,
    /// To an array with these first and last indices, padded with `?` to the last. Where the first
    /// is `?`, an array keeps its indices and any other aggregate starts at 1.
    Array(Box<Expr>, Box<Expr>),
    /// Each element of an aggregate, as for the rows of an `ARRAY OF ARRAY`.
    Elements(Box<Conversion>),
    /// Gives a value that has no defined type this one, for `TYPEOF` and for enumeration order.
    Defined(TypeId),
}

/// A built-in function that has no node of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[allow(missing_docs)] // Each is the function of that name in ISO 10303-11, clause 15.
pub enum BuiltIn {
    Abs,
    Acos,
    Asin,
    Atan,
    BLength,
    Cos,
    Exp,
    Format,
    HiBound,
    HiIndex,
    Length,
    LoBound,
    LoIndex,
    Log,
    Log2,
    Log10,
    Nvl,
    Odd,
    RolesOf,
    Sin,
    SizeOf,
    Sqrt,
    Tan,
    TypeOf,
    UsedIn,
    Value,
    ValueIn,
    ValueUnique,
}

/// An expression that gives TRUE, FALSE or UNKNOWN.
#[derive(Debug, Clone, PartialEq)]
pub enum Condition {
    /// A value, used as a condition. Whatever is not a logical is UNKNOWN.
    Value(Expr),
    /// `NOT`.
    Not(Box<Condition>),
    /// `AND` of two or more, from left to right, stopping once the result is known.
    And(Vec<Condition>),
    /// `OR` of two or more, likewise.
    Or(Vec<Condition>),
    /// `XOR`.
    Xor(Box<Condition>, Box<Condition>),
    /// A relational operator.
    Compare(Comparison, Expr, Expr),
    /// `{low < item < high}`, with [`Comparison::Less`] or [`Comparison::LessOrEqual`] on each side.
    /// UNKNOWN when any of the three is `?`.
    Interval(Expr, Comparison, Expr, Comparison, Expr),
    /// `EXISTS(value)`. Never UNKNOWN.
    Exists(Expr),
    /// Whether `TYPEOF(value)` holds any of these types, which may be built in. Never UNKNOWN.
    Is(Expr, Vec<TypeId>),
    /// `name IN TYPEOF(value)` as (value, name), for a name that is not constant or names no type
    /// of the tables.
    IsNamed(Expr, Expr),
    /// `SIZEOF(QUERY(…)) > 0`. It stops at the first match, and is UNKNOWN for a source of `?`.
    Any(Box<Filter>),
    /// `SIZEOF(QUERY(…)) = 0`, where a match is a reason that the rule is broken: it is reached
    /// from the top of the rule through `OR`s, then `AND`s. Matches are the finding's witnesses.
    Forbid(Box<Filter>),
}

/// A relational operator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `=`.
    Equal,
    /// `<>`.
    NotEqual,
    /// `<`.
    Less,
    /// `<=`, which is also "subset".
    LessOrEqual,
    /// `>`.
    Greater,
    /// `>=`, which is also "superset".
    GreaterOrEqual,
    /// `:=:`.
    Same,
    /// `:<>:`.
    NotSame,
    /// `IN`.
    In,
    /// `LIKE`.
    Like,
}
