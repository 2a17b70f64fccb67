"""Validates, reads and migrates STEP and IFC files.

`validate` finds the faults in a file, and `open` gives its instances. `pmi` lists its dimensions
and tolerances. `diff` compares two schemas, and `migrate` rewrites a file for another schema.
"""

from ._checker import Checker, open, validate
from ._diff import Change, Diff, Place, diff
from ._errors import (
    DataLossError,
    Error,
    EvaluationError,
    MigrationError,
    ReadError,
    SchemaError,
    UnknownNameError,
)
from ._migrate import migrate
from ._migration import Migration, Note
from ._model import Instance, Model
from ._native import VERSION
from ._pmi import (
    Annotation,
    Datum,
    Dimension,
    Omission,
    Pmi,
    Size,
    Specification,
    Target,
    Tolerance,
    View,
    pmi,
)
from ._report import Finding, Owner, Report, Step
from ._values import UNKNOWN, Built, Logical, Typed, Unresolved

__version__ = VERSION

__all__ = [
    "UNKNOWN",
    "Annotation",
    "Built",
    "Change",
    "Checker",
    "DataLossError",
    "Datum",
    "Diff",
    "Dimension",
    "Error",
    "EvaluationError",
    "Finding",
    "Instance",
    "Logical",
    "Migration",
    "MigrationError",
    "Model",
    "Note",
    "Omission",
    "Owner",
    "Place",
    "Pmi",
    "ReadError",
    "Report",
    "SchemaError",
    "Size",
    "Specification",
    "Step",
    "Target",
    "Tolerance",
    "Typed",
    "UnknownNameError",
    "Unresolved",
    "View",
    "diff",
    "migrate",
    "open",
    "pmi",
    "validate",
]

# Tracebacks and stored pickles then name `expressc.Report`, and not a private module that may move.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
