//! The HTML page, in headless Chromium.

use express_diff::compare;
use serde_json::json;

use crate::chromium::evaluate;
use crate::filters::family;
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

#[test]
#[ignore = "needs chromium on PATH"]
fn a_search_for_an_entity_finds_what_it_inherits() {
    let new = family("WHERE t : 1 > 0;", "WHERE m : 2 > 0;", "WHERE s : 'leaf' <> '';");
    let (old, new) = (schema(&family("", "", "")), schema(&(new + "ENTITY leaflet; END_ENTITY;")));
    let page = compare(&old, &new).unwrap().to_html();
    let steps = "[set('q', 'Leaf'), all('.heir')[0], set('exact', true), set('q', 'leaf.T'),
        set('q', 'sibling, leaflet'), set('q', 'lea'), set('q', 'constructor')]";
    let expected = json!([
        ["middle.m", "top.t", "leaflet", "sibling.s"],
        "inherited by Leaf",
        ["middle.m", "top.t"],
        ["top.t"],
        ["sibling.s", "leaflet", "top.t"],
        [],
        [],
    ]);
    assert_eq!(evaluate(&page, "", steps), expected);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn the_page_says_that_it_is_filtered_and_that_nothing_matches() {
    let (old, new) = (file("old.exp", OLD_SHOP), file("new.exp", NEW_SHOP));
    let mut diff = compare(&old, &new).unwrap();
    let said = "[document.title, ...all('.notice:not([hidden]), #nothing:not([hidden])')]";
    let title = "shop (old.exp) → store (new.exp)";
    assert_eq!(evaluate(&diff.to_html(), "", said), json!([title]));
    diff.retain_named(&["state"]).unwrap();
    let found = evaluate(&diff.to_html(), "q=%3Cb%3E&breaks=data", said);
    assert_eq!(found[0], format!("{title} (filtered)"));
    assert!(found[1].as_str().unwrap().starts_with("This page is filtered to 1 of "));
    let search = "Filtered to 0 of 1 change by the search “<b>”; breaks: data. Clear the filters";
    assert_eq!([&found[2], &found[3]], [search, "No change matches."]);
}

#[test]
#[ignore = "needs chromium on PATH"]
fn a_search_returns_to_the_top_and_paper_gets_every_change() {
    let many: String = (0..300).map(|n| format!("ENTITY e{n}; END_ENTITY;")).collect();
    let page = compare(&schema(""), &schema(&many)).unwrap().to_html();
    let steps = "[(scrollTo(0, 2000), scrollY), (set('q', 'e'), scrollY),
        (dispatchEvent(new Event('beforeprint')), all('#printed .item').length),
        (dispatchEvent(new Event('afterprint')), all('.item').length)]";
    assert_eq!(evaluate(&page, "", steps), json!([2000, 0, 300, 100]));
}

#[test]
#[ignore = "needs chromium on PATH"]
fn a_long_function_is_folded_around_marks_that_need_no_background() {
    let [old, new] = ["n", "-n"].map(|last| {
        let steps: String = (0..40).map(|step| format!("n := n + {step}; ")).collect();
        schema(&format!(
            "FUNCTION f (n : INTEGER) : INTEGER; {steps} RETURN ({last}); END_FUNCTION;"
        ))
    });
    let steps = "[all('.new .fold'), all('.new .line').length,
        (click('.new .fold'), all('.new .line').length),
        ['outlineStyle', 'fontWeight'].map((it) => getComputedStyle(document.querySelector('ins'))[it])]";
    let page = compare(&old, &new).unwrap().to_html();
    assert_eq!(
        evaluate(&page, "", steps),
        json!([["… 40 unchanged lines"], 3, 43, ["solid", "700"]])
    );
}
