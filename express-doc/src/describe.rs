//! Gathers what a declaration has and inherits.

use std::sync::OnceLock;

use express_model::index::{Index, Role, SymbolId, SymbolKind};
use express_model::{Compilation, Correction};
use express_parser::ast::Decl;
use express_parser::{Excerpt, FileId, Formatter, Span, parse_expression};
use foldhash::HashMap;
use step_schema::{
    AttributeId, AttributeKind, Constraint, Domain, Hierarchy, RuleId, RuleOwner, TypeId, TypeKind,
    UniqueRuleId,
};

use crate::{Attribute, Declaration, Kind, Rule, Structure};

/// The declarations of a compilation that has an [index](express_model::Loader::index).
#[derive(Debug)]
pub struct Declarations<'c> {
    pub(crate) compilation: &'c Compilation,
    pub(crate) index: &'c Index,
    pub(crate) corrections: &'c [Correction],
    /// The `UNIQUE` and then the `WHERE` rules of each type.
    rules: HashMap<TypeId, Vec<Constraint>>,
    /// The declarations outside algorithms, by where their names are.
    trees: OnceLock<HashMap<Span, &'c Decl>>,
}

/// The attributes of an entity, each by the declaration that decides its type.
#[derive(Default)]
pub(crate) struct Attributes {
    pub slots: Vec<AttributeId>,
    pub derived: Vec<AttributeId>,
    pub inverses: Vec<AttributeId>,
}

impl<'c> Declarations<'c> {
    /// `None` if `compilation` has no index.
    pub fn of(compilation: &'c Compilation) -> Option<Self> {
        let index = compilation.index.as_ref()?;
        let corrections = compilation.schema.as_ref().map_or(&[][..], |it| &it.corrections);
        let mut all = Self {
            compilation,
            index,
            corrections,
            rules: HashMap::default(),
            trees: OnceLock::new(),
        };
        let tables = &index.tables;
        let unique = tables.unique_rules.iter().zip(0..);
        let unique = unique.map(|(rule, at)| (rule.owner, Constraint::Unique(UniqueRuleId(at))));
        let clauses = tables.rules.iter().zip(0..).filter_map(|(rule, at)| match rule.owner {
            RuleOwner::Type(owner) => Some((owner, Constraint::Where(RuleId(at)))),
            RuleOwner::Global(_) => None,
        });
        for (owner, rule) in unique.chain(clauses) {
            if !all.is_superseded(rule) {
                all.rules.entry(owner).or_default().push(rule);
            }
        }
        Some(all)
    }

