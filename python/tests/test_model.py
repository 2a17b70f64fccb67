"""`open`, and the values of attributes."""

import gc
from pathlib import Path

import pytest
from support import through_pickle, write_data

import expressc
from expressc import UNKNOWN, Built, Model, Typed, Unresolved

SCHEMA = """SCHEMA works;
TYPE section = ENUMERATION OF (t, u, round); END_TYPE;
TYPE Label = STRING; END_TYPE;
TYPE anything = SELECT (Label, section, part); END_TYPE;
ENTITY part;
  id : STRING;
  weight : OPTIONAL REAL;
DERIVE
  twin : part := part(id + '2', weight);
  endless : INTEGER := deeper(0);
INVERSE
  kits : SET OF kit FOR parts;
END_ENTITY;
ENTITY beam SUBTYPE OF (part); sections : LIST OF section; END_ENTITY;
ENTITY painted SUBTYPE OF (part); is_dry : LOGICAL; END_ENTITY;
ENTITY kit;
  parts : LIST OF part;
  extras : LIST OF anything;
  flags : LIST OF LOGICAL;
  attributes : BINARY;
END_ENTITY;
FUNCTION deeper(n : INTEGER) : INTEGER; RETURN (deeper(n + 1) + 1); END_FUNCTION;
END_SCHEMA;
"""

RECORDS = r"""#1=PART('b\X2\00F6\X0\lt',$);
#2=BEAM('beam',2.5,(.T.,.U.,.ROUND.));
#3=(BEAM(())PAINTED(.T.)PART('both',1.));
#10=KIT((#1,#2,#1,#99),(LABEL('x'),SECTION(.T.),#3),(.T.,.F.,.U.),"1A");
#11=GADGET(#1,7);
#12=PART('short');
#13=PART('a' 'b' ((;
#1=PART('again',$);"""


@pytest.fixture
def model() -> Model:
    Path("works.exp").write_text(SCHEMA)
    return expressc.open(write_data("works.stp", "WORKS", RECORDS), "works.exp")


def test_a_model_is_a_collection_of_instances(model: Model) -> None:
    numbers = [1, 2, 3, 10, 11, 12, 13]
    assert [it.number for it in model] == numbers
    assert [it.number for it in reversed(model)] == numbers[::-1]
    assert repr(model) == "<Model 'works.stp': 7 instances of works>"
    assert model.header["FILE_SCHEMA"] == (("WORKS",),)
    assert [it in model for it in (1, model[1], 99, -1, "1")] == [True, True, False, False, False]
    assert len({model[1], model[1], model[2]}) == 2
    for missing in (99, -1, 2**64):
        with pytest.raises(KeyError):
            model[missing]


def test_types_take_in_subtypes_selects_and_entities_that_the_schema_lacks(model: Model) -> None:
    assert model.by_type("BEAM") == [model[2], model[3]]
    assert model.by_type("anything") == model.by_type("part")
    assert model.by_type("Gadget") == [model[11]]
    assert (model[3].entity, model[3].is_a("painted")) == ("beam & painted", True)
    assert not model[1].is_a("gadget")
    with pytest.raises(expressc.UnknownNameError, match="did you mean .?painted"):
        model.by_type("paintd")
    with pytest.raises(expressc.UnknownNameError):
        model[1].is_a("paintd")


def test_values_become_pythons(model: Model) -> None:
    kit = model[10]
    assert model[1].attributes() == {"id": "bölt", "weight": None}
    assert model[3].attributes() == {"id": "both", "weight": 1.0, "sections": (), "is_dry": True}
    assert model[2].SECTIONS == ("T", "U", "ROUND")
    assert kit.flags == (True, False, UNKNOWN)
    assert not UNKNOWN
    assert kit.parts == (model[1], model[2], model[1], Unresolved("#99"))
    assert kit.extras == (Typed("Label", "x"), Typed("section", "T"), model[3])
    assert kit["attributes"] == "010"


def test_inverses_and_derived_attributes_are_computed(model: Model) -> None:
    assert (model[2].kits, model[3].kits) == ((model[10],), ())
    assert model[1].used_by() == [model[10], model[11]]
    assert model[2].twin == Built("part", {"id": "beam2", "weight": 2.5})
    assert {"kits", "twin", "weight", "is_a"} <= set(dir(model[1]))
    with pytest.raises(expressc.EvaluationError, match="#1: "):
        model[1]["endless"]
    # For all that the schema knows, the gadget that uses #1 could be a kit.
    with pytest.raises(expressc.EvaluationError, match="not known"):
        model[1]["kits"]


def test_faulty_records_give_what_they_have(model: Model) -> None:
    assert (model[11].attributes(), model[11].parameters()) == ({}, (model[1], 7))
    assert model[12].attributes() == {"id": "short"}
    assert (model[13].entity, model[13].parameters()) == (None, ())
    assert not hasattr(model[1], "colour")
    with pytest.raises(KeyError, match="#1 has no attribute colour"):
        model[1]["colour"]


def test_models_and_instances_pickle(model: Model) -> None:
    Path("works.stp").unlink()
    copy, kit, flags = through_pickle((model, model[10], model[10].flags))
    assert [str(it) for it in copy] == [str(it) for it in model]
    assert kit == copy[10] != model[10]
    assert kit.parts[0].id == "bölt"
    assert flags[2] is UNKNOWN


def test_an_instance_outlives_the_name_of_its_model() -> None:
    text = expressc.open("callouts.ifc")[23]
    gc.collect()
    assert through_pickle(text).Item.Literal == text.Item.Literal == "2100"


def test_the_encoding_is_used_and_survives_pickling() -> None:
    file = write_data("kanji.stp", "SHOP", "#1=NOTE('表');", encoding="shift_jis")
    note = expressc.open(file, "shop.exp", encoding="shift_jis")[1]
    assert note.parameters() == through_pickle(note).parameters() == ("表",)
