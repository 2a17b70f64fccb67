//! Expressions.

use express_parser::Span;
use step_schema::{AttributeId, CacheId, FunctionId, ItemId, Logical, TypeId};

use super::VariableId;

/// An expression that gives a value.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
pub enum Expr {
    /// An expression with its span in the schema. No rewrite of the optimiser looks inside one, so
    /// code in which every expression is wrapped runs exactly as it is written.
    At(#[cfg_attr(feature = "snapshot", serde(with = "crate::snapshot::span"))] Span, Box<Expr>),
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
    /// `value\entity` as an operand of `||`: a copy of that entity's own attributes alone.
    Part(Box<Expr>, TypeId),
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
    /// The set of the users of a value that are of any of these types. It appears only as the
    /// `next` of a [`Walk`].
    UsersOfTypes(Box<Expr>, Vec<TypeId>),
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
    /// Has the value of the aggregate inside it, and records its members as witnesses for the
    /// finding if the rule is broken: the projects, in `SIZEOF(project) <= 1`. Around a
    /// [`Count`](Self::Count), it records the matches. It appears only where [`Condition::Forbid`]
    /// could.
    Blame(Box<Expr>),
    /// `Among(set, candidates)`: the members of the set that are also candidates. It is the whole
    /// set if the candidates are `?`, or if computing them runs into a limit.
    Among(Box<Expr>, Box<Expr>),
    /// The instances that may refer, through the attribute, to any instance in the value. It
    /// appears only in the candidates of an [`Among`](Self::Among).
    Referrers(Box<Expr>, AttributeId),
    /// The instances that any instance in the value refers to through the attribute. It appears
    /// only in the candidates of an [`Among`](Self::Among).
    Referents(Box<Expr>, AttributeId),
    /// As [`Referents`](Self::Referents), as (value, role), for a role that is not constant.
    ReferentsInRole(Box<Expr>, Box<Expr>),
    /// The members of a set whose key may be equal to a value. It appears only in the candidates of
    /// an [`Among`](Self::Among).
    WithEqualKey(Box<KeyLookup>),
    /// The value of the expression, which the runtime keeps for when its inputs come again.
    Kept(Cache, Box<Expr>),
    /// `CountDistinct(aggregate, as_written)`: the number of distinct members, which `as_written`
    /// gives too, and is asked for where the runtime cannot tell it.
    CountDistinct(Box<Expr>, Box<Expr>),
    /// Stands in for code that has a compile error. A rule that reaches it is reported as not
    /// evaluated.
    Faulty,
    /// Puts a value in a shared cell, like `Rc<RefCell<_>>`, for a variable that nested functions
    /// assign to.
    Share(Box<Expr>),
    /// The content of such a cell.
    Content(Box<Expr>),
    /// The set that a depth-first search of the instances gives; `?` if it meets anything but
    /// instances, or a limit, so that the function must run as it is written.
    Search(Box<Walk>),
    /// TRUE if a function that tests for cycles surely finds none; else it must run as it is
    /// written.
    Acyclic(Box<CycleTest>),
}

impl Expr {
    /// This expression without any [`At`](Self::At) around it.
    pub fn bare(&self) -> &Self {
        let mut expr = self;
        while let Self::At(_, inner) = expr {
            expr = inner;
        }
        expr
    }

    /// `[]`, as a set.
    pub fn empty_set() -> Self {
        Self::Convert(Box::new(Self::Aggregate(Vec::new())), Conversion::Set)
    }
}

/// Where the results of a piece of code are kept.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Cache {
    /// No other piece of code has this id.
    pub id: CacheId,
    /// All that the result depends on, besides the file.
    pub inputs: Vec<Expr>,
}

/// A look-up in a hash table of the members of a set, by a key that each has.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct KeyLookup {
    /// Where the table is kept.
    pub cache: CacheId,
    /// The set.
    pub source: Expr,
    /// The value that keys are compared with, by `=`.
    pub wanted: Expr,
    /// Bound to each member in turn.
    pub variable: VariableId,
    /// The key of a member. It depends on nothing but `variable`.
    pub key: Expr,
}

/// A call of a recursive function that carries the path that led to it.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct CycleTest {
    /// The function, which is the key for what is known of its calls.
    pub function: FunctionId,
    /// The instances that led to this call.
    pub path: Expr,
    /// A list of the other arguments.
    pub arguments: Expr,
    /// Bound to such a list, for each call that is explored.
    pub variable: VariableId,
    /// The call of the function's [explorer](super::FunctionKind::Explorer) on `variable`.
    pub explore: Expr,
}