    /// The name of the root schema.
    pub fn schema_name(&self) -> &'c str {
        self.index.tables.name()
    }

    /// Every declaration outside algorithms, each with its [text](Declaration::express): those of the
    /// root in their order, and then those that it interfaces.
    pub fn all(&self) -> impl Iterator<Item = Declaration> {
        self.top_level().filter_map(|symbol| {
            let express = Some(self.formatted(self.index[symbol].span));
            Some(Declaration { express, ..self.describe(symbol)? })
        })
    }

    pub(crate) fn top_level(&self) -> impl Iterator<Item = SymbolId> + use<'c> {
        let index = self.index;
        index.schemas().flat_map(|(schema, _)| index.children(schema)).copied().filter(|&symbol| {
            // An entity of a rules file may only add rules to its namesake.
            index[symbol].is_compiled
                && index[symbol].type_id().is_none_or(|id| index.of_type(id) == symbol)
        })
    }

    /// What `symbol` declares. `None` for what is only a part of a declaration, and for a schema.
    pub fn describe(&self, symbol: SymbolId) -> Option<Declaration> {
        let declared = &self.index[symbol];
        let kind = match (declared.type_id(), declared.kind) {
            (Some(id), _) => return Some(self.named_type(id)),
            (_, SymbolKind::GlobalRule) => return Some(self.global_rule(symbol, None)),
            (_, SymbolKind::Function) => Kind::Function,
            (_, SymbolKind::Procedure) => Kind::Procedure,
            (_, SymbolKind::Constant) => Kind::Constant,
            (_, SymbolKind::SubtypeConstraint) => Kind::SubtypeConstraint,
            _ => return None,
        };
        let (express, calls) =
            (Some(self.formatted(declared.span)), self.calls([declared.span], symbol));
        Some(Declaration { express, calls, ..self.heading(kind, symbol) })
    }

    pub(crate) fn kind_of(&self, id: TypeId) -> Kind {
        match &self.index.tables[id] {
            named if named.is_abstract() => Kind::AbstractEntity,
            named if named.is_entity() => Kind::Entity,
            _ => Kind::Type,
        }
    }

    /// The types whose rules hold for `id`, itself among them.
    pub(crate) fn declarers(&self, id: TypeId) -> Vec<TypeId> {
        let Index { tables, hierarchy, .. } = self.index;
        if tables[id].is_entity() {
            hierarchy.ancestry(tables, id).to_vec()
        } else {
            Hierarchy::chain(tables, Domain::Named(id)).collect()
        }
    }

    pub(crate) fn rules_of(&self, declarer: TypeId) -> &[Constraint] {
        self.rules.get(&declarer).map_or(&[], |rules| rules)
    }

    pub(crate) fn named_type(&self, id: TypeId) -> Declaration {
        let Index { tables, hierarchy, origins, .. } = self.index;
        let (symbol, declarers) = (self.index.of_type(id), self.declarers(id));
        let name = |&id: &TypeId| tables[id].name.to_string();
        let mut shown = Declaration { name: name(&id), ..self.heading(self.kind_of(id), symbol) };
        for &declarer in &declarers {
            match &tables[declarer].kind {
                TypeKind::Entity { .. } => {}
                TypeKind::Defined(domain) => {
                    shown.underlying.push(tables.describe(*domain));
                    shown.structure.get_or_insert_with(|| Structure::of(tables, *domain));
                }
                TypeKind::Enumeration(items) => {
                    shown.items = items.iter().map(|&item| tables[item].to_string()).collect();
                }
                TypeKind::Select(_) => {
                    shown.members = Hierarchy::leaves(tables, declarer).iter().map(name).collect();
                    shown.members.sort();
                }
            }
        }
        let rules = || declarers.iter().flat_map(|&declarer| self.rules_of(declarer)).copied();
        shown.rules = rules().map(|rule| self.rule(rule)).collect();
        let mut code: Vec<_> = rules().map(|rule| self.span_of(rule)).collect();
        if tables[id].is_entity() {
            shown.supertypes = declarers.iter().rev().skip(1).map(name).collect();
            shown.subtype_of = tables[id].supertypes().iter().map(name).collect();
            shown.subtypes = hierarchy.subtypes(id).iter().map(name).collect();
            let Attributes { slots, derived, inverses } = self.attributes(id);
            code.extend(slots.iter().chain(&derived).map(|it| origins.attributes[it.index()].span));
            [shown.slots, shown.derived, shown.inverses] = [slots, derived, inverses]
                .map(|all| all.iter().map(|&it| self.attribute(it)).collect());
        }
        Declaration { calls: self.calls(code, symbol), ..shown }
    }

    pub(crate) fn attributes(&self, entity: TypeId) -> Attributes {
        let (Index { tables, hierarchy, .. }, mut all) = (self.index, Attributes::default());
        let ancestry = hierarchy.ancestry(tables, entity).iter();
        for &original in ancestry.flat_map(|&owner| hierarchy.own_attributes(owner)) {
            let declared = &tables[original];
            let list = match declared.kind {
                _ if declared.redeclares.is_some() => continue,
                _ if self.is_superseded(Constraint::Inverse(original)) => continue,
                AttributeKind::Required | AttributeKind::Optional => &mut all.slots,
                AttributeKind::Derived(_) => &mut all.derived,
                AttributeKind::Inverse { .. } => &mut all.inverses,
            };
            list.push(hierarchy.effective(tables, original, |owner| hierarchy.is_a(entity, owner)));
        }
        all
    }

    /// One attribute, as the entity that declares it has it.
    pub fn attribute(&self, id: AttributeId) -> Attribute {
        let (tables, origin) = (&self.index.tables, &self.index.origins.attributes[id.index()]);
        let declared = &tables[id];
        let formula = || {
            let text = self.compilation.sources.snippet(origin.span);
            on_one_line(
                text.split_once(":=").map_or(text, |(_, formula)| formula).trim_end_matches(';'),
            )
        };
        Attribute {
            name: declared.name.to_string(),
            domain: tables.describe(declared.domain),
            structure: Structure::of(tables, declared.domain),
            is_optional: declared.kind == AttributeKind::Optional,
            from: tables[declared.owner].name.to_string(),
            remark: origin.doc.clone(),
            formula: matches!(declared.kind, AttributeKind::Derived(_)).then(formula),
            through: match declared.kind {
                AttributeKind::Inverse { through, .. } => Some(tables[through].name.to_string()),
                _ => None,
            },
        }
    }

    /// The clauses of a global rule, but for the published versions of corrected ones.
    pub(crate) fn clauses_of(&self, rule: SymbolId) -> Vec<Constraint> {
        let clauses = self.tree_of(rule).map_or(&[][..], Decl::where_rules);
        let origins = &self.index.origins.rules;
        let ids = clauses
            .iter()
            .filter_map(|it| origins.iter().position(|origin| origin.span == it.expr.span));
        ids.map(|at| Constraint::Where(RuleId::at(at)))
            .filter(|&it| !self.is_superseded(it))
            .collect()
    }

    /// The syntax tree of a declaration that is outside algorithms.
    pub(crate) fn tree_of(&self, symbol: SymbolId) -> Option<&'c Decl> {
        let schemas = || self.compilation.trees().iter().flat_map(|file| &file.schemas);
        let by_name =
            || schemas().flat_map(|it| &it.decls).map(|it| (it.name().span, it)).collect();
        self.trees.get_or_init(by_name).get(&self.index[symbol].name_span).copied()
    }

    /// A global rule, with all its clauses or `only` one.
    pub(crate) fn global_rule(&self, symbol: SymbolId, only: Option<Constraint>) -> Declaration {
        let mut clauses = self.clauses_of(symbol);
        clauses.retain(|&clause| only.is_none_or(|only| only == clause));
        // The clauses may depend on statements before them.
        let body = self.tree_of(symbol).and_then(Decl::body);
        let whole = body
            .filter(|it| !it.locals.is_empty() || !it.stmts.is_empty())
            .map(|_| self.index[symbol].span);
        Declaration {
            rules: clauses.iter().map(|&clause| self.rule(clause)).collect(),
            calls: self.calls(clauses.iter().map(|&it| self.span_of(it)).chain(whole), symbol),
            express: whole.map(|span| self.formatted(span)),
            // Each clause carries the remark on the whole rule, unless it has its own.
            remark: None,
            ..self.heading(Kind::GlobalRule, symbol)
        }
    }

    /// Whether `constraint` is the published version of a corrected one.
    pub(crate) fn is_superseded(&self, constraint: Constraint) -> bool {
        self.corrections.iter().any(|correction| correction.published == constraint)
    }

    /// The published version of `constraint`, if that has a slip.
    pub(crate) fn published(&self, constraint: Constraint) -> Option<Constraint> {
        self.corrections.iter().find(|it| it.corrected == constraint).map(|it| it.published)
    }

    /// The expression of a `WHERE` rule, or all of another constraint.
    pub(crate) fn span_of(&self, constraint: Constraint) -> Span {
        let origins = &self.index.origins;
        match constraint {
            Constraint::Where(id) => origins.rules[id.index()].span,
            Constraint::Unique(id) => origins.unique_rules[id.index()].span,
            Constraint::Inverse(id) => origins.attributes[id.index()].span,
            _ => Span::new(FileId(0), 0, 0),
        }
    }

    pub(crate) fn rule(&self, constraint: Constraint) -> Rule {
        let tables = &self.index.tables;
        let text = |constraint| match constraint {
            Constraint::Unique(id) => {
                let names: Vec<_> =
                    tables[id].attributes.iter().map(|&it| &*tables[it].name).collect();
                format!("UNIQUE {}", names.join(", "))
            }
            Constraint::Where(id) if !tables[id].text.is_empty() => tables[id].text.to_string(),
            _ => on_one_line(self.compilation.sources.snippet(self.span_of(constraint))),
        };
        Rule {
            name: tables.constraint_name(constraint).to_string(),
            text: text(constraint),
            remark: self.remark_on(constraint).map(str::to_owned),
            as_published: self.published(constraint).map(text),
        }
    }

    pub(crate) fn remark_on(&self, constraint: Constraint) -> Option<&'c str> {
        let origins = &self.index.origins;
        match constraint {
            Constraint::Where(id) => origins.rules[id.index()].doc.as_deref(),
            Constraint::Unique(id) => origins.unique_rules[id.index()].doc.as_deref(),
            _ => None,
        }
    }

    fn formatted(&self, declaration: Span) -> String {
        let text = self.compilation.sources.snippet(declaration);
        Formatter::new().width(crate::text::WIDTH).excerpt(Excerpt::Declarations, text)
    }

    /// The functions and procedures that `code` calls, other than `caller` itself.
    pub(crate) fn calls(
        &self,
        code: impl IntoIterator<Item = Span>,
        caller: SymbolId,
    ) -> Vec<String> {
        let index = self.index;
        let used = code.into_iter().flat_map(|span| index.within(span));
        let mut calls: Vec<_> = used
            .filter(|it| it.role == Role::Use && it.symbol != caller)
            .map(|it| &index[it.symbol])
            .filter(|it| matches!(it.kind, SymbolKind::Function | SymbolKind::Procedure))
            .map(|it| it.name.to_string())
            .collect();
        calls.sort();
        calls.dedup();
        calls
    }

    /// The name, place and remark of `symbol`, and nothing else yet.
    pub(crate) fn heading(&self, kind: Kind, symbol: SymbolId) -> Declaration {
        let (index, sources) = (self.index, &self.compilation.sources);
        let (declared, schema) = (&index[symbol], index.enclosing(symbol).last().unwrap_or(symbol));
        Declaration {
            kind,
            name: declared.name.to_string(),
            schema: index[schema].name.to_string(),
            file: sources[declared.span.file].path().display().to_string(),
            line: sources.location(declared.span).line,
            remark: declared.doc.clone(),
            supertypes: Vec::new(),
            subtype_of: Vec::new(),
            subtypes: Vec::new(),
            slots: Vec::new(),
            derived: Vec::new(),
            inverses: Vec::new(),
            underlying: Vec::new(),
            structure: None,
            items: Vec::new(),
            members: Vec::new(),
            rules: Vec::new(),
            calls: Vec::new(),
            express: None,
        }
    }
}

/// An expression without its line breaks. A remark to the end of its line would swallow the
/// rest, so one that may have such a remark is printed from its tree.
fn on_one_line(text: &str) -> String {
    let tree = text.contains("--").then(|| parse_expression(FileId(0), text).ok());
    tree.flatten()
        .map_or_else(|| text.split_whitespace().collect::<Vec<_>>().join(" "), |it| it.to_string())
}
