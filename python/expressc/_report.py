"""What `validate` returns. The attributes are the keys of `expressc validate --format json`."""

from dataclasses import dataclass, field
from typing import Literal

from ._records import Json, Record, build, build_optional, split


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Step(Record):
    """One of the steps that made a rule false. Its own reasons follow it, one level deeper."""

    depth: int
    expression: str
    value: str
    instances: list[int] = field(default_factory=list)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Owner(Record):
    """The nearest product that an instance belongs to."""

    instance: int
    entity: str
    name: str | None
    global_id: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Finding(Record):
    """One fault. A key that does not apply is `None`, `False` or an empty list."""

    file: str = field(repr=False)
    line: int | None
    column: int | None = field(repr=False)
    severity: Literal["error", "warning"]
    code: str
    fault: str = field(default="other", repr=False)
    """What exactly is wrong, such as "wrong-type". It is finer than `code`."""
    instance: int | None = None
    entity: str | None = None
    attribute: str | None = None
    """The attribute that holds the faulty value."""
    member: int | None = field(default=None, repr=False)
    """The position from 1 of that value in the attribute's innermost list."""
    declared_by: str | None = field(default=None, repr=False)
    """The entity that declares the attribute, or whose declaration the record does not meet."""
    expected: str | None = field(default=None, repr=False)
    """What the schema or the standard asks for."""
    found: str | None = field(default=None, repr=False)
    """What the file has in its place."""
    cause: str | None = field(default=None, repr=False)
    """What stopped a rule, or which instance has the same unique values."""
    suggestion: str | None = field(default=None, repr=False)
    """The name that was probably meant."""
    rule: str | None = None
    message: str
    rule_text: str | None = field(default=None, repr=False)
    witnesses: list[int] = field(default_factory=list)
    """The instances that made the rule fail."""
    tolerated: str | None = field(default=None, repr=False)
    """Why the profile makes this a warning. Under "full", why "exchange" would."""
    insisted: str | None = field(default=None, repr=False)
    """Why your own profile makes an error of what would be a warning."""
    slip: str | None = field(default=None, repr=False)
    """What is wrong with the published schema, if the code is "slip"."""
    because: list[Step] = field(default_factory=list, repr=False)
    remark: str | None = field(default=None, repr=False)
    """What the schema's author wrote beside the rule."""
    cut_short: bool = field(default=False, repr=False)
    """Whether `because` has only the first steps."""
    caused_by: list[int] = field(default_factory=list)
    """The instances whose missing, mistyped or dangling values the rule read."""
    owner: Owner | None = field(default=None, repr=False)

    def __str__(self) -> str:
        place = ":".join(str(it) for it in (self.file, self.line, self.column) if it is not None)
        return f"{place}: {self.severity}[{self.code}]: {self.message}"


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Report(Record):
    """The findings of one file, in its order, and the keys of its summary."""

    file: str
    schema: str | None
    """The name that the schema declares. `None` if the file is no exchange file."""
    edition: str | None = None
    """The bundled or catalogue name of the schema."""
    instances: int
    errors: int
    warnings: int
    unknown: int
    """How many instances are of entities that the schema lacks."""
    checked: int = field(repr=False)
    unchecked: int
    """How many rules could not be checked."""
    note: str | None = None
    """Why the schema is not the edition that the file declares, and what would fetch that."""
    will_import: bool | None = field(default=None, repr=False)
    """Whether nothing that was checked would spoil an import. `None` unless the profile is "import"
    or extends it."""
    verdict: str | None = field(default=None, repr=False)
    """The same in words, with the reason: "will not import, because ..."."""
    findings: list[Finding] = field(repr=False)

    @property
    def is_valid(self) -> bool:
        """Whether there are no errors. There may be warnings."""
        return self.errors == 0

    @property
    def is_fully_valid(self) -> bool:
        """Whether there are no errors, and no instance or rule was left unchecked."""
        return self.errors == self.unknown == self.unchecked == 0


def parse_report(lines: str) -> Report:
    findings, summary = split(lines)
    return build(Report, summary, findings=[_finding(keys) for keys in findings])


def _finding(keys: Json) -> Finding:
    because = [build(Step, step) for step in keys.get("because", ())]
    return build(Finding, keys, because=because, owner=build_optional(Owner, keys.get("owner")))
