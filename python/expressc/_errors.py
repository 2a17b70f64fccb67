"""Why a job could not be done. A fault in a file is no exception, but a finding."""

from collections.abc import Sequence

from ._migration import Migration

# A schema for the wrong tool can have thousands of errors.
_DIAGNOSTICS_SHOWN = 5


class Error(Exception):
    """The base of this package's exceptions. What the system refuses is an `OSError` instead."""


class ReadError(Error):
    """The file is no exchange file, cannot be unpacked, or is too large."""


class SchemaError(Error):
    """The schema is unknown, is not fetched, or has errors."""

    diagnostics: list[str]
    """Each error in the schema's text, with the line that it points at."""

    def __init__(self, message: str, diagnostics: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)

    def __str__(self) -> str:
        return "\n\n".join([self.args[0], *self.diagnostics[:_DIAGNOSTICS_SHOWN]])


class UnknownNameError(Error, LookupError):
    """The schema has no entity, rule or other declaration of this name."""


class EvaluationError(Error):
    """A derived or inverse attribute passes a limit, or depends on an unknown entity."""


class MigrationError(Error):
    """A map has errors, or cannot be applied. Nothing was written."""


class DataLossError(MigrationError):
    """Values or instances have no place in the new schema, and `lossy` was not given."""

    migration: Migration
    """Its notes say what would be lost."""

    def __init__(self, message: str, migration: Migration) -> None:
        super().__init__(message)
        self.migration = migration

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.args[0], self.migration), self.__dict__
