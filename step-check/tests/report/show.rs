use express_model::Loader;
use serde_json::json;
use step_check::show::{Attribute, Declaration, Declarations, Instance, Kind};
use step_runtime::{Id, Model, Schema};

use crate::house::{HOSTILE, check, house, source};

fn declarations() -> Declarations {
    Declarations::load(&source(), Loader::new(), false).unwrap()
}

fn names(attributes: &[Attribute]) -> Vec<&str> {
    attributes.iter().map(|attribute| attribute.name.as_str()).collect()
}

fn rules(declaration: &Declaration) -> Vec<&str> {
    declaration.rules.iter().map(|rule| rule.name.as_str()).collect()
}

/// The text without its second line, which has the path of the schema.
fn text(name: &str) -> String {
    let text = declarations().find(name).unwrap().to_string();
    text.lines().filter(|line| !line.starts_with("  -->")).map(|it| format!("{it}\n")).collect()
}

#[test]
fn an_entity_has_all_that_it_inherits() {
    let expected = "entity IfcWall
  -- It stands upright.

Slots, in the order of a record
   1  GlobalId  STRING                    from IfcRoot
   2  History   OPTIONAL IfcOwnerHistory  from IfcRoot
   3  Name      OPTIONAL STRING           from IfcRoot
   4  shape     OPTIONAL Shape            from IfcProduct

Supertypes
  IfcProduct, IfcRoot

Inverses
  definitions  SET [0:2] OF IfcRelDefines  FOR RelatedObjects  from IfcProduct

Rules
  IfcRoot.one
      UNIQUE GlobalId
";
    assert_eq!(text("IFCWALL"), expected);
    let root = declarations().find("ifcroot").unwrap();
    assert_eq!(root.kind, Kind::AbstractEntity);
    assert_eq!(root.subtypes, ["IfcProject", "IfcTypeObject", "IfcProduct"]);
}

#[test]
fn a_redeclared_slot_keeps_its_place() {
    let declarations = declarations();
    assert_eq!(names(&declarations.find("crate").unwrap().slots), ["side", "high", "label"]);
    let square = declarations.find("square").unwrap();
    assert_eq!(
        (names(&square.slots), names(&square.derived)),
        (vec!["across", "high"], vec!["area"])
    );
    assert_eq!(square.slots[1].formula.as_deref(), Some("across"));
    assert_eq!(square.rules[0].remark.as_deref(), Some("No crane lifts more."));
}

#[test]
fn types_rules_and_functions_are_found_too() {
    let declarations = declarations();
    let find = |name| declarations.find(name).unwrap();
    assert_eq!(find("width").underlying, ["size", "REAL"]);
    assert_eq!(rules(&find("width")), ["size.positive"]);
    assert_eq!(find("finish").items, ["BRICK", "PLASTER"]);
    assert_eq!(find("part").members, ["Box", "IfcMappedItem", "Property"]);
    assert_eq!(find("property.NAMED").calls, ["is_named"]);
    assert_eq!(rules(&find("IfcRoot.one")), ["IfcRoot.one"]);
    assert_eq!(names(&find("IfcProduct.definitions").inverses), ["definitions"]);
    assert!(find("is_named").express.unwrap().ends_with("RETURN (name <> '');\nEND_FUNCTION;"));
    assert!(find("few_doors.wr1").express.unwrap().contains("most : INTEGER := 3;"));
    assert_eq!(rules(&find("named_walls")), ["named_walls.wr1"]);
}

#[test]
fn a_wrong_name_gets_a_suggestion() {
    let declarations = declarations();
    let suggested = |name| declarations.find(name).unwrap_err().suggestions;
    assert_eq!(suggested("IfcWal"), ["IfcWall"]);
    assert_eq!(suggested("box.lwo"), ["Box.low"]);
    assert_eq!(suggested("door"), ["IfcDoor", "few_doors"]);
    assert_eq!(suggested("ifcwall.height"), ["IfcWall"]);
    assert_eq!(suggested("zebra"), [""; 0]);
}

#[test]
fn an_instance_has_its_values_by_name_and_its_neighbours() {
    let model = check(&house()).model;
    let expected = "#3 Box, on line 4
  in IfcWall 'North wall' (#5, GlobalId '0000000000000000000Wal')

Values
   1  across  -4.5  width
   2  high    2.    size

Derived
  area  -9.  REAL

Used by
  #4  Shape  as items
";
    assert_eq!(Instance::find(&model, Id(3)).unwrap().to_string(), expected);
    let relation = serde_json::to_value(Instance::find(&model, Id(6))).unwrap();
    let uses = json!([
        { "instance": 5, "entity": "IfcWall", "attribute": "RelatedObjects" },
        { "instance": 2, "entity": "Property", "attribute": "definition" },
    ]);
    assert_eq!((&relation["uses"], &relation["values"][0]["value"]), (&uses, &json!("(#5)")));
    assert_eq!(Instance::find(&model, Id(404)), None);
}

#[test]
fn complex_and_malformed_instances_are_shown_as_they_are() {
    let model = check(&format!(
        "#1=(BOX(2.,*)CRATE('it''s {HOSTILE}')IFCGEOMETRICREPRESENTATIONITEM()SQUARE());
        #2=BOX(1.);#3=SHAPE((#404),#1);#4=ZEBRA(#1);#5=SHAPE((#1;"
    ))
    .model;
    let text = |id| Instance::find(&model, Id(id)).unwrap().to_string();
    let words = |id| text(id).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words(1).contains("1 side 2. width 2 high * size 3 label 'it''s </script>"),
        "{}",
        text(1)
    );
    assert!(words(1).ends_with("#3 Shape #4 ZEBRA #5 (missing or unreadable)"), "{}", text(1));
    assert!(!text(1).contains(['\x1b', '\u{202e}']));
    assert!(words(2).contains("2 high (missing)"), "{}", text(2));
    assert!(words(3).contains("2 ? #1 Uses #404 (missing or unreadable) as items"), "{}", text(3));
    assert!(words(5).starts_with("#5 (an unreadable record)"), "{}", text(5));
}

#[test]
fn long_lists_are_counted_in_text() {
    let items = vec!["#1"; 5000].join(",");
    let model = check(&format!("#1=BOX(1.,1.);#2=SHAPE(({items}));")).model;
    let shape = Instance::find(&model, Id(2)).unwrap();
    let text = shape.to_string();
    assert!(text.len() < 2000 && text.contains("and 4960 more"), "{text}");
    assert_eq!(shape.uses.len(), 5000);
    assert_eq!(Instance::find(&model, Id(1)).unwrap().used_by.len(), 1);
}

#[test]
fn a_mesh_is_printed_without_a_copy_of_it() {
    let faces = ["(1,2,3)"; 10_000].join(",");
    let text = format!("DATA; #1=POINTS(); #2=MESH(#1,FACES(({faces})),'é'); ENDSEC;");
    let model = Model::parse(&Schema::empty(), &text).unwrap();
    for id in [Id(1), Id(2)] {
        let whole = Instance::find(&model, id).unwrap();
        let mut brief = None;
        let peak = allocation_counter::measure(|| brief = Instance::to_display(&model, id));
        assert!(peak.bytes_max < 10_000, "{peak:?}");
        assert_eq!(brief.unwrap().to_string(), whole.to_string());
        assert_eq!(json!(Instance::to_serialise(&model, id)), json!(whole));
    }
}
