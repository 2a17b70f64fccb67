//! The fetcher, with a catalogue of the tests' own files.

#[path = "../../tests/cli/server.rs"]
mod server;

use std::fs;
use std::time::Duration;

use express_model::Loader;
use step_check::{Cache, Catalog, Source, Sum};
use tempfile::{TempDir, tempdir};

use super::origin::MOST_BYTES;
use super::*;
use server::{Reply, Server};

const TOP: &str = "SCHEMA top; USE FROM base; END_SCHEMA;";
const BASE: &str = "SCHEMA base; ENTITY part; END_ENTITY; END_SCHEMA;";

/// A catalogue of files under the URL `base`: each with its name, its text, and further keys.
fn catalog_of(base: &str, files: &[(&str, &str, &str)]) -> &'static Catalog {
    let entry = |(name, text, keys): &(&str, &str, &str)| {
        format!(
            "[[schema]]\nname = '{name}'\ntitle = ''\nurl = '{base}/v1/{name}_lf.exp'\n\
             sha256 = '{}'\npath = 'long/{name}-1.exp'\n{keys}\n",
            Sum::of(text.as_bytes())
        )
    };
    Box::leak(Box::new(Catalog::parse(&files.iter().map(entry).collect::<String>()).unwrap()))
}

struct Setting {
    catalog: &'static Catalog,
    cache: Cache,
    folder: TempDir,
}

impl Setting {
    fn new() -> Self {
        let files = [("top", TOP, "needs = ['base']"), ("base", BASE, "")];
        let folder = tempdir().unwrap();
        let cache = Cache::at(folder.path().join("cache"));
        Self { catalog: catalog_of("", &files), cache, folder }
    }

    fn fetch(&self, name: &str, mirror: Origin) -> Result<Vec<Fetched>, String> {
        let fetcher = Fetcher::new(self.catalog, &self.cache, mirror);
        let plan = fetcher.plan(&[name.to_owned(), name.to_uppercase()]).unwrap();
        plan.iter().map(|entry| fetcher.fetch(entry).map_err(|why| why.to_string())).collect()
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.cache.folder().unwrap()).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

fn sound_server() -> Server {
    Server::start(|path| match path {
        "/long/top-1.exp" => Reply::Whole(TOP.into()),
        "/long/base-1.exp" => Reply::Whole(BASE.into()),
        _ => Reply::NotFound,
    })
}

fn mirror(server: &Server) -> Origin {
    Origin::mirror(format!("{}/", server.url).into()).unwrap()
}

#[test]
fn a_schema_comes_with_what_it_needs_and_compiles() {
    let (setting, server) = (Setting::new(), sound_server());
    assert_eq!(setting.fetch("top", mirror(&server)).unwrap(), [Fetched::Downloaded; 2]);
    assert_eq!(setting.files(), ["base.exp", "top.exp"]);

    let top =
        Source::Published(setting.catalog, &setting.catalog.entries()[0], setting.cache.clone());
    let schema = top.add_to(Loader::new()).unwrap().load().unwrap().schema.unwrap();
    assert_eq!(schema.tables.name(), "top");
}

#[test]
fn what_is_sound_is_kept_and_what_is_damaged_is_replaced() {
    let (setting, server) = (Setting::new(), sound_server());
    setting.fetch("top", mirror(&server)).unwrap();
    let requests = server.requests();
    assert_eq!(setting.fetch("top", mirror(&server)).unwrap(), [Fetched::Kept; 2]);
    assert_eq!(server.requests(), requests);

    let top = setting.folder.path().join("cache/top.exp");
    fs::write(&top, "SCHEMA").unwrap();
    assert_eq!(setting.fetch("top", mirror(&server)).unwrap(), [Fetched::Kept, Fetched::Replaced]);
    assert_eq!(fs::read_to_string(top).unwrap(), TOP);
}

#[test]
fn a_mirror_may_have_any_of_the_layouts() {
    for path in ["base.exp", "long/base-1.exp", "base-1.exp", "base_lf.exp"] {
        let (setting, folder) = (Setting::new(), tempdir().unwrap());
        fs::create_dir(folder.path().join("long")).unwrap();
        fs::write(folder.path().join("base.exp"), "another edition").unwrap();
        fs::write(folder.path().join(path), BASE).unwrap();
        let mirror = Origin::mirror(folder.path().into()).unwrap();
        assert_eq!(setting.fetch("base", mirror), Ok(vec![Fetched::Downloaded]), "{path}");
    }
}

#[test]
fn without_a_mirror_the_only_place_is_the_catalogues_url() {
    let entry = &Setting::new().catalog.entries()[0];
    let places: Vec<_> = Origin::default().places(entry).iter().map(ToString::to_string).collect();
    assert_eq!(places, [entry.url.as_str()]);
}

#[test]
fn a_failed_download_leaves_nothing() {
    let fails = |reply: fn(&str) -> Reply, expected: &str| {
        let setting = Setting::new();
        let why = setting.fetch("base", mirror(&Server::start(reply))).unwrap_err();
        assert!(why.contains(expected), "{why}");
        assert!(setting.files().is_empty());
    };
    fails(|_| Reply::Whole(TOP.into()), "its SHA-256 sum is");
    fails(|_| Reply::Cut, "cut short");
    fails(|_| Reply::NotFound, "status 404");
    fails(|_| Reply::Whole(vec![b' '; MOST_BYTES as usize + 1]), "larger than the limit");
}

#[test]
fn a_stalled_download_is_given_up() {
    let (setting, server) = (Setting::new(), Server::start(|_| Reply::Stalled));
    let mut fetcher = Fetcher::new(setting.catalog, &setting.cache, mirror(&server));
    fetcher.time_limit = Duration::from_millis(100);
    let why = fetcher.fetch(&setting.catalog.entries()[1]).unwrap_err().to_string();
    assert!(why.contains("timeout"), "{why}");
}

#[test]
fn a_cache_that_cannot_be_written_is_named() {
    let (setting, server) = (Setting::new(), sound_server());
    fs::write(setting.cache.folder().unwrap(), "a file in the folder's place").unwrap();
    let why = setting.fetch("base", mirror(&server)).unwrap_err();
    assert!(why.starts_with("cannot write") && why.contains("base.exp"), "{why}");
}
