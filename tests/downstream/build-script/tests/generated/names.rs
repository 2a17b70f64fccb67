//! Names that clash with Rust's.

use my_schemas::awkward::{self, OptionExt_ as _, ResultExt as _};
use step_runtime::Logical;

#[test]
fn awkward_names_are_usable() {
    let mut model = awkward::new_model();
    let t = awkward::T {
        r#fn: -4,
        axis2: Some(1),
        axis_2: Some(2),
        super_: awkward::Default::Self_,
        to: None,
        from: Some(model.insert(awkward::From {}).unwrap()),
    };
    let t = model.insert(t).unwrap();
    let option = awkward::Option {
        id: 4,
        model: Some("m".into()),
        r#match: vec![t.upcast()],
        crate_: awkward::Into::Value(awkward::Value(1.0)),
    };
    let option = model.insert(option).unwrap();
    model.insert(awkward::Ok {}).unwrap();
    model.insert(awkward::Self_ {}).unwrap();
    assert_eq!(
        model.records().map(|record| record.to_string()).collect::<Vec<_>>(),
        [
            "#1=FROM_();",
            "#2=T(-4,1,2,.SELF_.,$,#1);",
            "#3=OPTION(4,'m',(#2),VALUE_(1.));",
            "#4=OK();",
            "#5=SELF_();"
        ]
    );

    let read = model.get(option).unwrap();
    assert_eq!((read.id, read.id(), read.record_()), (4, option.id(), Ok(Some(5))));
    assert_eq!(read.check(awkward::Option::read_), Ok(Logical::False));
    assert_eq!(read.check(awkward::Option::r#move), Ok(Logical::True));
    assert_eq!(model.get(t).unwrap().id_(), [option]);
    assert_eq!(model.all::<awkward::Some>().count(), 1);
}
