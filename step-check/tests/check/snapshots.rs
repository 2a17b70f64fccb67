//! Compiled schemas in the cache change no finding, whatever becomes of them.

use std::fs;
use std::path::PathBuf;

use express_model::Loader;
use step_check::{Cache, Checker, Source};
use step_runtime::{Input, Options, Report};
use tempfile::TempDir;

struct Shop(TempDir);

impl Shop {
    fn new(rule: &str) -> Self {
        let shop = Self(TempDir::new().unwrap());
        shop.write_schema(rule);
        shop
    }

    /// The remark makes it large enough to be kept.
    fn write_schema(&self, rule: &str) {
        let text = format!(
            "SCHEMA shop; (* {} *)\nENTITY order; n : INTEGER;\nWHERE\n-- Order some.\nsome : {rule};\n\
             END_ENTITY; END_SCHEMA;",
            "padding ".repeat(20_000)
        );
        fs::write(self.0.path().join("shop.exp"), text).unwrap();
    }

    fn checker(&self) -> Checker {
        let schema = Source::File(self.0.path().join("shop.exp"));
        Checker::new().cache(Cache::at(self.0.path().join("cache"))).schema(schema)
    }

    fn check(&self) -> Report {
        check_with(&self.checker())
    }

    fn kept(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.0.path().join("cache/compiled")).into_iter().flatten();
        entries.map(|entry| entry.unwrap().path()).collect()
    }
}

fn check_with(checker: &Checker) -> Report {
    let input = Input::new(&b"DATA; #1=ORDER(0); #2=ORDER(1); ENDSEC;"[..]).unwrap();
    checker.check_input(input, &Options::new()).unwrap().report
}

fn broken(report: &Report) -> usize {
    report.errors().filter(|finding| finding.rule.is_some()).count()
}

#[test]
fn a_second_run_reads_what_the_first_kept() {
    let shop = Shop::new("n > 0");
    let first = shop.check();
    let [path] = &shop.kept()[..] else { panic!("{:?}", shop.kept()) };
    let long_ago = std::time::UNIX_EPOCH;
    fs::File::options().write(true).open(path).unwrap().set_modified(long_ago).unwrap();

    let checker = shop.checker();
    assert_eq!((broken(&first), check_with(&checker)), (1, first));
    assert_eq!(path.metadata().unwrap().modified().unwrap(), long_ago);
    assert_eq!(checker.files_read(), [shop.0.path().join("shop.exp")]);
}

#[test]
fn a_damaged_file_is_made_again() {
    let shop = Shop::new("n > 0");
    let (expected, path) = (shop.check(), shop.kept().remove(0));
    let sound = fs::read(&path).unwrap();
    let flipped = [0, 17, 40, sound.len() - 1].map(|at| {
        let mut bytes = sound.clone();
        bytes[at] ^= 1;
        bytes
    });
    for damaged in
        flipped.into_iter().chain([0, 20, sound.len() / 2].map(|len| sound[..len].to_vec()))
    {
        fs::write(&path, damaged).unwrap();
        assert_eq!(shop.check(), expected);
        assert!(fs::read(&path).unwrap() == sound);
    }
}

#[test]
fn another_text_or_other_rules_are_compiled_afresh() {
    let shop = Shop::new("n > 0");
    assert_eq!(broken(&shop.check()), 1);
    shop.write_schema("n > 1");
    assert_eq!(broken(&shop.check()), 2);
    let own = "RULE few FOR (order); WHERE one : SIZEOF(order) = 1; END_RULE;";
    let with_rules = shop.checker().loader(Loader::new().rules_text("own.exp", own));
    assert_eq!((broken(&check_with(&with_rules)), shop.kept().len()), (3, 3));
}

#[test]
fn a_schema_with_errors_is_not_kept() {
    let shop = Shop::new("m > 0");
    for _ in 0..2 {
        let checker = shop.checker().loader(Loader::new().keep_going(true));
        check_with(&checker);
        assert_eq!((checker.faulty_schemas().len(), shop.kept().len()), (1, 0));
    }
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let shop = Shop::new("n > 0");
    fs::write(shop.0.path().join("cache"), "a file, not a folder").unwrap();
    assert_eq!(broken(&shop.check()), 1);
}

#[test]
fn only_the_newest_are_kept_and_no_other_file_is_removed() {
    let shop = Shop::new("n > 0");
    shop.check();
    let own = shop.0.path().join("cache/compiled/mine.bin");
    fs::write(&own, "").unwrap();
    for limit in 1..30 {
        shop.write_schema(&format!("n > {limit}"));
        shop.check();
    }
    assert_eq!((shop.kept().len(), own.exists()), (25, true));
}
