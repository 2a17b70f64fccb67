//! A made-up standard of three editions, with errata and a profile.

use std::fs;

use step_check::{Cache, Catalog, Checked, Checker, Error, Sum};
use step_runtime::{Code, Input, Options};
use tempfile::TempDir;

const COMMON: &str = "ENTITY protocol; year : INTEGER; WHERE dated : year > 0; END_ENTITY;
    ENTITY box SUBTYPE OF (crate); END_ENTITY;
    ENTITY crate; weight : REAL; WHERE heavy : weight > 0; END_ENTITY;
    ENTITY pallet; load : crate; END_ENTITY;";

/// The name of each, its keys in the catalogue, and what it has beside [`COMMON`].
const EDITIONS: [(&str, &str, &str); 3] = [
    (
        "third",
        "identifiers = ['9 3']\nsince = 2020",
        "ENTITY drone; END_ENTITY; ENTITY van; END_ENTITY;",
    ),
    (
        "second",
        "identifiers = ['9 2']\nsince = 2010",
        "ENTITY van; wheels : INTEGER; WHERE rolls : wheels > 0; END_ENTITY;",
    ),
    (
        "first",
        "identifiers = ['9 1']\nsince = 2000\nborrows_from = 'second'",
        "ENTITY cart; END_ENTITY;",
    ),
];
pub const ALL: &[&str] = &["first", "second", "third"];

const ERRATA_AND_PROFILE: &str = r#"
    [[erratum]]
    rules = ["crate.heavy"]
    editions = ["second"]
    reason = "an empty crate is fine, and a huge one is not"
    evidence = ""
    express = "ENTITY crate; WHERE HEAVY : is_fair(SELF); END_ENTITY; FUNCTION is_fair(c : crate) : LOGICAL; RETURN (('SCHEMA.CRATE' IN TYPEOF(c)) AND {0 <= c.weight <= 100}); END_FUNCTION;"

    [[erratum]]
    entity = "trolley"
    editions = ["second"]
    reason = "it was left out"
    evidence = ""
    express = "ENTITY trolley; load : crate; END_ENTITY;"

    [[tolerated]]
    rules = ["protocol"]
    reason = "nobody reads it"

    [[tolerated]]
    rules = ["crate.heavy"]
    only_for = ["box"]
    reason = "boxes are light"
"#;

fn text(own: &str) -> String {
    format!("SCHEMA shop; {COMMON} {own} END_SCHEMA;")
}

pub fn catalog() -> &'static Catalog {
    let mut toml = "dated_by = 'protocol'
        series = [{ standard = 'Shop', editions = ['first', 'second', 'third'] }]
        lacking = [{ names = ['SHOP_DRAFT'], nearest = ['second', 'third'], entities = ['sledge'] }]\n"
        .to_owned();
    for (name, keys, own) in EDITIONS {
        toml += &format!(
            "[[schema]]\nname = '{name}'\ntitle = ''\nurl = ''\npath = ''\nsha256 = '{}'\n\
             serves = ['SHOP', 'SHOP_LF', 'SHOP_{name}']\nfallback = 'step_core'\n{keys}\n",
            Sum::of(text(own).as_bytes())
        );
    }
    toml += ERRATA_AND_PROFILE;
    Box::leak(Box::new(Catalog::parse(&toml).unwrap()))
}

pub struct Shop {
    pub checker: Checker,
    pub folder: TempDir,
}

impl Shop {
    pub fn with(fetched: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, _, own) in EDITIONS.iter().filter(|(name, ..)| fetched.contains(name)) {
            fs::write(folder.path().join(format!("{name}.exp")), text(own)).unwrap();
        }
        let checker = Checker::new().catalog(catalog()).cache(Cache::at(folder.path()));
        Self { checker, folder }
    }

    pub fn adjusted(self, adjust: impl FnOnce(Checker) -> Checker) -> Self {
        Self { checker: adjust(self.checker), ..self }
    }

    pub fn try_check(&self, file_schema: &str, data: &str) -> Result<Checked, Error> {
        self.checker.check_input(input(file_schema, data), &Options::new())
    }

    pub fn check(&self, file_schema: &str, data: &str) -> Checked {
        self.try_check(file_schema, data).unwrap()
    }
}

pub fn input(file_schema: &str, data: &str) -> Input<'static> {
    let file = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{file_schema}'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    );
    Input::new(file.into_bytes()).unwrap()
}

pub fn codes(checked: &Checked) -> Vec<Code> {
    checked.report.findings.iter().map(|finding| finding.code).collect()
}
