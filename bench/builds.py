"""Building expressc, its release, and the code that it generates."""

import os
import re
import subprocess
from functools import cache
from pathlib import Path

from places import ROOT, WORK
from timing import Command

TARGET = WORK / "target"


def cargo(package: Path, *arguments: str, target: Path = TARGET) -> Command:
    manifest = package / "Cargo.toml"
    return ["cargo", *arguments, "--quiet", "--manifest-path", manifest, "--target-dir", target]


def optimised(package: Path, *arguments: str, target: Path = TARGET) -> Path:
    """Builds with the release profile, and returns the folder that holds the programs."""
    subprocess.run(cargo(package, "build", "--release", *arguments, target=target), check=True)
    return target / "release"


@cache
def expressc() -> Path:
    """The command under test."""
    if ready := os.environ.get("BENCH_EXPRESSC"):
        return Path(ready).resolve()
    return optimised(ROOT, "-p", "expressc", target=ROOT / "target") / "expressc"


@cache
def released_expressc() -> Path:
    if ready := os.environ.get("BENCH_RELEASE"):
        return Path(ready).resolve()
    [commit] = re.findall(r"^latest=(\w+)$", (ROOT / ".ci/release").read_text(), re.MULTILINE)
    sources = WORK / f"release-{commit[:7]}"
    sources.mkdir(exist_ok=True)
    # The files get the commit's date each time, so cargo sees no change between runs.
    archive = sources / "sources.tar"
    subprocess.run(["git", "archive", "-o", archive, commit], cwd=ROOT, check=True)
    subprocess.run(["tar", "-xf", archive], cwd=sources, check=True)
    return optimised(sources, "--locked", "-p", "expressc", target=sources / "target") / "expressc"


def generated_package(name: str, schema: str | Path, *options: str) -> Path:
    package, runtime = WORK / name, ROOT / "step-runtime"
    command: Command = [expressc(), "generate", schema, "--crate", package, *options]
    subprocess.run([*command, "--runtime-path", runtime], check=True, capture_output=True)
    return package


@cache
def generated_validator(edition: str) -> Path:
    """The `validate` example of the code for a schema in the cache, with its errata."""
    package = generated_package(f"{edition}-validator", edition, "--errata")
    # Every generated package has an example of this name, and they share a target folder.
    example = f"validate-{edition}"
    (package / "examples/validate.rs").replace(package / f"examples/{example}.rs")
    return optimised(package, "--example", example) / "examples" / example
