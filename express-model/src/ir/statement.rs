//! Statements. Lowering turns `CASE` into `If`, replaces an `ALIAS` by what it names, and flattens
//! `BEGIN … END`.

use step_schema::FunctionId;

use super::{Arithmetic, AttributeRef, BuiltIn, Cache, Condition, Expr, VariableId};

/// A statement. Blocks have no unreachable code: nothing follows a `Return`, an `Escape`, a `Skip`,
/// or an `If` whose branches all end in one of those.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
pub enum Statement {
    /// Gives a local or a temporary its first value. It comes before every use, in the same block
    /// or an enclosing one. Parameters, counters and query variables have none.
    Declare(VariableId, Expr),
    /// `place := value`.
    Assign(Place, Expr),
    /// `v := v + value` or `v := v - value`, of any kind but `Prepend`, in place.
    /// `value` does not mention `v`.
    Update(VariableId, Arithmetic, Expr),
    /// Runs the first block if the condition is TRUE, else the second.
    If(Condition, Vec<Statement>, Vec<Statement>),
    /// `REPEAT`.
    Repeat(Box<Repeat>),
    /// `ESCAPE`, which is Rust's `break`.
    Escape,
    /// `SKIP`, which is Rust's `continue`.
    Skip,
    /// `RETURN`, with a value unless it is in a procedure.
    Return(Option<Expr>),
    /// A call of a procedure.
    Call(FunctionId, Vec<Argument>),
    /// `INSERT(list, element, position)`.
    Insert(VariableId, Expr, Expr),
    /// `REMOVE(list, position)`.
    Remove(VariableId, Expr),
    /// Runs the block, unless the runtime has kept the value that it gave the variable for the same
    /// inputs. Nothing else that the block changes is read afterwards, and nothing leaves it early.
    Kept(Cache, VariableId, Vec<Statement>),
}

impl Statement {
    /// Whether every path through this statement ends in a statement for which `ends` is true.
    pub fn always(&self, ends: fn(&Self) -> bool) -> bool {
        match self {
            Self::If(_, then, otherwise) => crate::descend(|| {
                [then, otherwise].iter().all(|block| block.last().is_some_and(|it| it.always(ends)))
            }),
            _ => ends(self),
        }
    }
}

/// What an assignment changes: a parameter or a local, or a part of its value.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Place {
    /// The variable that is assigned to, whole or in part.
    pub variable: VariableId,
    /// The attributes and indices that lead from its value to the part; empty for the whole.
    pub path: Vec<Step>,
}

/// One qualifier of a [`Place`].
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Step {
    /// `.attribute`.
    Attribute(AttributeRef),
    /// `[index]`.
    Index(Expr),
    /// `[first:last]`, of a string or a binary.
    Range(Expr, Expr),
    /// The content of a cell that [`Expr::Share`] made.
    Content,
}

/// An argument of a procedure.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Argument {
    /// For a parameter that is passed by value.
    Value(Expr),
    /// For a `VAR` parameter. No other argument of the call mentions this variable; any other
    /// place goes through a temporary.
    Var(VariableId),
}

/// A loop with its three optional controls.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Repeat {
    /// `v := from TO to BY step`.
    pub counter: Option<Counter>,
    /// `WHILE`: tested before each pass, which runs only if it is TRUE.
    pub while_true: Option<Condition>,
    /// `UNTIL`: tested after each pass, which is the last if it is TRUE.
    pub until: Option<Condition>,
    /// The statements that are repeated.
    pub body: Vec<Statement>,
}

/// The increment control of a loop. The loop does not run if any of the three is `?`.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Counter {
    /// The counter, which nothing assigns.
    pub variable: VariableId,
    /// The counter's value in the first round.
    pub from: Expr,
    /// The counter's last value, which is evaluated once, before the loop.
    pub to: Expr,
    /// Its increment; `None` for 1.
    pub step: Option<Expr>,
    /// In a loop over the indices of a [set](Self::source), the members whose rounds may do
    /// anything, as in an [`Expr::Among`]. The other rounds can be left out.
    pub candidates: Option<Expr>,
}

impl Counter {
    /// `x`, if the loop goes `TO SIZEOF(x)` or `TO HIINDEX(x)`.
    pub fn source(&self) -> Option<&Expr> {
        match &self.to {
            Expr::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, of) => of.first(),
            _ => None,
        }
    }
}
