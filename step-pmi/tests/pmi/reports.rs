//! The table, the CSV, the JSON and the picture in the manual.

use std::{env, fs};

use serde_json::{Value, json};

use crate::support::{BRACKET, literal, parse, showing};

#[test]
fn the_manual_shows_the_table_and_the_picture_of_the_sample() {
    let (pmi, docs) = (parse(BRACKET), concat!(env!("CARGO_MANIFEST_DIR"), "/../docs"));
    let (path, svg) = (format!("{docs}/bracket.svg"), pmi.pictures()[0].to_svg());
    if env::var_os("EXPRESSC_BLESS").is_some() {
        fs::write(&path, &svg).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == svg,
        "docs/bracket.svg is stale: set EXPRESSC_BLESS=1"
    );
    let manual = fs::read_to_string(format!("{docs}/draughting.md")).unwrap();
    assert!(manual.contains(&pmi.to_table()), "{}", pmi.to_table());
}

#[test]
fn json_has_a_line_for_each_item_and_a_summary() {
    let text = parse(BRACKET).to_json_lines("a.stp");
    let lines: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let pick =
        |line: &Value, keys: &str| json!(keys.split(' ').map(|key| &line[key]).collect::<Vec<_>>());
    assert_eq!(
        pick(&lines[0], "item kind value unit datums modifiers zone"),
        json!([
            "tolerance",
            "position",
            0.15,
            "mm",
            ["A", "B"],
            ["maximum_material_requirement"],
            "cylindrical"
        ])
    );
    assert_eq!(
        pick(&lines[3], "item kind value lower upper"),
        json!(["dimension", "diameter", 20.0, -0.1, 0.05])
    );
    assert_eq!(
        pick(&lines[16]["summary"], "file annotations views not_drawn"),
        json!(["a.stp", 7, 2, 0])
    );
}

#[test]
fn a_spreadsheet_takes_no_text_for_a_formula() {
    for text in ["=1+1", "+A1", "-A1", "@SUM(A1)"] {
        let csv = showing(&literal(9, text, "left")).to_csv();
        assert_eq!(csv.lines().nth(1), Some(&*format!("1,note,'{text},,,,,#1")));
    }
}

#[test]
fn the_page_needs_no_other_file_and_no_text_can_end_its_data() {
    let page = showing(&literal(9, "</script><!--", "left")).to_html("</script>");
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert!(!page.contains("://"));
}

#[test]
fn the_page_may_load_nothing() {
    let policy = r#"http-equiv="Content-Security-Policy" content="default-src 'none';"#;
    assert!(parse(BRACKET).to_html("").contains(policy));
}
