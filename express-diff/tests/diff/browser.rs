//! The HTML page, in headless Chromium.

use std::process::Command;

use express_diff::compare;
use serde_json::{Value, json};

use crate::support::{NEW_SHOP, OLD_SHOP, file, schema};

const PRELUDE: &str = "
    const all = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent);
    const set = (name, value) => {
      const field = document.querySelector(`[name=${name}]`);
      field[field.type === 'checkbox' ? 'checked' : 'value'] = value;
      field.dispatchEvent(new Event('input', { bubbles: true }));
      return all('.item');
    };";

/// The value of the script `expression` in `page`, opened at `fragment`.
fn evaluate(page: &str, fragment: &str, expression: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let report = format!("document.title = JSON.stringify({expression});");
    std::fs::write(&path, format!("{page}<script>{{ {PRELUDE} {report} }}</script>")).unwrap();

    let mut command = Command::new("chromium");
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--dump-dom"]);
    command.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    // Chromium's sandbox refuses to start for root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&path.metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    command.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    let output = command.arg(format!("file://{}#{fragment}", path.display())).output();
    let dom = String::from_utf8(output.expect("chromium is on PATH").stdout).unwrap();
    let title = dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
    serde_json::from_str(title.expect("the page is dumped").0).expect("the script ran")
}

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
    let steps =
        "[all('.item').length, (document.getElementById('more').click(), all('.item').length),
        set('q', 'e2999')]";
    assert_eq!(evaluate(&page, "", steps), json!([100, 200, ["e2999"]]));
}
