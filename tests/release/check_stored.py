"""Exchange files and a schema cache that the release wrote still open."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

import json_shape
from cargo import Build
from problems import Problem
from process import attempt, run
from workspaces import HERE, Workspaces

STAND_IN = b"SCHEMA ifc4; ENTITY wall; END_ENTITY; END_SCHEMA;"


def check(workspaces: Workspaces) -> Iterator[Problem]:
    yield from exchange_files(workspaces)
    yield from cache(workspaces)


def exchange_files(workspaces: Workspaces) -> Iterator[Problem]:
    """Today's runtime reads and saves what the release saved, and the release sees no change."""
    folder, data = workspaces.folder("files"), workspaces.sources / "tests/data"
    old, new = (
        build.compile(HERE / "rewrite.rs", folder / name, *build.link("step-runtime"), lint=True)
        for build, name in ((workspaces.release, "old"), (workspaces.today, "new"))
    )
    stored, saved, before, after = (folder / f"{it}.stp" for it in ("stored", "saved", "a", "b"))
    for source in sorted([*data.rglob("*.stp"), *data.rglob("*.ifc")]):
        run(old, source, stored)
        run(new, stored, saved)
        # Both go through the release's writer, so that today's may lay a file out differently.
        run(old, stored, before)
        run(old, saved, after)
        if before.read_bytes() != after.read_bytes():
            detail = "as the release saved it, this is now read or saved with other contents"
            yield Problem(str(source.relative_to(data)), detail, is_result=True)


def cache(workspaces: Workspaces) -> Iterator[Problem]:
    """The release fetches a schema into each place where a cache can be, and today's uses it."""
    released, known = catalogue(workspaces.release), catalogue(workspaces.today)
    for name, _ in sorted(released.items() - known.items()):
        yield Problem(f"the schema {name}", "it is gone, or a cached copy now has the wrong sum")

    folder = workspaces.folder("cache")
    (folder / "ifc4.exp").write_bytes(STAND_IN)
    old = accepting_stand_in(workspaces.release, released["ifc4"], folder / "old")
    new = accepting_stand_in(workspaces.today, released["ifc4"], folder / "new")
    fetch = ["fetch", "ifc4", "--mirror", str(folder)]
    for variable in ("EXPRESSC_CACHE", "XDG_CACHE_HOME", "HOME"):
        env = {"XDG_CACHE_HOME": "", "HOME": str(folder), variable: str(folder / variable)}
        run(old, *fetch, env=env)
        for words in (["check", "ifc4"], ["fetch"], fetch):
            before, after = (attempt(it, *words, "--format=json", env=env) for it in (old, new))
            name = f"expressc {' '.join(words[:2])} with the release's cache in ${variable}"
            yield from json_shape.compare(name, before, after)


def catalogue(build: Build) -> dict[str, str]:
    """The SHA-256 sum of each schema that has a name. It is empty for a bundled one."""
    listing = run(build.program("expressc"), "fetch", "--format=json")
    return {row["name"]: row.get("sha256", "") for row in map(json.loads, listing.splitlines())}


def accepting_stand_in(build: Build, published_sum: str, copy: Path) -> Path:
    """A copy of the binary whose catalogue has the stand-in's sum in place of a published one.

    A cache takes only files with the catalogue's sums, and no published file is in the repository.
    """
    stand_in_sum = hashlib.sha256(STAND_IN).hexdigest()
    binary = build.program("expressc").read_bytes()
    copy.write_bytes(binary.replace(published_sum.encode(), stand_in_sum.encode()))
    copy.chmod(0o755)
    return copy
