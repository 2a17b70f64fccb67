//! Text, JSON and HTML.

use express_diff::{TextStyle, compare};
use serde_json::Value;
use step_runtime::Input;

use crate::support::{NEW_SHOP, OLD_SHOP, file};

#[test]
fn the_shop() {
    let (old, new) = (file("old.exp", OLD_SHOP), file("new.exp", NEW_SHOP));
    let mut diff = compare(&old, &new).unwrap();
    insta::assert_snapshot!("text", diff.to_text(TextStyle::Plain));
    insta::assert_snapshot!("json", diff.to_json());
    diff.measure("a.stp", &Input::new(&b"DATA; #1=VOUCHER('v'); #2=SOFA(); ENDSEC;"[..]).unwrap());
    insta::assert_snapshot!("measured", diff.to_text(TextStyle::Plain));
}

#[test]
fn schema_text_stays_text() {
    let rule = |text| {
        format!("SCHEMA s; ENTITY a; n : STRING; WHERE w : n <> {text}; END_ENTITY; END_SCHEMA;")
    };
    let old = file("\u{1b}[2J\u{9b}\u{202e}</script>.exp", &rule("'\u{1b}]0;x\u{7}'"));
    let new = file("new.exp", &rule("'<!--<script></script>\t'"));
    let diff = compare(&old, &new).unwrap();
    for report in [diff.to_text(TextStyle::Plain), diff.to_json(), diff.to_html()] {
        assert!(!report.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202e}'));
    }
    let first: Value = serde_json::from_str(diff.to_json().lines().next().unwrap()).unwrap();
    assert_eq!(first["old"]["file"], "\u{1b}[2J\u{9b}\u{202e}</script>.exp");
    let page = diff.to_html();
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
}

#[test]
fn the_page_names_the_editions_and_no_folder_of_theirs() {
    let page = |old, new, editions: [Option<&str>; 2]| {
        let (old, new) = (file(old, OLD_SHOP), file(new, NEW_SHOP));
        let mut diff = compare(&old, &new).unwrap();
        diff.set_editions(editions[0], editions[1]);
        diff.to_html()
    };
    let published = page("/kept/shop1.exp", "mine/new.exp", [Some("Shop 1.0"), None]);
    assert!(published.contains(r#""title":"Shop 1.0 → store (new.exp)""#));
    assert!(
        published.contains(r#"["shop1.exp:1","mine/new.exp:1"]"#) && !published.contains("/kept")
    );
    let namesakes = page("/all/v1/s.exp", "/all/v2/s.exp", [None, None]);
    assert!(namesakes.contains(r#""title":"shop (v1/s.exp) → store (v2/s.exp)""#));
}
