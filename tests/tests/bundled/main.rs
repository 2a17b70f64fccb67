//! Holds the bundled schemas to the populations in `data/bundled`, and to the published schemas.

mod marked;
mod population;
mod published;

use std::path::{Path, PathBuf};

use express_model::Loader;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn bundled_file(name: &str) -> PathBuf {
    repository().join("schemas").join(name)
}

fn bundled(name: &str) -> Loader {
    Loader::new().file(bundled_file(name)).include_dir(repository().join("schemas"))
}

fn with_practices(loader: Loader) -> Loader {
    loader.rules_file(bundled_file("gdt_practices.exp"))
}

#[track_caller]
fn assert_none(problems: &[String]) {
    assert!(problems.is_empty(), "{} problems:\n{}", problems.len(), problems.join("\n"));
}
