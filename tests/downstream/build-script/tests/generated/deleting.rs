//! Detaching, deleting and copying.

use my_schemas::{old_shop, parts, shop};
use step_runtime::{DeleteOptions, EditError, Id, Model, Options, Schema};

use crate::{broken, numbers, orders, text};

fn model(records: &str) -> Model {
    parts::parse(format!("DATA; #1=PART($); #2=PART($); #3=PART($); {records} ENDSEC;")).unwrap()
}

/// Runs an edit that must be refused and change nothing, and gives its message.
fn refused<T>(model: &mut Model, edit: impl FnOnce(&mut Model) -> Result<T, EditError>) -> String {
    let users = |model: &Model| model.records().map(|it| it.uses().len()).collect::<Vec<_>>();
    let before = (model.to_bytes().unwrap(), users(model));
    let Err(refusal) = edit(model) else { panic!("the edit was accepted") };
    assert_eq!((model.to_bytes().unwrap(), users(model)), before);
    refusal.to_string()
}

#[test]
fn detach_leaves_each_holder_well_formed() {
    for (before, after) in [
        ("PART(#1)", "PART($)"),
        ("KIT((#1,#2,#1),$,$,$,$)", "KIT((#2),$,$,$,$)"),
        ("KIT((#2),(#1),$,$,$)", "KIT((#2),$,$,$,$)"),
        ("KIT((#2),$,(#1,#2),$,$)", "KIT((#2),$,($,#2),$,$)"),
        ("KIT((#2),$,$,((#1),(#1,#3)),$)", "KIT((#2),$,$,((#3)),$)"),
        ("KIT((#2),$,$,$,BUNDLE((#1,#2)))", "KIT((#2),$,$,$,BUNDLE((#2)))"),
        ("KIT((#2),$,$,$,BUNDLE((#1)))", "KIT((#2),$,$,$,$)"),
        ("KIT((#1,#99),$,$,$,$)", "KIT((#99),$,$,$,$)"),
    ] {
        let mut model = model(&format!("#9={before};"));
        assert_eq!(model.detach(Id(1)), Ok(vec![Id(9)]));
        assert_eq!(text(&model, Id(9)), format!("#9={after};"));
        model.remove(Id(1)).unwrap();
    }
}

#[test]
fn detach_is_refused_whole_if_one_user_needs_the_instance() {
    for needy in [
        "KIT((#1),$,$,$,$)",
        "JOINT((#1,#2))",
        "PAIR((#1,#2),$,$,$,$)",
        "SPARE(#1)",
        "MYSTERY((#1,#2))",
        "KIT((#1,#2))",
    ] {
        let mut model = model(&format!("#8=PART(#1); #9={needy};"));
        assert_eq!(refused(&mut model, |it| it.detach(Id(1))), "#1 is still used by #9", "{needy}");
    }
}

#[test]
fn remove_deep_takes_cycles_and_spares_what_is_shared() {
    let records = "#4=PART(#5); #5=PART(#4); #6=PART(#1); #7=PART(#6); #9=KIT((#2,#4,#6),$,$,$,$);";
    let mut model = model(records);
    assert_eq!(refused(&mut model, |it| it.remove_deep(Id(4))), "#4 is still used by #9");
    assert_eq!(numbers(model.remove_deep(Id(9)).unwrap()), [2, 4, 5, 9]);
    assert_eq!(numbers(model.records().map(|it| it.id())), [1, 3, 6, 7]);
}

#[test]
fn delete_takes_the_users_that_cannot_do_without() {
    let records =
        "#4=SPARE(#1); #5=JOINT((#4,#3)); #6=KIT((#1,#2,#4),$,$,$,$); #7=KIT((#1,#4),$,$,$,$);";
    let mut swept = model(records);
    assert_eq!(numbers(swept.delete([Id(1)]).unwrap()), [1, 3, 4, 5, 7]);
    assert_eq!(text(&swept, Id(6)), "#6=KIT((#2),$,$,$,$);");
    assert_eq!(swept.validate().errors().count(), 0);

    let kept = model(records).delete_with([Id(1)], &DeleteOptions::new().keep("part"));
    assert_eq!(numbers(kept.unwrap()), [1, 4, 5, 7]);
}

