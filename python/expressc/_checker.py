"""Validates and opens files."""

import os
import warnings
from dataclasses import dataclass, fields
from functools import partial
from typing import Literal

from . import _native
from ._arguments import Names, Path, Paths, names, paths
from ._model import Model
from ._report import Report, parse_report

Profile = Literal["full", "exchange", "import"]
Explain = int | Literal["all"]


@dataclass(frozen=True, kw_only=True)
class Checker:
    """Validates or opens many files, and compiles each schema only once. Threads may share it.

    The arguments are the options of `expressc validate`. A checker pickles as its arguments.
    """

    schema: Path | None = None
    """A file, or the name of a bundled or fetched schema. By default, each file's own."""
    rules: Paths = ()
    """Rules to add: files, "step_soundness", "ifc_soundness" or "gdt_practices"."""
    allow: Names = ()
    """Rules to skip: "entity.label", or the name of an entity, a type or a global rule."""
    profile: Profile | Path = "full"
    """With "exchange", missing paperwork is a warning. With "import", only what would spoil an
    import is an error. Anything but those and "full" is the file of your own profile."""
    explain: Explain = 10
    """How many findings of each rule get `because`."""
    partial: bool = False
    """Count entities that the schema lacks, instead of reporting them."""
    as_written: bool = False
    """Run a published schema without the corrections of its known slips."""
    encoding: str | None = None
    """The encoding of unescaped bytes in strings, such as "shift_jis"."""
    include: Paths = ()
    """Folders to search for interfaced schemas."""
    root: str | None = None
    """The main schema, where the schema's file holds several."""
    keep_going: bool = False
    """Use a schema whose rules or functions have errors."""
    jobs: int | None = None
    """The most threads to use for one file. By default, one for each core."""

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise ValueError(f"jobs is at least 1, not {self.jobs}")
        rules, include, allow = paths(self.rules), paths(self.include), names(self.allow)
        loader = _native.Loader(
            include=include, keep_going=self.keep_going, root=self.root, rules=rules
        )
        self._compiled: _native.Checker
        vars(self).update(_compiled=_native.Checker(self, loader, allow, str(self.explain)))
        # An iterator can be read only once, and would not pickle.
        vars(self).update(rules=tuple(rules), include=tuple(include), allow=tuple(allow))

    def validate(self, path: Path) -> Report:
        """Finds the faults in one file, as `expressc.validate` does."""
        return parse_report(self._compiled.validate(path))

    def open(self, path: Path) -> Model:
        """Reads one file, as `expressc.open` does."""
        return Model(os.fspath(path), self._compiled.open(path), self._reopen)

    def check_allowed(self) -> None:
        """Raises `UnknownNameError` if none of the schemas used so far has a rule in `allow`.

        With `schema`, making the checker has done this. Without, call it after the last file. It
        also warns of each name in your own profile that none of those schemas has.
        """
        for unknown in self._compiled.unknown_in_profile():
            warnings.warn(unknown, stacklevel=2)
        self._compiled.check_allowed()

    def _reopen(self, file: str, text: bytes) -> Model:
        return Model(file, self._compiled.parse(text), self._reopen)

    def __reduce__(self) -> tuple[object, ...]:
        arguments = {field.name: getattr(self, field.name) for field in fields(self)}
        return partial(Checker, **arguments), ()


def validate(
    path: Path,
    schema: Path | None = None,
    *,
    rules: Paths = (),
    allow: Names = (),
    profile: Profile | Path = "full",
    explain: Explain = 10,
    partial: bool = False,
    as_written: bool = False,
    encoding: str | None = None,
    include: Paths = (),
    root: str | None = None,
    keep_going: bool = False,
    jobs: int | None = None,
) -> Report:
    """Finds the faults in a STEP or IFC file. `Checker` describes the arguments.

    A file of another format gets a report with one `syntax` finding, as from the command.

    Raises:
        OSError: the file or its schema cannot be read.
        ReadError: the file cannot be unpacked, or is too large.
        SchemaError: the schema is unknown, is not fetched, or has errors.
        UnknownNameError: the schema lacks a rule in `allow`.
        ValueError: the profile is unknown, or its file has a fault.
    """
    checker = Checker(
        schema=schema,
        rules=rules,
        allow=allow,
        profile=profile,
        explain=explain,
        partial=partial,
        as_written=as_written,
        encoding=encoding,
        include=include,
        root=root,
        keep_going=keep_going,
        jobs=jobs,
    )
    report = checker.validate(path)
    checker.check_allowed()
    return report


def open(
    path: Path,
    schema: Path | None = None,
    *,
    encoding: str | None = None,
    include: Paths = (),
    root: str | None = None,
    keep_going: bool = False,
) -> Model:
    """Reads a STEP or IFC file under the schema that `validate` would choose, and runs no rule.

    Raises:
        OSError: the file or its schema cannot be read.
        ReadError: the file is no exchange file, cannot be unpacked, or is too large.
        SchemaError: the schema is unknown, is not fetched, or has errors.
    """
    checker = Checker(
        schema=schema, encoding=encoding, include=include, root=root, keep_going=keep_going
    )
    return checker.open(path)
