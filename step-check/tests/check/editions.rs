//! Which edition a file is checked against.

use std::fs;

use express_model::Loader;
use step_check::{Cache, Checker, Error, Source};
use step_runtime::{Code, Options};

use crate::shop::{ALL, Shop, catalog, codes, input};

#[test]
fn the_identifier_decides_whatever_the_year_and_the_fit() {
    let checked = Shop::with(ALL).check("shop_lf. {1 0 10303 9 2}", "#1=PROTOCOL(2001);#2=CART();");
    assert_eq!((checked.edition, &checked.note), (Some("second"), &None));
    assert_eq!(codes(&checked), [Code::UnknownEntity]);
    assert_eq!(checked.report.findings[0].message, "#2: shop has no entity CART; first has it");
}

#[test]
fn without_an_identifier_the_year_decides() {
    let shop = Shop::with(ALL);
    for (year, edition) in [(1994, "first"), (2009, "first"), (2010, "second"), (2031, "third")] {
        let checked = shop.check("SHOP", &format!("#1=PROTOCOL({year});"));
        assert_eq!((checked.edition, checked.note), (Some(edition), None), "{year}");
    }
    assert_eq!(shop.check("SHOP", "#1=CRATE(1.);").edition, Some("third"));
}

#[test]
fn a_better_fit_overrules_the_year_and_a_broken_rule_does_not() {
    let shop = Shop::with(ALL);
    let checked = shop.check("SHOP", "#1=PROTOCOL(2000);#2=VAN();");
    assert_eq!((checked.edition, codes(&checked)), (Some("third"), vec![]));
    let checked = shop.check("SHOP", "#1=PROTOCOL(2000);#2=CRATE(-1.);#3=BOAT();");
    assert_eq!(checked.edition, Some("first"));
    assert_eq!(codes(&checked), [Code::Where, Code::UnknownEntity]);
}

#[test]
fn a_later_edition_stands_in_before_an_earlier_one_and_the_note_says_so() {
    let checked = Shop::with(&["first", "third"]).check("SHOP {1 0 10303 9 2}", "#1=BOAT();");
    assert_eq!((checked.edition, codes(&checked)), (Some("third"), vec![Code::UnknownEntity]));
    let note = "second is not fetched, so third was used; run `expressc fetch second`";
    assert_eq!(checked.note.unwrap(), note);
}

#[test]
fn an_earlier_stand_in_only_warns_of_entities_that_it_lacks() {
    let checked = Shop::with(&["first"]).check("SHOP {1 0 10303 9 3}", "#1=DRONE();#2=CRATE(-1.);");
    assert_eq!(codes(&checked), [Code::OtherEdition, Code::Where]);
    assert_eq!(
        checked.report.findings[0].message,
        "#1: shop has no entity DRONE; third may have it"
    );
    assert_eq!(checked.report.errors().count(), 1);
}

#[test]
fn what_a_neighbour_of_a_lacking_edition_allows_is_no_error() {
    let data = "#1=DRONE();#2=VAN(4);#3=VAN(3);#4=VAN(1,2);#5=PALLET(#1);";
    let checked = Shop::with(ALL).check("SHOP_DRAFT", data);
    assert_eq!(checked.edition, Some("second"));
    assert_eq!(codes(&checked), [Code::OtherEdition, Code::Arity]);
    assert_eq!(checked.note.unwrap(), "the catalogue has no SHOP_DRAFT, and second is the nearest");
}

#[test]
fn an_entity_that_a_lacking_edition_is_known_to_have_is_no_error() {
    for fetched in [ALL, &["second"]] {
        let checked = Shop::with(fetched).check("SHOP_DRAFT", "#1=SLEDGE();");
        assert_eq!(checked.report.findings[0].code, Code::OtherEdition);
        assert!(checked.report.findings[0].message.ends_with("the file declares has it"));
    }
}

#[test]
fn the_edition_that_wins_by_fit_has_its_rules_run() {
    let checked = Shop::with(ALL).check("SHOP", "#1=PROTOCOL(2000);#2=DRONE();#3=CRATE(-1.);");
    assert_eq!((checked.edition, codes(&checked)), (Some("third"), vec![Code::Where]));
}

