//! Rules, functions and constants.

use crate::support::{changes, check, file, lines, swap};

const RULES: &str = "TYPE colour = ENUMERATION OF (red, blue); END_TYPE;
    ENTITY a; x, y : REAL; n : STRING; c : colour; all : SET OF STRING; @ END_ENTITY;";

#[test]
fn spellings_of_one_rule_are_no_change() {
    let template = RULES.replace('@', "WHERE w : @;");
    for pair in [
        ["x > 0", "((X) > (* none *) 0)"],
        ["x > 0", "SELF.x > 0"],
        ["x > 0", "SELF\\a.x > 0"],
        ["c = red", "c = colour.RED"],
        ["(x > 0) AND (y > 0) AND (x < y)", "(x > 0) AND ((y > 0) AND (x < y))"],
        ["n IN ['a', 'b']", "n IN ['b', 'a']"],
        [
            "SIZEOF(['S.A', 'S.COLOUR'] * TYPEOF(c)) = 1",
            "SIZEOF(['S.' + 'COLOUR', 'S.A'] * TYPEOF(c)) = 1",
        ],
        ["n = 'ab'", "n = 'a' + 'b'"],
        ["n + 'ab' = 'c'", "n + 'a' + 'b' = 'c'"],
        ["'S.A' IN TYPEOF(SELF)", "'S' + ('.' + 'A') IN TYPEOF(SELF)"],
        ["SIZEOF(QUERY(e <* all | e = n)) = 0", "SIZEOF(QUERY(f <* all | f = n)) = 0"],
    ] {
        swap(&template, pair, "", "");
    }
}

#[test]
fn near_misses_are_changes() {
    let (template, changed) = (RULES.replace('@', "WHERE w : @;"), "rule-changed a.w data");
    for pair in [
        ["x > 0", "y > 0"],
        ["x > 0", "x >= 0"],
        ["n = 'a'", "n = 'A'"],
        ["x - (y - 1) > 0", "x - y - 1 > 0"],
        ["SIZEOF(all + 'a' + 'b') = 2", "SIZEOF(all + 'ab') = 2"],
        ["'S.A' IN TYPEOF(SELF)", "'ELSEWHERE.A' IN TYPEOF(SELF)"],
        ["SIZEOF(QUERY(e <* all | e = n)) = 0", "SIZEOF(QUERY(n <* all | n = n)) = 0"],
    ] {
        swap(&template, pair, changed, changed);
    }
}

#[test]
fn the_schema_name_is_dropped_only_where_it_qualifies() {
    let between = |rule: &str| {
        let text = format!(
            "SCHEMA @; ENTITY a; n : STRING; p : a; WHERE w : {rule}; END_ENTITY; END_SCHEMA;"
        );
        lines(
            &file("old.exp", &text.replace('@', "OLD")),
            &file("new.exp", &text.replace('@', "NEW")),
        )
    };
    assert_eq!(between("SIZEOF(USEDIN(SELF, '@.' + 'A.P')) = 0"), "schema-renamed NEW");
    assert_eq!(between("'@.' + n IN TYPEOF(p)"), "schema-renamed NEW");
    assert_eq!(between("n = '@.A'"), "schema-renamed NEW; rule-changed a.w data");
}

#[test]
fn only_a_removed_rule_is_safe() {
    swap(RULES, ["", "WHERE w : x > 0;"], "rule-added a.w data", "rule-removed a.w api");
    swap(
        "TYPE t = REAL; @ END_TYPE;",
        ["", "WHERE w : SELF > 0;"],
        "rule-added t.w data",
        "rule-removed t.w api",
    );
    let global = "RULE r FOR (a); WHERE w : SIZEOF(a) > 0; END_RULE;";
    swap("ENTITY a; END_ENTITY; @", ["", global], "rule-added r.w data", "rule-removed r.w api");
}

