"""Compares what two runs of a command give to a script: the exit code and the form of the JSON."""

import json
from collections.abc import Iterator
from subprocess import CompletedProcess
from typing import Any

from problems import Problem

# Scripts test these against fixed words, so their values count as well as their types.
WORDS = {".breaks[]", ".change", ".code", ".severity", ".shell", ".state", ".summary.result"}


def compare(name: str, old: CompletedProcess[str], new: CompletedProcess[str]) -> Iterator[Problem]:
    if new.returncode != old.returncode:
        yield Problem(name, f"exits with {new.returncode}, not {old.returncode}\n{new.stderr}")
        return
    for key in sorted(shape(old.stdout) - shape(new.stdout)):
        yield Problem(name, f"its JSON no longer has {key}")


def shape(output: str) -> set[str]:
    """Every key in these lines of JSON, such as `.summary.errors: int`."""
    return {key for line in output.splitlines() for key in keys(json.loads(line), "")}


def keys(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, member in value.items():
            yield from keys(member, f"{path}.{key}")
    elif isinstance(value, list):
        for member in value:
            yield from keys(member, f"{path}[]")
    yield f"{path}: {json.dumps(value) if path in WORDS else type(value).__name__}"