/// A depth-first search of the instance graph.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Walk {
    /// The function that contains this walk, which is the key for its cached results. A function
    /// has at most one walk.
    pub function: FunctionId,
    /// The instance to start from, which is not itself part of the result.
    pub start: Expr,
    /// When an instance adds to the result.
    pub visit: Visit,
    /// Bound to each instance in turn. Only `next` and [`Finds::Each`] may use it.
    pub variable: VariableId,
    /// The aggregate of instances that the walk goes to from `variable`.
    pub next: Expr,
    /// What the result consists of.
    pub finds: Finds,
}

/// Whether an instance adds to the result of a search before or after those that follow it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Visit {
    /// Preorder.
    Before,
    /// Postorder.
    After,
}

/// What a [`Walk`] gives.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Finds {
    /// The instances that it reaches without passing through any in this aggregate.
    AllBut(Expr),
    /// The union of this aggregate for each instance that it reaches.
    Each(Expr),
}

/// A value that is known from the schema.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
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

/// The attribute that a name means.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
pub enum AttributeRef {
    /// This original attribute.
    Exact(AttributeId),
    /// Whichever of these attributes the instance has at run time, where its static type is a
    /// select or a supertype. They are original attributes, or redeclarations that rename one. If
    /// the instance has several, the static type (the second field) decides, where it is known.
    OneOf(Vec<AttributeId>, Option<TypeId>),
}

impl AttributeRef {
    /// Every declaration that it may mean.
    pub fn candidates(&self) -> &[AttributeId] {
        match self {
            Self::Exact(id) => std::slice::from_ref(id),
            Self::OneOf(ids, _) => ids,
        }
    }
}

/// The second argument of `USEDIN`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Role {
    /// The entity that the string names: the attribute's owner, or a subtype of it.
    pub entity: TypeId,
    /// The original explicit attribute.
    pub attribute: AttributeId,
}

/// A binary operator that gives a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Arithmetic {
    /// `+`: sum, concatenation or union. Where both operands are aggregates, their values decide
    /// whether one is a member of the other.
    Add,
    /// `-`: difference, likewise.
    Subtract,
    /// `aggregate + aggregate`, where the static types say that neither is a member of the other.
    Union,
    /// `aggregate - aggregate`, likewise.
    Difference,
    /// `aggregate + member`, where the member may be an aggregate itself.
    Append,
    /// `member + aggregate`, likewise.
    Prepend,
    /// `aggregate - member`, likewise.
    Remove,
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
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Element {
    /// The expression that gives the member.
    pub value: Expr,
    /// How many times it is repeated, for `value : repetition`.
    pub repetition: Option<Expr>,
}

/// The members of an aggregate for which a condition is TRUE.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Filter {
    /// The list, set, bag or array whose members are tested.
    pub source: Expr,
    /// The variable that holds each member.
    pub variable: VariableId,
    /// What a member must satisfy to be kept.
    pub condition: Condition,
    /// Whether the test reads nothing of a member but its types, so that one run of it serves all
    /// instances of the same entities.
    pub is_by_type: bool,
}

impl Filter {
    /// A filter that tests every member.
    pub fn new(source: Expr, variable: VariableId, condition: Condition) -> Self {
        Self { source, variable, condition, is_by_type: false }
    }
}

/// A conversion to a declared type. `?` stays `?`.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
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
    /// Gives a list, a bag or a set these bounds, for `LOBOUND` and `HIBOUND`.
    Bounds(Box<Expr>, Box<Expr>),
    /// Each element of an aggregate, as for the rows of an `ARRAY OF ARRAY`.
    Elements(Box<Conversion>),
    /// Gives a value that has no defined type this one, for `TYPEOF` and for enumeration order.
    Defined(TypeId),
}

/// A built-in function that has no node of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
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
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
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
    /// `SIZEOF(QUERY(…)) = 0`, which also records the matches as witnesses for the finding. It
    /// appears only where a match is a reason that the rule is broken: reached from the top of the
    /// rule through `OR`s and then `AND`s.
    Forbid(Box<Filter>),
}

/// A relational operator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Comparison {
    /// `=`.
    Equal,
    /// `=` with an operand `value\entity`, which compares only that entity's own attributes.
    EqualAs(TypeId),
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
