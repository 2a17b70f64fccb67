//! Whether an attribute is only a label, and what a rule is about, going by the attributes that it reads.

use express_model::ir::{Expr, Node, Program};
use step_runtime::Schema;
use step_runtime::schema::{
    AttributeId, Constraint, Domain, Hierarchy, RuleId, RuleOwner, TypeId, TypeKind,
};

use super::data::Data;
use crate::profile::names::AttributeName;

/// What an attribute holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// Something that only describes, such as a name or an owner.
    Label,
    /// Instances, or a select that may hold one.
    Reference,
    /// Such as a coordinate, or the prefix of a unit.
    Value,
}

/// What a rule is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Labels,
    /// Which kinds of item a class of representation admits.
    Class,
    Substance,
}

fn is_among(names: &[AttributeName], attribute: AttributeId, schema: &Schema) -> bool {
    names.iter().any(|name| name.find(schema) == Some(schema.tables().original(attribute)))
}

pub fn content_of(attribute: AttributeId, schema: &Schema) -> Content {
    let (Data { labels, aside, .. }, tables) = (Data::built_in(), schema.tables());
    let is_aside = |entity| {
        aside.presentation.include(entity, schema) || aside.paperwork.include(entity, schema)
    };
    let owner = tables[attribute].owner;
    let mut domain = Hierarchy::underlying(tables, tables[tables[attribute].domain]);
    // The bound stops at a type that is a list of itself.
    for _ in 0..tables.types.len() {
        let Domain::Aggregate(aggregate) = domain else { break };
        domain = Hierarchy::underlying(tables, tables[aggregate.element]);
    }
    let kind = if let Domain::Named(named) = domain { Some(&tables[named].kind) } else { None };
    match (domain, kind) {
        _ if is_among(&labels.except, attribute, schema) => Content::Value,
        _ if is_among(&labels.attributes, attribute, schema) || is_aside(owner) => Content::Label,
        (Domain::String(_), _) => Content::Label,
        (Domain::Named(entity), Some(TypeKind::Entity { .. })) if is_aside(entity) => {
            Content::Label
        }
        (_, Some(TypeKind::Entity { .. } | TypeKind::Select(_))) => Content::Reference,
        _ if labels.records.include(owner, schema) => Content::Label,
        _ => Content::Value,
    }
}

/// A rule is about labels if it reads one, and no value. The functions that it calls are not looked
/// into: most of those test many things at once.
pub fn topic_of(constraint: Constraint, schema: &Schema, program: &Program) -> Topic {
    let tables = schema.tables();
    let read: Vec<&[AttributeId]> = match &constraint {
        Constraint::Where(rule) => expressions(*rule, program).filter_map(attributes).collect(),
        Constraint::Unique(rule) => tables[*rule].attributes.chunks(1).collect(),
        Constraint::Inverse(attribute) => vec![std::slice::from_ref(attribute)],
        _ => Vec::new(),
    };
    // Of the attributes that a name may mean at run time, all must be labels, and any a value.
    let content = |attribute: &AttributeId| content_of(*attribute, schema);
    let is_label = |meant: &&[AttributeId]| meant.iter().all(|it| content(it) == Content::Label);
    let is_value = |meant: &&[AttributeId]| meant.iter().any(|it| content(it) == Content::Value);
    if read.iter().any(is_label) && !read.iter().any(is_value) {
        return Topic::Labels;
    }
    let classes = &Data::built_in().classes;
    let lists_items = |meant: &&[AttributeId]| {
        meant.iter().any(|&attribute| is_among(&classes.attributes, attribute, schema))
    };
    let is_class = matches!(constraint, Constraint::Where(rule)
        if matches!(tables[rule].owner, RuleOwner::Type(it) if classes.declared_by.include(it, schema))
            && !expressions(rule, program).any(|expr| matches!(expr, Expr::Call(..))));
    if is_class && !read.is_empty() && read.iter().all(lists_items) {
        Topic::Class
    } else {
        Topic::Substance
    }
}

/// The entities that a global rule ranges over.
pub fn populations(rule: RuleId, program: &Program) -> impl Iterator<Item = TypeId> {
    expressions(rule, program)
        .filter_map(|expr| if let Expr::Population(entity) = expr { Some(*entity) } else { None })
}

fn expressions(rule: RuleId, program: &Program) -> impl Iterator<Item = &Expr> {
    let check = &program.checks[rule.index()];
    let tops =
        check.statements.iter().map(Node::Statement).chain([Node::Condition(&check.condition)]);
    tops.flat_map(Node::descendants)
        .filter_map(|node| if let Node::Expr(expr) = node { Some(expr) } else { None })
}

/// The attributes that `expr` itself may read, forwards or backwards.
fn attributes(expr: &Expr) -> Option<&[AttributeId]> {
    match expr {
        Expr::Attribute(_, attribute) => Some(attribute.candidates()),
        Expr::UsedIn(_, Some(role)) => Some(std::slice::from_ref(&role.attribute)),
        _ => None,
    }
}
