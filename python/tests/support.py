"""Writes exchange files, and compares the module's results with the command's."""

import dataclasses
import json
import pickle
import subprocess
import sysconfig
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

REPOSITORY = Path(__file__).resolve().parents[2]
COMMAND = Path(sysconfig.get_path("scripts"), "expressc")


def write_data(name: str, schema: str, records: str, encoding: str = "utf-8") -> Path:
    header = (
        "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
        f"FILE_SCHEMA(('{schema}'));"
    )
    text = f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{records}\nENDSEC;\n"
    Path(name).write_text(text + "END-ISO-10303-21;\n", encoding=encoding)
    return Path(name)


def run(arguments: str) -> subprocess.CompletedProcess[str]:
    """Runs the command that the wheel installed."""
    words: list[str | Path] = [COMMAND, *arguments.split()]
    return subprocess.run(words, capture_output=True, encoding="utf-8", check=False)


def json_of(arguments: str) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """The command's lines before its summary, and the summary."""
    *lines, last = map(json.loads, run(f"{arguments} --format json").stdout.splitlines())
    return lines, last["summary"]


def assert_has_keys(result: object, expected: object) -> None:
    """Fails unless every key of the JSON is an attribute of `result`, with the same value."""
    if isinstance(expected, dict):
        assert dataclasses.is_dataclass(result)
        for key, value in expected.items():
            assert_has_keys(getattr(result, key), value)
    elif isinstance(expected, list):
        assert isinstance(result, list)
        for member, value in zip(result, expected, strict=True):
            assert_has_keys(member, value)
    else:
        assert result == expected


def through_pickle(value: T) -> T:
    copy: T = pickle.loads(pickle.dumps(value))
    return copy
