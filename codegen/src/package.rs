//! Generated code as a Cargo package.

use std::fs;
use std::path::{Path, PathBuf};

use expressc_support::files;

use crate::plan::names::is_keyword;
use crate::{Error, Generated, folder};

const MANIFEST: &str = "Cargo.toml";
const EXAMPLE: &str = "examples/validate.rs";
const SOURCES: &str = "src";
const ROOT: &str = "lib.rs";

pub(crate) fn paths(generated: &Generated) -> Vec<PathBuf> {
    let modules = generated.divided_files().map(|(name, _)| name);
    let sources = [ROOT.to_owned()].into_iter().chain(modules);
    let sources = sources.map(|name| Path::new(SOURCES).join(name));
    sources.chain([MANIFEST, EXAMPLE].map(PathBuf::from)).collect()
}

pub(crate) fn write(
    generated: &Generated,
    folder: &Path,
    runtime_path: Option<&Path>,
) -> Result<(), Error> {
    let failed = |path: &Path, cause| Error::Write { path: path.to_owned(), cause };
    let source = source_of(runtime_path)?;
    let explain_path = runtime_path.map(|path| path.join("../step-explain"));
    let explain = generated.settings.has_explanations.then(|| source_of(explain_path.as_deref()));
    let explain = explain.transpose()?.map(|source| format!("step-explain = {{ {source} }}\n"));
    if holds_another_package(folder) {
        return Err(Error::Occupied(folder.to_owned()));
    }
    let whole = files::destination(folder).map_err(|cause| failed(folder, cause))?;
    let package = package_name(&whole.file_name().unwrap_or_default().to_string_lossy());
    let (schema, library) = (generated.name(), package.replace('-', "_"));

    let root = format!("//! The entities and rules of `{schema}`.\n\n{}", generated.root_file());
    let others = vec![
        (folder.join(MANIFEST), manifest(&package, schema, &source, &explain.unwrap_or_default())),
        (folder.join(EXAMPLE), example(&library, schema)),
    ];
    folder::write(&folder.join(SOURCES), (ROOT.to_owned(), root), generated.divided_files(), others)
}

/// Where a dependency comes from, as a key of its table: the folder `path`, or else the registry.
fn source_of(path: Option<&Path>) -> Result<String, Error> {
    let Some(path) = path else {
        return Ok(format!("version = \"{}\"", env!("CARGO_PKG_VERSION")));
    };
    let unreadable = |cause| express_model::LoadError::Read { path: path.to_owned(), cause };
    let path = fs::canonicalize(path).map_err(unreadable)?;
    Ok(format!("path = {}", toml_string(&path.to_string_lossy())))
}

fn holds_another_package(folder: &Path) -> bool {
    let in_the_way = [MANIFEST, EXAMPLE, "src/lib.rs", "src/main.rs"];
    folder::generated_text(&folder.join(SOURCES).join(ROOT)).is_none()
        && in_the_way.iter().any(|it| folder.join(it).exists())
}

/// The name of the folder, changed only where cargo or rustc would refuse it.
fn package_name(folder: &str) -> String {
    let allowed =
        |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.to_ascii_lowercase() } else { '-' };
    let name: String = folder.chars().map(allowed).collect();
    let words: Vec<_> = name.split('-').filter(|word| !word.is_empty()).collect();
    let name = words.join("-");
    let is_taken = ["std", "core", "alloc", "test", "validate", "step-runtime", "step-explain"]
        .contains(&&*name.replace('_', "-"));
    if name.starts_with(|first: char| first.is_ascii_alphabetic())
        && !is_keyword(&name)
        && !is_taken
    {
        name
    } else {
        format!("schema-{name}").trim_end_matches('-').to_owned()
    }
}

fn toml_string(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

fn manifest(package: &str, schema: &str, source: &str, more_dependencies: &str) -> String {
    format!(
        r#"[package]
name = "{package}"
description = "The entities and rules of {schema}"
version = "0.1.0"
edition = "2024"

[features]
serde = ["step-runtime/serde"]

[dependencies]
{more_dependencies}step-runtime = {{ {source} }}

[dev-dependencies]
step-runtime = {{ {source}, features = ["console"] }}

# Nobody edits this code, and it builds sooner this way. Cargo reads profiles only from the root of
# a build, so copy this to the workspace of a program that depends on the package.
[profile.dev.package.{package}]
incremental = false

# Lets the package build wherever it stands. Remove this and the profile to make it a member of a
# workspace.
[workspace]
"#
    )
}

fn example(library: &str, schema: &str) -> String {
    format!(
        r#"//! Validates files against `{schema}` with the generated rules, as `expressc validate` does.

use std::process::ExitCode;
use std::{{env, io}};

use {library}::schema;

fn main() -> ExitCode {{
    let arguments = env::args_os().skip(1);
    step_runtime::console::run(schema(), arguments, io::stdout(), io::stderr()).into()
}}
"#
    )
}
