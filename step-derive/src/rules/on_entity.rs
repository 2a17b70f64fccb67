//! Rules with a schema. They are compiled as the `WHERE` clauses of a made-up subtype, and so can
//! use all that the entity's own rules can.

use express_codegen::derive::{Entry, rule_bodies};
use express_model::ir::{AttributeRef, Check, Expr, Node};
use proc_macro2::TokenStream;
use step_schema::{AttributeId, RuleId, RuleOwner, TypeId};
use syn::LitStr;

use super::text::{FILE, Text};
use crate::entity::Field;
use crate::faults::Faults;
use crate::schema::Loaded;

const SUBTYPE: &str = "this_struct";

pub(super) fn compile(
    loaded: &Loaded,
    entity: TypeId,
    fields: &[Field],
    rules: &[&LitStr],
    faults: &mut Faults,
) -> Option<Vec<TokenStream>> {
    let name = &loaded.tables()[entity].name;
    let mut text = Text::new(format!("ENTITY {SUBTYPE} SUBTYPE OF ({name});\nWHERE\n"));
    let parsed =
        rules.iter().filter(|rule| text.add(rule, ["", &rule.value(), ";"], faults)).count();
    text.express += "END_ENTITY;";
    let loader = loaded.loader.clone().rules_text(FILE, &text.express);
    let (schema, sources) = text.compile(loader, |fault| fault.help.clone(), faults)?;

    let (tables, hierarchy) = (&schema.tables, &schema.hierarchy);
    let subtype = tables.type_ids().filter(|&id| tables[id].name == SUBTYPE).last()?;
    // The schema has been compiled again, with other ids, so attributes are compared by name.
    let is_held = |id: AttributeId| {
        let mut held = fields.iter().filter_map(|field| Some(&loaded.tables()[field.attribute?]));
        tables[id].is_explicit()
            && held.any(|it| {
                it.name == tables[id].name
                    && loaded.tables()[it.owner].name == tables[tables[id].owner].name
            })
    };
    let holds_all = hierarchy.slots(tables, subtype).all(is_held);
    let own = (0..tables.rules.len()).map(RuleId::at);
    let entries = own.filter(|&id| tables[id].owner == RuleOwner::Type(subtype)).map(|id| {
        let check = &schema.program.checks[id.index()];
        Entry::Rule { id, is_self_contained: holds_all || reads_only(check, is_held) }
    });
    let bodies = rule_bodies(&schema, &sources, name, &entries.collect::<Vec<_>>());
    bodies.map_err(|error| faults.add(rules[0], error)).ok().filter(|_| parsed == rules.len())
}

/// Whether the rule uses `SELF` only to read attributes for which `is_held` is true.
fn reads_only(check: &Check, is_held: impl Fn(AttributeId) -> bool) -> bool {
    let roots = check.statements.iter().map(Node::Statement);
    let nodes = roots.chain([Node::Condition(&check.condition)]).flat_map(Node::descendants);
    // Each such read cancels the `SELF` below it, so the sum counts the other uses.
    let other_uses = nodes.map(|node| match node {
        Node::Expr(Expr::This) => 1,
        Node::Expr(Expr::Attribute(owner, AttributeRef::Exact(id)))
            if **owner == Expr::This && is_held(*id) =>
        {
            -1
        }
        _ => 0,
    });
    other_uses.sum::<i32>() == 0
}
