"""Dimensions, tolerances and annotations, with the keys of `expressc pmi --format json`."""

from dataclasses import dataclass, field

from . import _native
from ._arguments import Path
from ._records import R, Record, build, split


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class _OnGeometry(Record):
    instance: int
    faces: list[int] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class _Worded(_OnGeometry):
    count: int | None = None
    """10, if the callout's lettering has `10X`."""
    marks: list[str] = field(default_factory=list)
    """What else the lettering adds, as it is drawn."""


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Tolerance(_Worded):
    """A geometric tolerance, in the file's own units."""

    kind: str
    text: str
    """What an engineer would read in its frame."""
    name: str = field(repr=False)
    value: float | None = None
    unit: str | None = None
    datums: list[str]
    modifiers: list[str]
    unrounded: float | None = None
    zone: str | None = None
    projection: float | None = None
    displacement: float | None = None
    maximum: float | None = None
    per_unit: str | None = None
    composite_of: int | None = None
    dimension: int | None = None
    projection_offset: float | None = None
    standard: str | None = None
    """`asme` or `iso`, if the file declares which one its `displacement` goes by."""
    non_uniform: bool = False
    runout_angle: float | None = None
    indicators: list[str] = field(default_factory=list)
    simultaneous_with: list[int] = field(default_factory=list)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Dimension(_Worded):
    """A size or a location. `lower` and `upper` are deviations; `min` and `max` are limits."""

    kind: str
    text: str
    value: float | None = None
    unit: str | None = None
    lower: float | None = None
    upper: float | None = None
    min: float | None = None
    max: float | None = None
    fit: str | None = None
    unrounded: float | None = None
    role: str | None = None
    decimals: int | None = None
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Size(Record):
    """One measurable part of a specification, with the least and the most that it may be."""

    kind: str
    text: str
    value: float | None = None
    unit: str | None = None
    min: float | None = None
    max: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Specification(_Worded):
    """A hole, a surface texture or a general tolerance."""

    text: str
    sizes: list[Size]
    notes: list[str]
    features: list[int]


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Datum(_Worded):
    """A datum, with the instances of its features and targets."""

    label: str
    features: list[int]
    targets: list[int]


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Target(_OnGeometry):
    """A datum target."""

    label: str
    shape: str
    text: str


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Annotation(_OnGeometry):
    """A callout. `presents` has the instances of the dimensions and tolerances that it shows."""

    name: str
    texts: list[str]
    presents: list[int]
    plane: int | None = None
    hidden: bool = False


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class View(Record):
    """A saved view."""

    instance: int
    name: str
    annotations: list[int]


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Omission(Record):
    """Something that could not be read or drawn, or that was read with a warning."""

    instance: int | None = None
    message: str


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Pmi(Record):
    """The product and manufacturing information of one file."""

    file: str
    tolerances: list[Tolerance]
    dimensions: list[Dimension]
    datums: list[Datum]
    targets: list[Target]
    annotations: list[Annotation]
    views: list[View]
    omissions: list[Omission]
    not_drawn: int
    holes: list[Specification] = field(default_factory=list)
    surface_textures: list[Specification] = field(default_factory=list)
    general_tolerances: list[Specification] = field(default_factory=list)
    warnings: list[Omission] = field(default_factory=list)

    def __repr__(self) -> str:
        return (
            f"<Pmi {self.file!r}: {len(self.tolerances)} tolerances, "
            f"{len(self.dimensions)} dimensions, {len(self.datums)} datums, "
            f"{len(self.annotations)} annotations>"
        )


def pmi(path: Path, *, encoding: str | None = None) -> Pmi:
    """Lists the dimensions, tolerances and annotations of a STEP file, whatever rules it breaks.

    Raises:
        OSError: the file cannot be read.
        ReadError: it is no exchange file, cannot be unpacked, or is too large.
    """
    items, summary = split(_native.pmi(path, encoding))

    def all_of(kind: type[R], item: str) -> list[R]:
        return [build(kind, keys) for keys in items if keys["item"] == item]

    def specifications(item: str) -> list[Specification]:
        return [
            build(Specification, keys, sizes=[build(Size, size) for size in keys["sizes"]])
            for keys in items
            if keys["item"] == item
        ]

    return build(
        Pmi,
        summary,
        tolerances=all_of(Tolerance, "tolerance"),
        dimensions=all_of(Dimension, "dimension"),
        datums=all_of(Datum, "datum"),
        targets=all_of(Target, "target"),
        annotations=all_of(Annotation, "annotation"),
        views=all_of(View, "view"),
        omissions=all_of(Omission, "omission"),
        holes=specifications("hole"),
        surface_textures=specifications("surface_texture"),
        general_tolerances=specifications("general_tolerance"),
        warnings=all_of(Omission, "warning"),
    )
