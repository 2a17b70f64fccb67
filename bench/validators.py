"""The ways to validate a file with expressc, as contenders."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import schema_cache
from builds import expressc, generated_validator, released_expressc
from timing import Command, Contender, process

# Validation has run to its end, and found no errors or some.
VERDICTS = (0, 1)


@dataclass(frozen=True)
class Report:
    # The catalogue's name for the schema, unless that was given by its path.
    edition: str | None
    # The instance and the rule of each error, where it has them.
    errors: list[tuple[int | None, str | None]]


def report(command: Command) -> Report:
    """Runs a validator on one file, untimed, and reads its JSON."""
    done = subprocess.run([*command, "--format", "json"], capture_output=True, check=False)
    if done.returncode not in VERDICTS:
        raise SystemExit(f"exit {done.returncode}: {command}\n{done.stderr.decode()}")
    *findings, last = map(json.loads, done.stdout.splitlines())
    errors = [it for it in findings if it.get("severity") == "error"]
    return Report(
        last["summary"].get("edition"), [(it.get("instance"), it.get("rule")) for it in errors]
    )


def validate(path: Path, *options: str | Path) -> Command:
    """With no options, the header chooses the schema, and errata and explanations are on."""
    return [expressc(), "validate", path, *options]


def edition_of(file: Path) -> str:
    """The schema in the cache that expressc chooses for `file`."""
    edition = report(validate(file)).edition
    if edition is None:
        raise SystemExit(f"expressc chose no schema of the catalogue for {file}")
    return edition


def current(path: Path, *options: str | Path, name: str = "expressc") -> Contender:
    return process(name, validate(path, *options), VERDICTS)


def released(file: Path, edition: str) -> Contender:
    schema = schema_cache.path_of(edition)
    command: Command = [released_expressc(), "validate", file, "--schema", schema]
    return process("The release", command, VERDICTS)


def generated(file: Path, edition: str) -> Contender:
    return process("Generated code", [generated_validator(edition), file], VERDICTS)
