"""Made-up exchange files, in each of which one thing grows."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path


def write(path: Path, records: Iterable[str]) -> None:
    with open(path, "w") as file:
        file.write("ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n")
        file.writelines(record + ";\n" for record in records)
        file.write("ENDSEC;\nEND-ISO-10303-21;\n")


def names(first: int, count: int) -> str:
    return ",".join(f"#{name}" for name in range(first, first + count))


def one_representation(size: int) -> Iterator[str]:
    yield "#1=GEOMETRIC_REPRESENTATION_CONTEXT('','',3)"
    yield f"#2=SHAPE_REPRESENTATION('',({names(10, size)}),#1)"
    yield from (f"#{10 + n}=CARTESIAN_POINT('',({n}.,0.,0.))" for n in range(size))


def one_polyline(size: int) -> Iterator[str]:
    yield f"#1=IFCPOLYLINE(({names(10, size)}))"
    yield from (f"#{10 + n}=IFCCARTESIANPOINT(({n}.,0.,0.))" for n in range(size))


def one_shared_point(size: int) -> Iterator[str]:
    yield "#1=GEOMETRIC_REPRESENTATION_CONTEXT('','',3)"
    yield f"#2=SHAPE_REPRESENTATION('',({names(10, size)}),#1)"
    yield "#3=CARTESIAN_POINT('',(0.,0.,0.))"
    yield from (f"#{10 + n}=AXIS2_PLACEMENT_3D('',#3,$,$)" for n in range(size))


def placement_chain(size: int) -> Iterator[str]:
    yield "#1=IFCCARTESIANPOINT((0.,0.,0.))"
    yield "#2=IFCAXIS2PLACEMENT3D(#1,$,$)"
    yield "#10=IFCLOCALPLACEMENT($,#2)"
    yield from (f"#{11 + n}=IFCLOCALPLACEMENT(#{10 + n},#2)" for n in range(size))


def many_contexts(size: int) -> Iterator[str]:
    for n in range(size):
        yield f"#{3 * n + 1}=GEOMETRIC_REPRESENTATION_CONTEXT('','',{2 + n % 2})"
        yield f"#{3 * n + 2}=CARTESIAN_POINT('',(0.,0.{',0.' * (n % 2)}))"
        yield f"#{3 * n + 3}=REPRESENTATION('',(#{3 * n + 2}),#{3 * n + 1})"


def coloured_points(size: int) -> Iterator[str]:
    yield "#1=GEOMETRIC_REPRESENTATION_CONTEXT('','',3)"
    yield f"#2=GEOMETRIC_SET('',({names(10, size)}))"
    yield "#3=SHAPE_REPRESENTATION('',(#2),#1)"
    yield "#4=PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))"
    yield "#5=STYLED_ITEM('',(#4),#2)"
    yield f"#6=REPRESENTATION('',(#5,{names(10 + size, size)}),#1)"
    for n in range(size):
        yield f"#{10 + n}=CARTESIAN_POINT('',({n}.,0.,0.))"
        yield f"#{10 + size + n}=OVER_RIDING_STYLED_ITEM('',(#4),#{10 + n},#5)"


# What grows, the long form to validate against, and the records for a size.
SHAPES: list[tuple[str, str, Callable[[int], Iterator[str]]]] = [
    ("Items of one AP214 representation", "ap214", one_representation),
    ("Points of one IFC4 polyline", "ifc4", one_polyline),
    ("Users of one AP214 point", "ap214", one_shared_point),
    ("Links in an IFC4 placement chain", "ifc4", placement_chain),
    ("AP214 contexts under `compatible_dimension`", "ap214", many_contexts),
    ("AP214 items that override one styled item", "ap214", coloured_points),
]
