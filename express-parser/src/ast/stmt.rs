//! Statements.

use super::*;

/// A statement \[309\].
pub type Stmt = Node<StmtKind>;

/// The kinds of [`Stmt`].
#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// `;`
    Null,
    /// `ALIAS`
    Alias(Box<Alias>),
    /// `target := value;` \[176\]
    Assign {
        /// An [`ExprKind::Name`], under any number of qualifiers.
        target: Box<Expr>,
        /// The expression after `:=`.
        value: Box<Expr>,
    },
    /// `procedure(args);` \[270\], which may be the built-in `INSERT` or `REMOVE`.
    Call(Box<Call>),
    /// `CASE`
    Case(Box<Case>),
    /// `BEGIN … END;` \[192\]
    Compound(Vec<Stmt>),
    /// `ESCAPE;`
    Escape,
    /// `IF`
    If(Box<If>),
    /// `REPEAT`
    Repeat(Box<Repeat>),
    /// `RETURN (value);` \[290\]
    Return(Option<Box<Expr>>),
    /// `SKIP;`
    Skip,
}

/// `ALIAS name FOR target; … END_ALIAS;` \[174\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alias {
    /// The name that stands for the target within the body.
    pub name: Ident,
    /// An [`ExprKind::Name`] or [`ExprKind::SelfRef`], under any number of qualifiers.
    pub target: Expr,
    /// The statements that see the name.
    pub body: Vec<Stmt>,
}

/// `CASE selector OF … OTHERWISE : … END_CASE;` \[191\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The value compared with the labels.
    pub selector: Expr,
    /// The arms, each with its labels and its statement, in order.
    pub actions: Vec<CaseAction>,
    /// The action if no label matches.
    pub otherwise: Option<Stmt>,
}

/// `a, b : stmt` \[189\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CaseAction {
    /// One or more labels.
    pub labels: Vec<Expr>,
    /// What to do.
    pub stmt: Stmt,
    /// Where it is.
    pub span: Span,
}

/// `IF condition THEN … ELSE … END_IF;` \[233\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct If {
    /// The test after `IF`. Both FALSE and UNKNOWN lead to the `ELSE` branch.
    pub condition: Expr,
    /// What to do if it is TRUE.
    pub then: Vec<Stmt>,
    /// What to do if not: empty without `ELSE`.
    pub otherwise: Vec<Stmt>,
}

/// `REPEAT increment WHILE … UNTIL …; … END_REPEAT;` \[286\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Repeat {
    /// The `i := 1 TO n` of a counting loop.
    pub increment: Option<Box<Increment>>,
    /// Tested before each pass.
    pub while_condition: Option<Expr>,
    /// Tested after each pass.
    pub until_condition: Option<Expr>,
    /// The statements that run in each round.
    pub body: Vec<Stmt>,
}

/// `variable := from TO to BY by` \[235\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Increment {
    /// The counter, which this declares.
    pub variable: Ident,
    /// The counter's value in the first round.
    pub from: Expr,
    /// The expression after `TO`. The loop ends once the counter has passed it.
    pub to: Expr,
    /// The expression after `BY`. Without one, the step is 1.
    pub by: Option<Expr>,
    /// Where it is.
    pub span: Span,
}
