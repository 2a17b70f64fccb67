//! The state that `declare` builds and `lower` reads: the schema's tables, and a link from each row
//! back to its declaration in the syntax tree.

mod attributes;
mod constants;
mod exclusions;
mod names;
mod notes;
mod sorts;
mod strings;
mod typing;

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use express_parser::Span;
use express_parser::ast::{self, Ident};
use step_schema::{Domain, DomainId, FunctionId, Hierarchy, ItemId, Tables, TypeId, TypeSet};

use crate::diagnostic::Reporter;
use crate::goal::Goal;
use crate::ir::{Literal, Purpose, Ty};
use crate::name::{Map, Name, Set};
use crate::scope::{DeclId, ScopeId, Scopes, Wanted};
use crate::shared::Shared;
use crate::{Origin, Origins};
pub(crate) use attributes::{Inherited, Possible};
pub(crate) use names::Named;
pub(crate) use notes::Notes;
pub(crate) use sorts::Sorts;
pub(crate) use strings::{Meaning, Miss};
pub(crate) use typing::aggregate_kind;

pub(crate) struct Model<'a> {
    pub scopes: Scopes<'a>,
    pub report: &'a Reporter,
    pub goal: Goal,
    /// The tables, except for `items`, which [`Self::finish`] fills.
    pub tables: Tables,
    pub hierarchy: Hierarchy,
    /// What each declaration became, by [`DeclId`].
    pub rows: Vec<Row>,
    /// By [`TypeId`].
    pub types: Vec<TypeFacts>,
    /// By [`AttributeId`](step_schema::AttributeId).
    pub attributes: Vec<AttributeSource<'a>>,
    /// By [`RuleId`](step_schema::RuleId), each with the declaration that holds it.
    pub rules: Vec<(DeclId, &'a ast::DomainRule)>,
    pub unique_rules: Vec<&'a ast::UniqueRule>,
    /// The declaration that each row of the table of subtype constraints is from.
    pub subtype_constraints: Vec<DeclId>,
    /// The global rules that were read as the constraints that they restate.
    pub restated: Set<DeclId>,
    /// The names of attributes that a long form cannot copy as they are written.
    pub rewrites: Shared<Map<Span, Rewrite>>,
    pub notes: Notes,
    /// Only lints ask for these.
    seats: OnceLock<exclusions::Seats>,
    /// By [`FormulaId`](step_schema::FormulaId).
    pub formulas: Vec<FormulaSource<'a>>,
    /// By [`FunctionId`].
    pub functions: Vec<DeclId>,
    /// The function of each row of the table of constants.
    pub listed_constants: Vec<FunctionId>,
    /// The constants whose values are literals.
    pub constants: Map<DeclId, Literal>,
    /// The names that a file could use, aliases among them.
    pub type_names: Map<Name<'a>, TypeId>,
    /// The attributes and redeclarations of each name, in order of their owners.
    pub attribute_names: Map<Name<'a>, Vec<step_schema::AttributeId>>,
    /// Types that may have more attributes, supertypes or members than are known, because of an
    /// error or pruning. Diagnostics about something missing from them are suppressed.
    pub incomplete: TypeSet,
    pub domains: Map<Domain, DomainId>,
    pub items: Shared<Map<Name<'a>, ItemId>>,
    /// The attribute names of the entities that were not reached.
    pub pruned_attributes: OnceLock<Set<Name<'a>>>,
    /// Whether there was an error outside the rules and functions, which may have hidden any name.
    pub has_faulty_declarations: bool,
    /// Whether any code that has been lowered calls `HIBOUND` or `LOBOUND`.
    pub asks_for_bounds: AtomicBool,
    /// Whether computed aggregates are to carry their declared bounds, for those two to find.
    pub keeps_bounds: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Row {
    None,
    Type(TypeId),
    Function(FunctionId),
}

/// What a long form must do about the name of an attribute in an expression.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Rewrite {
    /// Say which entity it is from. Only a `RENAMED` tells it from another attribute.
    Qualify(TypeId),
    /// Write `?` for this whole expression. Only pruned entities have the attribute.
    Drop(Span),
}

pub(crate) struct TypeFacts {
    pub decl: DeclId,
    /// What the type is once defined types are looked through: a simple type, an aggregate, an
    /// entity, a select or an enumeration.
    pub shape: Ty,
    pub sorts: Sorts,
    /// A representative of the entities that are connected to this one by inheritance. One instance
    /// can be of two entities only if they have the same family.
    pub family: TypeId,
    pub possible: OnceLock<Possible>,
}

#[derive(Clone, Copy)]
pub(crate) struct AttributeSource<'a> {
    pub name: &'a ast::AttrName,
    pub span: Span,
    pub inverse: Option<&'a ast::InverseAttr>,
}

