"""What `open` returns: the instances of a file, and their attributes by name."""

from __future__ import annotations

import contextlib
import operator
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from . import _native

_LARGEST_NUMBER = 2**64 - 1
_REPR_LENGTH = 200


class Model:
    """The instances of one file. `model[12]` is #12, and iterating follows the file's order.

    It cannot be changed, and threads may share it. It pickles with all its instances.
    """

    def __init__(
        self, file: str, native: _native.Model, reopen: Callable[[str, bytes], Model]
    ) -> None:
        """Use `expressc.open` or `Checker.open` to get one."""
        self._file = file
        self._native = native
        self._reopen = reopen

    @property
    def file(self) -> str:
        return self._file

    @property
    def schema(self) -> str:
        """The name that the schema declares."""
        return self._native.schema

    @property
    def edition(self) -> str | None:
        """The bundled or catalogue name of the schema."""
        return self._native.edition

    @property
    def note(self) -> str | None:
        """Why the schema is not the edition that the file declares, and what would fetch that."""
        return self._native.note

    @property
    def header(self) -> dict[str, tuple[Any, ...]]:
        """The values of each record of the header, such as "FILE_NAME"."""
        return dict(self._native.header(self._instance))

    def by_type(self, entity: str) -> list[Instance]:
        """The instances of an entity and its subtypes, or of a select, named in any letter case.

        Raises `UnknownNameError` if neither the schema nor the file has that name.
        """
        return [self._instance(number) for number in self._native.numbers(entity)]

    def __getitem__(self, number: int) -> Instance:
        number = operator.index(number)
        if number not in self:
            raise KeyError(number)
        return self._instance(number)

    def __contains__(self, item: object) -> bool:
        if isinstance(item, Instance):
            return item._model is self
        return isinstance(item, int) and 0 <= item <= _LARGEST_NUMBER and self._native.has(item)

    def __iter__(self) -> Iterator[Instance]:
        return map(self._instance, self._native.numbers(None))

    def __reversed__(self) -> Iterator[Instance]:
        # Python's own would take the numbers of instances for positions.
        return map(self._instance, reversed(self._native.numbers(None)))

    def __len__(self) -> int:
        return self._length

    def __repr__(self) -> str:
        return f"<Model {self.file!r}: {len(self)} instances of {self.edition or self.schema}>"

    def __reduce__(self) -> tuple[object, ...]:
        return self._reopen, (self.file, self._native.to_bytes())

    @cached_property
    def _length(self) -> int:
        return len(self._native.numbers(None))

    def _instance(self, number: int) -> Instance:
        return Instance(self, number)


class Instance:
    """One instance. `wall.Name` or `wall["Name"]` is an explicit, derived or inverse attribute.

    Names may be in any letter case. `number` and `entity` are reserved words of EXPRESS, so they
    hide no attribute, as `id` would in STEP. Brackets reach one that a method hides.
    """

    __slots__ = ("_model", "_number")

    def __init__(self, model: Model, number: int) -> None:
        """Use `model[number]` to get one."""
        self._model = model
        self._number = number

    @property
    def number(self) -> int:
        """Its number in the file: 12 for #12."""
        return self._number

    @property
    def entity(self) -> str | None:
        """Its most specific entities, joined by " & ". `None` if its record cannot be parsed."""
        return self._model._native.entity(self._number) or None

    def is_a(self, entity: str) -> bool:
        """Whether `Model.by_type(entity)` would have it."""
        return self._model._native.is_a(self._number, entity)

    def attributes(self) -> dict[str, Any]:
        """Its explicit attributes by name, as far as the schema has them."""
        values = {}
        for name, is_explicit in self._model._native.attribute_names(self._number):
            if is_explicit:
                # A faulty record may have too few values.
                with contextlib.suppress(KeyError):
                    values[name] = self[name]
        return values

    def parameters(self) -> tuple[Any, ...]:
        """Its values in the order of the record, even if the schema lacks its entity."""
        return self._model._native.parameters(self._number, self._model._instance)

    def used_by(self) -> list[Instance]:
        """The instances that refer to it, each once, in the order of the file."""
        return [self._model._instance(user) for user in self._model._native.users(self._number)]

    def __getattr__(self, name: str) -> Any:
        # No name of EXPRESS starts with an underscore, and Python asks for many that do.
        if name.startswith("_"):
            raise AttributeError(name)
        return self._model._native.get(self._number, name, self._model._instance)

    def __getitem__(self, name: str) -> Any:
        try:
            return self._model._native.get(self._number, name, self._model._instance)
        except AttributeError as error:
            raise KeyError(*error.args) from None

    # Python would otherwise iterate by calling `__getitem__` with 0, 1 and so on.
    __iter__ = None

    def __dir__(self) -> list[str]:
        names = (name for name, _ in self._model._native.attribute_names(self._number))
        return sorted({*super().__dir__(), *names})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self._model is other._model and self._number == other._number

    def __hash__(self) -> int:
        return hash((id(self._model), self._number))

    def __str__(self) -> str:
        """Its record, as a file writes it."""
        return self._model._native.text(self._number)

    def __repr__(self) -> str:
        text = str(self).removesuffix(";")
        return f"<{text}>" if len(text) <= _REPR_LENGTH else f"<{text[:_REPR_LENGTH]}…>"

    def __reduce__(self) -> tuple[object, ...]:
        return Instance, (self._model, self._number)
