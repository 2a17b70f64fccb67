//! Generated packages, built by cargo. Each takes up to a minute, so all of these are ignored.

mod bundled;
mod published;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::sandbox::{Ran, Sandbox};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The folder of the workspace's builds, whose dependencies a package can reuse.
fn target() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
}

struct Package {
    folder: PathBuf,
}

impl Package {
    /// Runs `generate` with `arguments`, and adds the test called `program` from `tests/programs`.
    fn generate(sandbox: &Sandbox, name: &str, arguments: &str, program: &str) -> Self {
        let mut command = sandbox.command(&format!("generate {arguments} --crate {name}"));
        Ran::of(command.arg("--runtime-path").arg(repository().join("step-runtime"))).exits(0);
        let package = Self { folder: sandbox.path(name) };
        // Before the program is added, as that is formatted with this repository's settings.
        Ran::of(&mut package.cargo("fmt --check")).exits(0);

        let read = |path: String| fs::read_to_string(repository().join(path)).unwrap();
        package.add("Cargo.lock", &read("Cargo.lock".to_owned()));
        package
            .add(&format!("tests/{program}.rs"), &read(format!("cli/tests/programs/{program}.rs")));
        package
    }

    fn add(&self, name: &str, text: &str) {
        let path = self.folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// With clippy in the place of rustc, each build also lints the package.
    fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments.split_whitespace()).current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", target()).env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver").env("CLIPPY_ARGS", "-Dwarnings");
        cargo.env("CARGO_INCREMENTAL", "0");
        cargo
    }
}