#[test]
fn a_rule_is_followed_through_its_labels() {
    swap(
        RULES,
        ["WHERE v : x > 0;", "WHERE w : x > 0;"],
        "rule-renamed a.w api",
        "rule-renamed a.v api",
    );
    swap(RULES, ["WHERE x > 0; y > 0;", "WHERE y > 0; x > 0;"], "", "");
    swap(
        RULES,
        ["WHERE w1 : x > 0; w2 : y > 0;", "WHERE w1 : y > 0;"],
        "rule-removed a.w1; rule-renamed a.w1 api",
        "rule-added a.w1 data; rule-renamed a.w2",
    );
    let template = "ENTITY a; END_ENTITY; RULE @ FOR (a); WHERE w : SIZEOF(a) > 0; END_RULE;";
    swap(template, ["q", "r"], "rule-renamed r.w api", "rule-renamed q.w api");
}

#[test]
fn a_rule_that_moves_up_binds_more() {
    let family = |p, c| {
        format!("ENTITY p; x : REAL; {p} END_ENTITY; ENTITY c SUBTYPE OF (p); {c} END_ENTITY;")
    };
    let rule = "WHERE w : x > 0;";
    check(&family("", rule), &family(rule, ""), "rule-moved c.w data api", "rule-moved p.w api");
}

#[test]
fn the_statements_of_a_global_rule_are_part_of_its_clauses() {
    let template = "ENTITY a; END_ENTITY;
        RULE r FOR (a); LOCAL n : INTEGER; END_LOCAL; n := @; WHERE w : SIZEOF(a) < n; END_RULE;";
    swap(template, ["1", "2"], "rule-changed r.w data", "rule-changed r.w data");
}

#[test]
fn names_and_order_of_variables_are_no_change() {
    check(
        "FUNCTION f (p : INTEGER) : INTEGER; LOCAL a : INTEGER := 1; b : INTEGER; END_LOCAL;
          REPEAT i := 1 TO p; b := a + i; END_REPEAT; RETURN (b); END_FUNCTION;",
        "FUNCTION F (q : INTEGER) : INTEGER; LOCAL a : INTEGER; z : INTEGER := 1; END_LOCAL;
          REPEAT k := 1 TO q BY 1; BEGIN a := z + k; END; END_REPEAT; RETURN (a); END_FUNCTION;",
        "",
        "",
    );
}

#[test]
fn a_changed_function_marks_all_that_reaches_it() {
    let template = "ENTITY a; x : REAL; DERIVE d : REAL := g(x); UNIQUE u : d;
          WHERE direct : f(x) > 0; far : d > 0; free : x > 0; END_ENTITY;
        FUNCTION f (v : REAL) : REAL; RETURN (v + @); END_FUNCTION;
        FUNCTION g (v : REAL) : REAL; IF v > 0 THEN RETURN (g(v - 1)); END_IF; RETURN (f(v)); END_FUNCTION;";
    let all = "attribute-changed a.d data; rule-changed a.direct data; rule-changed a.far data; \
        rule-changed a.u data; function-changed f data";
    swap(template, ["1", "2"], all, all);
    let marked = changes(&template.replace('@', "1"), &template.replace('@', "2"));
    assert!(marked[..4].iter().all(|change| change.is_indirect && change.via == ["f"]));
}

#[test]
fn an_inlined_constant_is_still_the_cause() {
    let template = "CONSTANT most : INTEGER := @; END_CONSTANT; ENTITY a; x : REAL; WHERE w : x < most; END_ENTITY;";
    let all = "rule-changed a.w data; constant-changed most data";
    swap(template, ["1", "2"], all, all);
}

#[test]
fn a_function_that_nothing_uses_breaks_no_data() {
    let function = "FUNCTION f (v : REAL) : REAL; FUNCTION inner : REAL; RETURN (@); END_FUNCTION;
        RETURN (inner); END_FUNCTION;";
    swap(function, ["1.0", "2.0"], "function-changed f", "function-changed f");
    check("", &function.replace('@', "1.0"), "function-added f", "function-removed f api");
    let template = "FUNCTION f (@ : REAL) : REAL; RETURN (v); END_FUNCTION;";
    swap(template, ["v", "v, w"], "function-changed f api", "function-changed f api");
}

#[test]
fn a_renamed_function_leaves_its_callers_alone() {
    let template = "ENTITY a; WHERE w : @(3); END_ENTITY;
        FUNCTION @ (n : INTEGER) : LOGICAL; RETURN ((n = 0) OR @(n - 1)); END_FUNCTION;";
    swap(template, ["f", "g"], "function-renamed g api", "function-renamed f api");
}

