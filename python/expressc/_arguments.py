"""The kinds of argument that several functions take."""

import os
from collections.abc import Iterable

Path = str | os.PathLike[str]
Paths = Path | Iterable[Path]
Names = str | Iterable[str]


def paths(given: Paths) -> list[str]:
    """One path or several, as a list."""
    several = [given] if isinstance(given, str | os.PathLike) else given
    return [os.fspath(path) for path in several]


def names(given: Names) -> list[str]:
    """One name or several, as a list."""
    return [given] if isinstance(given, str) else list(given)
