"""Made-up STEP products, in each of which one thing grows as it does in real ones.

python3 bench/shapes.py                  lists each shape with the editions that it is for
python3 bench/shapes.py screws 5000      prints the file
"""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NewType

Ref = NewType("Ref", str)

AP203 = ("ap203", "ap203e2")
AP214 = ("ap214e1", "ap214e2", "ap214")
AP242 = ("ap242", "ap242e2", "ap242e3", "ap242e4")

# The children of one subassembly, and the uses of each level in the one above it.
WIDTH = 50
USES_PER_LEVEL = 10


def listed(items: Iterable[Ref]) -> str:
    return f"({','.join(items)})"


@dataclass(frozen=True)
class Part:
    definition: Ref
    shape: Ref
    representation: Ref
    origin: Ref


class File:
    def __init__(self) -> None:
        self.records: list[str] = []
        self.products: list[Ref] = []
        application = self.add("APPLICATION_CONTEXT('design')")
        self.add(f"APPLICATION_PROTOCOL_DEFINITION('standard','design',2010,{application})")
        self.discipline = self.add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        self.stage = self.add(
            f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"
        )
        self.millimetre = self.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")

    def add(self, record: str) -> Ref:
        self.records.append(record)
        return Ref(f"#{len(self.records)}")

    def text(self) -> str:
        category = f"PRODUCT_RELATED_PRODUCT_CATEGORY('part','',{listed(self.products)})"
        lines = (f"#{n}={record};\n" for n, record in enumerate([*self.records, category], 1))
        return (
            f"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n{''.join(lines)}ENDSEC;\nEND-ISO-10303-21;\n"
        )

    def place(self) -> Ref:
        point = self.add(f"CARTESIAN_POINT('',({len(self.records)}.,0.,0.))")
        return self.add(f"AXIS2_PLACEMENT_3D('',{point},$,$)")

    def part(self, items: Iterable[Ref] = (), origin: Ref | None = None) -> Part:
        origin = origin or self.place()
        product = self.add(f"PRODUCT('{len(self.products)}','','',({self.discipline}))")
        self.products.append(product)
        version = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        definition = self.add(f"PRODUCT_DEFINITION('','',{version},{self.stage})")
        shape = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        units = f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({self.millimetre}))"
        space = self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3){units}REPRESENTATION_CONTEXT('',''))"
        )
        representation = self.add(f"SHAPE_REPRESENTATION('',{listed([origin, *items])},{space})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({shape},{representation})")
        return Part(definition, shape, representation, origin)

    def usage(self, parent: Part, child: Part) -> Ref:
        ends = f"{parent.definition},{child.definition}"
        return self.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{len(self.records)}','','',{ends},$)")

    def assembly(self, children: list[Part], parent_first: bool = False) -> Part:
        """Places each child by a relationship. Exporters differ in which end they put first."""
        places = [self.place() for _ in children]
        parent = self.part(places)
        for child, place in zip(children, places, strict=True):
            order = -1 if parent_first else 1
            ends = ",".join([child.representation, parent.representation][::order])
            frames = ",".join([child.origin, place][::order])
            move = self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{frames})")
            link = self.add(
                f"(REPRESENTATION_RELATIONSHIP('','',{ends})"
                f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move})"
                "SHAPE_REPRESENTATION_RELATIONSHIP())"
            )
            use = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{self.usage(parent, child)})")
            self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({link},{use})")
        return parent

    def mapped_assembly(self, children: list[Part]) -> Part:
        maps = {
            child: self.add(f"REPRESENTATION_MAP({child.origin},{child.representation})")
            for child in dict.fromkeys(children)
        }
        parent = self.part(
            [self.add(f"MAPPED_ITEM('',{maps[it]},{self.place()})") for it in children]
        )
        for child in children:
            self.usage(parent, child)
        return parent

    def named(self, item: Ref) -> Ref:
        self.add(f"ID_ATTRIBUTE('id{len(self.records)}',{item})")
        return item

    def aspect(self, entity: str, part: Part, rest: str = ".T.") -> Ref:
        return self.add(f"{entity}('{len(self.records)}','',{part.shape},{rest})")

    def datum_system(self, part: Part) -> Ref:
        datum = self.aspect("DATUM", part, f".F.,'{len(self.records)}'")
        self.add(f"SHAPE_ASPECT_RELATIONSHIP('','',{self.aspect('DATUM_FEATURE', part)},{datum})")
        reference = self.aspect("DATUM_REFERENCE_COMPARTMENT", part, f".F.,{datum},$")
        return self.aspect("DATUM_SYSTEM", part, f".F.,({reference})")

    def tolerance(self, feature: Ref, system: Ref) -> Ref:
        size = self.add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.1),{self.millimetre})")
        return self.add(
            f"(GEOMETRIC_TOLERANCE('','',{size},{feature})"
            f"GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE(({system}))POSITION_TOLERANCE())"
        )


