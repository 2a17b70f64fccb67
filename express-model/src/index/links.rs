//! Links each name in interfaces, headings and code to its symbol.

use express_parser::ast::{
    DeclKind, Entity, Ident, SupertypeExpr, SupertypeKind, TypeKind, Underlying,
};
use express_parser::visit::{Visit, walk_supertype_expr};
use step_schema::{AttributeId, AttributeKind, TypeId};

use super::builder::Builder;
use super::{SymbolId, SymbolKind};
use crate::ir::Ty;
use crate::mentions;
use crate::name::{Map, Name};
use crate::scope::{DeclId, ScopeId};
use crate::uses::{self, Place, Use};

/// The type labels of one algorithm and of those that it holds.
type Labels<'a> = Map<(DeclId, Name<'a>), SymbolId>;

impl<'a> Builder<'_, 'a> {
    pub(super) fn link_all(&mut self) {
        let (model, scopes) = (self.model, &self.model.scopes);
        (0..scopes.units.len()).for_each(|schema| self.interfaces(ScopeId(schema)));
        for decl in (0..scopes.decls.len()).map(DeclId) {
            if !self.names[self.of_decl(decl)].is_compiled {
                continue;
            }
            self.heading(decl);
            if scopes[scopes[decl].outer].owner.is_none() {
                let mut labels = Labels::default();
                uses::for_each(model, decl, &mut |place, used| self.link(place, used, &mut labels));
            }
        }
    }

    fn interfaces(&mut self, schema: ScopeId) {
        let scopes = &self.model.scopes;
        for interface in &scopes.units[schema.0].ast.interfaces {
            let Some(foreign) = scopes.schema(interface.schema.as_str()) else { continue };
            self.uses(&interface.schema, self.of_schema(foreign));
            for item in interface.items.iter().flatten() {
                if let Some(decl) = scopes.find(foreign, &item.name).decl() {
                    let names = [&item.name].into_iter().chain(&item.alias);
                    names.for_each(|name| self.uses(name, self.of_decl(decl)));
                }
            }
        }
    }

    /// Links a name that can only be a declaration, and gives its row if it is a type.
    fn declared(&mut self, scope: ScopeId, name: &'a Ident) -> Option<TypeId> {
        let decl = self.model.scopes.find(scope, name).decl()?;
        self.uses(name, self.of_decl(decl));
        self.model.type_id(decl)
    }

    /// The names in `decl` that [`uses`] does not visit.
    fn heading(&mut self, decl: DeclId) {
        let (ast, scope) = (self.model.scopes[decl].ast, self.model.scopes[decl].inner);
        let mut named = Subtypes(Vec::new());
        match &ast.kind {
            DeclKind::Entity(entity) => {
                entity.supertype_of.iter().for_each(|expr| named.visit_supertype_expr(expr));
                if let Some(id) = self.model.type_id(decl) {
                    self.attribute_clauses(entity, id, scope);
                }
            }
            DeclKind::SubtypeConstraint(constraint) => {
                named.0.extend([&constraint.entity].into_iter().chain(&constraint.total_over));
                constraint.expr.iter().for_each(|expr| named.visit_supertype_expr(expr));
            }
            DeclKind::Type(defined) => match &defined.underlying {
                Underlying::Select(select) => {
                    named.0.extend(select.based_on.iter().chain(&select.items))
                }
                Underlying::Enumeration(enumeration) => named.0.extend(&enumeration.based_on),
                Underlying::Type(_) => {}
            },
            _ => {}
        }
        for name in named.0 {
            self.declared(scope, name);
        }
    }

    /// The entities and attributes in redeclarations, after `FOR`, and in `UNIQUE` rules.
    fn attribute_clauses(&mut self, entity: &'a Entity, id: TypeId, scope: ScopeId) {
        let model = self.model;
        for &attribute in model.hierarchy.own_attributes(id) {
            let source = model.attributes[attribute.index()];
            if let Some(qualifier) = &source.name.redeclares {
                let holder = self.declared(scope, qualifier).filter(|&it| it != id);
                let holders = holder.iter().chain(model.tables[id].supertypes()).copied();
                self.attribute_of_first(holders, &source.name.name);
            }
            if let (Some(inverse), AttributeKind::Inverse { entity, .. }) =
                (source.inverse, model.tables[attribute].kind)
            {
                let holder = inverse.for_entity.as_ref().and_then(|it| self.declared(scope, it));
                self.attribute_of_first([holder.unwrap_or(entity)], &inverse.for_attribute);
            }
        }
        for unique in entity.unique_rules.iter().flat_map(|rule| &rule.attributes) {
            let holder = unique.entity.as_ref().and_then(|it| self.declared(scope, it));
            self.attribute_of_first(holder.into_iter().chain([id]), &unique.name);
        }
    }

    fn attribute_of_first(&mut self, holders: impl IntoIterator<Item = TypeId>, name: &Ident) {
        let found = holders.into_iter().find_map(|it| self.model.attribute_of(it, name.as_str()));
        found.into_iter().for_each(|it| self.attribute(name, it.declaration));
    }

    fn attribute(&mut self, name: &Ident, id: AttributeId) {
        self.uses(name, self.names.attributes[id.index()]);
    }

    fn link(&mut self, place: &Place<'_, 'a>, used: Use<'a>, labels: &mut Labels<'a>) {
        let model = self.model;
        match used {
            Use::Declaration { name, decl, .. } => self.uses(name, self.of_decl(decl)),
            Use::Item { name, enumeration } => self.item(place, name, enumeration),
            Use::Attribute { name, base } => match model.notes.attributes.lock().get(&name.span) {
                Some(candidates) => candidates.iter().for_each(|&id| self.attribute(name, id)),
                None => self.attribute_of_first(place.this.filter(|_| base.is_none()), name),
            },
            Use::Binding(name) => self.variable(place.decl, name),
            Use::Variable { name, binding } => self.uses(name, self.declared_at[&binding.span]),
            Use::Strings(run) => self.link_strings(&run),
            Use::Generic(ty) => {
                if let TypeKind::Generic(Some(label))
                | TypeKind::GenericEntity(Some(label))
                | TypeKind::GenericAggregate { label: Some(label), .. } = &ty.kind
                {
                    self.type_label(place, label, labels);
                }
            }
        }
    }

    fn variable(&mut self, decl: DeclId, name: &Ident) {
        let (model, ast) = (self.model, self.model.scopes[decl].ast);
        let is_parameter = ast.params().last().is_some_and(|last| name.span.end <= last.span.end);
        let kind = if is_parameter { SymbolKind::Parameter } else { SymbolKind::Variable };
        let inferred = model.notes.variables.lock().get(&name.span).map(|ty| model.describe(ty));
        let ty = inferred.or_else(|| {
            let (_, ty) = mentions::variables(ast).find(|(it, _)| it.span == name.span)?;
            Some(self.text_of(ty))
        });
        let (id, variable) = self.declare(kind, name, name.span, Some(self.of_decl(decl)));
        variable.ty = ty;
        self.declared_at.insert(name.span, id);
    }

    /// The first mention of a label declares it.
    fn type_label(&mut self, place: &Place<'_, 'a>, label: &'a Ident, labels: &mut Labels<'a>) {
        let scopes = &self.model.scopes;
        let algorithms = scopes.enclosing(place.scope).filter_map(|scope| scopes[scope].owner);
        match algorithms.chain([place.decl]).find_map(|decl| labels.get(&(decl, label.into()))) {
            Some(&symbol) => self.uses(label, symbol),
            None => {
                let parent = Some(self.of_decl(place.decl));
                let (id, _) = self.declare(SymbolKind::TypeLabel, label, label.span, parent);
                labels.insert((place.decl, label.into()), id);
            }
        }
    }

    /// Links an item to each enumeration that it may be of. `qualifier` is the type before its `.`.
    fn item(&mut self, place: &Place<'_, 'a>, name: &'a Ident, qualifier: Option<DeclId>) {
        let (model, scopes) = (self.model, &self.model.scopes);
        let meant: Vec<_> = match qualifier
            .and_then(|decl| model.base(&Ty::Named(model.type_id(decl)?)))
        {
            Some(id) => {
                let (own, all) =
                    (model.types[id.index()].decl, scopes.enumerations_with(name.into()));
                let is_related = |&other: &DeclId| self.first_base(other) == self.first_base(own);
                if all.contains(&own) {
                    vec![own]
                } else {
                    all.iter().copied().filter(is_related).collect()
                }
            }
            None => place.enumerations_with(name).collect(),
        };
        for decl in meant {
            if let DeclKind::Type(defined) = &scopes[decl].ast.kind
                && let Underlying::Enumeration(enumeration) = &defined.underlying
                && let Some(item) = enumeration.items.iter().find(|item| item.is(name.as_str()))
            {
                self.uses(name, self.declared_at[&item.span]);
            }
        }
    }

    /// The enumeration at the end of the chain of `BASED_ON` that starts at `decl`.
    fn first_base(&self, decl: DeclId) -> DeclId {
        let scopes = &self.model.scopes;
        let base = |&decl: &DeclId| {
            let DeclKind::Type(defined) = &scopes[decl].ast.kind else { return None };
            let Underlying::Enumeration(enumeration) = &defined.underlying else { return None };
            scopes.find(scopes[decl].outer, enumeration.based_on.as_ref()?).decl()
        };
        // In a faulty schema the chain may be a circle.
        std::iter::successors(Some(decl), base).take(self.model.types.len()).last().unwrap_or(decl)
    }
}

/// Collects the entities of a supertype expression.
struct Subtypes<'a>(Vec<&'a Ident>);

impl<'a> Visit<'a> for Subtypes<'a> {
    fn visit_supertype_expr(&mut self, expr: &'a SupertypeExpr) {
        match &expr.kind {
            SupertypeKind::Entity(name) => self.0.push(name),
            _ => crate::descend(|| walk_supertype_expr(self, expr)),
        }
    }
}
