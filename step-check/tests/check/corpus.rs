//! The errors in real files: each kind has been judged, and the bundled stand-in adds none.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use step_check::{Cache, Catalog, Checker};
use step_runtime::{Finding, Report};

/// The kinds of error that `judged.tsv` has a reason for.
fn judged() -> BTreeSet<String> {
    let rows = include_str!("judged.tsv").lines().filter(|line| !line.starts_with('#'));
    rows.map(|row| row.split_once('\t').expect("two columns").0.to_owned()).collect()
}

fn kind_of(error: &Finding) -> String {
    error.rule.as_deref().unwrap_or(error.code.as_str()).to_lowercase()
}

/// The errors of `fallback` on an instance, or of a global rule, that `declared` has no error for.
/// Labels are not compared, because editions number the same rule differently.
fn false_alarms<'a>(fallback: &'a Report, declared: &Report) -> Vec<&'a String> {
    let subject = |error: &Finding| error.instance.ok_or_else(|| kind_of(error));
    let faulty: BTreeSet<_> = declared.errors().map(subject).collect();
    fallback.errors().filter(|it| !faulty.contains(&subject(it))).map(|it| &it.message).collect()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_kind_of_error_is_judged_and_the_stand_in_raises_no_false_alarm() {
    let corpus = PathBuf::from(env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set"));
    let (full, empty) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    for entry in Catalog::built_in().entries() {
        Cache::at(full.path()).store(entry, &fs::read(corpus.join(&entry.path)).unwrap()).unwrap();
    }
    let [fetched, unfetched] = [&full, &empty].map(|it| Checker::new().cache(Cache::at(it.path())));

    let mut kinds = BTreeSet::new();
    for folder in ["exports", "step", "pmi", "ifc/models"] {
        for entry in fs::read_dir(corpus.join(folder)).unwrap() {
            let path = entry.unwrap().path();
            let declared = fetched.check(&path).unwrap().report;
            kinds.extend(declared.errors().filter(|it| it.tolerated.is_none()).map(kind_of));
            if path.extension().is_some_and(|it| it == "stp") {
                let fallback = unfetched.check(&path).unwrap().report;
                assert_eq!(false_alarms(&fallback, &declared), [""; 0], "{}", path.display());
            }
        }
    }
    assert_eq!(kinds.symmetric_difference(&judged()).collect::<Vec<_>>(), [""; 0]);
}