#[test]
fn a_neighbour_cannot_vouch_for_a_reference_to_an_entity_that_it_lacks() {
    let checked = Shop::with(ALL).check("SHOP_DRAFT", "#1=DRONE();#2=DRONE();#3=PALLET(#1);");
    assert_eq!((checked.edition, codes(&checked)), (Some("third"), vec![Code::Type]));
}

#[test]
fn an_identifier_that_no_edition_has_is_named() {
    let checked = Shop::with(ALL).check("SHOP {1 0 10303 9 8}", "");
    assert!(checked.note.unwrap().contains("no SHOP {9 8}"));
}

#[test]
fn a_second_schema_that_is_not_known_is_named_and_may_have_any_entity() {
    let checked = Shop::with(ALL).check("HARBOUR','SHOP {1 0 10303 9 1}", "#1=BOAT();");
    assert_eq!((checked.edition, codes(&checked)), (Some("first"), vec![Code::OtherEdition]));
    assert_eq!(checked.note.unwrap(), "HARBOUR is not known, and was not checked");
}

const LATER: &str = "#1=DRONE();#2=PALLET(#3);#3=CRATE(-1.);#4=DRONE();";

#[test]
fn entities_of_a_later_edition_get_that_edition_and_one_warning() {
    let checked = Shop::with(ALL).check("SHOP_FIRST", LATER);
    assert_eq!(
        (checked.edition, codes(&checked)),
        (Some("third"), vec![Code::Header, Code::Where])
    );
    assert_eq!(
        checked.report.findings[0].message,
        "FILE_SCHEMA means first, but the file has 2 instances of DRONE, which that edition lacks; \
         it was checked with third"
    );
    assert_eq!(checked.note.unwrap(), "first has no DRONE, so third was used");
}

#[test]
fn the_later_edition_is_the_nearest_that_fits_best() {
    let shop = Shop::with(ALL);
    for (data, edition) in
        [("#1=VAN(4);", "second"), ("#1=VAN();", "third"), ("#1=BOAT();", "first")]
    {
        assert_eq!(shop.check("SHOP_FIRST", data).edition, Some(edition), "{data}");
    }
}

#[test]
fn a_partial_check_moves_to_the_later_edition_too() {
    let (input, options) = (input("SHOP_FIRST", LATER), Options::new().partial(true));
    let checked = Shop::with(ALL).checker.check_input(input, &options).unwrap();
    assert_eq!((checked.edition, checked.report.unknown), (Some("third"), 0));
}

#[test]
fn what_only_the_edition_of_the_header_allows_is_no_error_under_the_later_one() {
    let checked = Shop::with(ALL).check("SHOP_FIRST", "#1=DRONE();#2=DRONE();#3=CART();#4=BOAT();");
    assert_eq!(codes(&checked), [Code::Header, Code::OtherEdition, Code::UnknownEntity]);
    assert!(checked.report.findings[1].message.ends_with("first allows it"));
}

#[test]
fn a_later_edition_that_is_not_fetched_is_asked_for_and_excuses_nothing() {
    let checked = Shop::with(&["first"]).check("SHOP_FIRST", "#1=DRONE();");
    assert_eq!((checked.edition, codes(&checked)), (Some("first"), vec![Code::UnknownEntity]));
    assert!(checked.note.unwrap().ends_with("is not fetched; run `expressc fetch third`"));
    assert_eq!(Shop::with(ALL).check("SHOP_FIRST", "#1=BOAT();").note, None);
}

#[test]
fn an_exact_header_is_overruled_only_if_much_is_undecided_and_its_errors_stay() {
    let rules = "RULE loaded FOR (pallet);
        WHERE wr1 : SIZEOF(QUERY(p <* pallet | p.load.weight < 0)) = 0; END_RULE;";
    let shop = Shop::with(ALL).adjusted(|it| it.loader(Loader::new().rules_text("own.exp", rules)));
    let check = |crates| {
        let data: String = (0..crates).map(|at| format!("#{}=CRATE(1.);", at + 4)).collect();
        shop.check("SHOP {1 0 10303 9 1}", &format!("#1=DRONE();#2=DRONE();#3=PALLET(#1);{data}"))
    };
    let (few, many) = (check(1), check(20));
    assert_eq!((few.edition, few.report.unchecked), (Some("third"), 0));
    assert_eq!(codes(&few), [Code::UnknownEntity, Code::UnknownEntity, Code::Type]);
    assert_eq!((many.edition, many.report.unchecked), (Some("first"), 1));
    assert_eq!(few.report.findings[0].message, many.report.findings[0].message);
}

