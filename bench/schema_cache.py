"""The benchmark's own schema cache, filled from the corpus as `expressc fetch` would fill it."""

import hashlib
import shutil
import tomllib
from functools import cache
from pathlib import Path

from places import ROOT, WORK, corpus

FOLDER = WORK / "cache"


def fill() -> None:
    """Leaves the catalogue's schemas in the cache, and nothing that earlier runs have stored."""
    if FOLDER.exists():
        shutil.rmtree(FOLDER)
    FOLDER.mkdir()
    for name, source in _published().items():
        shutil.copyfile(source, path_of(name))


def path_of(name: str) -> Path:
    return FOLDER / f"{name}.exp"


@cache
def _published() -> dict[str, Path]:
    """The corpus's file for each name in the catalogue."""
    by_sum = {
        hashlib.sha256(path.read_bytes()).hexdigest(): path
        for path in corpus("schemas").rglob("*.exp")
    }
    entries = tomllib.loads((ROOT / "schemas/catalog.toml").read_text())["schema"]
    # With an edition missing, expressc would choose another, and the figures would not compare.
    missing = [entry["name"] for entry in entries if entry["sha256"] not in by_sum]
    if missing:
        raise SystemExit(f"{corpus('schemas')} lacks these schemas: {', '.join(missing)}")
    return {entry["name"]: by_sum[entry["sha256"]] for entry in entries}
