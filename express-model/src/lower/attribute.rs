//! `value.attribute` (ISO 10303-11, 12.7.3).

use express_parser::Span;
use express_parser::ast::{self, Ident};
use step_schema::{AttributeId, TypeId};

use super::Typed;
use super::frame::Frame;
use crate::ir::{AttributeRef, Expr, Ty};
use crate::model::{Inherited, Rewrite, Sorts};
use crate::{Code, Diagnostic, lint};

impl<'a> Frame<'_, 'a> {
    pub fn attribute(&mut self, qualified: &'a ast::Qualified, span: Span) -> Typed {
        if let Some(item) = self.qualified_item(qualified) {
            return item;
        }
        let mut base = self.operand(&qualified.base, Sorts::ENTITY, "an entity");
        if let Some(entity) = self.model.entity(&base.ty) {
            match self.attribute_of(base.expr, entity, &qualified.name) {
                Ok(value) => return value,
                Err(expr) => base.expr = expr,
            }
            if self.model.attributes_named(qualified.name.as_str()).is_empty() {
                self.model.rewrites.lock().insert(qualified.name.span, Rewrite::Drop(span));
            }
        }
        self.attribute_of_any(base, &qualified.name)
    }

    /// `base.name`, if `entity` declares or inherits that attribute. If not, `Err` hands `base`
    /// back.
    pub fn attribute_of(&self, base: Expr, entity: TypeId, name: &Ident) -> Result<Typed, Expr> {
        let tables = &self.model.tables;
        let Some(found) = self.model.attribute_of(entity, name.as_str()) else { return Err(base) };
        let declaration = self.disambiguate(entity, found, name);
        let original = tables.original(declaration);
        self.model.notes.attribute(name, &[declaration]);
        let base = match base {
            // In `v\entity.name`, drop the group reference if `entity` declares the attribute:
            // reading it already gives `?` for any other value.
            Expr::Group(value, group) if group == tables[original].owner => value,
            other => Box::new(other),
        };
        let expr = Expr::Attribute(base, AttributeRef::Exact(original));
        Ok(Typed::new(expr, self.model.domain_ty(tables[declaration].domain)))
    }

    /// Chooses between two attributes that are inherited under one name.
    fn disambiguate(&self, entity: TypeId, found: Inherited, name: &Ident) -> AttributeId {
        let Inherited { declaration: later, rival: Some(earlier) } = found else {
            return found.declaration;
        };
        let (tables, hierarchy) = (&self.model.tables, &self.model.hierarchy);
        let is_renamed = |id| {
            let mut all =
                hierarchy.redeclarations(tables.original(id)).iter().map(|&id| &tables[id]);
            all.any(|other| !name.is(&other.name) && hierarchy.is_a(entity, other.owner))
        };
        let kept = [(earlier, later), (later, earlier)].into_iter().find(|it| is_renamed(it.0));
        if let Some((_, kept)) = kept {
            let owner = tables[tables.original(kept)].owner;
            self.model.rewrites.lock().insert(name.span, Rewrite::Qualify(owner));
            return kept;
        }
        let [a, b] = [earlier, later].map(|id| &tables[tables[id].owner].name);
        let message =
            format!("`{name}` is inherited from both `{a}` and `{b}`; that of `{a}` is used");
        let warning = Diagnostic::warning(Code::Ambiguous, name.span, message);
        self.model
            .report
            .push(warning.with_help(format!("write `\\{a}.{name}` or `\\{b}.{name}`")));
        earlier
    }

    /// `base.name` where only some values of the static type have such an attribute, as with a
    /// select or a supertype.
    fn attribute_of_any(&self, mut base: Typed, name: &'a Ident) -> Typed {
        let (model, tables) = (self.model, &self.model.tables);
        let named = model.attributes_named(name.as_str());
        let among = |test: &dyn Fn(TypeId) -> bool| -> Vec<_> {
            named.iter().copied().filter(|&id| test(tables[id].owner)).collect()
        };
        let mut candidates = named.to_vec();
        if let Some(possible) = model.possible(&base.ty) {
            candidates = among(&|owner| possible.entities.contains(owner));
            if candidates.is_empty() {
                candidates =
                    among(&|owner| possible.families.contains(model.types[owner.index()].family));
            }
        }
        // The attributes that other entities have under this name say nothing of a missing entity's.
        let may_be_missing = base.ty == Ty::Any && model.scopes.lacks_optional_names(self.scope);
        if candidates.is_empty()
            && !may_be_missing
            && *base.expr.bare() != super::INDETERMINATE
            && !model.is_pruned_attribute(name)
        {
            match model.entity(&base.ty) {
                Some(entity) if named.is_empty() => model.report_no_attribute(entity, name),
                _ => lint::impossible_attribute(model, &base.ty, name),
            }
        }
        // Keep a redeclaration only if it renames the attribute: otherwise its original covers it.
        candidates.retain(|&id| {
            tables[id].redeclares.is_none_or(|original| !name.is(&tables[original].name))
        });
        candidates.sort_unstable();
        model.notes.attribute(name, &candidates);
        let types = candidates.iter().map(|&id| model.domain_ty(tables[id].domain));
        let ty =
            types.reduce(|a, b| model.join(&a, &b)).filter(|_| !may_be_missing).unwrap_or(Ty::Any);
        let attribute = match candidates[..] {
            [only] if tables[only].redeclares.is_none() => AttributeRef::Exact(only),
            _ => AttributeRef::OneOf(candidates, model.base(&base.ty)),
        };
        base.expr = Expr::Attribute(Box::new(base.expr), attribute);
        Typed::new(base.expr, ty)
    }
}