#[test]
fn the_deepest_rule_fits_the_stack() {
    let template = format!(
        "ENTITY a; x : REAL; WHERE w : {}@{} > 0; END_ENTITY;",
        "ABS(".repeat(480),
        ")".repeat(480)
    );
    swap(&template, ["x", "1"], "rule-changed a.w data", "rule-changed a.w data");
}

#[test]
fn renamed_functions_may_call_one_another() {
    let template = "ENTITY a; WHERE w : f@(3) > 0; END_ENTITY;
        FUNCTION f@ (n : INTEGER) : INTEGER; RETURN (g@(n) + 1); END_FUNCTION;
        FUNCTION g@ (n : INTEGER) : INTEGER; RETURN (LAST); END_FUNCTION;";
    let [forwards, backwards] =
        [2, 1].map(|n| format!("function-renamed f{n} api; function-renamed g{n} api"));
    for last in ["n * 2", "f@(n - 1)"] {
        swap(&template.replace("LAST", last), ["1", "2"], &forwards, &backwards);
    }
    let edited = template.replace("LAST", "n * @");
    assert!(changes(&edited.replace('@', "1"), &edited.replace('@', "2"))[0].breaks.data);
}

#[test]
fn a_name_that_a_rename_leaves_behind_changes_its_rule() {
    let [forwards, backwards] =
        ["q", "r"].map(|to| format!("rule-changed a.w data; attribute-renamed b.{to} api"));
    for rule in
        ["SIZEOF(USEDIN(SELF, 'S.B.R')) > 0", "USEDIN(SELF, 'S.B.R')[1].n = 'x'", "EXISTS(k.r)"]
    {
        let template = format!(
            "ENTITY a; k : either; WHERE w : {rule}; END_ENTITY; TYPE either = SELECT (b, c); END_TYPE;
            ENTITY b; @ : a; n : STRING; END_ENTITY; ENTITY c; r : a; END_ENTITY;"
        );
        swap(&template, ["r", "q"], &forwards, &backwards);
    }
}

#[test]
fn a_string_changes_its_rule_when_it_starts_or_stops_matching() {
    let template =
        "ENTITY a; END_ENTITY; ENTITY e; r : a; WHERE w : NOT ('S.Z' IN TYPEOF(r)); END_ENTITY; @";
    swap(
        template,
        ["", "TYPE z = SELECT (a); END_TYPE;"],
        "rule-changed e.w data; type-added z",
        "rule-changed e.w data; type-removed z api",
    );
    // No file that both schemas allow has an instance of it.
    swap(
        template,
        ["", "ENTITY z SUBTYPE OF (a); END_ENTITY;"],
        "entity-added z",
        "entity-removed z data api",
    );
    let template = "ENTITY a; WHERE w : SIZEOF(USEDIN(SELF, 'S.B.R')) > 0; END_ENTITY; @";
    let [above, below] = [["r : a;", ""], ["", "r : a;"]].map(|[b, c]| {
        template.replace(
            '@',
            &format!("ENTITY b ABSTRACT; {b} END_ENTITY; ENTITY c SUBTYPE OF (b); {c} END_ENTITY;"),
        )
    });
    assert!(changes(&above, &below).iter().any(|it| it.item == "a.w" && it.breaks.data));
}

#[test]
fn letter_case_counts_in_a_string_that_may_be_no_name() {
    let template = "ENTITY e; n : STRING; WHERE w : ok(n); END_ENTITY;
        FUNCTION ok (x : GENERIC) : LOGICAL; RETURN (@); END_FUNCTION;";
    let all = "rule-changed e.w data; function-changed ok data";
    swap(template, ["x = 's.txt'", "x = 'S.TXT'"], all, all);
    swap(template, ["x = 's.e'", "x = 'S.E'"], all, all);
    swap(template, ["'s.e' IN TYPEOF(x)", "'S.E' IN TYPEOF(x)"], "", "");
    swap(template, ["USEDIN(x, 's.e.n') = []", "USEDIN(x, 'S.E.N') = []"], "", "");
}
