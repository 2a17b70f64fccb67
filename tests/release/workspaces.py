"""The three workspaces: today's, the release's, and the release's programs on today's crates."""

import re
import shutil
import tomllib
from functools import cached_property
from pathlib import Path

from cargo import Build
from process import Failed, run

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[1]

# Asking for an example turns on the dev-dependencies, so every dependency has the features that
# `cargo test --workspace` gives it, and what that has built is not built again.
BUILD = ["build", "--locked", "--workspace", "--bin=expressc", "--example=parse"]

# The release's packages that stand for its users' code.
PROGRAMS = ["examples/callouts", "generated", "tests/downstream/*"]


class Workspaces:
    """Each workspace is built when a check first asks for it."""

    def __init__(self, commit: str) -> None:
        self.commit = commit
        self.today = Build(REPOSITORY, BUILD, {})
        self.scratch = self.today.target / "compatibility"
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.scratch.mkdir()
        # Cargo tells packages apart by their path below the workspace's root. One folder further
        # down, the release's `cli` does not overwrite today's `cli` in the shared build folder.
        self._prefix = f"release-{commit[:7]}"
        self.sources = self._extract(self.scratch / "release")

    @cached_property
    def release(self) -> Build:
        """The release as it was."""
        root = self.sources.parent
        members = tomllib.loads((root / "released.toml").read_text())["workspace"]["members"]
        (root / "Cargo.toml").write_text(self._manifest(members, None))
        shutil.copy(self.sources / "Cargo.lock", root)
        return Build(root, BUILD, self._environment(root))

    @cached_property
    def _mixed(self) -> Build | Failed:
        sources = self._extract(self.scratch / "mixed")
        root = sources.parent
        # The release's generated code needs another package name to stand beside today's.
        manifest = sources / "generated/Cargo.toml"
        renamed = manifest.read_text().replace('"step-draughting"', '"released-draughting"')
        manifest.write_text(renamed + '\n[lib]\nname = "step_draughting"\n')

        package = sources / "written-package"
        runtime = Path(self.today.packages["step-runtime"]["manifest_path"]).parent
        expressc, schema = (
            self.release.program("expressc"),
            sources / "tests/data/rules/shelving.exp",
        )
        run(expressc, "generate", schema, "--crate", package, "--runtime-path", runtime)
        manifest = package / "Cargo.toml"
        manifest.write_text(manifest.read_text().replace("[workspace]", ""))

        (root / "Cargo.toml").write_text(self._manifest([*PROGRAMS, package.name], self.today))
        shutil.copy(REPOSITORY / "Cargo.lock", root)
        try:
            return Build(root, ["test", "--workspace", "--no-run"], self._environment(root))
        except Failed as failure:
            return failure

    @property
    def mixed(self) -> Build:
        """The release's programs and generated code, depending on today's crates."""
        # The failure is kept too, so that a second check does not wait for the same errors.
        if isinstance(self._mixed, Failed):
            raise self._mixed
        return self._mixed

    def folder(self, name: str) -> Path:
        """A folder for a check's own files."""
        path = self.scratch / name
        path.mkdir(parents=True, exist_ok=True)
        return path

    def _extract(self, root: Path) -> Path:
        # The files get the commit's date each time, so cargo sees no change between runs.
        root.mkdir(exist_ok=True)
        archive = root / "sources.tar"
        run(
            "git",
            "archive",
            f"--prefix={self._prefix}/",
            "-o",
            archive,
            self.commit,
            cwd=REPOSITORY,
        )
        run("tar", "-xf", archive, cwd=root)
        (root / self._prefix / "Cargo.toml").rename(root / "released.toml")
        return root / self._prefix

    def _manifest(self, members: list[str], libraries: Build | None) -> str:
        """The release's root manifest with these members, and optionally another's libraries."""

        def dependency(match: re.Match[str]) -> str:
            name, path = match[1], Path(self._prefix, match[2])
            if libraries:
                if name not in libraries.packages:
                    raise Failed(f"the package {name} is gone")
                path = Path(libraries.packages[name]["manifest_path"]).parent
            return f"{name} = {{ path = '{path}' }}"

        text = (self.scratch / "release/released.toml").read_text()
        listed = [f"{self._prefix}/{member}" for member in members]
        text = re.sub(r"(?ms)^members = \[.*?\]", f"members = {listed}", text)
        return re.sub(r'(?m)^([\w-]+) = \{ path = "(.*?)".*', dependency, text)

    def _environment(self, root: Path) -> dict[str, str]:
        # Dependencies are shared with today's build, but target/debug/expressc stays today's.
        return {
            "CARGO_BUILD_BUILD_DIR": str(self.today.target),
            "CARGO_TARGET_DIR": str(root / "target"),
            "CARGO_INCREMENTAL": "0",
        }
