use crate::sandbox::{SHOP, Sandbox};

const IFC_POINT: &str = "#1=IFCCARTESIANPOINT((0.,0.));";
const STEP_POINT: &str = "#1=CARTESIAN_POINT('',(0.,0.));";

fn shop() -> Sandbox {
    Sandbox::new().data("in/good.stp", "SHOP", "#1=ORDER(1);").data(
        "in/bad.stp",
        "SHOP",
        "#7=ORDER(0);",
    )
}

#[test]
fn a_folder_is_reported_in_order() {
    let ran = shop().run("validate in --schema shop.exp --jobs 2 --format json").exits(1);
    let finding = &ran.json()[0];
    assert_eq!((&finding["rule"], &finding["instance"]), (&"order.some".into(), &7.into()));
    assert_eq!(ran.summaries("errors"), [1, 0]);
    shop().run("validate in/good.stp --schema shop.exp").exits(0).prints("0 errors");
}

#[test]
fn a_rule_can_be_allowed_by_its_true_name() {
    shop().run("validate in --schema shop.exp --allow ORDER.SOME").exits(0);
    let ran = shop().run("validate in --schema shop.exp --allow order.sone");
    assert_eq!(ran.fails("did you mean `order.some`?").out, "");
}

#[test]
fn partial_and_strict_change_what_fails() {
    let sandbox = shop().data("more.stp", "SHOP", "#1=TILL();").data("other.stp", "MALL", "");
    sandbox.run("validate more.stp --schema shop.exp").exits(1).prints("unknown-entity");
    sandbox.run("validate more.stp --schema shop.exp --partial").exits(0);
    sandbox.run("validate other.stp --schema shop.exp").exits(0).prints("warning[header]");
    sandbox.run("validate other.stp --schema shop.exp --strict").exits(1);
}

#[test]
fn a_faulty_schema_is_shown_on_standard_error() {
    let ran = shop().run("validate in --schema faulty.exp --format json");
    assert_eq!(ran.fails("faulty.exp:3:10").out, "");
}

#[test]
fn a_schemas_warnings_are_not_shown() {
    let text = SHOP.replace("quantity > 0", "NOT ('SHOP.NO' IN TYPEOF(SELF))");
    let ran = shop().file("odd.exp", &text).run("validate in --schema odd.exp").exits(0);
    assert!(ran.errors.is_empty() && !ran.out.contains("warning["), "{ran:#?}");
}

#[test]
fn root_picks_one_of_several_schemas() {
    let sandbox = shop().file("two.exp", &format!("SCHEMA mall; END_SCHEMA; {SHOP}"));
    sandbox.run("validate in/good.stp --schema two.exp").fails("choose with --root");
    sandbox.run("validate in/good.stp --schema two.exp --root shop").exits(0);
}

#[test]
fn rules_come_from_a_file_or_by_name() {
    let rule = "RULE none FOR (order); WHERE at_all : SIZEOF(order) = 0; END_RULE;";
    let sandbox = shop().file("mine.exp", rule).data("a.stp", "STEP_DRAUGHTING", "");
    sandbox
        .run("validate in/good.stp --schema shop.exp --rules mine.exp")
        .exits(1)
        .prints("none.at_all");
    sandbox.run("validate a.stp --rules gdt_practices --allow leaders").exits(0);
    sandbox.run("validate a.stp --rules gdt_practises").fails("did you mean `gdt_practices`?");
    // Its diagnostics come once, however many files need the schema.
    let ran = sandbox.run("validate a.stp a.stp --rules mine.exp").fails("a.stp: the schema has");
    assert_eq!(ran.errors.matches("mine.exp:1:16").count(), 1, "{ran:#?}");
}

#[test]
fn an_unfetched_schema_falls_back_on_the_bundled_one() {
    let sandbox = Sandbox::new()
        .data("a.ifc", "IFC2X3", &format!("{IFC_POINT} #2=IFCBOILER();"))
        .data("b.stp", "AUTOMOTIVE_DESIGN_CC2 { 1 2 10303 214 }", "#2=KINEMATIC_LINK();");
    let ran = sandbox.run("validate a.ifc b.stp --strict --format json").exits(0);
    assert_eq!(ran.summaries("schema"), ["ifc_draughting", "step_draughting"]);
    assert_eq!(ran.summaries("unknown"), [1, 1]);
    ran.prints("`expressc fetch ifc2x3`").prints("`expressc fetch ap214e1`");
}

#[test]
fn a_bundled_schema_that_is_named_is_used_in_full() {
    let sandbox = Sandbox::new().data("a.ifc", "IFC_DRAUGHTING", "#2=IFCBOILER();");
    let ran = sandbox.run("validate a.ifc").exits(1).prints("unknown-entity");
    assert!(!ran.out.contains("fetch"));
}

#[test]
fn a_file_without_a_schema_says_how_to_get_one() {
    let sandbox =
        shop().data("a.ifc", "IFC4", "").data("b.ifc", "IFC2X3", "").data("c.stp", "", "");
    sandbox.run("validate a.ifc b.ifc").fails("`expressc fetch ifc4`").prints("b.ifc: 0 errors");
    sandbox.run("validate in/good.stp").fails("names `SHOP`").fails("--schema");
    sandbox.run("validate c.stp").fails("the header names no schema");
}

#[test]
fn a_damaged_cache_is_said_to_be_so() {
    let sandbox = Sandbox::new().file("cache/ifc2x3.exp", SHOP).data("a.ifc", "IFC2X3", "");
    sandbox.run("validate a.ifc").fails("ifc2x3.exp is damaged");
    sandbox.run("validate a.ifc --schema ifc2x3").fails("ifc2x3.exp is damaged");
}

#[test]
fn an_allowed_rule_need_be_in_only_one_of_the_schemas() {
    let sandbox =
        Sandbox::new().data("a.ifc", "IFC2X3", IFC_POINT).data("b.stp", "PDM_SCHEMA", STEP_POINT);
    sandbox
        .run("validate a.ifc b.stp --allow IfcCartesianPoint --allow representation_item")
        .exits(0);
    sandbox.run("validate b.stp --allow IfcCartesianPoint").fails("there is no rule");
    sandbox.run("validate a.ifc b.stp --allow representation_iten").fails("`representation_item`?");
}
