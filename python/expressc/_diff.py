"""What changed between two schemas, with the keys of `expressc diff --format json`."""

from dataclasses import dataclass, field

from . import _native
from ._arguments import Names, Path, Paths, names, paths
from ._records import Json, Record, build, build_optional, split


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Place(Record):
    """A place in the text of a schema."""

    file: str
    line: int
    column: int


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Change(Record):
    """One change. `instances`, `examples` and `failures` need `diff(..., data=...)`."""

    change: str
    item: str
    breaks: list[str]
    """Has "data" if a valid file may become invalid, and "api" if Rust may not compile."""
    message: str
    old: Place | None = field(repr=False)
    new: Place | None = field(repr=False)
    old_text: str | None = field(default=None, repr=False)
    new_text: str | None = field(default=None, repr=False)
    subtypes: list[str] = field(default_factory=list, repr=False)
    via: list[str] = field(default_factory=list)
    indirect: bool = field(default=False, repr=False)
    instances: int | None = None
    examples: list[int] = field(default_factory=list)
    failures: int | None = None
    migrate: str | None = None
    migrate_reason: str | None = field(default=None, repr=False)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Diff(Record):
    """The changes, and the keys of the summary. Those from `file` on need `data`."""

    old: str
    new: str
    changes: list[Change] = field(repr=False)
    data: int
    """How many changes break data."""
    api: int
    """How many changes break Rust that is written against the generated code."""
    unfiltered: int | None = None
    """How many changes there are in all, if `only` or `failing` was given."""
    file: str | None = None
    instances: int | None = None
    unknown: int | None = None
    touched: int | None = None
    touching: int | None = None
    errors: int | None = None
    other_errors: int | None = None


def diff(
    old: Path,
    new: Path,
    *,
    data: Path | None = None,
    failing: bool = False,
    only: Names = (),
    maps: Paths = (),
    bundled_maps: bool = True,
    include: Paths = (),
    old_include: Paths = (),
    new_include: Paths = (),
    root: str | None = None,
    new_root: str | None = None,
    keep_going: bool = False,
) -> Diff:
    """Compares two schemas, each a file or the name of a bundled or fetched one.

    The other arguments are the options of `expressc diff`.

    Raises:
        OSError: a file cannot be read.
        ReadError: `data` is no exchange file.
        SchemaError: a schema is unknown, is not fetched, or has errors.
        UnknownNameError: neither schema has a name in `only`.
        MigrationError: a map has errors.
    """
    if failing and data is None:
        raise ValueError("failing needs data")
    shared = paths(include)

    def loader(own: Paths, root: str | None) -> _native.Loader:
        return _native.Loader(include=paths(own) + shared, keep_going=keep_going, root=root)

    lines = _native.diff(
        old=old,
        new=new,
        old_loader=loader(old_include, root),
        new_loader=loader(new_include, new_root or root),
        data=data,
        failing=failing,
        only=names(only),
        maps=paths(maps),
        bundled_maps=bundled_maps,
    )
    changes, summary = split(lines)
    return build(Diff, summary, changes=[_change(keys) for keys in changes])


def _change(keys: Json) -> Change:
    old, new = (build_optional(Place, keys[side]) for side in ("old", "new"))
    return build(Change, keys, old=old, new=new)
