"""What `migrate` returns. The attributes are the keys of `expressc migrate --format json`."""

from dataclasses import dataclass, field

from ._records import Record, build, split


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Note(Record):
    """One thing that a migration did beyond moving a value to its new place."""

    action: str
    """Such as "lost", "unresolved", "warned", "computed" or "retyped"."""
    instance: int | None
    item: str
    message: str
    reason: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Migration(Record):
    """The notes, and the keys of the summary. `from_` is the JSON's `from`."""

    file: str
    output: str | None
    """`None` if nothing was written, and likewise `instances_after` and `errors_after`."""
    from_: str
    to: str
    instances: int
    instances_after: int | None
    lost: int
    unresolved: int
    """How many errors the new file has that the old one did not."""
    errors_before: int
    errors_after: int | None
    note: str | None = None
    reading: list[str] = field(default_factory=list)
    notes: list[Note] = field(repr=False)


def parse_migration(lines: str) -> Migration:
    notes, summary = split(lines)
    return build(Migration, summary, from_=summary["from"], notes=[build(Note, it) for it in notes])
