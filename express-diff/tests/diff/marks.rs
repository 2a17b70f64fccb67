//! Which lines of changed code a report shows, and which words it marks.

use express_diff::{TextStyle, compare};

use crate::support::file;

fn steps(range: std::ops::Range<usize>) -> String {
    range.map(|step| format!("n := n + {step}; ")).collect()
}

/// The text report on a long function with `statements` in its middle. Each side is its schema's
/// name, its other declarations and those statements, in which `@` is the schema's name.
fn report(old: [&str; 3], new: [&str; 3]) -> String {
    let [old, new] = [old, new].map(|[name, declarations, statements]| {
        let (before, after) = (steps(0..20), steps(20..40));
        let text = format!(
            "SCHEMA @; ENTITY a; s : STRING; END_ENTITY; {declarations}
            FUNCTION f (x : GENERIC; all : SET OF STRING) : INTEGER; LOCAL n : INTEGER; END_LOCAL;
            {before} {statements} {after} RETURN (n); END_FUNCTION; END_SCHEMA;"
        );
        file("s.exp", &text.replace('@', name))
    });
    let mut diff = compare(&old, &new).unwrap();
    diff.retain_named(&["f"]).unwrap();
    diff.to_text(TextStyle::Plain)
}

/// What has carets beneath it, after the sign of its line.
fn marked(report: &str) -> Vec<String> {
    let pairs = report.lines().zip(report.lines().skip(1));
    let marked = pairs.filter(|(_, below)| below.trim_start().starts_with('^'));
    let words = |(line, below): (&str, &str)| {
        let words = line.chars().zip(below.chars()).filter(|it| it.1 == '^').map(|it| it.0);
        line[4..6].chars().chain(words).collect()
    };
    marked.map(words).collect()
}

#[test]
fn a_string_that_stops_matching_is_marked() {
    let select = "TYPE item = SELECT (a); END_TYPE;";
    let tests =
        "IF '@.A' IN TYPEOF(x) THEN n := 0; END_IF; IF '@.ITEM' IN TYPEOF(x) THEN n := 1; END_IF;";
    let text = report(["M", select, tests], ["M_LF", "", tests]);
    assert_eq!(marked(&text), ["- 'M.ITEM'", "+ 'M_LF.ITEM'"]);
    assert!(text.contains("means something else: item") && !text.contains("n + 10"), "{text}");
    assert_eq!(
        marked(&report(["M", "", tests], ["M", select, tests])),
        ["- 'M.ITEM'", "+ 'M.ITEM'"]
    );

    // An edit elsewhere does not hide it.
    let edited = format!("{tests} {} n := 7;", steps(50..60));
    let text = report(["M", select, &edited], ["M", "", &edited.replace(":= 7", ":= 8")]);
    assert_eq!(marked(&text), ["- 'M.ITEM'", "- 7", "+ 'M.ITEM'", "+ 8"]);
}

#[test]
fn a_name_that_a_rename_leaves_behind_is_marked() {
    let [old, new] = ["r", "q"]
        .map(|name| format!("ENTITY b; {name} : a; END_ENTITY; ENTITY c; r : REAL; END_ENTITY;"));
    for (statement, word) in
        [("n := SIZEOF(USEDIN(x, 'M.B.' + 'R'));", "'M.B.' + 'R'"), ("n := SIZEOF([x.r]);", "r")]
    {
        let text = report(["M", &old, statement], ["M", &new, statement]);
        assert_eq!(marked(&text), [format!("- {word}"), format!("+ {word}")], "{text}");
    }
}

#[test]
fn strings_that_only_look_like_one_name_are_marked() {
    for [old, new] in [["'m.a'", "'M.A'"], ["all + 'p' + 'q'", "all + 'pq'"]] {
        let [before, after] = [old, new].map(|it| format!("n := SIZEOF([{it}]);"));
        let expected = [format!("- {old}"), format!("+ {new}")].map(|it| it.replace("all + ", ""));
        assert_eq!(marked(&report(["M", "", &before], ["M", "", &after])), expected);
    }
    let test = "IF x.s = '@.A' THEN n := 0; END_IF;";
    assert_eq!(marked(&report(["M", "", test], ["N", "", test])), ["- 'M.A'", "+ 'N.A'"]);
}

#[test]
fn the_place_of_an_insertion_is_shown_on_both_sides() {
    let text = report(["M", "", ""], ["M", "", "RETURN (0);"]);
    assert!(text.contains("-   n := n + 19;\n    -   n := n + 20;"), "{text}");
    assert!(text.contains("RETURN (0);") && !text.contains("n + 10"), "{text}");
}

#[test]
fn no_changed_line_is_cut() {
    let text = report(["M", "", &steps(100..160)], ["M", "", &steps(200..260)]);
    assert_eq!(marked(&text).len(), 120);

    let rule = format!(
        "RULE r FOR (a); LOCAL n : INTEGER; END_LOCAL; {} WHERE w : n > 99; END_RULE;",
        steps(0..40)
    );
    let [old, new] =
        ["", &rule].map(|it| crate::support::schema(&format!("ENTITY a; END_ENTITY; {it}")));
    assert!(compare(&old, &new).unwrap().to_text(TextStyle::Plain).contains("n > 99"));
}