#[test]
fn a_weak_attribute_keeps_nothing_and_its_holder_is_not_left_unset() {
    // #7 and #8 only give gifts. #8 has none left, and takes its own contents with it.
    let records = "#4=PART(#1); #5=PART(#4); #7=KIT((#2),(#1,#2),$,$,$); #8=KIT((#3),(#4),$,$,$);";
    assert_eq!(model(records).delete([Id(5)]), Ok(vec![Id(5)]));
    let mut model = model(records);
    let misspelt = DeleteOptions::new().weak("kit", "gift");
    assert!(
        refused(&mut model, |it| it.delete_with([Id(5)], &misspelt)).ends_with("mean `gifts`?")
    );

    let removed = model.delete_with([Id(5)], &DeleteOptions::new().weak("kit", "gifts"));
    assert_eq!(numbers(removed.unwrap()), [1, 3, 4, 5, 8]);
    assert_eq!(text(&model, Id(7)), "#7=KIT((#2),(#2),$,$,$);");
}

#[test]
fn delete_does_not_guess_at_unknown_users_or_drop_anchors() {
    let mut unknown = model("#4=SPARE(#1); #5=MYSTERY(#4); #6=PART(#1);");
    assert_eq!(refused(&mut unknown, |it| it.delete([Id(1)])), "#4 is still used by #5");

    let text = "HEADER; ENDSEC; ANCHOR; <a>=#2; ENDSEC; DATA; #1=PART($); #2=SPARE(#1); #3=SPARE(#2); ENDSEC;";
    let mut anchored = parts::parse(text).unwrap();
    assert!(
        refused(&mut anchored, |it| it.delete([Id(1)])).starts_with("#2 is named in the file's")
    );
    assert_eq!(anchored.delete([Id(3)]), Ok(vec![Id(3)]));
}

#[test]
fn removed_and_refused_instances_leave_no_rule_unchecked() {
    let mut model = model("#4=JOINT((#1,#2)); #5=JOINT((#1,#2)); #6=MYSTERY();");
    let partially = |model: &Model| model.validate_with(&Options::new().partial(true)).unwrap();
    assert!(partially(&model).unchecked > 0, "the unknown instance may be a joint");

    model.remove(Id(6)).unwrap();
    refused(&mut model, |it| it.copy_from(&orders(), [Id(3)]));
    let report = partially(&model);
    assert_eq!((broken(&report), report.unchecked), (vec!["stocktaking.few_joints"], 0));
}

#[test]
fn a_copy_brings_all_that_it_needs_once() {
    let (source, mut model) = (orders(), shop::new_model());
    model.insert(shop::Account::new("first")).unwrap();
    assert_eq!(model.refs::<shop::Order>().count(), 0);
    let copies = model.copy_from(&source, [Id(12), Id(10)]).unwrap();
    assert_eq!(copies, [(1, 2), (2, 3), (10, 4), (12, 5)].map(|(a, b)| (Id(a), Id(b))).into());
    assert_eq!(text(&model, Id(4)), "#4=ORDER(#2,2,1.5,.OPEN.,MONEY(3.),('red','small'));");
    assert_eq!(text(&model, Id(5)), text(&source, Id(12)).replace("#2", "#3").replace("#12", "#5"));
    assert_eq!(numbers(model.users::<shop::Order>(Id(3))), [5]);
    assert_eq!(numbers(model.refs::<shop::Order>()), [4, 5]);
    assert_eq!(model.validate().findings, []);
}

#[test]
fn a_copy_keeps_cycles_and_faults() {
    let source = model("#4=PART(#5); #5=PART(#4); #6=JOINT((#4,'x'));");
    let mut copy = parts::new_model();
    copy.copy_from(&source, [Id(6)]).unwrap();
    let records: String = copy.records().map(|it| it.to_string()).collect();
    assert_eq!(records, "#1=PART(#2);#2=PART(#1);#3=JOINT((#1,'x'));");
}

#[test]
fn a_copy_that_would_mean_something_else_is_refused_whole() {
    let dangling = model("#4=KIT((#1,#99),$,$,$,$);");
    assert_eq!(
        refused(&mut model(""), |it| it.copy_from(&dangling, [Id(4)])),
        "#4 cannot be copied: it refers to #99, which is missing"
    );
    let mut old = old_shop::parse("DATA; #1=CUSTOMER($); ENDSEC;").unwrap();
    assert_eq!(
        refused(&mut old, |it| it.copy_from(&orders(), [Id(2)])),
        "#1 cannot be copied: its name would become the attribute referrer of shop"
    );
    assert_eq!(
        refused(&mut old, |it| it.copy_from(&orders(), [Id(3)])),
        "#3 cannot be copied: shop has no entity ACCOUNT"
    );
    let unchecked = Model::parse(&Schema::empty(), "DATA; #1=CUSTOMER(7); ENDSEC;").unwrap();
    assert!(refused(&mut old, |it| it.copy_from(&unchecked, [Id(1)])).contains("the integer 7"));
    assert_eq!(old.insert(old_shop::Customer { referrer: None }).unwrap().id(), Id(2));
    assert_eq!(numbers(old.refs::<old_shop::Customer>()), [1, 2]);
}
