//! The intermediate representation (IR) that the code generator and the interpreter both read. It
//! may change in any release.
//!
//! There are two kinds of expression: an [`Expr`] gives an EXPRESS value, which may be `?`, and a
//! [`Condition`] gives TRUE, FALSE or UNKNOWN. Names are resolved, conversions are explicit, and
//! every node stands for one operation of `step-runtime`, so that neither back end holds semantics
//! of its own.
//!
//! The enums that the interpreter matches on are `repr(u8)`, since a plain tag is quicker to read than
//! one that is packed into a field.

mod children;
mod expr;
mod statement;
mod ty;
mod visit;

pub use expr::{
    Arithmetic, AttributeRef, BuiltIn, Cache, Comparison, Condition, Conversion, CycleTest,
    Element, Expr, Filter, Finds, KeyLookup, Literal, Role, Visit, Walk,
};
pub use statement::{Argument, Counter, Place, Repeat, Statement, Step};
pub use ty::{Declared, Level, Signature, Ty};
pub use visit::Node;
pub(crate) use visit::NodeMut;

use step_schema::{AttributeId, FunctionId, TypeId};

/// The code of a schema: its rules, formulas and functions.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Program {
    /// One for each row of the rule table, by [`RuleId`](step_schema::RuleId).
    pub checks: Vec<Check>,
    /// Derived attributes and computed bounds, by [`FormulaId`](step_schema::FormulaId).
    pub formulas: Vec<Formula>,
    /// Functions, procedures and constants, by [`FunctionId`].
    pub functions: Vec<Function>,
    /// The function of each constant that a file may name, by
    /// [`ConstantId`](step_schema::ConstantId).
    pub constants: Vec<FunctionId>,
    /// How many [`CacheId`](step_schema::CacheId)s its code uses.
    pub caches: u32,
    /// Whether this is the reference evaluation, in which nothing is rewritten or remembered.
    pub is_plain: bool,
}

/// A position in the `variables` of the enclosing check, formula or function.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct VariableId(pub u32);

impl VariableId {
    /// The position of the variable.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A parameter, a local, a loop counter or the variable of a query. Names may repeat.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Variable {
    /// Its name in the schema, or a made-up one for a temporary.
    pub name: String,
    /// The type that the variable is known to have before anything runs.
    pub ty: Ty,
}

impl Variable {
    /// Adds a temporary to the `variables` of a check, a formula or a function.
    pub(crate) fn add(variables: &mut Vec<Self>, name: &str, ty: &Ty) -> VariableId {
        variables.push(Self { name: name.to_owned(), ty: ty.clone() });
        VariableId(variables.len() as u32 - 1)
    }
}

/// One `WHERE` clause. A clause of a global rule carries the statements that it depends on.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Check {
    /// Every variable that it uses.
    pub variables: Vec<Variable>,
    /// The statements that run before the condition. They never include a [`Statement::Return`].
    pub statements: Vec<Statement>,
    /// The rule is broken when this is FALSE.
    pub condition: Condition,
    /// Whether it shares variables with nested functions that assign to them. If so, the optimiser
    /// must not skip any call.
    pub has_side_effects: bool,
}

/// An expression over one instance, which is [`Expr::This`].
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Formula {
    /// What it computes.
    pub purpose: Purpose,
    /// The variables of its queries.
    pub variables: Vec<Variable>,
    /// Its value, converted to the declared kind of aggregate. The runtime adds the defined type.
    pub value: Expr,
}

/// What a formula computes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Purpose {
    /// The value of this derived attribute or redeclaration.
    Derived(AttributeId),
    /// A bound or a width in the declaration of this entity or defined type.
    Bound(TypeId),
}

/// A function, a procedure or a constant. Nested ones are lifted out, and take what they use of
/// the enclosing scope as further parameters.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub struct Function {
    /// Its name in the schema. Names may repeat.
    pub name: String,
    /// Whether it is a function, a procedure or a constant.
    pub kind: FunctionKind,
    /// How each parameter is passed. Parameter `n` is variable `n`.
    pub parameters: Vec<Passing>,
    /// The parameters, then every other variable.
    pub variables: Vec<Variable>,
    /// The static type of the result.
    pub result: Ty,
    /// Its types as they are declared. Only a function or a constant of the schema itself has them:
    /// no procedure, companion or nested function.
    pub signature: Option<Signature>,
    /// Its body. Falling off the end gives `?`.
    pub body: Vec<Statement>,
    /// Whether the runtime caches its results: it recurses, or walks the graph of instances.
    pub memoised: bool,
    /// Whether it shares variables with nested functions that assign to them. If so, the optimiser
    /// must not skip any call.
    pub has_side_effects: bool,
}

/// What a [`Function`] was declared as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum FunctionKind {
    /// `FUNCTION`.
    Function,
    /// `PROCEDURE`. Never memoised.
    Procedure,
    /// `CONSTANT`: no parameters, and always memoised.
    Constant,
    /// Not in the schema: the optimiser derived it from the given function, to find the arguments
    /// for which that may be TRUE. Companions come after all declared functions.
    Companion(FunctionId),
    /// Not in the schema either: the optimiser derived it from the given test for cycles, to list
    /// what one call of that tests and calls.
    Explorer(FunctionId),
}

impl FunctionKind {
    /// The declared function that the optimiser derived this one from.
    pub fn original(self) -> Option<FunctionId> {
        match self {
            Self::Companion(original) | Self::Explorer(original) => Some(original),
            Self::Function | Self::Procedure | Self::Constant => None,
        }
    }
}

/// How a parameter is passed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Passing {
    /// The caller sees no change.
    Value,
    /// `VAR`, in a procedure.
    Var,
}
