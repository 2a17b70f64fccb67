//! Entities and types that only have another name.

use crate::support::{check, swap};

#[test]
fn an_entity_is_known_by_its_attributes() {
    swap(
        "ENTITY @; name : STRING; END_ENTITY;",
        ["a", "b"],
        "entity-renamed b data api",
        "entity-renamed a data api",
    );
}

#[test]
fn a_supertype_is_known_by_its_subtypes_which_do_not_change() {
    let template = "ENTITY @ ABSTRACT SUPERTYPE OF (ONEOF (wall, door)); END_ENTITY;
        ENTITY wall SUBTYPE OF (@); END_ENTITY; ENTITY door SUBTYPE OF (@); END_ENTITY;";
    swap(
        template,
        ["building", "built"],
        "entity-renamed built api",
        "entity-renamed building api",
    );
}

#[test]
fn a_type_breaks_data_only_if_files_name_it() {
    let template = "TYPE @ = REAL; END_TYPE; ENTITY a; x : @; END_ENTITY;";
    swap(template, ["p", "q"], "type-renamed q api", "type-renamed p api");
    let template =
        "TYPE @ = REAL; END_TYPE; TYPE k = SELECT (@, a); END_TYPE; ENTITY a; x : k; END_ENTITY;";
    swap(template, ["p", "q"], "type-renamed q data api", "type-renamed p data api");
}

#[test]
fn a_likeness_by_chance_is_no_rename() {
    let template = "TYPE @ = REAL; END_TYPE;";
    swap(
        template,
        ["p", "q"],
        "type-removed p api; type-added q",
        "type-added p; type-removed q api",
    );
    let entity = |name| format!("ENTITY {name}; name : STRING; END_ENTITY;");
    check(
        &entity("a"),
        &(entity("b") + &entity("c")),
        "entity-removed a data api; entity-added b; entity-added c",
        "entity-added a; entity-removed b data api; entity-removed c data api",
    );
}
