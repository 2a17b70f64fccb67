"""Each command still gives the exit codes and the JSON keys that the release gives."""

import shutil
from collections.abc import Iterator

import json_shape
from problems import Problem
from process import attempt
from workspaces import HERE, Workspaces

# Between them these bring out every key and exit code but those of `fetch NAME`, which
# check_stored.py compares. Their verdicts are beyond doubt, so a correction does not change them.
DIFF = "diff express-diff/tests/diff/shop.old.exp express-diff/tests/diff/shop.new.exp"
SHELVING = "tests/data/rules/shelving.exp"
FAULTY = "tests/data/cases/faulty"
COMMANDS = [
    f"validate inputs/shelving.stp --schema {SHELVING}",
    "validate inputs/shop.stp --schema express-diff/tests/diff/shop.old.exp",
    "validate inputs/fallback.ifc",
    "validate inputs/fallback.ifc --strict",
    "validate inputs/shop.stp",
    "validate missing.stp",
    f"check {FAULTY}/misspelt_type_name.exp",
    f"check {FAULTY}/misspelt_type_name.exp --strict",
    f"check {FAULTY}/missing_semicolon.exp",
    "check missing.exp",
    f"generate {SHELVING} -o -",
    f"generate {SHELVING} -o inputs/shelving.rs",
    f"generate {FAULTY}/unknown_type.exp -o -",
    f"{DIFF} --data inputs/shop.stp",
    *(f"{DIFF} --fail-on {kind}" for kind in ("data", "api", "any", "never")),
    f"diff {SHELVING} {SHELVING}",
    f"diff {SHELVING} missing.exp",
    "fetch",
    "fetch ifc4 --mirror inputs",
    "completions bash",
    "completions no-such-shell",
]


def check(workspaces: Workspaces) -> Iterator[Problem]:
    shutil.copytree(HERE / "inputs", workspaces.sources / "inputs")
    env = {"EXPRESSC_CACHE": str(workspaces.folder("empty-cache"))}
    for command in COMMANDS:
        words = [*command.split(), "--format=json"]
        old, new = (
            attempt(it.program("expressc"), *words, cwd=workspaces.sources, env=env)
            for it in (workspaces.release, workspaces.today)
        )
        yield from json_shape.compare(f"expressc {command}", old, new)
