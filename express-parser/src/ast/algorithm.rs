//! Functions, procedures and global rules.

use super::*;

/// `FUNCTION name (params) : result; … END_FUNCTION;` \[220\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Function {
    /// The name after `FUNCTION`.
    pub name: Ident,
    /// The parameters, in groups that share a type: `a, b : REAL`.
    pub params: Vec<Params>,
    /// The type that it returns.
    pub result: Type,
    /// Its declarations and statements.
    pub body: Body,
}

/// `PROCEDURE name (params); … END_PROCEDURE;` \[271\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Procedure {
    /// The name after `PROCEDURE`.
    pub name: Ident,
    /// The parameters, in groups that share a type: `VAR a, b : REAL`.
    pub params: Vec<Params>,
    /// Its declarations and statements.
    pub body: Body,
}

/// `RULE name FOR (entities); … WHERE … END_RULE;` \[291\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// The name after `RULE`. A finding has it before the label of the broken clause.
    pub name: Ident,
    /// The entities whose populations it reads.
    pub entities: Vec<Ident>,
    /// Its declarations and statements.
    pub body: Body,
    /// The `WHERE` clause.
    pub where_rules: Vec<DomainRule>,
}

/// `VAR a, b : type` \[218\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Params {
    /// `VAR`: only ever set in a procedure.
    pub var: bool,
    /// One or more names.
    pub names: Vec<Ident>,
    /// The type of each.
    pub ty: Type,
    /// Where it is.
    pub span: Span,
}

/// The head \[173\] and statements of an algorithm.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// Nested declarations and constants, in order. Never a rule.
    pub decls: Vec<Decl>,
    /// The `LOCAL` block.
    pub locals: Vec<Locals>,
    /// The statements after the declarations and the `LOCAL` block.
    pub stmts: Vec<Stmt>,
}

/// `a, b : type := initial;` \[253\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Locals {
    /// One or more names.
    pub names: Vec<Ident>,
    /// The type of each.
    pub ty: Type,
    /// The initial value of each.
    pub initial: Option<Expr>,
    /// Where it is, with its `;`.
    pub span: Span,
}