pub(crate) struct FormulaSource<'a> {
    pub purpose: Purpose,
    pub owner: TypeId,
    pub value: &'a ast::Expr,
    /// The type of a derived attribute.
    pub ty: Option<&'a ast::Type>,
}

impl<'a> Model<'a> {
    pub fn new(scopes: Scopes<'a>, goal: Goal) -> Self {
        let tables = Tables::default();
        Self {
            report: scopes.report,
            rows: vec![Row::None; scopes.decls.len()],
            hierarchy: Hierarchy::new(&tables),
            scopes,
            goal,
            tables,
            types: Vec::new(),
            attributes: Vec::new(),
            rules: Vec::new(),
            unique_rules: Vec::new(),
            subtype_constraints: Vec::new(),
            restated: Set::default(),
            rewrites: Shared::default(),
            notes: Notes::new(goal.index),
            seats: OnceLock::new(),
            formulas: Vec::new(),
            functions: Vec::new(),
            listed_constants: Vec::new(),
            constants: Map::default(),
            type_names: Map::default(),
            attribute_names: Map::default(),
            incomplete: TypeSet::default(),
            domains: Map::default(),
            items: Shared::default(),
            pruned_attributes: OnceLock::new(),
            has_faulty_declarations: false,
            asks_for_bounds: AtomicBool::new(false),
            keeps_bounds: false,
        }
    }

    pub fn type_id(&self, decl: DeclId) -> Option<TypeId> {
        match self.rows[decl.0] {
            Row::Type(id) => Some(id),
            _ => None,
        }
    }

    /// The declaration of a type, and the scope of the names in it.
    pub fn declaration(&self, id: TypeId) -> (&'a ast::Decl, ScopeId) {
        let decl = &self.scopes[self.types[id.index()].decl];
        (decl.ast, decl.inner)
    }

    /// The type that `name` means. With `None`, an error has been reported.
    pub fn resolve_type(&self, scope: ScopeId, name: &'a Ident, wanted: Wanted) -> Option<TypeId> {
        self.type_id(self.scopes.resolve(scope, name, wanted)?)
    }

    /// The type that `name` means. Reports nothing.
    pub fn find_type(&self, scope: ScopeId, name: &'a Ident) -> Option<TypeId> {
        self.type_id(self.scopes.find(scope, name).decl()?)
    }

    /// As [`Self::resolve_type`], but it is no error if the type is one that a rules file can do without.
    pub fn resolve_optional_type(
        &self,
        scope: ScopeId,
        name: &'a Ident,
        wanted: Wanted,
    ) -> Option<TypeId> {
        if self.scopes.is_absent(scope, name) {
            None
        } else {
            self.resolve_type(scope, name, wanted)
        }
    }

    pub fn item_id(&self, name: &'a Ident) -> ItemId {
        let mut items = self.items.lock();
        let next = ItemId::at(items.len());
        *items.entry(name.into()).or_insert(next)
    }

    /// Completes the tables, and finds their origins.
    pub fn finish(mut self, doc: impl Fn(Span) -> Option<String>) -> (Tables, Hierarchy, Origins) {
        let mut items: Vec<_> = self.items.lock().drain().collect();
        items.sort_unstable_by_key(|&(_, id)| id);
        self.tables.items =
            items.iter().map(|(name, _)| name.0.to_ascii_uppercase().into()).collect();
        let whole = |span| Origin { span, doc: doc(span) };
        let declared = |decl: DeclId| whole(self.scopes[decl].ast.span);
        let attribute = |source: &AttributeSource<'_>| Origin {
            span: source.span,
            doc: doc(source.name.effective().span).or_else(|| doc(source.span)),
        };
        // A global rule has no row of its own, so a clause without a remark takes the rule's. That
        // does not describe a corrected clause, which comes from another file.
        let rule = |&(decl, rule): &(DeclId, &ast::DomainRule)| {
            let global = self.type_id(decl).is_none().then(|| self.scopes[decl].ast.span);
            let global = global.filter(|global| global.file == rule.span.file);
            Origin { span: rule.expr.span, doc: doc(rule.span).or_else(|| doc(global?)) }
        };
        let origins = Origins {
            types: self.types.iter().map(|facts| declared(facts.decl)).collect(),
            attributes: self.attributes.iter().map(attribute).collect(),
            rules: self.rules.iter().map(rule).collect(),
            unique_rules: self.unique_rules.iter().map(|rule| whole(rule.span)).collect(),
            functions: self.functions.iter().copied().map(declared).collect(),
        };
        (self.tables, self.hierarchy, origins)
    }
}
