//! A redeclaration with `RENAMED`, against the derived attribute that stands for it in a long form.

use crate::support::{changes, check};

const RENAMED: &str = "SELF\\rel.a RENAMED first : INTEGER;";
const DERIVED: &str = "SELF\\rel.a : INTEGER; DERIVE first : INTEGER := SELF\\rel.a;";

fn schema(attributes: &str, rest: &str) -> String {
    format!(
        "ENTITY rel; a, b : INTEGER; END_ENTITY; ENTITY sub SUBTYPE OF (rel); {attributes} {rest}"
    )
}

/// Checks which items break data, in both directions.
#[track_caller]
fn breaks(old: &str, new: &str, forwards: &[&str], backwards: &[&str]) {
    for (old, new, expected) in [(old, new, forwards), (new, old, backwards)] {
        let found = changes(old, new).into_iter().filter(|change| change.breaks.data);
        assert_eq!(found.map(|change| change.item).collect::<Vec<_>>(), expected, "\n{old}\n{new}");
    }
}

#[test]
fn only_the_generated_code_differs() {
    let rule = "WHERE wr1 : first > 0; END_ENTITY;";
    check(
        &schema(RENAMED, rule),
        &schema(DERIVED, rule),
        "attribute-renamed sub.a api; attribute-added sub.first",
        "attribute-removed sub.first api; attribute-renamed sub.first api",
    );
}

#[test]
fn all_that_reads_the_name_is_as_it_was() {
    let forms = [DERIVED, "DERIVE first : INTEGER := a;", "DERIVE first : INTEGER := (SELF.a);"];
    for rest in [
        "WHERE w : SELF\\sub.first > SELF\\rel.a; END_ENTITY;",
        "UNIQUE u : first, b; END_ENTITY;",
        "END_ENTITY; ENTITY low SUBTYPE OF (sub); l : LIST [1:first] OF REAL;
            DERIVE twice : INTEGER := 2 * first; WHERE w : twice > 0; END_ENTITY;",
        "END_ENTITY; ENTITY user; s : sub; r : rel; WHERE w : s.first > r\\sub.first; END_ENTITY;",
        "WHERE w : f(SELF); END_ENTITY;
            FUNCTION f (x : GENERIC) : LOGICAL; RETURN (x.first > 0); END_FUNCTION;",
        "END_ENTITY; RULE r FOR (sub); WHERE w : SIZEOF(QUERY(s <* sub | s.first < 0)) = 0; END_RULE;",
    ] {
        for derived in forms {
            breaks(&schema(RENAMED, rest), &schema(derived, rest), &[], &[]);
        }
    }
}

#[test]
fn a_rule_may_use_either_name() {
    let with = |attributes, name| {
        schema(attributes, &format!("UNIQUE u : {name}; WHERE w : {name} > 0; END_ENTITY;"))
    };
    breaks(&with(RENAMED, "SELF\\rel.a"), &with(DERIVED, "first"), &[], &[]);
    breaks(&with(RENAMED, "first"), &with(DERIVED, "a"), &[], &[]);
    breaks(&with("", "a"), &with(DERIVED, "first"), &[], &[]);
    let both = ["sub.u", "sub.w"];
    breaks(&with("", "b"), &with(DERIVED, "first"), &both, &both);
}

#[test]
fn a_name_may_be_renamed_again() {
    let low = |attribute| {
        format!(
            "END_ENTITY; ENTITY low SUBTYPE OF (sub); {attribute} WHERE w : second > 0; END_ENTITY;"
        )
    };
    let old = schema(RENAMED, &low("SELF\\sub.first RENAMED second : INTEGER;"));
    breaks(&old, &schema(DERIVED, &low("DERIVE second : INTEGER := SELF\\sub.first;")), &[], &[]);
}

#[test]
fn the_renamed_attribute_may_be_of_any_kind() {
    let schema = |attributes| {
        format!(
            "ENTITY rel; all : BAG OF rel; DERIVE d : INTEGER := 1;
                INVERSE i : SET OF rel FOR all; END_ENTITY;
            ENTITY sub SUBTYPE OF (rel); {attributes} WHERE w : EXISTS(n); END_ENTITY;"
        )
    };
    for [renamed, derived] in [
        [
            "SELF\\rel.all RENAMED n : SET [1:?] OF sub;",
            "SELF\\rel.all : SET [1:?] OF sub; DERIVE n : SET [1:?] OF sub := SELF\\rel.all;",
        ],
        [
            "DERIVE SELF\\rel.d RENAMED n : INTEGER := 2;",
            "DERIVE SELF\\rel.d : INTEGER := 2; n : INTEGER := SELF\\rel.d;",
        ],
        ["INVERSE SELF\\rel.i RENAMED n : SET OF rel FOR all;", "DERIVE n : SET OF rel := i;"],
    ] {
        breaks(&schema(renamed), &schema(derived), &[], &[]);
    }
    let (bag, set) = ("SELF\\rel.all RENAMED n : BAG OF rel;", "DERIVE n : SET OF rel := all;");
    breaks(&schema(bag), &schema(set), &["sub.w"], &["sub.w"]);
}

#[test]
fn only_the_redeclaration_narrows_what_a_file_holds() {
    let schema = |attributes| {
        format!(
            "ENTITY rel; a : rel; END_ENTITY;
            ENTITY sub SUBTYPE OF (rel); {attributes} WHERE w : EXISTS(first); END_ENTITY;"
        )
    };
    let (old, new) = ("SELF\\rel.a RENAMED first : sub;", "DERIVE first : sub := SELF\\rel.a;");
    breaks(&schema(old), &schema(new), &[], &["sub.first"]);
}

#[test]
fn a_name_for_another_value_changes_the_rule() {
    let rule = "WHERE w : first > SELF\\rel.a; END_ENTITY;";
    let overridden = format!(
        "{rule} ENTITY low SUBTYPE OF (sub); DERIVE SELF\\sub.first : INTEGER := 0; END_ENTITY;"
    );
    for new in [
        schema("DERIVE first : INTEGER := b;", rule),
        schema("DERIVE first : INTEGER := a + 1;", rule),
        schema("DERIVE first : INTEGER := other; other : INTEGER := first;", rule),
        schema("SELF\\rel.b RENAMED first : INTEGER;", rule),
    ] {
        breaks(&schema(RENAMED, rule), &new, &["sub.w"], &["sub.w"]);
    }
    breaks(&schema(RENAMED, rule), &schema(DERIVED, &overridden), &["sub.w"], &["low", "sub.w"]);

    let rule = "WHERE w : first > second; END_ENTITY;";
    let old = schema(&format!("{RENAMED} SELF\\rel.b RENAMED second : INTEGER;"), rule);
    let swapped = schema("DERIVE first : INTEGER := b; second : INTEGER := a;", rule);
    breaks(&old, &swapped, &["sub.w"], &["sub.w"]);
}

#[test]
fn a_derived_attribute_is_no_role() {
    let schema = |attributes| {
        format!(
            "ENTITY rel; a : rel; WHERE w : SIZEOF(USEDIN(SELF, 'S.SUB.FIRST')) > 0; END_ENTITY;
            ENTITY sub SUBTYPE OF (rel); {attributes} END_ENTITY;"
        )
    };
    let (old, new) = ("SELF\\rel.a RENAMED first : rel;", "DERIVE first : rel := a;");
    breaks(&schema(old), &schema(new), &["rel.w"], &["rel.w"]);
}
