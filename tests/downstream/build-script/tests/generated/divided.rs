//! A module whose long parts are in files of their own has the paths of any other.

use std::path::Path;

use my_schemas::divided::{self, Door, ItemHolder, TypeHolder, functions};
use step_runtime::{Id, Logical};

#[test]
fn entities_and_functions_keep_their_paths() {
    let folder = Path::new(env!("OUT_DIR")).join("divided");
    for part in ["entities/type.rs", "entities/mod_.rs", "functions/item_.rs", "functions/self_.rs"]
    {
        assert!(folder.join(part).is_file(), "{part}");
    }

    let text = "DATA; #1=TYPE_HOLDER($,.OPEN.); #2=ITEM_HOLDER(#1,.SHUT.); ENDSEC;";
    let model = divided::parse(text).unwrap();
    assert_eq!(model.find::<ItemHolder>(Id(2)).unwrap().state, Door::Shut);
    assert_eq!(model.check(Id(1), TypeHolder::wr1).unwrap(), Logical::True);
    assert_eq!(crate::broken(&model.validate()), ["item_holder.wr1"]);
    let record = model.record(Id(2)).unwrap();
    assert!(record.evaluate(|cx, this| functions::item_is_open(cx, this).is_false()).unwrap());
}
