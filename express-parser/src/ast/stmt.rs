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
        /// The value.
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
    /// The new name.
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
    /// The labelled actions.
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
    /// The condition.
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
    /// The counter.
    pub increment: Option<Box<Increment>>,
    /// Tested before each pass.
    pub while_condition: Option<Expr>,
    /// Tested after each pass.
    pub until_condition: Option<Expr>,
    /// The statements repeated.
    pub body: Vec<Stmt>,
}

/// `variable := from TO to BY by` \[235\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Increment {
    /// The counter, which this declares.
    pub variable: Ident,
    /// Its first value.
    pub from: Expr,
    /// Its limit.
    pub to: Expr,
    /// Its step.
    pub by: Option<Expr>,
    /// Where it is.
    pub span: Span,
}
