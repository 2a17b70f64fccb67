//! A team's own profile.

use step_check::{Checker, CustomProfile};
use step_runtime::Severity;

use crate::import::{check, nothing_fetched, verdict, with};
use crate::shop::Shop;

const FAULTS: &str =
    "#1=CRATE(-1.); #2=BOX(-1.); #3=PALLET($); #4=PALLET(#9); #5=PROTOCOL(0); #6=CRATE(1);";

fn profile(text: &str) -> CustomProfile {
    CustomProfile::parse("team.toml", text).unwrap()
}

fn shop(text: &str) -> Shop {
    Shop::with(&["first"]).adjusted(|it| it.custom_profile(profile(text)))
}

/// The instances of [`FAULTS`] that have errors.
fn errors_under(text: &str) -> Vec<u64> {
    shop(text).check("SHOP", FAULTS).report.errors().map(|it| it.instance.unwrap().0).collect()
}

#[test]
fn each_key_selects_findings() {
    assert_eq!(errors_under(""), [1, 2, 3, 4, 5]);
    assert_eq!(errors_under("extends = 'exchange'"), [1, 3, 4]);
    for (keys, errors) in [
        ("rules = ['CRATE.heavy']", &[3, 4, 5][..]),
        ("rules = ['crate', 'protocol']", &[3, 4]),
        ("codes = ['required']", &[1, 2, 4, 5]),
        ("faults = ['missing-instance']", &[1, 2, 3, 5]),
        ("entities = ['box']", &[1, 3, 4, 5]),
        ("entities = ['crate']", &[3, 4, 5]),
        ("attributes = ['load']", &[1, 2, 5]),
        ("attributes = ['crate.load']", &[1, 2, 3, 4, 5]),
        ("attributes = ['pallet.load']\ncodes = ['dangling']", &[1, 2, 3, 5]),
        ("rules = []", &[1, 2, 3, 4, 5]),
    ] {
        assert_eq!(errors_under(&format!("[[tolerate]]\n{keys}")), errors, "{keys}");
    }
}

#[test]
fn the_last_table_that_fits_decides() {
    let (crates, boxes) = ("[[tolerate]]\nentities = ['crate']", "[[insist]]\nentities = ['box']");
    assert_eq!(errors_under(&format!("{crates}\n{boxes}")), [2, 3, 4, 5]);
    assert_eq!(errors_under(&format!("{boxes}\n{crates}")), [3, 4, 5]);
}

#[test]
fn a_warning_becomes_an_error_only_by_its_code_or_fault() {
    assert!(!errors_under("[[insist]]\nentities = ['crate']").contains(&6));
    assert!(errors_under("[[insist]]\ncodes = ['nonstandard']").contains(&6));
}

#[test]
fn a_finding_has_the_teams_reason() {
    let text = "extends = 'exchange'
        tolerate = [{ codes = ['required'], reason = 'loaded later' }]
        insist = [{ rules = ['protocol'], reason = 'the archive reads it' }]";
    let checked = shop(text).check("SHOP", "#3=PALLET($); #5=PROTOCOL(0);");
    let found = checked.report.findings.iter().map(|it| (it.severity(), it.tolerated, it.insisted));
    let expected = [
        (Severity::Warning, Some("loaded later"), None),
        (Severity::Error, None, Some("the archive reads it")),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn what_only_the_team_insists_on_does_not_spoil_an_import() {
    let team = profile("extends = 'import'\n[[insist]]\nattributes = ['product.name']");
    let checker = Checker::new().cache(nothing_fetched()).custom_profile(team);
    let bracket = include_str!("../../../schemas/samples/bracket.stp");
    let checked = check(&checker, with(bracket, "#4=PRODUCT('bracket',$,$,(#3));"));
    let verdict = verdict(&checked);
    assert!(verdict.will_import && !checked.report.is_valid());
    assert!(verdict.to_string().contains("but the profile finds 1 error in it"), "{verdict}");
}

#[test]
fn a_fault_in_the_profile_has_its_place() {
    for (text, message) in [
        ("extends = 'imprt'", "1:11: there is no profile `imprt` (did you mean `import`?)"),
        (
            "[[tolerate]]\ncodes = ['requird']",
            "there is no code `requird`; did you mean `required`?",
        ),
        ("[[insist]]\nfaults = ['x']", "there is no fault `x`"),
        ("\n[[tolerate]]\nreason = 'all'", "2:1: the table needs `rules`"),
        ("[[tolerate]]\nrule = ['a']", "2:1: unknown field `rule`"),
        ("# é\nextends = ", "team.toml:2:11: "),
    ] {
        let error = CustomProfile::parse("team.toml", text).unwrap_err().to_string();
        assert!(error.starts_with("team.toml:") && error.contains(message), "{error}");
    }
}

#[test]
fn names_that_no_schema_in_use_has_are_told() {
    let shop = shop(
        "[[insist]]\nrules = ['crate.heavy', 'crate.heavi']\nentities = ['Box', 'palet']\n\
         attributes = ['box.weight', 'load', 'crate.load']",
    );
    shop.check("SHOP", "");
    let told: Vec<_> = shop.checker.unknown_in_profile().iter().map(ToString::to_string).collect();
    let expected = [
        "team.toml:2:25: no schema in use has the rule `crate.heavi`; did you mean `crate.heavy`?",
        "team.toml:3:20: no schema in use has the entity `palet`; did you mean `pallet`?",
        "team.toml:4:37: no schema in use has the attribute `load` in `crate`",
    ];
    assert_eq!(told, expected);
}
