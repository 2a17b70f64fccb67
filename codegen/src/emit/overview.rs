//! The list on an entity's page that links to its relatives, its computed attributes and its rules.

use step_schema::{AttributeKind, TypeId};

use super::{Doc, Emitter};
use crate::plan::{Shape, When};

impl Emitter<'_> {
    /// Adds to `doc` a list item for each of these that the type `id` has.
    pub(super) fn with_overview(&self, doc: Doc, id: TypeId) -> Doc {
        let plan = self.plan;
        let link = |id: TypeId| format!("[`{}`]", plan.types[id.index()]);
        let mut items = Vec::new();
        if plan.tables[id].is_entity() {
            let supertypes = plan.hierarchy.ancestry(plan.tables, id).iter().rev().skip(1);
            let is_derived = |kind| matches!(kind, AttributeKind::Derived(_));
            let is_inverse = |kind| matches!(kind, AttributeKind::Inverse { .. });
            items.extend([
                ("Supertypes".to_owned(), supertypes.copied().map(link).collect()),
                ("Subtypes".to_owned(), plan.subtypes(id).map(link).collect()),
                ("Derived attributes".to_owned(), self.method_links(id, is_derived)),
                ("Inverse attributes".to_owned(), self.method_links(id, is_inverse)),
            ]);
        }
        items.push(("Rules".to_owned(), self.rule_links(id)));
        let inherited = plan.rule_givers(id).into_iter();
        items.extend(inherited.map(|it| (format!("Rules from {}", link(it)), self.rule_links(it))));
        let items = items.into_iter().filter(|(_, links)| !links.is_empty());
        doc.list(items.map(|(title, links)| format!("{title}: {}", links.join(", "))))
    }

    /// The methods of those attributes whose kind, in `entity`, is wanted.
    fn method_links(&self, entity: TypeId, is_wanted: fn(AttributeKind) -> bool) -> Vec<String> {
        let (plan, tables, hierarchy) = (self.plan, self.plan.tables, self.plan.hierarchy);
        let mut links = Vec::new();
        for owner in hierarchy.ancestry(tables, entity) {
            let Shape::Entity { methods, extension: Some(extension), .. } =
                &plan.shapes[owner.index()]
            else {
                continue;
            };
            for method in methods {
                let original = tables.original(method.attribute);
                let effective =
                    hierarchy.effective(tables, original, |it| hierarchy.is_a(entity, it));
                if is_wanted(tables[effective].kind) {
                    links.push(format!("[`{0}()`]({extension}::{0})", method.name.as_str()));
                }
            }
        }
        links
    }

    /// Links to the typed methods where they are sure to exist, and otherwise to the rules' bodies.
    fn rule_links(&self, owner: TypeId) -> Vec<String> {
        let (plan, name) = (self.plan, self.plan.types[owner.index()].as_str());
        let rules = &plan.rules_by_type[owner.index()];
        if plan.settings.full_api == Some(When::Always) {
            let link = |method: &str| format!("[`{method}`](rules::{name}Rules::{method})");
            let methods = plan.rule_methods(rules, Vec::new()).own;
            return methods.iter().map(|(method, _)| link(method.as_str())).collect();
        }
        let link = |rule: &str| format!("[`{rule}`]({name}::{rule}())");
        plan.selected(rules).map(|id| link(plan.rules[id.index()].as_str())).collect()
    }
}
