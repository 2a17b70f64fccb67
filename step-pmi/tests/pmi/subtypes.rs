//! Each subtype and each enumeration item of AP242's GD&T is read, or is named as left out.

use std::collections::BTreeMap;

use step_pmi::Pmi;
use step_runtime::Schema;
use step_runtime::schema::{Domain, DomainId, TypeId, TypeKind};

use crate::part::COMMON;
use crate::published::{corpus, load};
use crate::support::{read, reasons};

const EDITIONS: [&str; 4] =
    ["long/ap242", "editions/ap242e2", "editions/ap242e3", "editions/ap242e4"];

/// For each family: the records that make use of `#20`, and text that shows it was read.
const FAMILIES: [(&str, &str, &str); 14] = [
    ("geometric_tolerance", "", "\"tolerance\",\"instance\":20,"),
    ("dimensional_size", "#21=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#20,#44);", "25"),
    ("dimensional_location", "#21=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#20,#44);", "25"),
    ("dimensional_characteristic_representation", "", "⌀25"),
    ("measure_with_unit", "#21=FLATNESS_TOLERANCE('',$,#20,#10);", "⏥ | 0.3"),
    ("tolerance_zone", "", "⌖ | ⌀0.1"),
    ("tolerance_zone_definition", "#48=TOLERANCE_ZONE('',$,#4,.F.,(#46),#47);", "⌖ | ⌀0.1"),
    (
        "runout_zone_orientation",
        "#48=TOLERANCE_ZONE('',$,#4,.F.,(#46),#47);#21=RUNOUT_ZONE_DEFINITION(#48,(),#20);",
        "AT 30°",
    ),
    ("datum", "", "datum,Q"),
    ("datum_feature", "#21=SHAPE_ASPECT_RELATIONSHIP('',$,#20,#12);", "\"features\":[20]"),
    ("datum_target", "", "datum target,Q"),
    ("datum_system", "#21=PARALLELISM_TOLERANCE('',$,#14,#10,(#20));", "∥ | 0.1 | A"),
    ("datum_reference", "#21=PARALLELISM_TOLERANCE('',$,#14,#10,(#20));", "∥ | 0.1 | A"),
    (
        "general_datum_reference",
        "#21=PARALLELISM_TOLERANCE('',$,#14,#10,(#22));#22=DATUM_SYSTEM('',$,#4,.F.,(#20));",
        "∥ | 0.1 | A",
    ),
];

const SURROUNDINGS: &str = "#40=DATUM_SYSTEM('',$,#4,.F.,(#41));
    #41=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,#11,$);#42=DIMENSIONAL_SIZE(#10,'diameter');
    #43=MEASURE_REPRESENTATION_ITEM('',LENGTH_MEASURE(25.),#1);#44=SHAPE_DIMENSION_REPRESENTATION('',(#43),$);
    #45=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(30.),#8);#46=POSITION_TOLERANCE('',$,#14,#10);
    #47=TOLERANCE_ZONE_FORM('cylindrical or circular');#49=RUNOUT_ZONE_ORIENTATION(#45);";

/// The value of each attribute that matters, by its name.
const VALUES: [(&str, &str); 24] = [
    ("angle", "#45"),
    ("base", "#11"),
    ("boundaries", "(#10)"),
    ("constituents", "(#41)"),
    ("datum_reference", "#40"),
    ("datum_system", "(#40)"),
    ("defining_tolerance", "(#46)"),
    ("dimension", "#42"),
    ("form", "#47"),
    ("identification", "'Q'"),
    ("item_id", "IDENTIFIER('gauge')"),
    ("limits", "(#44,#44)"),
    ("modifiers", "(.FREE_STATE.)"),
    ("offset", "#14"),
    ("precedence", "1"),
    ("projected_length", "#15"),
    ("referenced_datum", "#11"),
    ("representation", "#44"),
    ("second_unit_size", "#15"),
    ("target_id", "'Q'"),
    ("unit_component", "#1"),
    ("value_component", "LENGTH_MEASURE(0.3)"),
    ("zone", "#48"),
    ("qualifiers", "()"),
];

/// Attributes that change nothing an inspector is told. The value says which angle is meant, a path
/// is noted by its entity, and the rest are labels, links to features, or no part of the family.
const SILENT: [&str; 14] = [
    "angle_selection",
    "applies_to",
    "boundaries",
    "description",
    "element",
    "name",
    "of_shape",
    "path",
    "product_definitional",
    "projection_end",
    "qualifiers",
    "related_shape_aspect",
    "relating_shape_aspect",
    "source",
];

fn items(schema: &Schema, domain: DomainId) -> Vec<String> {
    let tables = schema.tables();
    match tables[domain] {
        Domain::Named(named) => items_of_type(schema, named),
        Domain::Aggregate(aggregate) => items(schema, aggregate.element),
        _ => Vec::new(),
    }
}

