"""Makes dataclasses of the JSON lines that the native module returns."""

import json
from dataclasses import Field
from typing import Any, ClassVar, TypeVar

Json = dict[str, Any]
R = TypeVar("R", bound="Record")


class Record:
    """The base of the result classes. Each is a dataclass whose fields are keys of the JSON."""

    __slots__ = ()
    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    def __repr__(self) -> str:
        """Leaves out the fields that have no value."""
        shown = (name for name, field in self.__dataclass_fields__.items() if field.repr)
        values = ((name, getattr(self, name)) for name in shown)
        fields = (f"{name}={value!r}" for name, value in values if value not in (None, []))
        return f"{type(self).__name__}({', '.join(fields)})"


def build(kind: type[R], keys: Json, **converted: object) -> R:
    """A `kind` from those of `keys` that are its fields. `converted` replaces some of them."""
    known = {key: value for key, value in keys.items() if key in kind.__dataclass_fields__}
    return kind(**(known | converted))


def build_optional(kind: type[R], keys: Json | None) -> R | None:
    return None if keys is None else build(kind, keys)


def split(lines: str) -> tuple[list[Json], Json]:
    """The objects before the summary, and the summary."""
    # Not splitlines(), which also splits at characters that JSON may have in a string.
    *objects, last = (json.loads(line) for line in lines.rstrip("\n").split("\n"))
    return objects, last["summary"]
