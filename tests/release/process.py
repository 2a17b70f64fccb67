"""Runs other programs."""

import os
import subprocess
from collections.abc import Mapping
from pathlib import Path

Argument = str | Path


class Failed(Exception):
    """A program that had to succeed did not. The message has its output."""


def attempt(
    *command: Argument, cwd: Path | None = None, env: Mapping[str, str] | None = None
) -> subprocess.CompletedProcess[str]:
    """Runs a program, whatever its exit code."""
    # A developer's EXPRESSC_BLESS would make the release's tests accept anything.
    inherited = {key: value for key, value in os.environ.items() if not key.startswith("EXPRESS")}
    return subprocess.run(
        command,
        cwd=cwd,
        env={**inherited, "CARGO_TERM_COLOR": "never", **(env or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def run(*command: Argument, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """Runs a program that must succeed, and returns its standard output."""
    done = attempt(*command, cwd=cwd, env=env)
    if done.returncode != 0:
        name = " ".join(map(str, command[:2]))
        raise Failed(f"`{name} ...` exited with {done.returncode}:\n{done.stderr[-3000:]}")
    return done.stdout
