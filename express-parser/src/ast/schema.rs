//! Schemas, interfaces and the declarations that they hold.

use super::*;

/// `SCHEMA name 'version'; … END_SCHEMA;` \[296\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Schema {
    /// The name after `SCHEMA`, which a file's `FILE_SCHEMA` repeats.
    pub name: Ident,
    /// The version identifier, without its quotes.
    pub version: Option<CompactString>,
    /// `USE FROM` and `REFERENCE FROM`, in order.
    pub interfaces: Vec<Interface>,
    /// Its declarations in order. Each constant of a `CONSTANT` block is one.
    pub decls: Vec<Decl>,
    /// Whether a syntax error hid something that may have declared or interfaced a name, and that
    /// no [`DeclKind::Broken`] stands for.
    pub incomplete: bool,
    /// Where it is.
    pub span: Span,
}

impl Schema {
    /// False for declarations that [stand without a schema](crate::parse_declarations). The name is
    /// then empty, and the span is the whole text.
    pub fn is_named(&self) -> bool {
        !self.name.text.is_empty()
    }
}

/// `USE FROM schema (items);` \[336\] or `REFERENCE FROM schema (items);` \[281\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interface {
    /// Which of the two.
    pub kind: InterfaceKind,
    /// The name after `FROM`: the schema that the items are imported from.
    pub schema: Ident,
    /// The items named, or `None` for all.
    pub items: Option<Vec<InterfaceItem>>,
    /// Where it is.
    pub span: Span,
}

/// How an [`Interface`] brings in its items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InterfaceKind {
    /// `USE FROM`
    Use,
    /// `REFERENCE FROM`
    Reference,
}

/// `name AS alias` \[259, 288\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InterfaceItem {
    /// The name in the foreign schema.
    pub name: Ident,
    /// The name here, if it differs.
    pub alias: Option<Ident>,
    /// Where it is.
    pub span: Span,
}

/// A declaration in a schema or an algorithm \[199\].
pub type Decl = Node<DeclKind>;

/// The kinds of [`Decl`].
#[derive(Clone, Debug, PartialEq)]
pub enum DeclKind {
    /// One constant of a `CONSTANT` block.
    Constant(Box<Constant>),
    /// `TYPE`
    Type(Box<TypeDecl>),
    /// `ENTITY`
    Entity(Box<Entity>),
    /// `SUBTYPE_CONSTRAINT`
    SubtypeConstraint(Box<SubtypeConstraint>),
    /// `FUNCTION`
    Function(Box<Function>),
    /// `PROCEDURE`
    Procedure(Box<Procedure>),
    /// `RULE`
    Rule(Box<Rule>),
    /// A declaration with a syntax error, which has been reported. Only directly in a schema.
    Broken(Box<Broken>),
}

impl Decl {
    /// The name that the declaration introduces.
    pub fn name(&self) -> &Ident {
        match &self.kind {
            DeclKind::Constant(decl) => &decl.name,
            DeclKind::Type(decl) => &decl.name,
            DeclKind::Entity(decl) => &decl.name,
            DeclKind::SubtypeConstraint(decl) => &decl.name,
            DeclKind::Function(decl) => &decl.name,
            DeclKind::Procedure(decl) => &decl.name,
            DeclKind::Rule(decl) => &decl.name,
            DeclKind::Broken(decl) => &decl.name,
        }
    }

    /// The keyword that declares it, broken or not.
    pub fn keyword(&self) -> DeclKeyword {
        match &self.kind {
            DeclKind::Constant(_) => DeclKeyword::Constant,
            DeclKind::Type(_) => DeclKeyword::Type,
            DeclKind::Entity(_) => DeclKeyword::Entity,
            DeclKind::SubtypeConstraint(_) => DeclKeyword::SubtypeConstraint,
            DeclKind::Function(_) => DeclKeyword::Function,
            DeclKind::Procedure(_) => DeclKeyword::Procedure,
            DeclKind::Rule(_) => DeclKeyword::Rule,
            DeclKind::Broken(decl) => decl.keyword,
        }
    }

    /// The parameters of a function or a procedure. Other declarations have none.
    pub fn params(&self) -> &[Params] {
        match &self.kind {
            DeclKind::Function(function) => &function.params,
            DeclKind::Procedure(procedure) => &procedure.params,
            _ => &[],
        }
    }

    /// The variables and statements of a function, a procedure or a global rule.
    pub fn body(&self) -> Option<&Body> {
        match &self.kind {
            DeclKind::Function(function) => Some(&function.body),
            DeclKind::Procedure(procedure) => Some(&procedure.body),
            DeclKind::Rule(rule) => Some(&rule.body),
            _ => None,
        }
    }

    /// The `WHERE` clauses of an entity, a type or a global rule. Other declarations have none.
    pub fn where_rules(&self) -> &[DomainRule] {
        match &self.kind {
            DeclKind::Entity(entity) => &entity.where_rules,
            DeclKind::Type(defined) => &defined.where_rules,
            DeclKind::Rule(rule) => &rule.where_rules,
            _ => &[],
        }
    }
}

/// What is known of a declaration that did not parse.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Broken {
    /// What it was meant to declare.
    pub keyword: DeclKeyword,
    /// The name that it would have declared, kept so that uses of the name cause no further errors.
    pub name: Ident,
}

/// The keyword that opens a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclKeyword {
    /// `CONSTANT`
    Constant,
    /// `TYPE`
    Type,
    /// `ENTITY`
    Entity,
    /// `SUBTYPE_CONSTRAINT`
    SubtypeConstraint,
    /// `FUNCTION`
    Function,
    /// `PROCEDURE`
    Procedure,
    /// `RULE`
    Rule,
}

/// `name : type := value;` \[194\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constant {
    /// The name before the colon, in a `CONSTANT` block.
    pub name: Ident,
    /// The type that the value must have.
    pub ty: Type,
    /// The expression after `:=`.
    pub value: Expr,
}

/// `label : expr;` in a `WHERE` clause \[202\].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DomainRule {
    /// The label, if it has one.
    pub label: Option<Ident>,
    /// What must not be FALSE.
    pub expr: Expr,
    /// Where it is, with its `;`.
    pub span: Span,
}
