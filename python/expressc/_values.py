"""The values of attributes for which Python has no type."""

import enum
from dataclasses import dataclass
from typing import Any, Final


class Logical(enum.Enum):
    """The third value of a LOGICAL. The other two are `True` and `False`."""

    UNKNOWN = "U"

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return "UNKNOWN"


UNKNOWN: Final = Logical.UNKNOWN


@dataclass(frozen=True, slots=True)
class Typed:
    """A value of a select with the name of its type, such as `IFCLABEL('Door')`."""

    type: str
    value: Any


@dataclass(frozen=True, slots=True)
class Built:
    """An entity value that a derived attribute computed. It is no instance of the file."""

    entity: str
    attributes: dict[str, Any]


@dataclass(frozen=True, slots=True)
class Unresolved:
    """A reference to an instance that the file lacks, or to a value in another file."""

    text: str
    """As the file writes it, such as "#99"."""