fn items_of_type(schema: &Schema, named: TypeId) -> Vec<String> {
    let tables = schema.tables();
    match &tables[named].kind {
        TypeKind::Enumeration(items) => {
            items.iter().map(|&it| format!(".{}.", tables[it])).collect()
        }
        TypeKind::Select(members) => {
            let typed = |&member: &TypeId| {
                let name = tables[member].name.to_uppercase();
                items_of_type(schema, member).into_iter().map(move |item| format!("{name}({item})"))
            };
            members.iter().flat_map(typed).collect()
        }
        _ => Vec::new(),
    }
}

/// The values that an attribute is tried with: one, or one for each item of its enumeration.
fn values(schema: &Schema, name: &str, domain: DomainId) -> Vec<String> {
    let (tables, items) = (schema.tables(), items(schema, domain));
    let is_a = |entity| {
        matches!(tables[domain], Domain::Named(it)
        if schema.hierarchy().is_a(it, schema.find_type(entity).unwrap()))
    };
    let one = match VALUES.iter().find(|(known, _)| *known == name) {
        _ if matches!(tables[domain], Domain::Aggregate(_)) && !items.is_empty() => {
            return items.iter().map(|item| format!("({item})")).collect();
        }
        // A circle has no second size, so the other attributes are tried with a rectangle.
        _ if name == "area_type" => return [vec![".RECTANGULAR.".to_owned()], items].concat(),
        _ if !items.is_empty() => return items,
        Some((_, value)) => value,
        None if is_a("runout_zone_orientation") => "#49",
        None if is_a("measure_with_unit") || ["magnitude", "unit_size"].contains(&name) => "#14",
        None if ["name", "description"].contains(&name) => "''",
        None => "#10",
    };
    vec![one.to_owned()]
}

fn output(pmi: &Pmi) -> String {
    pmi.to_csv() + &pmi.to_json_lines("")
}

/// What is wrong with how `entity` is read as `#20`.
fn problems(schema: &Schema, entity: TypeId, family: (&str, &str, &str)) -> Vec<String> {
    let (tables, (root, uses, expected)) = (schema.tables(), family);
    let name = tables[entity].name.to_uppercase();
    let slots: Vec<_> =
        schema.hierarchy().slots(tables, entity).map(|slot| &tables[slot]).collect();
    let choices: Vec<_> = slots.iter().map(|it| values(schema, &it.name, it.domain)).collect();
    let with = |position: usize, value: &str| {
        let mut record: Vec<_> = choices.iter().map(|all| all[0].as_str()).collect();
        record[position] = value;
        read(&format!("{COMMON}{SURROUNDINGS}{uses}#20={name}({});", record.join(",")))
    };
    let usual = with(0, &choices[0][0]);
    let is_named =
        |pmi: &Pmi| ["#20", &name.to_lowercase()].iter().any(|it| reasons(pmi).contains(it));
    if is_named(&usual) {
        return Vec::new();
    }
    let mut problems = Vec::new();
    if !output(&usual).contains(expected) {
        problems.push(format!("{name} is not read: {}", reasons(&usual)));
    }
    let own =
        slots.iter().zip(&choices).enumerate().filter(|(_, (it, _))| !SILENT.contains(&&*it.name));
    for (position, (attribute, values)) in own {
        let without = output(&with(position, "$"));
        for value in values {
            let pmi = with(position, value);
            // An item without a sign of its own is shown as its words in brackets.
            let words = value.rsplit('.').nth(1).unwrap_or("?").to_lowercase().replace('_', " ");
            let is_shown = output(&pmi) != without && !pmi.to_csv().contains(&format!("[{words}]"));
            if !is_shown && reasons(&pmi).is_empty() {
                problems.push(format!("{root}: {name}.{} = {value} is not shown", attribute.name));
            }
        }
    }
    problems
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_subtype_and_item_is_read_or_named() {
    let (mut all, mut tried) = (Vec::new(), BTreeMap::<_, usize>::new());
    for edition in EDITIONS {
        let schema = load(corpus(&format!("schemas/{edition}.exp")));
        for family in FAMILIES {
            let root = schema.find_entity(family.0).unwrap();
            let entities = schema.tables().type_ids().filter(|&it| schema.tables()[it].is_entity());
            for entity in entities.filter(|&it| schema.hierarchy().is_a(it, root)) {
                *tried.entry(edition).or_default() += 1;
                all.extend(problems(&schema, entity, family));
            }
        }
    }
    all.sort();
    all.dedup();
    assert!(all.is_empty(), "{all:#?}");
    assert!(tried.values().all(|&count| count > 90), "{tried:?}");
}
