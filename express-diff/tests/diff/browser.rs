//! The HTML page, in headless Chromium.

use express_diff::compare;
use serde_json::json;

use crate::chromium::evaluate;
use crate::support::{NEW_SHOP, OLD_SHOP, file, schema};

#[test]
#[ignore = "needs chromium on PATH"]
fn search_and_filters_narrow_the_list() {
    let (old, new) = (file("old.exp", OLD_SHOP), file("new.exp", NEW_SHOP));
    let page = compare(&old, &new).unwrap().to_html();
    let steps = "[all('.item'), set('q', 'IS_FAIR'), set('direct', true), set('q', '').length,
        set('breaks', 'nothing'), set('action', 'added'), set('subject', 'rule')]";
    let expected = json!([["order.wr1", "order.wr2"], ["order.wr1"], [], 1,]);
    let filtered = "[all('.item'), set('q', 'IS_FAIR'), set('direct', true), set('q', '').length]";
    assert_eq!(evaluate(&page, "subject=rule", filtered), expected);
    let found = evaluate(&page, "", steps);
    assert_eq!(found[1], json!(["is_fair", "order.wr1"]));
    assert_eq!(
        (&found[4], &found[5], &found[6]),
        (&json!(["store", "shelf"]), &json!(["shelf"]), &json!([]))
    );
    let shown = "[document.images.length, all('ins').some((it) => it.includes('img src=x'))]";
    assert_eq!(evaluate(&page, "", shown), json!([0, true]));
}

#[test]
#[ignore = "needs chromium on PATH"]
fn a_long_list_is_built_in_batches_and_searched_whole() {
    let many: String = (0..3000).map(|n| format!("ENTITY e{n}; END_ENTITY;")).collect();
    let page = compare(&schema(""), &schema(&many)).unwrap().to_html();
    let steps = "[all('.item').length, (click('.more'), all('.item').length),
        set('q', 'e2999')]";
    assert_eq!(evaluate(&page, "", steps), json!([100, 200, ["e2999"]]));
}
