//! Tests of the public API. `tests/browser` opens a site in Chromium.

mod declarations;
mod pages;
mod site;

use express_model::{Compilation, Loader};

fn works() -> Loader {
    Loader::new().text("works.exp", include_str!("../works.exp"))
}

fn compiled(loader: Loader) -> Compilation {
    let compilation = loader.index(true).load().unwrap();
    assert_eq!(compilation.errors().next(), None);
    compilation
}
