//! The rows of `UNIQUE` and `WHERE` clauses (9.2.2 and 9.6).

use express_parser::ast::{self, DeclKind, Ident};
use step_schema::{AttributeId, Rule, RuleOwner, Text, TypeId, UniqueRule};

use super::text;
use crate::model::{Model, Row};
use crate::name::{Map, Name, Set};
use crate::reach::Reach;
use crate::scope::{DeclId, Wanted};
use crate::{Code, Diagnostic, Severity};

pub(super) fn declare<'a>(model: &mut Model<'a>, reach: &Reach<'a>) {
    let mut labels = Map::default();
    let mut additions = additions_by_entity(model);
    for id in model.tables.type_ids() {
        let (unique_rules, where_rules) = match &model.declaration(id).0.kind {
            DeclKind::Entity(entity) => (&entity.unique_rules[..], &entity.where_rules),
            DeclKind::Type(defined) => (&[][..], &defined.where_rules),
            _ => continue,
        };
        labels.clear();
        for (position, rule) in unique_rules.iter().enumerate() {
            let label = label(model, &mut labels, rule.label.as_ref(), position);
            let errors = model.report.errors();
            let found: Vec<_> =
                rule.attributes.iter().map(|name| unique(model, id, name)).collect();
            model.report.count_as_code_errors(model.report.errors() - errors);
            let attributes = found.into_iter().collect::<Option<_>>().unwrap_or_default();
            model.tables.unique_rules.to_mut().push(UniqueRule::owned(id, label, attributes));
            model.unique_rules.push(rule);
        }
        let decl = model.types[id.index()].decl;
        add_rules(model, &mut labels, decl, &RuleOwner::Type(id), where_rules);
        for addition in additions.remove(&id).into_iter().flatten() {
            let rules = model.scopes[addition].ast.where_rules();
            // Counting, unlike `all`, goes on to report every bad label.
            if rules.iter().filter(|rule| !has_new_label(model, &labels, id, rule)).count() == 0 {
                add_rules(model, &mut labels, addition, &RuleOwner::Type(id), rules);
            }
        }
    }
    for &(decl, name) in &reach.decls {
        if let DeclKind::Rule(rule) = &model.scopes[decl].ast.kind
            && !model.restated.contains(&decl)
        {
            labels.clear();
            add_rules(model, &mut labels, decl, &RuleOwner::Global(text(name)), &rule.where_rules);
        }
    }
    mark_namesakes(model, reach);
}

/// Finds the entity that each addition of a rules file is for, which becomes its `SELF`.
fn additions_by_entity(model: &mut Model<'_>) -> Map<TypeId, Vec<DeclId>> {
    let mut by_entity: Map<_, Vec<_>> = Map::default();
    for &decl in &model.scopes.additions {
        let (name, scope) = (model.scopes[decl].ast.name(), model.scopes[decl].outer);
        if let Some(entity) = model.resolve_optional_type(scope, name, Wanted::Entity) {
            model.rows[decl.0] = Row::Type(entity);
            by_entity.entry(entity).or_default().push(decl);
        }
    }
    by_entity
}

/// Whether `rule`, which a rules file adds to `entity`, has a label that is not `taken`. If not,
/// this reports it: findings could not tell the rule from another.
fn has_new_label<'a>(
    model: &Model<'a>,
    taken: &Labels<'a>,
    entity: TypeId,
    rule: &'a ast::DomainRule,
) -> bool {
    let entity = &model.tables[entity].name;
    let error = match &rule.label {
        None => {
            let message = format!("a rule that is added to `{entity}` needs a label");
            Diagnostic::error(Code::Misplaced, rule.span, message)
        }
        Some(label) => {
            let Some(first) = taken.get(&label.into()) else { return true };
            let message = format!("`{entity}` already has a rule `{first}`");
            Diagnostic::error(Code::Duplicate, label.span, message)
                .with_related(first.span, "it is declared here")
                .with_help("a rules file replaces nothing: choose another label".to_owned())
        }
    };
    model.report.push(error);
    false
}

/// Marks the types and global rules that share their name with one of another schema, so that
/// findings can tell their clauses apart.
fn mark_namesakes<'a>(model: &mut Model<'a>, reach: &Reach<'a>) {
    let scopes = &model.scopes;
    let schema_of = |decl: DeclId| scopes[scopes[decl].outer].schema;
    let mut by_name: Map<_, Vec<_>> = Map::default();
    for &(decl, name) in &reach.decls {
        let is_rule = matches!(scopes[decl].ast.kind, DeclKind::Rule(_));
        if is_rule || scopes.is_type(decl) {
            by_name.entry((Name::from(name), is_rule)).or_default().push(decl);
        }
    }
    by_name.retain(|_, all| all.iter().any(|&decl| schema_of(decl) != schema_of(all[0])));
    let shared: Set<_> = by_name.into_values().flatten().collect();
    for (named, facts) in model.tables.types.to_mut().iter_mut().zip(&model.types) {
        named.has_namesake = shared.contains(&facts.decl);
    }
    for (rule, &(decl, _)) in model.tables.rules.to_mut().iter_mut().zip(&model.rules) {
        if matches!(rule.owner, RuleOwner::Global(_)) && shared.contains(&decl) {
            rule.qualifier = Some(scopes.units[schema_of(decl).0].name.to_owned().into());
        }
    }
}

type Labels<'a> = Map<Name<'a>, &'a Ident>;

fn add_rules<'a>(
    model: &mut Model<'a>,
    labels: &mut Labels<'a>,
    decl: DeclId,
    owner: &RuleOwner,
    rules: &'a [ast::DomainRule],
) {
    for (position, rule) in rules.iter().enumerate() {
        let label = label(model, labels, rule.label.as_ref(), position);
        let text = if model.goal.schema { rule.expr.to_string().into() } else { Text::default() };
        model.tables.rules.to_mut().push(Rule::owned(owner.clone(), label, text));
        model.rules.push((decl, rule));
    }
}

fn label<'a>(
    model: &Model<'a>,
    seen: &mut Labels<'a>,
    label: Option<&'a Ident>,
    position: usize,
) -> Text {
    let Some(label) = label else { return (position + 1).to_string().into() };
    if let Some(first) = seen.insert(label.into(), label) {
        model.report.duplicate(Severity::Warning, label.as_str(), label.span, first.span);
    }
    text(label)
}

/// The original attribute that one name in a `UNIQUE` clause of `owner` means.
fn unique<'a>(
    model: &Model<'a>,
    owner: TypeId,
    attribute: &'a ast::AttrRef,
) -> Option<AttributeId> {
    let mut holder = owner;
    if let Some(name) = &attribute.entity {
        let entity = model.resolve_type(model.declaration(owner).1, name, Wanted::Entity)?;
        if model.hierarchy.is_a(owner, entity) {
            holder = entity;
        } else if !model.incomplete.contains(owner) {
            let message = format!("`{name}` is not a supertype of `{}`", model.tables[owner].name);
            model.report.warning(Code::NotASubtype, name.span, message);
        }
    }
    let name = &attribute.name;
    let found = [holder, owner].into_iter().find_map(|id| model.attribute_of(id, name.as_str()));
    if found.is_none() {
        model.report_no_attribute(holder, name);
    }
    Some(model.tables.original(found?.declaration))
}
