//! `USE`, `REFERENCE` and implicit interfaces.

use express_model::Loader;
use express_model::ir::Condition;
use step_schema::{Combination, RuleId, TypeId, TypeKind};

use crate::{compiled, findings, loader, type_names};

const LIBRARY: &str = "
SCHEMA tools;
  REFERENCE FROM base;
  REFERENCE FROM lost (ghost);
  TYPE held = SELECT (saw, drill, label); END_TYPE;
  ENTITY tool SUPERTYPE OF (ONEOF (saw, drill)); name : label; END_ENTITY;
  ENTITY saw SUBTYPE OF (tool); WHERE named : is_set(name); END_ENTITY;
  ENTITY drill SUBTYPE OF (tool); bit : ghost; END_ENTITY;
  ENTITY hook; holds : held; WHERE wr1 : NOT ('TOOLS.DRILL' IN TYPEOF(holds)) OR EXISTS(holds.bit); END_ENTITY;
  ENTITY mangled; x REAL; END_ENTITY;
  RULE few_saws FOR (saw); WHERE SIZEOF(saw) < 9; END_RULE;
  RULE few_tools FOR (saw, drill); WHERE SIZEOF(saw + drill) < 9; END_RULE;
END_SCHEMA;
SCHEMA base;
  TYPE label = STRING; END_TYPE;
  ENTITY spare; END_ENTITY;
  FUNCTION is_set(l : label) : BOOLEAN; RETURN (l <> ''); END_FUNCTION;
END_SCHEMA;
SCHEMA relay; USE FROM ring; USE FROM tools (saw AS blade); END_SCHEMA;
SCHEMA ring; USE FROM relay; USE FROM base; END_SCHEMA;
SCHEMA rival; ENTITY spare; END_ENTITY; END_SCHEMA;";

fn root(body: &str) -> Loader {
    loader(&format!("SCHEMA top; {body} END_SCHEMA;")).include_text("library.exp", LIBRARY)
}

fn faults(body: &str) -> Vec<String> {
    findings(&root(body).check().unwrap())
}

#[test]
fn only_what_is_reached_is_compiled_or_checked() {
    let body = "USE FROM tools (saw, hook);";
    assert_eq!(faults(body), [""; 0]);
    let schema = compiled(root(body));
    assert_eq!(type_names(&schema), ["saw", "hook", "tool", "held", "label"]);
    assert_eq!(*schema.tables.schemas, ["top", "tools", "base"]);
    assert_eq!(schema.tables.types[3].kind, TypeKind::Select(vec![TypeId(0), TypeId(4)].into()));
    assert_eq!(schema.tables.combinations[1], Combination::OneOf(vec![].into()));
    let rules = (0..schema.tables.rules.len()).map(|id| schema.tables.rule_name(RuleId::at(id)));
    assert_eq!(rules.collect::<Vec<_>>(), ["saw.named", "hook.wr1", "few_saws.1"]);
    assert_eq!(schema.program.functions.len(), 1);
}

#[test]
fn a_fault_in_a_library_matters_once_it_is_reached() {
    assert_eq!(faults("USE FROM tools (drill);"), ["error unknown-schema: lost"]);
    assert_eq!(faults("USE FROM tools (mangled);"), ["error syntax: REAL"]);
}

#[test]
fn a_rename_passes_along_a_cycle_of_uses() {
    let schema = compiled(root(
        "USE FROM ring;
         ENTITY e; b : blade; WHERE 'TOP.BLADE' IN TYPEOF(b); 'TOOLS.SAW' IN TYPEOF(b); END_ENTITY;",
    ));
    assert_eq!(type_names(&schema), ["e", "blade", "label", "spare", "tool"]);
    assert_eq!(
        (&*schema.tables.aliases[0].name, schema.tables.aliases[0].target),
        ("saw", TypeId(1))
    );
    for check in &schema.program.checks[..2] {
        assert!(matches!(&check.condition, Condition::Is(_, types) if *types == [TypeId(1)]));
    }
}

#[test]
fn use_takes_no_functions_and_reference_is_not_passed_on() {
    let rule = "ENTITY e; id : STRING; WHERE is_set(id); END_ENTITY;";
    assert_eq!(faults(&format!("REFERENCE FROM base; {rule}")), [""; 0]);
    assert_eq!(faults(&format!("USE FROM base; {rule}")), ["error unknown-name: is_set"]);
    assert_eq!(faults(&format!("USE FROM base (is_set); {rule}")), ["warning wrong-kind: is_set"]);
    assert_eq!(faults("USE FROM tools (label);"), ["warning not-interfaced: label"]);
    let implicit = "USE FROM tools (saw); ENTITY e; t : tool; END_ENTITY;";
    assert_eq!(faults(implicit), ["error unknown-name: tool"]);
}

#[test]
fn conflicts_are_errors() {
    let both = "USE FROM base; USE FROM rival;";
    assert_eq!(faults(both), [""; 0]);
    assert_eq!(
        faults(&format!("{both} ENTITY e; s : spare; END_ENTITY;")),
        ["error ambiguous: spare"]
    );
    assert_eq!(
        faults("USE FROM base (spare); USE FROM rival (spare);"),
        ["error duplicate: spare"]
    );
    assert_eq!(
        faults("USE FROM base (spare); ENTITY spare; END_ENTITY;"),
        ["error duplicate: spare"]
    );
    assert_eq!(faults("USE FROM base (spare); USE FROM rival (spare AS other);"), [""; 0]);
}

#[test]
fn a_failed_interface_is_reported_once() {
    let uses =
        "ENTITY e SUBTYPE OF (thing); t : thing; WHERE t.x > y; 'LOST.Z' IN TYPEOF(t); END_ENTITY;";
    assert_eq!(faults(&format!("USE FROM lost; {uses}")), ["error unknown-schema: lost"]);
    assert_eq!(faults(&format!("USE FROM lost (thing); {uses}")), ["error unknown-schema: lost"]);
    assert_eq!(
        faults("USE FROM base (spar); ENTITY e; s : spar; END_ENTITY;"),
        ["error unknown-name: spar"]
    );
}
