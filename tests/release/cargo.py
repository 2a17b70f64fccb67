"""Builds a Cargo workspace, and lets rustc and rustdoc use the libraries that it built."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from process import Argument, run

Json = dict[str, Any]


def library_target(package: Json) -> Json | None:
    """The library of a package in `cargo metadata`, if it has one."""
    return next((it for it in package["targets"] if is_library(it)), None)


def is_library(target: Json) -> bool:
    return target["kind"] in (["lib"], ["proc-macro"])


class Build:
    """A workspace after one cargo command, such as `build --bin expressc`."""

    def __init__(self, root: Path, command: Iterable[str], env: Mapping[str, str]) -> None:
        self.root = root
        self.env = env
        lines = self.cargo(*command, "--message-format=json-render-diagnostics").splitlines()
        messages = [json.loads(line) for line in lines]
        self._artifacts = [it for it in messages if it["reason"] == "compiler-artifact"]
        self._script_runs = [it for it in messages if it["reason"] == "build-script-executed"]
        host = run("rustc", "--print", "host-tuple").strip()
        metadata = json.loads(
            self.cargo("metadata", "--format-version=1", "--filter-platform", host)
        )
        self.target = Path(metadata["target_directory"])
        self._dependencies = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
        # The packages that come from a folder and not from a registry, by name.
        self.packages: dict[str, Json] = {
            package["name"]: package for package in metadata["packages"] if not package["source"]
        }

    def cargo(self, *arguments: Argument) -> str:
        return run("cargo", *arguments, cwd=self.root, env=self.env)

    def program(self, name: str) -> Path:
        """The binary or example of this name."""
        built = (it for it in self._artifacts if it["executable"] and not it["profile"]["test"])
        return Path(next(it["executable"] for it in built if it["target"]["name"] == name))

    def link(self, package: str) -> list[str]:
        """The flags that let a crate use this package."""
        target = library_target(self.packages[package])
        assert target is not None
        return self._extern(target["name"], self.packages[package]["id"])

    def link_dependencies(self, package: str, kind: str | None = None) -> list[str]:
        """The flags that let a crate use this package's dependencies, or its `build` ones."""
        return [
            flag
            for dependency in self._dependencies[self.packages[package]["id"]]
            if any(it["kind"] == kind for it in dependency["dep_kinds"])
            for flag in self._extern(dependency["name"], dependency["pkg"])
        ]

    def variables(self, package: str) -> dict[str, str]:
        """The environment variables that this package's macros read."""
        known = self.packages[package]
        runs = (it for it in self._script_runs if it["package_id"] == known["id"])
        from_script = {name: value for it in runs for name, value in it["env"]}
        return {"CARGO_MANIFEST_DIR": str(Path(known["manifest_path"]).parent), **from_script}

    def compile(self, source: Path, output: Path, *flags: Argument, lint: bool = False) -> Path:
        """Compiles one crate without cargo. With `lint`, clippy must have nothing to say of it."""
        compiler = ["clippy-driver", "-Dwarnings"] if lint else ["rustc", "--cap-lints=allow"]
        native = [f"-L{path}" for it in self._script_runs for path in it["linked_paths"]]
        run(*compiler, source, "--edition=2024", "-o", output, *flags, *native)
        return output

    def _extern(self, name: str, package_id: str) -> list[str]:
        built = [
            it
            for it in self._artifacts
            if it["package_id"] == package_id and is_library(it["target"]) and not it["executable"]
        ]
        if not built:
            return []
        # A library that build scripts also use may be built twice, with different features.
        files = max(built, key=lambda it: len(it["features"]))["filenames"]
        # The last file is always in the folder that holds the indirect dependencies too.
        return ["--extern", f"{name}={files[0]}", "-L", f"dependency={Path(files[-1]).parent}"]
