//! Makes the error for `include_schema!("wrong_name")` list the names that would work.
//!
//! That macro can only fail with rustc's "couldn't read" and a path. So the build script creates a
//! folder whose name is the list, and for an unknown name the macro includes a file from there.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

/// The names that this run of the build script has generated.
static NAMES: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// File systems allow 255 bytes in a name.
const LONGEST: usize = 200;

/// Adds `name` to the list, and sets the `cfg` by which the macro knows that it was generated.
pub(crate) fn add(out_dir: &Path, name: &str) {
    // Only cargo sets this, and only cargo reads what is printed here.
    if env::var_os("TARGET").is_none() {
        return;
    }
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.insert(name.to_owned());
    let mut list = names.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
    list = list.replace(|c: char| !c.is_ascii_alphanumeric() && !"_-., ".contains(c), "_");
    if list.len() > LONGEST {
        list.replace_range(LONGEST.., "...");
    }
    let folder = out_dir.join(format!("(build.rs generates {list})"));
    // Without the folder, the macro gives its plain error.
    if fs::create_dir_all(&folder).is_ok() {
        println!("cargo:rustc-env=EXPRESSC_LISTING={}", folder.display());
        println!("cargo:rustc-check-cfg=cfg(expressc_schema, values(any()))");
        println!("cargo:rustc-cfg=expressc_schema");
        println!("cargo:rustc-cfg=expressc_schema={name:?}");
    }
}
