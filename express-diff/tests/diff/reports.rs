//! Text, JSON and HTML.

use express_diff::{TextStyle, compare};
use serde_json::Value;
use step_runtime::Input;

use crate::support::{NEW_SHOP, OLD_SHOP, file, schema};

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
fn a_long_function_shows_only_what_surrounds_the_difference() {
    let function = |last| {
        let steps: String = (0..40).map(|step| format!("n := n + {step}; ")).collect();
        schema(&format!(
            "FUNCTION f (n : INTEGER) : INTEGER; {steps} RETURN ({last}); END_FUNCTION;"
        ))
    };
    let (old, new) = (function("n"), function("-n"));
    let text = compare(&old, &new).unwrap().to_text(TextStyle::Plain);
    assert!(text.contains("RETURN (-n);") && !text.contains("n + 20"), "{text}");
}