def screws(file: File, size: int, parent_first: bool = False) -> None:
    screw = file.part()
    file.assembly([file.assembly([screw] * WIDTH, parent_first) for _ in range(size // WIDTH)])


def screws_reversed(file: File, size: int) -> None:
    screws(file, size, parent_first=True)


def mapped(file: File, size: int) -> None:
    file.mapped_assembly([file.part()] * size)


def shared_origin(file: File, size: int) -> None:
    origin = file.place()
    file.mapped_assembly([file.part(origin=origin) for _ in range(size)])


def nested(file: File, size: int) -> None:
    part = file.part()
    for _ in range(size // USES_PER_LEVEL):
        part = file.assembly([part] * USES_PER_LEVEL)


def nested_mapped(file: File, size: int) -> None:
    part = file.part()
    for _ in range(size // USES_PER_LEVEL):
        part = file.mapped_assembly([part] * USES_PER_LEVEL)


def repeated_mapped(file: File, size: int) -> None:
    board = file.mapped_assembly([file.part()] * (size // 2))
    file.mapped_assembly([board] * (size // 2))


def tolerances(file: File, size: int) -> None:
    part = file.part()
    system = file.datum_system(part)
    for _ in range(size):
        file.tolerance(file.aspect("SHAPE_ASPECT", part), system)


def systems(file: File, size: int) -> None:
    for _ in range(size):
        tolerances(file, 1)


def systems_of_one_part(file: File, size: int) -> None:
    part = file.part()
    for _ in range(size):
        file.tolerance(file.aspect("SHAPE_ASPECT", part), file.datum_system(part))


def identified(file: File, size: int) -> None:
    for _ in range(size):
        part = file.part()
        feature = file.named(file.aspect("SHAPE_ASPECT", part))
        file.named(file.add(f"DIMENSIONAL_SIZE({feature},'diameter')"))
        size_of_zone = file.add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.1),{file.millimetre})")
        file.named(file.add(f"FLATNESS_TOLERANCE('','',{size_of_zone},{feature})"))


def chamfers(file: File, size: int) -> None:
    part = file.part()
    space = file.add("REPRESENTATION_CONTEXT('','')")
    for _ in range(size):
        face = file.add(f"FACE_SHAPE_REPRESENTATION('chamfer face',({part.origin}),{space})")
        shape = file.add(f"PROPERTY_DEFINITION('','',{file.aspect('CHAMFER', part)})")
        file.add(f"PROPERTY_DEFINITION_REPRESENTATION({shape},{face})")


@dataclass(frozen=True)
class Shape:
    build: Callable[[File, int], None]
    grows: str
    editions: tuple[str, ...]

    def text(self, size: int) -> str:
        file = File()
        self.build(file, size)
        return file.text()


# The benchmark times a shape under the last of its editions.
EVERY = AP242 + AP203 + AP214
SHAPES = [
    Shape(screws, "Uses of one part, in subassemblies of 50", EVERY),
    Shape(screws_reversed, "The same, with the parent as `rep_1`", EVERY),
    Shape(mapped, "Uses of one part by mapped items", EVERY),
    Shape(shared_origin, "Mapped parts that share one origin", EVERY),
    Shape(nested, "Uses in nested assemblies, ten on each level", EVERY),
    Shape(nested_mapped, "The same by mapped items", ("ap203", *AP214)),
    Shape(repeated_mapped, "A mapped subassembly and its uses", ("ap203", *AP214)),
    Shape(tolerances, "Tolerances with one datum system", AP242),
    Shape(systems, "Parts with a datum system each", AP242[::-1]),
    Shape(systems_of_one_part, "Datum systems of one part", AP242),
    Shape(identified, "Parts whose dimensions and tolerances have ids", AP242),
    Shape(chamfers, "Chamfers of one part", AP242),
]

if __name__ == "__main__":
    by_name = {shape.build.__name__: shape for shape in SHAPES}
    match sys.argv[1:]:
        case []:
            for name, shape in by_name.items():
                print(name, *shape.editions)
        case [name, size] if name in by_name and size.isdigit():
            print(by_name[name].text(int(size)), end="")
        case _:
            sys.exit(__doc__)
