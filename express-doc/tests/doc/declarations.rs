use express_doc::{Declarations, Kind};
use serde_json::json;

use crate::{compiled, works};

#[test]
fn all_declarations_are_the_whole_resolved_schema() {
    let compilation = compiled(works());
    let all: Vec<_> = Declarations::of(&compilation).unwrap().all().collect();
    let kinds: Vec<_> = all.iter().map(|it| it.kind).collect();
    assert_eq!(kinds.len(), 16);
    assert_eq!(kinds[13..], [Kind::SubtypeConstraint, Kind::Function, Kind::GlobalRule]);
    assert!(
        all.iter()
            .all(|it| it.express.as_ref().unwrap().contains(&it.name) && it.schema == "works")
    );

    let bolt = serde_json::to_value(all.iter().find(|it| it.name == "bolt")).unwrap();
    let spare = json!({ "kind": "aggregate", "aggregate": "LIST", "lower": 1, "upper": 1, "unique": true,
        "optional": false, "of": { "kind": "named", "name": "bolt" } });
    assert_eq!(bolt["slots"][1]["structure"], spare);
    assert_eq!(
        (&bolt["slots"][0]["remark"], &bolt["subtype_of"]),
        (&json!("As <i>sold</i>."), &json!(["part"]))
    );
    assert_eq!(bolt["calls"], json!(["size_of"]));
    assert_eq!(json!(all[1].structure), json!({ "kind": "string", "width": null, "fixed": false }));
}

#[test]
fn a_schema_with_errors_is_described_after_a_check() {
    let text = "SCHEMA s; ENTITY e; n : INTEGER; m : nope; WHERE wr1 : n -- Why?\n > 0; END_ENTITY; END_SCHEMA;";
    let checked = express_model::Loader::new().text("s.exp", text).index(true).check().unwrap();
    let entity = Declarations::of(&checked).unwrap().find("e").unwrap();
    assert_eq!((entity.slots.len(), &*entity.rules[0].text), (2, "n > 0"));
}