#[test]
fn with_nothing_fetched_a_bundled_schema_checks_its_part() {
    let checked = Shop::with(&[]).check("SHOP {1 0 10303 9 2}", "#1=VAN(4);");
    assert_eq!((checked.edition, checked.report.unknown), (Some("step_core"), 1));
    assert!(checked.note.unwrap().contains("`expressc fetch second`"));
}

#[test]
fn damage_is_not_passed_over() {
    let shop = Shop::with(ALL);
    fs::write(shop.folder.path().join("third.exp"), "SCHEMA sh").unwrap();
    let why = shop.try_check("SHOP", "").unwrap_err().to_string();
    assert!(why.contains("third.exp is damaged"), "{why}");
}

#[test]
fn a_header_without_a_known_name_is_refused() {
    let shop = Shop::with(ALL);
    assert!(matches!(shop.try_check(" ", ""), Err(Error::Undeclared)));
    assert!(
        matches!(shop.try_check("FARM", ""), Err(Error::UnknownSchema(name)) if name == "FARM")
    );
}

#[test]
fn a_given_schema_warns_only_of_names_that_are_not_its_own() {
    let Shop { checker, folder } = Shop::with(ALL);
    let catalog = catalog();
    let first =
        Source::Published(catalog, catalog.look_up("first").unwrap(), Cache::at(folder.path()));
    let shop = Shop { checker: checker.schema(first), folder };
    assert_eq!(codes(&shop.check("SHOP_LF {1 0 10303 9 3}", "#1=CART();")), []);
    assert_eq!(codes(&shop.check("FARM", "#1=CART();")), [Code::Header]);
}

#[test]
fn a_rule_is_allowed_where_it_exists_and_a_misspelt_one_is_found_afterwards() {
    let shop = Shop::with(ALL).adjusted(|it| it.allow("crate.heavy").allow("crate.heavvy"));
    assert_eq!(codes(&shop.check("SHOP", "#1=CRATE(-1.);")), []);
    assert_eq!(shop.checker.check_allowed().unwrap_err().name, "crate.heavvy");
}

#[test]
fn a_rule_of_another_edition_may_be_allowed() {
    for (fetched, is_known) in [(ALL, true), (&["first"], false)] {
        let shop = Shop::with(fetched).adjusted(|it| it.allow("van.rolls"));
        shop.check("SHOP {1 0 10303 9 1}", "");
        assert_eq!(shop.checker.check_allowed().is_ok(), is_known);
    }
}

#[test]
fn added_rules_that_need_a_later_edition_get_it() {
    let rules = "RULE grounded FOR (drone); WHERE none : SIZEOF(drone) = 0; END_RULE;";
    let with_rules = |it: Checker| it.loader(Loader::new().rules_text("own.exp", rules));
    let checked = Shop::with(ALL).adjusted(with_rules).check("SHOP {1 0 10303 9 1}", "#1=DRONE();");
    assert_eq!(codes(&checked), [Code::Global]);
    assert_eq!(
        checked.note.unwrap(),
        "the added rules do not compile with first, so third was used"
    );
    let without = Shop::with(&["first", "second"]).adjusted(with_rules).try_check("SHOP", "");
    assert!(matches!(without, Err(Error::Schema(_))));
}

#[test]
fn the_editions_to_fetch_do_not_depend_on_the_cache() {
    let shop = Shop::with(&[]);
    for (file_schema, expected) in [
        ("SHOP {1 0 10303 9 3}", &["third"][..]),
        ("SHOP", &["second", "third", "first"]),
        ("SHOP_FIRST", &["first", "second"]),
        ("step_draughting", &[]),
    ] {
        let editions =
            shop.checker.editions_for(&input(file_schema, "#1=PROTOCOL(2015);")).unwrap();
        assert_eq!(editions.iter().map(|it| &it.name).collect::<Vec<_>>(), expected);
    }
}
