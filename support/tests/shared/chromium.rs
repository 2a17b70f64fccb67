//! Runs a script in one of the HTML pages, in headless Chromium. Tests take this file with `#[path]`.

use std::process::Command;

use serde_json::Value;

/// `all` gives the text of every match of a selector. `set` changes a filter, and gives the text of
/// each `.item` that is then shown.
const PRELUDE: &str = "
    const all = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent);
    const click = (selector) => document.querySelector(selector).click();
    const set = (name, value) => {
      const field = document.querySelector(`[name=${name}]`);
      field[field.type === 'checkbox' ? 'checked' : 'value'] = value;
      field.dispatchEvent(new Event('input', { bubbles: true }));
      return all('.item');
    };";

/// The value of the script `expression` in `page`, opened at `fragment`.
pub fn evaluate(page: &str, fragment: &str, expression: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    // The title is dumped as HTML, which would change these characters.
    let report = format!(
        r"document.title = JSON.stringify({expression}).replace(/[&<>\u00a0]/g,
            (it) => '\\u' + it.charCodeAt(0).toString(16).padStart(4, '0'));"
    );
    std::fs::write(&path, format!("{page}<script>{{ {PRELUDE} {report} }}</script>")).unwrap();

    let mut command = Command::new("chromium");
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--dump-dom"]);
    command.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1280,800",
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
