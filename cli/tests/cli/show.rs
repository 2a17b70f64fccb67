use crate::sandbox::{SHOP, Sandbox};

fn shop() -> Sandbox {
    Sandbox::new().data("a.stp", "SHOP", "#7=ORDER(3);").data(
        "b.ifc",
        "IFC2X3",
        "#1=IFCCARTESIANPOINT((0.,1.));#2=IFCPOLYLINE((#1,#1));",
    )
}

#[test]
fn a_declaration_comes_from_a_schema_or_from_the_schema_of_a_file() {
    let sandbox = shop();
    sandbox.run("show shop.exp ORDER").exits(0).prints("1  quantity  count").prints("order.some");
    sandbox.run("show ifc_draughting ifcpolyline").exits(0).prints("entity IfcPolyline");
    sandbox.run("show a.stp --schema shop.exp few").exits(0).prints("SIZEOF(order) < 9");
    let ran = sandbox.run("show b.ifc IfcPolyline").exits(0).prints("Points");
    assert!(ran.errors.contains("`expressc fetch ifc2x3`"), "{ran:#?}");
}

#[test]
fn an_instance_is_named_with_or_without_its_sign() {
    let lines = shop().run("show b.ifc 1 #2 --format json").exits(0).json();
    assert_eq!(lines[0]["values"][0]["attribute"], "Coordinates");
    assert_eq!(
        (&lines[0]["used_by"][0]["instance"], &lines[1]["instance"]),
        (&2.into(), &2.into())
    );
    shop().run("show a.stp 7 --schema shop.exp").exits(0).prints("quantity  3");
}

#[test]
fn what_is_not_there_fails_and_the_rest_is_still_shown() {
    let sandbox = shop();
    sandbox.run("show shop.exp ordr shelf").fails("did you mean `order`?").prints("entity shelf");
    sandbox.run("show b.ifc 3 1").fails("b.ifc has no instance #3").prints("#1 IfcCartesianPoint");
    sandbox.run("show shop.exp 7").fails("it is an EXPRESS schema");
    sandbox.run("show a.stp 7").fails("--schema");
    sandbox.run("show faulty.exp order").fails("faulty.exp:3:10");
    sandbox.run("show ifc4 IfcWall").fails("`expressc fetch ifc4`");
}

#[test]
fn the_options_of_a_schema_apply() {
    let faulty_rule = SHOP.replace("quantity > 0", "amount > 0");
    let sandbox = shop().file("two.exp", &format!("SCHEMA mall; END_SCHEMA; {SHOP}"));
    let sandbox = sandbox.file("odd.exp", &faulty_rule);
    sandbox.run("show two.exp order").fails("choose with --root");
    sandbox.run("show two.exp order --root shop").exits(0);
    for subjects in ["odd.exp order", "a.stp 7 --schema odd.exp", "a.stp 7 few --schema odd.exp"] {
        let ran = sandbox.run(&format!("show {subjects} --keep-going")).exits(0);
        assert_eq!(ran.errors.matches("odd.exp:3:").count(), 1, "{ran:#?}");
    }
}

#[test]
fn all_is_every_declaration_and_a_summary() {
    let lines = shop().run("show shop.exp --all --format json").exits(0).json();
    let names: Vec<_> = lines.iter().filter_map(|line| line["name"].as_str()).collect();
    assert_eq!(names, ["count", "order", "shelf", "few"]);
    assert_eq!(lines[4]["summary"]["declarations"], 4);
    shop().run("show b.ifc --all").exits(0).prints("entity IfcPolyline");
    shop().run("show shop.exp order --all").fails("cannot be used with");
}
